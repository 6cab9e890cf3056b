//! Whole jobs: from the bucket, or from the worker while one runs.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::future::{self, BoxFuture};
use futures_util::{FutureExt, StreamExt, TryStreamExt, stream};
use serde::de::DeserializeOwned;

use super::group::Group;
use super::index::Index;
use super::listing::Seen;
use super::{AT_ONCE, Shared};
use crate::jobs::cluster::record::{Ended, JobOnly, JobRef, KeyKind, SubmittedJob};
use crate::jobs::cluster::{rpc, unavailable};
use crate::jobs::{Filter, Id, Job, JobsError, Owner, Status, Target, Task};
use crate::solver::Cell;

/// A worker's answer serves every reader for this long, so that many streams cost it no more.
pub const ANSWER_LASTS: Duration = Duration::from_millis(80);

/// When a worker was asked for its job, and what it says.
pub type Asked = (Instant, future::Shared<BoxFuture<'static, Option<Arc<Job>>>>);

impl Shared {
    pub(super) fn seen(&self, owner: Owner, id: Id) -> Result<Seen, JobsError> {
        self.read(|index| {
            let (job_ref, group) = index.find(owner, Target::Job(id))?;
            Seen::of(job_ref, &group.slots[job_ref.index]).ok_or(JobsError::NotFound)
        })
    }

    /// An entry that the index knows of.
    pub(super) async fn stored<T: DeserializeOwned>(
        &self,
        job_ref: JobRef,
        kind: KeyKind,
    ) -> Result<T, JobsError> {
        if let Some(value) = self.value(job_ref, kind).await? {
            return Ok(value);
        }
        // Either the job has just gone, or a new leader of the stream has yet to catch up.
        self.catch_up().await?;
        self.read(|index| {
            let owner = index.groups.get(&job_ref.submission).and_then(Group::owner);
            index.find(owner.ok_or(JobsError::NotFound)?, Target::Job(job_ref.id()))?;
            Err(JobsError::Unavailable)
        })
    }

    async fn value<T: DeserializeOwned>(
        &self,
        job_ref: JobRef,
        kind: KeyKind,
    ) -> Result<Option<T>, JobsError> {
        self.connection.value(&job_ref.key(kind)).await.map_err(unavailable)
    }

    pub(super) async fn job(self: &Arc<Self>, seen: Seen) -> Result<Arc<Job>, JobsError> {
        if let Some(job) = self.news(seen).await? {
            return Ok(job);
        }
        let mut job = self.stored::<JobOnly>(seen.job_ref, KeyKind::Task).await?.job;
        (job.status, job.started_at) = (seen.status, seen.since);
        if seen.has_solution {
            job.solution =
                self.connection.best_solution(seen.job_ref).await.map_err(unavailable)?;
        }
        Ok(Arc::new(job))
    }

    /// The job with its progress or its result. `None` when it waits, or its worker is silent.
    pub(super) async fn news(self: &Arc<Self>, seen: Seen) -> Result<Option<Arc<Job>>, JobsError> {
        let ended: Option<JobOnly> = match seen.status {
            Status::Queued => None,
            Status::Running => {
                match self.while_running(seen, self.ask_worker(seen.job_ref)).await {
                    Some(job) => return Ok(Some(job)),
                    None => self.value(seen.job_ref, KeyKind::Result).await?,
                }
            }
            _ => Some(self.stored(seen.job_ref, KeyKind::Result).await?),
        };
        Ok(ended.map(|ended| Arc::new(ended.job)))
    }

    /// A question that crosses the end of a run is never answered, so the wait ends with the run.
    async fn while_running<T>(
        &self,
        seen: Seen,
        answer: impl Future<Output = Option<T>>,
    ) -> Option<T> {
        let JobRef { submission, index } = seen.job_ref;
        let status = |known: &mut Index| {
            Ok(known.groups.get(&submission).and_then(|group| group.slots.get(index)?.status()))
        };
        let mut changes = self.changes(submission);
        let ended = async {
            while changes.changed().await.is_ok() && self.read(status) == Ok(Some(Status::Running))
            {
            }
        };
        tokio::select! {
            biased;
            answer = answer => answer,
            () = ended => None,
        }
    }

    fn ask_worker(
        self: &Arc<Self>,
        job_ref: JobRef,
    ) -> impl Future<Output = Option<Arc<Job>>> + use<> {
        let mut asked = self.asked.lock();
        let recent = asked.get(&job_ref.id()).filter(|(when, _)| when.elapsed() < ANSWER_LASTS);
        recent.map(|(_, answer)| answer.clone()).unwrap_or_else(|| {
            let shared = self.clone();
            let answer =
                async move { shared.connection.ask(job_ref, rpc::JOB).await.map(Arc::new) };
            let answer = answer.boxed().shared();
            asked.insert(job_ref.id(), (Instant::now(), answer.clone()));
            answer
        })
    }

    pub(super) async fn cells(&self, seen: Seen) -> Result<Vec<Cell>, JobsError> {
        if seen.status == Status::Running
            && let Some(cells) =
                self.while_running(seen, self.connection.ask(seen.job_ref, rpc::CELLS)).await
        {
            return Ok(cells);
        }
        let ended = self.value::<Ended>(seen.job_ref, KeyKind::Result).await?;
        Ok(ended.map_or(Vec::new(), |ended| ended.cells))
    }

    pub(super) async fn tasks(
        &self,
        owner: Owner,
        ids: Vec<Id>,
    ) -> Result<Vec<Option<Task>>, JobsError> {
        let task = |id| async move {
            let read = async {
                self.stored::<SubmittedJob>(self.seen(owner, id)?.job_ref, KeyKind::Task).await
            };
            match read.await {
                Err(JobsError::NotFound) => Ok(None),
                submitted => Ok(Some(submitted?.task)),
            }
        };
        stream::iter(ids).map(task).buffered(AT_ONCE).try_collect().await
    }

    pub(super) async fn list(
        self: &Arc<Self>,
        owner: Owner,
        mut filter: Filter,
    ) -> Result<Vec<Arc<Job>>, JobsError> {
        let (wanted, mut jobs) = (filter.limit, Vec::new());
        // A short page is the last one, so jobs that went or ended meanwhile are made up for.
        while jobs.len() < wanted {
            filter.limit = wanted - jobs.len();
            let page = self.read(|index| Ok(index.page(owner, filter)))?;
            let Some(last) = page.last() else { break };
            filter.after = Some(last.job_ref.id());
            let mut read = stream::iter(page).map(|seen| self.job(seen)).buffered(AT_ONCE);
            while let Some(job) = read.next().await {
                match job {
                    Ok(job) if filter.status.is_some_and(|status| status != job.status) => {}
                    Err(JobsError::NotFound) => {}
                    job => jobs.push(job?),
                }
            }
        }
        Ok(jobs)
    }
}
