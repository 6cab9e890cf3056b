//! Cancelling and deleting.

use futures_util::{StreamExt, TryStreamExt, stream};

use super::{AT_ONCE, Shared};
use crate::jobs::cluster::record::{Ended, EntryKind, JobRef, KeyKind, SubmittedJob};
use crate::jobs::cluster::{ClusterError, unavailable};
use crate::jobs::run::record_finish;
use crate::jobs::{JobsError, Owner, Status, Target, Timestamp};

impl Shared {
    pub(super) async fn cancel(&self, owner: Owner, target: Target) -> Result<(), JobsError> {
        let JobRef { submission, index } = self.stop(owner, target).await?;
        let waiting = self.read(|known| {
            let (_, group) = known.find(owner, target)?;
            let waits = |&index: &usize| group.slots[index].status() == Some(Status::Queued);
            Ok(Vec::from_iter(group.span(index).filter(waits)))
        })?;
        // Workers would cancel these too as their turns came, which covers a replica that dies here.
        let ends =
            stream::iter(waiting).map(|index| self.end_waiting(JobRef { submission, index }));
        ends.buffer_unordered(AT_ONCE).try_collect().await.map_err(unavailable)
    }

    pub(super) async fn delete(&self, owner: Owner, target: Target) -> Result<(), JobsError> {
        let job_ref = self.stop(owner, target).await?;
        self.mark_gone(job_ref, 0).await.map_err(unavailable)
    }

    /// Keeps the target's jobs from starting, and tells the workers that run any.
    async fn stop(&self, owner: Owner, target: Target) -> Result<JobRef, JobsError> {
        self.catch_up().await?;
        let (job_ref, is_unfinished) = self.read(|index| {
            let (job_ref, group) = index.find(owner, target)?;
            Ok((job_ref, group.span(job_ref.index).any(|index| group.slots[index].is_unfinished())))
        })?;
        if is_unfinished {
            self.connection
                .mark(KeyKind::Stop, job_ref, EntryKind::Stop)
                .await
                .map_err(unavailable)?;
            self.connection.call_stop(job_ref).await.map_err(unavailable)?;
        }
        Ok(job_ref)
    }

    async fn end_waiting(&self, job_ref: JobRef) -> Result<(), ClusterError> {
        let Some(SubmittedJob { mut job, task }) =
            self.connection.value(&job_ref.key(KeyKind::Task)).await?
        else {
            return Ok(());
        };
        job.finish(Status::Cancelled);
        let ended = Ended { job, cells: Vec::new() };
        if self.connection.end(job_ref, &ended, &task).await? {
            record_finish(&ended.job);
        }
        Ok(())
    }

    /// Writes the tombstone by which every replica forgets a job or a batch.
    pub(super) async fn mark_gone(&self, job_ref: JobRef, swept: u64) -> Result<(), ClusterError> {
        self.connection
            .mark(KeyKind::Gone, job_ref, EntryKind::Gone { at: Timestamp::now(), swept })
            .await
    }
}
