use sha2::{Digest, Sha256};
use subtle::{ConditionallySelectable, ConstantTimeEq};

/// Whose a job is: a digest of the API key's name, or of a key that has none. No key is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Owner(pub u128);

/// A key has been given a name, and the jobs that it had go to that name.
#[derive(Clone, Copy)]
pub struct Transfer {
    pub from: Owner,
    pub to: Owner,
}

impl Owner {
    /// Every caller of a service that has no keys.
    pub const ANYONE: Owner = Owner(0);

    pub fn of_key(key: &[u8]) -> Owner {
        Owner(digest([b"sokod api key", key]))
    }

    pub fn of_name(name: &str) -> Owner {
        Owner(digest([b"sokod key name", name.as_bytes()]))
    }

    /// Takes the same time whichever of `owners` matches, or none.
    pub fn position_in(self, owners: impl IntoIterator<Item = Owner>) -> Option<usize> {
        let mut found = 0_u32;
        for (place, owner) in (1..).zip(owners) {
            found.conditional_assign(&place, owner.0.ct_eq(&self.0));
        }
        (found as usize).checked_sub(1)
    }
}

/// Half of a SHA-256. Stored records depend on it, so it must never change.
pub(super) fn digest<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> u128 {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_be_bytes());
        hasher.update(part);
    }
    hasher.finalize().iter().take(16).fold(0, |bits, &byte| bits << 8 | u128::from(byte))
}
