//! The keys of the cache.

use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::LazyLock;

/// A hash under a secret of this process, and too wide for two things to share one.
pub type Key = u128;

pub fn key_of(value: impl Hash) -> Key {
    static SECRETS: LazyLock<[RandomState; 2]> = LazyLock::new(Default::default);
    Key::from(SECRETS[0].hash_one(&value)) << 64 | Key::from(SECRETS[1].hash_one(&value))
}
