//! Keeping a store able to delete under a limit on file size (`ulimit -f`).
//!
//! redb grows its file only by doubling it, and every commit needs free pages, even one that
//! would release a reserve. So past half of the limit, a commit must leave some pages free.

use std::fs::{self, File};
use std::io;
use std::ops::RangeInclusive;

use redb::{TableDefinition, WriteTransaction};

use super::open::Folder;
use super::reserve::noise;
use super::tables::StoreError;

const PAGE_BYTES: u64 = 4096;
/// With its key and the page's header, this fills one page.
const PAGE_VALUE_BYTES: usize = 4000;
/// It is never committed.
const SPARE: TableDefinition<u8, &[u8]> = TableDefinition::new("spare");
/// A deletion may copy a large record that shares a page with one that goes, and that takes
/// adjacent pages: here 128 KiB.
const SPARE_BLOCK_BYTES: usize = 130_000;
/// A deletion also records the pages that it frees, so there is one more for each MiB of the file.
const LEAST_SPARE_PAGES: u64 = 96;

impl Folder {
    /// The file's length and the limit, if the file may not double.
    fn near_limit(&self) -> io::Result<Option<(u64, u64)>> {
        let Some(limit) = limit() else { return Ok(None) };
        let length = fs::metadata(&self.file)?.len();
        Ok((2 * length > limit).then_some((length, limit)))
    }

    pub fn may_double(&self) -> bool {
        matches!(self.near_limit(), Ok(None))
    }

    /// Fails unless `transaction` leaves room for a deletion.
    pub fn check_spare_pages(&self, transaction: &WriteTransaction) -> Result<(), StoreError> {
        let Some((length, _)) = self.near_limit()? else { return Ok(()) };
        let pages = u8::try_from(LEAST_SPARE_PAGES + (length >> 20)).unwrap_or(u8::MAX);
        transaction.open_table(SPARE)?.insert(0, &*vec![0; SPARE_BLOCK_BYTES])?;
        fill_pages(transaction, SPARE, 1..=pages)?;
        // Pages that were taken in this transaction are free again at once.
        transaction.delete_table(SPARE)?;
        Ok(())
    }

    /// Gives a closed store all the pages that the limit allows, if it may not double. That takes
    /// in those that redb cut off its end at the last shutdown.
    pub fn grow_to_limit(&self) -> io::Result<()> {
        match self.near_limit()? {
            Some((length, limit)) if limit >= length + PAGE_BYTES => {
                let file = File::options().write(true).open(&self.file)?;
                file.set_len(limit - limit % PAGE_BYTES)?;
                file.sync_all()
            }
            _ => Ok(()),
        }
    }
}

/// Takes a page for each key. Unlike one large value, these fit wherever pages are free.
pub fn fill_pages(
    transaction: &WriteTransaction,
    table: TableDefinition<u8, &[u8]>,
    mut keys: RangeInclusive<u8>,
) -> Result<(), StoreError> {
    let (mut table, value) = (transaction.open_table(table)?, noise(PAGE_VALUE_BYTES));
    Ok(keys.try_for_each(|key| table.insert(key, &*value).map(drop))?)
}

#[cfg(unix)]
fn limit() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::Fsize).current
}

#[cfg(not(unix))]
fn limit() -> Option<u64> {
    None
}
