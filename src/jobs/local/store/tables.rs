//! The store's layout. Records are JSON, so that a later release can add fields to them.
//!
//! Any other change raises [`FORMAT`], adds an upgrade to `open`, and adds a store of the new
//! version to the tests.

use redb::TableDefinition as Table;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::jobs::Timestamp;

pub const FORMAT: u64 = 1;

/// `format`, and the totals of [`EXPIRY`]: `kept_jobs` and `kept_bytes`.
pub const META: Table<&str, u64> = Table::new("meta");
/// Records by job id.
pub const JOBS: Table<u128, &[u8]> = Table::new("jobs");
pub const TASKS: Table<u128, &[u8]> = Table::new("tasks");
pub const CELLS: Table<u128, &[u8]> = Table::new("cells");
/// (owner, batch id) to a [`BatchRecord`].
pub const BATCHES: Table<(u128, u128), &[u8]> = Table::new("batches");
/// (owner, job id) to the job's status.
pub const STATUSES: Table<(u128, u128), u8> = Table::new("statuses");
/// Job id to (owner, reruns that ended with the process).
pub const UNFINISHED: Table<u128, (u128, u32)> = Table::new("unfinished");
/// (time finished, id) of a single job or a whole batch, to (owner, jobs, bytes).
pub const EXPIRY: Table<(u64, u128), (u128, u64, u64)> = Table::new("expiry");
/// Idempotency key to (request, id), and id back to the key.
pub const KEYS: Table<u128, (u128, u128)> = Table::new("idempotency_keys");
pub const KEY_OF: Table<u128, u128> = Table::new("idempotency_key_of");

#[derive(Serialize, Deserialize)]
pub struct BatchRecord {
    pub title: Option<String>,
    pub levels: usize,
    pub created_at: Timestamp,
    pub finished_at: Option<Timestamp>,
}

/// Any failure of redb, of the disk or of a record. It is logged, never matched on.
pub type StoreError = Box<dyn std::error::Error + Send + Sync>;

pub type Record<'a> = redb::AccessGuard<'a, &'static [u8]>;

pub fn decode<T: DeserializeOwned>(record: Option<Record>) -> Result<Option<T>, StoreError> {
    Ok(record.map(|record| serde_json::from_slice(record.value())).transpose()?)
}
