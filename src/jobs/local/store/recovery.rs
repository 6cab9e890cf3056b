//! What the writing thread does from a failed commit, as on a full disk, until the store works.
//!
//! Only deletions and expiry may use the reserve file's room and the spare pages. Everything else
//! waits until there is room beside those.

use std::sync::atomic::Ordering;
use std::time::Instant;

use metrics::counter;
use redb::{CompactionMode, TableDefinition};

use super::changes::Change;
use super::open::Folder;
use super::size_limit::fill_pages;
use super::writer::{Write, Writer};
use super::{Store, StoreError};
use crate::jobs::{JobsError, Target};

/// Written and removed to learn whether a disk that was full has room.
const PROBE: TableDefinition<u8, &[u8]> = TableDefinition::new("probe");
const PROBE_PAGES: u8 = 32;
/// Commits are small here, so that each fits in the reserve, or in what little room there is.
const EXPIRED_AT_ONCE: u64 = 8;
const RESULTS_AT_ONCE: usize = 256;
const MOST_EXPIRY_COMMITS: usize = 500;

impl Writer {
    /// Refuses what can be refused, and keeps the results for the next try.
    pub(super) fn fail(&mut self, cause: &StoreError) {
        counter!("sokod_store_errors_total").increment(1);
        let is_first = !self.shared.is_failing.swap(true, Ordering::Relaxed);
        if is_first {
            tracing::error!(%cause, "cannot write the store: new jobs are refused until it works");
            self.may_shrink = true;
        }
        let began = Instant::now();
        self.reopen();
        self.retry_after(began);
        for Write { change, done } in std::mem::take(&mut self.group) {
            match change {
                Change::Finish(..) | Change::Improve(..) => self.group.push(Write { change, done }),
                Change::Forget(..) if is_first => self.group.push(Write { change, done }),
                Change::Submit(submission) => {
                    done(Err(JobsError::Unavailable));
                    // A commit that failed at its last step may be on the disk all the same.
                    let target = if submission.is_batch { Target::Batch } else { Target::Job };
                    let change = Change::Forget(submission.owner, target(submission.id));
                    self.group.push(Write { change, done: Box::new(drop) });
                }
                Change::Forget(..) | Change::LostRuns(..) => done(Err(JobsError::Unavailable)),
            }
        }
    }

    /// redb refuses all work after one failed write.
    fn reopen(&self) {
        let Some(folder) = &self.folder else { return };
        folder.release_reserve();
        let _no_backup = folder.hold_off_backups();
        let mut opened = self.shared.opened.write();
        *opened = None;
        if let Err(cause) = folder.grow_to_limit() {
            tracing::warn!(%cause, "cannot grow the store to the limit on file size");
        }
        *opened = folder.open().inspect_err(|cause| tracing::error!(%cause, "cannot reopen")).ok();
    }

    /// Reads wait while the store is reopened or compacted, so a large one does that seldom.
    fn retry_after(&mut self, began: Instant) {
        self.retry_at = Some(Instant::now() + Store::RETRY_EVERY.max(began.elapsed() * 10));
    }

    /// Deletes at once, and does the rest when `retry_at` has come.
    pub(super) fn recover(&mut self, retry_at: Instant) -> Result<(), StoreError> {
        let is_deletion = |write: &Write| matches!(write.change, Change::Forget(..));
        let is_due = retry_at <= Instant::now();
        if !is_due && !self.group.iter().any(is_deletion) {
            return Ok(());
        }
        self.may_use_spare_pages = true;
        while let Some(at) = self.group.iter().position(is_deletion) {
            self.group[..=at].rotate_right(1);
            self.commit(1, 0)?;
            self.may_shrink = true;
            self.reclaim()?;
        }
        if is_due {
            self.expire()?;
            self.may_use_spare_pages = false;
            self.resume()?;
        }
        Ok(())
    }

    /// Makes the pages that the last commit freed usable. redb keeps them for as long as an
    /// earlier read lasts, and then until a later commit.
    fn reclaim(&self) -> Result<(), StoreError> {
        drop(self.shared.opened.write());
        self.transact(|_, _| Ok(true)).map(drop)
    }

    fn expire(&mut self) -> Result<(), StoreError> {
        for _ in 0..MOST_EXPIRY_COMMITS {
            let results = self.group.iter().filter_map(|write| match &write.change {
                Change::Finish(job, _) => Some(&**job),
                _ => None,
            });
            let has_expired = self.change(|tables| {
                Ok(tables.expire(self.retention, EXPIRED_AT_ONCE)?
                    || tables.expire_unstored(results, self.retention)?)
            })?;
            if !has_expired {
                break;
            }
            self.may_shrink = true;
            self.reclaim()?;
        }
        // The results of jobs that have gone need no room.
        for write in std::mem::take(&mut self.group) {
            match &write.change {
                Change::Finish(job, _)
                    if self.may_shrink
                        && matches!(
                            self.shared.read(|tables| tables.is_unfinished(job.id)),
                            Ok(false)
                        ) =>
                {
                    (write.done)(Ok(job.id))
                }
                _ => self.group.push(write),
            }
        }
        Ok(())
    }

    fn resume(&mut self) -> Result<(), StoreError> {
        let began = Instant::now();
        // A file that may not double must keep its free pages.
        if std::mem::take(&mut self.may_shrink)
            && self.folder.as_ref().is_some_and(Folder::may_double)
        {
            self.compact()?;
        }
        if let Some(folder) = &self.folder
            && folder.fill_reserve().is_err()
        {
            folder.release_reserve();
            self.retry_after(began);
            return Ok(());
        }
        while !self.group.is_empty() {
            self.commit(self.group.len().min(RESULTS_AT_ONCE), 0)?;
        }
        self.transact(|transaction, _| {
            fill_pages(transaction, PROBE, 1..=PROBE_PAGES).map(|()| true)
        })?;
        self.transact(|transaction, _| Ok(transaction.delete_table(PROBE)?))?;
        self.retry_at = None;
        self.shared.is_failing.store(false, Ordering::Relaxed);
        tracing::info!("the store can be written again");
        Ok(())
    }

    /// Gives free pages back to the volume. The file is sparse, and redb would as soon use a page
    /// that the volume has no room for as one that it has freed.
    fn compact(&self) -> Result<(), StoreError> {
        self.guarded(|| {
            let mut opened = self.shared.opened.write();
            opened
                .as_mut()
                .ok_or("the store is closed")?
                .database
                .compact(CompactionMode::Balanced)?;
            Ok(())
        })
    }
}
