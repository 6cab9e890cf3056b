//! The back end for one machine: a fair queue, a pool of threads and an embedded store.

mod live;
mod pool;
mod queue;
mod reading;
mod store;

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use futures_util::{StreamExt, stream};
use pool::Pool;
use store::{Change, OpenError, Store};
use tokio::sync::oneshot;

use super::run::solver_thread;
use super::{
    Backend, Batch, Capacity, Filter, Id, Job, JobsError, Owner, Quota, Retention, Submission,
    Target, Task, Updates,
};
use crate::puzzle::{Level, Solution};
use crate::solver::Cell;

/// The least time between two looks at a watched batch, however fast its jobs end.
const BATCH_PACE: Duration = Duration::from_millis(20);

/// The settings of [`Local`].
pub struct LocalConfig {
    /// `None` keeps jobs in memory only.
    pub data_dir: Option<PathBuf>,
    pub retention: Retention,
    pub capacity: Capacity,
    pub queue: Quota,
    pub batch_queue: Quota,
    pub queue_bytes: Quota,
}

/// The back end for one machine: a pool of threads and a store.
pub struct Local {
    pool: Arc<Pool>,
    workers: Vec<JoinHandle<()>>,
}

impl Local {
    /// Opens the store, and sets the workers to the jobs that it holds.
    pub fn start(config: &LocalConfig) -> Result<Local, OpenError> {
        let (store, unfinished) = Store::open(config.data_dir.as_deref(), config.retention)?;
        if !unfinished.is_empty() {
            tracing::info!(jobs = unfinished.len(), "resuming unfinished jobs");
        }
        let pool = Arc::new(Pool::new(store, config));
        pool.recover(unfinished);
        let worker = |number| {
            let pool = pool.clone();
            solver_thread(format!("worker-{number}"), move || pool.work())
        };
        let workers = (0..config.capacity.threads).map(worker).collect::<Result<_, _>>();
        Ok(Local { workers: workers.map_err(OpenError::Thread)?, pool })
    }
}

#[async_trait::async_trait]
impl Backend for Local {
    async fn submit(&self, submission: Submission) -> Result<Id, JobsError> {
        if self.pool.is_stopping() {
            return Err(JobsError::ShuttingDown);
        }
        // A retry is answered even when the queue or the disk is full.
        if let Some(idempotency) = submission.idempotency
            && let Some(first) = self.pool.read(move |tables| tables.first_use(idempotency)).await?
        {
            return first;
        }
        let (done, stored) = oneshot::channel();
        self.pool.accept(submission, move |stored| _ = done.send(stored))?;
        stored.await.unwrap_or(Err(JobsError::ShuttingDown))
    }

    async fn watch(&self, owner: Owner, id: Id) -> Result<Updates<Arc<Job>>, JobsError> {
        if let Some(live) = self.pool.live_job(owner, id).await {
            return Ok(live.watch());
        }
        let job = self.pool.find(move |tables| tables.job(owner, id)).await?;
        Ok(stream::iter([Arc::new(job)]).boxed())
    }

    async fn watch_batch(&self, owner: Owner, id: Id) -> Result<Updates<Batch>, JobsError> {
        let changes = self.pool.live(owner, id.members(), |jobs| {
            jobs.next()?.batch_changes.as_ref().map(|changes| changes.subscribe())
        });
        let first = self.pool.batch(owner, id).await?;
        let changes = changes.filter(|_| first.finished_at.is_none());
        let pool = self.pool.clone();
        let rest = stream::unfold(changes, move |changes| {
            let pool = pool.clone();
            async move {
                let mut changes = changes?;
                tokio::time::sleep(BATCH_PACE).await;
                let has_jobs_left = changes.changed().await.is_ok();
                let batch = pool.batch(owner, id).await.ok()?;
                let goes_on = has_jobs_left && batch.finished_at.is_none();
                Some((batch, goes_on.then_some(changes)))
            }
        });
        Ok(stream::iter([first]).chain(rest).boxed())
    }

    async fn list(&self, owner: Owner, filter: Filter) -> Result<Vec<Arc<Job>>, JobsError> {
        self.pool.list(owner, filter).await
    }

    async fn task(&self, owner: Owner, id: Id) -> Result<Task, JobsError> {
        self.pool.find(move |tables| tables.task(owner, id)).await
    }

    async fn cells(&self, owner: Owner, id: Id) -> Result<Vec<Cell>, JobsError> {
        match self.pool.live_job(owner, id).await {
            Some(live) => Ok(live.cells()),
            None => self.pool.find(move |tables| tables.cells(owner, id)).await,
        }
    }

    async fn solutions(
        &self,
        owner: Owner,
        level: &Level,
    ) -> Result<Vec<(Level, Solution)>, JobsError> {
        let jobs = self.pool.store.solved_jobs(owner, level);
        if jobs.is_empty() {
            return Ok(Vec::new());
        }
        self.pool.read(move |tables| tables.solutions(owner, &jobs)).await
    }

    async fn cancel(&self, owner: Owner, target: Target) -> Result<(), JobsError> {
        self.pool.find(move |tables| Ok(tables.owns(owner, target)?.then_some(()))).await?;
        let jobs = self.pool.live(owner, target.jobs(), |jobs| jobs.cloned().collect());
        self.pool.cancel(jobs);
        Ok(())
    }

    async fn delete(&self, owner: Owner, target: Target) -> Result<(), JobsError> {
        self.cancel(owner, target).await?;
        let (done, stored) = oneshot::channel();
        let pool = self.pool.clone();
        self.pool.store.write(Change::Forget(owner, target), move |stored| {
            if stored.is_ok() {
                pool.forget(target.jobs());
            }
            _ = done.send(stored.map(drop));
        });
        stored.await.unwrap_or(Err(JobsError::ShuttingDown))
    }

    fn ready(&self) -> Result<(), JobsError> {
        self.pool.store.health()
    }

    fn measure(&self) {
        self.pool.measure();
    }

    async fn shut_down(&self) {
        self.pool.stop();
        let deadline = Instant::now() + Duration::from_secs(1);
        while !self.workers.iter().all(JoinHandle::is_finished) && Instant::now() < deadline {
            tokio::time::sleep(Duration::from_millis(2)).await;
        }
        let _ = tokio::time::timeout(Duration::from_secs(2), self.pool.store.close()).await;
    }
}
