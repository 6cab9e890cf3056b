//! Deleting: a tombstone first, and then the removal of the entries.
//!
//! A full JetStream takes no tombstone, but still removes entries. Then the replicas are told
//! directly, the entries go first, and each replica writes the tombstone once there is room.

use std::sync::Arc;

use futures_util::StreamExt;

use super::Shared;
use crate::jobs::cluster::publish::is_full;
use crate::jobs::cluster::record::{EntryKind, Header, JobRef, KeyKind};
use crate::jobs::cluster::{ClusterError, unavailable};
use crate::jobs::{JobsError, Owner, Target, Timestamp};

/// The revision of a tombstone that is not in the bucket.
pub const UNWRITTEN: u64 = 0;

impl Shared {
    pub(super) async fn delete(&self, owner: Owner, target: Target) -> Result<(), JobsError> {
        let (job_ref, _) = self.stop(owner, target).await?;
        self.mark_gone(job_ref, 0).await.map_err(unavailable)?;
        if self.index.lock().unburied.contains(&job_ref) {
            self.sweep(job_ref).await.map_err(unavailable)?;
        }
        Ok(())
    }

    /// Makes every replica forget a job or a batch.
    pub(super) async fn mark_gone(&self, job_ref: JobRef, swept: u64) -> Result<(), ClusterError> {
        match self.write_tombstone(job_ref, swept).await {
            Err(cause) if is_full(&cause) => {
                self.forget(job_ref, swept);
                self.connection.call_gone(job_ref).await
            }
            written => written,
        }
    }

    /// Writes the tombstones that there was no room for.
    pub(super) async fn bury(&self) -> Result<(), ClusterError> {
        let owed = Vec::from_iter(self.index.lock().unburied.iter().copied());
        let write = |job_ref| async move {
            self.write_tombstone(job_ref, 0).await?;
            self.index.lock().unburied.remove(&job_ref);
            Ok(())
        };
        self.each(owed, write).await
    }

    /// It never returns.
    pub(super) async fn hear_deletions(self: Arc<Self>) {
        let Ok(mut calls) = self.connection.gone_calls().await else { return };
        while let Some(call) = calls.next().await {
            if let Ok(job_ref) = serde_json::from_slice(&call.payload) {
                self.forget(job_ref, 0);
            }
        }
    }

    async fn write_tombstone(&self, job_ref: JobRef, swept: u64) -> Result<(), ClusterError> {
        let kind = EntryKind::Gone { at: Timestamp::now(), swept };
        self.connection.mark(KeyKind::Gone, job_ref, kind).await
    }

    fn forget(&self, job_ref: JobRef, swept: u64) {
        let kind = EntryKind::Gone { at: Timestamp::now(), swept };
        let mut index = self.index.lock();
        index.apply(Header { job_ref, kind }, UNWRITTEN, 0);
        index.unburied.insert(job_ref);
        drop(index);
        self.signal(job_ref.submission);
    }

    /// Removes the entries of what is gone, and says so to spare the other replicas the work.
    pub(super) async fn sweep(&self, job_ref: JobRef) -> Result<(), ClusterError> {
        let revisions = self.read(|index| {
            let revisions = index.groups.get(&job_ref.submission).map_or(Vec::new(), |group| {
                let slots = group.slots.get(group.span(job_ref.index)).unwrap_or_default();
                slots.iter().flat_map(|slot| &slot.revisions).copied().collect()
            });
            if revisions.is_empty() {
                index.unswept.remove(&job_ref);
            }
            Ok(revisions)
        })?;
        let Some(&swept) = revisions.iter().max() else { return Ok(()) };
        self.each(revisions, |revision| self.connection.remove(revision)).await?;
        self.mark_gone(job_ref, swept).await
    }
}
