//! Room that is set aside, so that a full store can still delete.
//!
//! redb copies each page that it changes, so a deletion needs room before it frees any. There are
//! two reserves: a file, for a volume that is full, and a table, for a store that may not grow.

use std::fs::{self, File};
use std::io::{self, Write};

use redb::{TableDefinition, WriteTransaction};

use super::open::Folder;
use super::tables::StoreError;

const FILE_NAME: &str = "reserve";
const LEAST_FILE_BYTES: u64 = 512 << 10;
/// A deletion records each page that it frees, so the file grows with the store.
const STORE_PER_FILE_BYTE: u64 = 128;
const TABLE: TableDefinition<u8, &[u8]> = TableDefinition::new("reserve");
const TABLE_BYTES: usize = 400_000;

impl Folder {
    pub fn fill_reserve(&self) -> io::Result<()> {
        let wanted = LEAST_FILE_BYTES + fs::metadata(&self.file)?.len() / STORE_PER_FILE_BYTE;
        let path = self.file.with_file_name(FILE_NAME);
        let missing = wanted.saturating_sub(fs::metadata(&path).map_or(0, |file| file.len()));
        if missing == 0 {
            return Ok(());
        }
        let mut file = File::options().create(true).append(true).open(path)?;
        file.write_all(&noise(missing as usize))?;
        file.sync_data()
    }

    /// Whether a file may be twice as long as the store, whatever room there is.
    pub fn may_double(&self) -> bool {
        let path = self.file.with_extension("probe");
        let grow = || File::create(&path)?.set_len(2 * fs::metadata(&self.file)?.len());
        let is_refused = grow().is_err_and(|cause| cause.kind() == io::ErrorKind::FileTooLarge);
        let _ = fs::remove_file(&path);
        !is_refused
    }

    pub fn release_reserve(&self) {
        let _ = fs::remove_file(self.file.with_file_name(FILE_NAME));
    }
}

/// Says whether the table was missing.
pub fn fill_table(transaction: &WriteTransaction) -> Result<bool, StoreError> {
    let mut table = transaction.open_table(TABLE)?;
    let is_missing = redb::ReadableTable::get(&table, 0)?.is_none();
    if is_missing {
        table.insert(0, &*noise(TABLE_BYTES))?;
    }
    Ok(is_missing)
}

/// Says whether the table was there.
pub fn release_table(transaction: &WriteTransaction) -> Result<bool, StoreError> {
    Ok(transaction.delete_table(TABLE)?)
}

/// Bytes that take their whole size on a file system that compresses.
pub fn noise(bytes: usize) -> Vec<u8> {
    let mut state = bytes as u64;
    let next = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 56) as u8
    };
    (0..bytes).map(next).collect()
}
