//! The back end for one machine: a fair queue, a pool of threads and an embedded store.

mod live;
mod pool;
mod queue;
mod reading;
mod signals;
mod store;
mod ticket;
mod watching;
mod worker;

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use pool::Pool;
use queue::Queue;
pub use store::back_up;
use store::{OpenError, Store, Unfinished};
use ticket::Ticket;
use tokio::sync::oneshot;

use super::retry::too_many_attempts;
use super::run::solver_thread;
use super::{
    Backend, Batch, Capacity, Filter, Id, Job, JobsError, Owner, Quota, Retention, Submission,
    Target, Task, Transfer, Updates,
};
use crate::puzzle::{Level, Solution};
use crate::solver::Cell;

/// The settings of [`Local`].
pub struct LocalConfig {
    /// `None` keeps jobs in memory only.
    pub data_dir: Option<PathBuf>,
    pub retention: Retention,
    pub capacity: Capacity,
    pub queue: Quota,
    pub batch_queue: Quota,
    pub queue_bytes: Quota,
    pub transfers: Vec<Transfer>,
}

/// The back end for one machine: a pool of threads and a store.
pub struct Local {
    pool: Arc<Pool>,
    workers: Vec<JoinHandle<()>>,
}

impl Local {
    /// Opens the store, and sets the workers to the jobs that it holds.
    pub fn start(config: &LocalConfig) -> Result<Local, OpenError> {
        let capacity = config.capacity;
        let mut queue = Queue::new(capacity, config.queue, config.batch_queue, config.queue_bytes);
        let mut exhausted = Vec::new();
        let resume = |Unfinished { job, owner, lost_runs, bytes }| {
            let ticket = Ticket::resumed(&job, owner, bytes, lost_runs, capacity);
            if ticket.may_run() { queue.push(ticket) } else { exhausted.push(ticket) }
        };
        let store =
            Store::open(config.data_dir.as_deref(), config.retention, &config.transfers, resume)?;
        if queue.waiting() > 0 {
            tracing::info!(jobs = queue.waiting(), "resuming unfinished jobs");
        }
        let pool = Arc::new(Pool::new(store, queue, capacity));
        let _ = pool.end_waiting(&exhausted, |job| job.fail(too_many_attempts("the service")));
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
        self.pool.watch(owner, id).await
    }

    async fn watch_batch(&self, owner: Owner, id: Id) -> Result<Updates<Batch>, JobsError> {
        self.pool.watch_batch(owner, id).await
    }

    async fn list(&self, owner: Owner, filter: Filter) -> Result<Vec<Arc<Job>>, JobsError> {
        self.pool.list(owner, filter).await
    }

    async fn tasks(&self, owner: Owner, ids: Vec<Id>) -> Result<Vec<Option<Task>>, JobsError> {
        self.pool.read(move |tables| ids.iter().map(|&id| tables.task(owner, id)).collect()).await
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
        let pool = self.pool.clone();
        let cancelled = tokio::task::spawn_blocking(move || pool.cancel(owner, target));
        cancelled.await.unwrap_or(Err(JobsError::Unavailable))
    }

    async fn delete(&self, owner: Owner, target: Target) -> Result<(), JobsError> {
        self.pool.find(move |tables| Ok(tables.owns(owner, target)?.then_some(()))).await?;
        let (done, stored) = oneshot::channel();
        self.pool.delete(owner, target, move |stored| _ = done.send(stored.map(drop)));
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
