//! The API keys. No refusal quotes one.

use std::sync::Arc;

use super::{SettingError, Sources};
use crate::jobs::{Owner, Transfer};

const LONGEST_NAME: usize = 64;

pub struct ApiKey {
    /// Of the key itself. It is also the owner of the key's jobs, unless the key has a name.
    digest: Owner,
    pub name: Option<Arc<str>>,
    pub owner: Owner,
}

/// Those of `api_keys`, then those of `named_api_keys`.
pub struct ApiKeys(Vec<ApiKey>);

impl ApiKeys {
    pub(super) fn read(from: &Sources) -> Result<ApiKeys, SettingError> {
        let mut keys: Vec<ApiKey> = Vec::new();
        for (setting, is_named) in [("api_keys", false), ("named_api_keys", true)] {
            if from.list(setting).next().is_none() && from.text(setting).contains(',') {
                return Err(from.refuse(setting, "the list has commas but no keys"));
            }
            for (number, item) in (1..).zip(from.list(setting)) {
                let refuse = |cause| from.refuse(setting, format!("key {number} {cause}"));
                let key = ApiKey::parse(item, is_named).map_err(refuse)?;
                if keys.iter().any(|other| other.digest == key.digest && other.owner != key.owner) {
                    return Err(refuse("is also listed under another name, or in api_keys"));
                }
                keys.push(key);
            }
        }
        Ok(ApiKeys(keys))
    }

    pub fn find(&self, key: &[u8]) -> Option<&ApiKey> {
        self.0.get(Owner::of_key(key).position_in(self.0.iter().map(|key| key.digest))?)
    }

    pub fn transfers(&self) -> Vec<Transfer> {
        let named = self.0.iter().filter(|key| key.name.is_some());
        named.map(|key| Transfer { from: key.digest, to: key.owner }).collect()
    }

    /// Each once, in the order listed.
    pub(super) fn owners(&self) -> Vec<Owner> {
        let mut seen = std::collections::HashSet::new();
        self.0.iter().map(|key| key.owner).filter(|&owner| seen.insert(owner)).collect()
    }

    /// The owner that `setting` stands for, by a key's name or by the key.
    pub(super) fn owner_in(
        &self,
        from: &Sources,
        setting: &str,
    ) -> Result<Option<Owner>, SettingError> {
        let text = from.text(setting);
        let named = self.0.iter().find(|key| key.name.as_deref() == Some(text));
        match named.or_else(|| self.find(text.as_bytes())) {
            None if !text.is_empty() => {
                Err(from.refuse(setting, "give one of the API keys, or its name"))
            }
            key => Ok(key.map(|key| key.owner)),
        }
    }
}

impl ApiKey {
    fn parse(item: &str, is_named: bool) -> Result<ApiKey, &'static str> {
        let (name, key) = match item.split_once('=') {
            _ if !is_named => (None, item),
            // A key in Base64 ends in `=`, and must not pass for a name, which is logged.
            Some((name, key)) if !key.trim_matches(['=', ' ']).is_empty() => {
                (Some(name.trim()), key.trim())
            }
            _ => return Err("is not written as NAME=KEY"),
        };
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.@".contains(&byte);
        if name.is_some_and(|name| {
            !(1..=LONGEST_NAME).contains(&name.len()) || !name.bytes().all(is_plain)
        }) {
            return Err("needs a name of 1 to 64 letters, digits, or any of - _ . @");
        } else if !key.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err("is not printable ASCII without spaces");
        }
        let digest = Owner::of_key(key.as_bytes());
        Ok(ApiKey { digest, name: name.map(Arc::from), owner: name.map_or(digest, Owner::of_name) })
    }
}
