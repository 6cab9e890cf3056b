//! Cancelling.

use super::Shared;
use crate::jobs::cluster::publish::is_full;
use crate::jobs::cluster::record::{Ended, EntryKind, JobRef, KeyKind, SubmittedJob};
use crate::jobs::cluster::rpc::Presence;
use crate::jobs::cluster::{ClusterError, unavailable};
use crate::jobs::run::record_finish;
use crate::jobs::{JobsError, Owner, Status, Target};

impl Shared {
    pub(super) async fn cancel(&self, owner: Owner, target: Target) -> Result<(), JobsError> {
        let (JobRef { submission, index }, is_stored) = self.stop(owner, target).await?;
        if !is_stored {
            return Err(unavailable("JetStream is full".into()));
        }
        let unfinished = self.read(|known| {
            let (_, group) = known.find(owner, target)?;
            let unfinished = group.span(index).filter(|&index| group.slots[index].is_unfinished());
            let runs = |index: usize| group.slots[index].status() == Some(Status::Running);
            Ok(Vec::from_iter(unfinished.map(|index| (JobRef { submission, index }, runs(index)))))
        })?;
        // Workers would cancel these too as their turns came, which covers a replica that dies here.
        let end = |(job_ref, runs): (JobRef, bool)| async move {
            let has_worker = runs && self.connection.presence(job_ref).await != Presence::Absent;
            if has_worker { Ok(()) } else { self.end_waiting(job_ref).await }
        };
        self.each(unfinished, end).await.map_err(unavailable)
    }

    /// Keeps the target's jobs from starting, and tells the workers that run any. It also says
    /// whether that is stored, which it is not when JetStream is full.
    pub(super) async fn stop(
        &self,
        owner: Owner,
        target: Target,
    ) -> Result<(JobRef, bool), JobsError> {
        self.catch_up().await?;
        let (job_ref, is_unfinished) = self.read(|index| {
            let (job_ref, group) = index.find(owner, target)?;
            Ok((job_ref, group.span(job_ref.index).any(|index| group.slots[index].is_unfinished())))
        })?;
        if !is_unfinished {
            return Ok((job_ref, true));
        }
        let is_stored = match self.connection.mark(KeyKind::Stop, job_ref, EntryKind::Stop).await {
            Err(cause) if is_full(&cause) => false,
            marked => marked.map(|()| true).map_err(unavailable)?,
        };
        self.connection.call_stop(job_ref).await.map_err(unavailable)?;
        Ok((job_ref, is_stored))
    }

    /// Cancels a job that no worker runs.
    pub(super) async fn end_waiting(&self, job_ref: JobRef) -> Result<(), ClusterError> {
        let Some(SubmittedJob { mut job, task }) =
            self.connection.value(&job_ref.key(KeyKind::Task)).await?
        else {
            return Ok(());
        };
        let has_solution = self.read(|index| {
            let slot = index
                .groups
                .get(&job_ref.submission)
                .and_then(|group| group.slots.get(job_ref.index));
            Ok(slot.is_some_and(|slot| slot.has_solution))
        })?;
        if has_solution {
            job.solution = self.connection.best_solution(job_ref).await?;
        }
        job.cancel();
        let ended = Ended { job, cells: Vec::new() };
        if self.connection.end(job_ref, &ended, &task).await? {
            record_finish(&ended.job);
        }
        Ok(())
    }
}
