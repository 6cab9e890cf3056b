//! Accepting a submission: its tasks first, then the one entry that makes them jobs, then a ticket.

use futures_util::{StreamExt, TryStreamExt, stream};
use metrics::counter;

use super::{AT_ONCE, Shared};
use crate::jobs::cluster::lane::{Lane, SHARES};
use crate::jobs::cluster::publish::is_full;
use crate::jobs::cluster::queue::Ticket;
use crate::jobs::cluster::record::{
    Accepted, Ended, EntryKind, Header, JobRef, KeyKind, SubmittedJob,
};
use crate::jobs::cluster::{ClusterError, unavailable};
use crate::jobs::{Id, Job, JobsError, Submission, Task, Timestamp};

impl Shared {
    pub(super) async fn submit(&self, submission: Submission) -> Result<Id, JobsError> {
        self.catch_up().await?;
        let Submission { id, owner, is_batch, .. } = submission;
        let idempotency = submission.idempotency.map(|given| (given.key, given.request));
        // A retry is answered even when the queue is full.
        if let Some(first) = self.first_use(idempotency)? {
            return Ok(first);
        }
        let load = submission.load();
        self.read(|index| index.waiting.take(owner, load))?;

        let share = self.callers.iter().position(|&caller| caller == owner).unwrap_or(0) % SHARES;
        let lane = Lane { share, batches: is_batch };
        let levels = if is_batch { submission.job_count() } else { 0 };
        let first = submission.unfinished().next().map(|(job, _)| job.index_in(id));
        let accepted = Accepted { owner: owner.0, lane, levels, at: Timestamp::now(), idempotency };
        let stored = self.store(submission, accepted).await;
        self.index.lock().waiting.give_back(owner, load);

        if let (true, Some(index)) = (stored == Ok(id), first) {
            counter!("sokod_jobs_accepted_total").increment(load.jobs as u64);
            let job_ref = JobRef { submission: id, index };
            // The jobs are safe without it: `mend` queues what has no ticket.
            let _ = self.connection.enqueue(Ticket { job_ref, lane, last: levels, chain: 0 }).await;
        }
        stored
    }

    fn first_use(&self, idempotency: Option<(u128, u128)>) -> Result<Option<Id>, JobsError> {
        self.read(|index| {
            let Some(id) = idempotency.and_then(|(key, _)| index.holder(key)) else {
                return Ok(None);
            };
            match index.groups[&id].live() {
                Some(first) if first.idempotency == idempotency => Ok(Some(id)),
                _ => Err(JobsError::KeyReused),
            }
        })
    }

    /// What a failure leaves behind is seen by nobody, and is swept away later.
    async fn store(&self, submission: Submission, accepted: Accepted) -> Result<Id, JobsError> {
        let (id, key) = (submission.id, accepted.key(submission.id));
        let tasks =
            stream::iter(submission.jobs()).map(|(job, task)| self.store_job(id, job, task));
        if let Err(cause) = tasks.buffer_unordered(AT_ONCE).try_collect::<()>().await {
            // Its tasks may have taken the last of the room, which must not stay taken for minutes.
            if is_full(&cause) {
                let _ = self.mark_gone(JobRef::whole(id), 0).await;
            }
            return Err(unavailable(cause));
        }
        let header = Header { job_ref: JobRef::whole(id), kind: EntryKind::Accepted(accepted) };
        while !self.connection.create(&key, header, &submission.title).await.map_err(unavailable)? {
            // The key is held by a retry that was quicker, or by what is gone but not yet swept.
            let holder = self.connection.header(&key).await.map_err(unavailable)?;
            self.catch_up().await?;
            if let Some(first) = self.first_use(accepted.idempotency).transpose() {
                let _ = self.mark_gone(JobRef::whole(id), 0).await;
                return first;
            } else if let Some((_, revision)) = holder {
                self.connection.remove(revision).await.map_err(unavailable)?;
            }
        }
        Ok(id)
    }

    async fn store_job(&self, submission: Id, job: Job, task: Task) -> Result<(), ClusterError> {
        let job_ref = JobRef { submission, index: job.id.index_in(submission) };
        let header = Header { job_ref, kind: EntryKind::Task { bytes: task.bytes() } };
        let submitted = SubmittedJob { job, task };
        self.connection.create(&job_ref.key(KeyKind::Task), header, &submitted).await?;
        if submitted.job.status.is_final() {
            let ended = Ended { job: submitted.job, cells: Vec::new() };
            self.connection.end(job_ref, &ended, &submitted.task).await?;
        }
        Ok(())
    }
}
