//! The stored solutions of a level.

use std::sync::Arc;
use std::time::Duration;

use futures_util::{StreamExt, TryStreamExt, stream};
use tokio::time::{Instant, sleep};

use super::{AT_ONCE, Shared};
use crate::jobs::cluster::connection::RETRY_EVERY;
use crate::jobs::cluster::record::{JobOnly, JobRef, KeyKind, SubmittedJob};
use crate::jobs::solved::{Solved, from_start};
use crate::jobs::{Job, JobsError, Owner, Task};
use crate::puzzle::{Level, Solution};

/// How long a lookup that finds nothing waits for jobs that are still to be indexed.
const INDEX_WAIT: Duration = Duration::from_millis(400);

impl Shared {
    pub(super) async fn solutions(
        &self,
        owner: Owner,
        level: &Level,
    ) -> Result<Vec<(Level, Solution)>, JobsError> {
        let deadline = Instant::now() + INDEX_WAIT;
        let candidates = loop {
            let (found, is_complete) = self.read(|index| {
                Ok((index.solved.candidates(owner, level), index.unindexed.is_empty()))
            })?;
            if !found.is_empty() || is_complete || Instant::now() > deadline {
                break found;
            }
            sleep(INDEX_WAIT / 20).await;
        };
        let mut solutions = Vec::new();
        for id in candidates {
            let Ok(seen) = self.seen(owner, id) else { continue };
            let Some((job, task)) = self.result_and_task(seen.job_ref).await? else { continue };
            let replay = move || from_start(&task, &job.solution?.lurd);
            solutions.extend(tokio::task::spawn_blocking(replay).await.ok().flatten());
        }
        Ok(solutions)
    }

    /// Reads the level of each solved job whose header does not name it. It never returns.
    pub(super) async fn index_solved(self: Arc<Self>) {
        loop {
            let jobs = Vec::from_iter(self.index.lock().unindexed.iter().copied().take(AT_ONCE));
            let is_idle = jobs.is_empty() || self.connection.connected().is_err();
            let reads = stream::iter(jobs).map(|job_ref| self.index_one(job_ref));
            if is_idle || reads.buffer_unordered(AT_ONCE).try_collect::<()>().await.is_err() {
                sleep(RETRY_EVERY).await;
            }
        }
    }

    async fn index_one(&self, job_ref: JobRef) -> Result<(), JobsError> {
        let solved =
            self.result_and_task(job_ref).await?.and_then(|(job, task)| Solved::of(&job, &task));
        self.index.lock().set_solved(job_ref, solved);
        Ok(())
    }

    /// `None` if the job has gone.
    async fn result_and_task(&self, job_ref: JobRef) -> Result<Option<(Job, Task)>, JobsError> {
        match tokio::try_join!(
            self.stored::<JobOnly>(job_ref, KeyKind::Result),
            self.stored::<SubmittedJob>(job_ref, KeyKind::Task),
        ) {
            Err(JobsError::NotFound) => Ok(None),
            read => read.map(|(ended, submitted)| Some((ended.job, submitted.task))),
        }
    }
}
