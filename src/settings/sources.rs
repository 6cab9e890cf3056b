//! The layers that settings come from, and the reading of one value.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;
use std::str::FromStr;

use toml::{Table, Value};

const DEFAULTS: &str = include_str!("../../config/default.toml");

/// A setting that stops the start. The text names it and where it came from.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct SettingError(String);

/// Every setting as text. Each layer that is added overrides those before it.
#[derive(Clone)]
pub struct Sources {
    values: BTreeMap<String, Given>,
}

#[derive(Clone)]
struct Given {
    text: String,
    origin: String,
}

impl Sources {
    /// The defaults, which also say what settings exist.
    pub fn defaults() -> Sources {
        let table: Table = DEFAULTS.parse().expect("the built-in defaults are TOML");
        let given = |(name, value): (String, Value)| {
            let text = as_text(&value).expect("the built-in defaults are plain values");
            (name.clone(), Given { text, origin: name })
        };
        Sources { values: table.into_iter().map(given).collect() }
    }

    pub fn add_file(&mut self, path: &Path) -> Result<(), SettingError> {
        let file = path.display();
        let text = read_text(path).map_err(|cause| SettingError(format!("{file}: {cause}")))?;
        let table: Table = text.parse().map_err(|error: toml::de::Error| {
            // The error's own text quotes the line, which may hold a key.
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
            let line = before.matches('\n').count() + 1;
            SettingError(format!("{file}, line {line}: {}", error.message()))
        })?;
        for (name, value) in table {
            let origin = format!("{name} in {file}");
            let Some(text) = as_text(&value) else {
                return Err(SettingError(format!("{origin}: give a plain value, not a section")));
            };
            self.set(&name, text, origin)?;
        }
        Ok(())
    }

    pub fn add_variables(&mut self) -> Result<(), SettingError> {
        for (variable, value) in std::env::vars_os() {
            let variable = variable.to_string_lossy();
            let Some(name) = variable.strip_prefix("SOKOD_") else { continue };
            let text = value.into_string();
            let text = text.map_err(|_| SettingError(format!("{variable} is not UTF-8")))?;
            if name != "CONFIG" && !is_service_link(&variable, &text) {
                self.set(&name.to_lowercase(), text, variable.to_string())?;
            }
        }
        Ok(())
    }

    pub fn set(&mut self, name: &str, text: String, origin: String) -> Result<(), SettingError> {
        let Some(given) = self.values.get_mut(name) else {
            let known = Vec::from_iter(self.values.keys().map(String::as_str)).join(", ");
            return Err(SettingError(format!("{origin} is not a setting. There are: {known}")));
        };
        *given = Given { text: text.trim().to_owned(), origin };
        Ok(())
    }

    pub fn replace_auto(&mut self, name: &str, value: u64) {
        if let Some(given) = self.values.get_mut(name).filter(|given| given.text == "auto") {
            given.text = value.to_string();
        }
    }

    pub fn get<T: FromStr<Err: Display>>(&self, name: &str) -> Result<T, SettingError> {
        self.parse(name, self.text(name))
    }

    /// A number from 1 to `most`.
    pub fn count(&self, name: &str, most: u64) -> Result<u64, SettingError> {
        let text = self.text(name);
        let number = text.parse().ok().filter(|number| (1..=most).contains(number));
        number.ok_or_else(|| {
            self.refuse(name, format!("{text:?} is not a whole number from 1 to {most}"))
        })
    }

    /// Like [`Sources::count`], but `None` for `word`, which is `auto` or `none`.
    pub fn count_or(&self, word: &str, name: &str, most: u64) -> Result<Option<u64>, SettingError> {
        (self.text(name) != word).then(|| self.count(name, most)).transpose()
    }

    /// The items of a comma-separated list.
    pub fn list(&self, name: &str) -> impl Iterator<Item = &str> {
        self.text(name).split(',').map(str::trim).filter(|item| !item.is_empty())
    }

    pub fn parse<T: FromStr<Err: Display>>(
        &self,
        name: &str,
        text: &str,
    ) -> Result<T, SettingError> {
        text.parse().map_err(|cause| self.refuse(name, format!("{text:?}: {cause}")))
    }

    pub fn refuse(&self, name: &str, cause: impl Display) -> SettingError {
        SettingError(format!("{}: {cause}", self.values[name].origin))
    }

    /// Whether any layer above the defaults has given `name`.
    pub fn is_given(&self, name: &str) -> bool {
        self.values[name].origin != name
    }

    pub fn text(&self, name: &str) -> &str {
        &self.values[name].text
    }
}

fn read_text(path: &Path) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    let text = String::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
    text.ok_or_else(|| "the file is not UTF-8: save it as UTF-8".to_owned())
}

fn as_text(value: &Value) -> Option<String> {
    Some(match value {
        Value::String(text) => text.clone(),
        Value::Integer(number) => number.to_string(),
        Value::Float(number) => number.to_string(),
        Value::Boolean(flag) => flag.to_string(),
        Value::Datetime(time) => time.to_string(),
        Value::Array(items) => items.iter().map(as_text).collect::<Option<Vec<_>>>()?.join(","),
        Value::Table(_) => return None,
    })
}

/// Kubernetes sets such variables in every pod for each Service whose name starts with `sokod`.
fn is_service_link(variable: &str, text: &str) -> bool {
    ["_SERVICE_HOST", "_SERVICE_PORT", "_PORT_"].iter().any(|mark| variable.contains(mark))
        || (variable.ends_with("_PORT") && text.starts_with("tcp://"))
}
