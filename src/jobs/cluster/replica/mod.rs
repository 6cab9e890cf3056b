//! A replica: it answers for every job, runs none, and holds nothing that it cannot read again.

mod deleting;
mod follow;
mod group;
mod index;
mod leases;
mod listing;
mod reading;
mod solutions;
mod stopping;
mod submit;
mod transfer;
mod upkeep;
mod watching;

use std::collections::HashMap;
use std::sync::Arc;

use index::Index;
use metrics::gauge;
use parking_lot::Mutex;
use tokio::sync::watch;

use super::connection::Connection;
use super::{ClusterError, NatsConfig};
use crate::jobs::{
    Backend, Batch, Filter, Id, Job, JobsError, Owner, Retention, Submission, Target, Task,
    Transfer, Updates, Waiting,
};
use crate::puzzle::{Level, Solution};
use crate::solver::Cell;

/// How many entries one request reads or writes at a time.
const AT_ONCE: usize = 32;

/// The back end of one HTTP server in a cluster.
pub struct Replica(Arc<Shared>);

struct Shared {
    connection: Connection,
    retention: Retention,
    /// The API keys in their order, by which callers are dealt into the queue's shares.
    callers: Vec<Owner>,
    transfers: Vec<Transfer>,
    index: Mutex<Index>,
    /// The index's revision.
    applied: watch::Sender<u64>,
    /// Signalled for each header of a submission that somebody watches.
    watched: Mutex<HashMap<Id, watch::Sender<()>>>,
    asked: Mutex<HashMap<Id, reading::Asked>>,
}

impl Replica {
    pub async fn start(
        nats: NatsConfig,
        waiting: Waiting,
        retention: Retention,
        callers: Vec<Owner>,
        transfers: Vec<Transfer>,
    ) -> Result<Replica, ClusterError> {
        let shared = Arc::new(Shared {
            connection: Connection::open(nats).await?,
            retention,
            callers,
            transfers,
            index: Mutex::new(Index::new(waiting)),
            applied: watch::Sender::new(0),
            watched: Mutex::default(),
            asked: Mutex::default(),
        });
        tokio::spawn(shared.clone().follow());
        tokio::spawn(shared.clone().pulse());
        tokio::spawn(shared.clone().tidy());
        tokio::spawn(shared.clone().mend());
        tokio::spawn(shared.clone().index_solved());
        tokio::spawn(shared.clone().check_leases());
        tokio::spawn(shared.clone().hear_deletions());
        if shared.connection.ready().is_ok() {
            // A small bucket is read at once, and a large one while the replica is not ready.
            let _ = shared.catch_up().await;
            let _ = shared.transfer().await;
        }
        Ok(Replica(shared))
    }

    /// Runs a change to its end, even if its caller hangs up.
    async fn whole<T: Send + 'static, F: Future<Output = Result<T, JobsError>> + Send + 'static>(
        &self,
        change: impl FnOnce(Arc<Shared>) -> F,
    ) -> Result<T, JobsError> {
        tokio::spawn(change(self.0.clone())).await.unwrap_or(Err(JobsError::Unavailable))
    }
}

impl Shared {
    /// Reads the index as it stands, which may lag the bucket unless [`Shared::catch_up`] is first.
    fn read<T>(
        &self,
        read: impl FnOnce(&mut Index) -> Result<T, JobsError>,
    ) -> Result<T, JobsError> {
        let mut index = self.index.lock();
        if index.revision < index.whole_from {
            return Err(JobsError::Unavailable);
        }
        read(&mut index)
    }
}

#[async_trait::async_trait]
impl Backend for Replica {
    async fn submit(&self, submission: Submission) -> Result<Id, JobsError> {
        self.whole(async |shared| shared.submit(submission).await).await
    }

    async fn watch(&self, owner: Owner, id: Id) -> Result<Updates<Arc<Job>>, JobsError> {
        self.0.catch_up().await?;
        self.0.watch(owner, id).await
    }

    async fn watch_batch(&self, owner: Owner, id: Id) -> Result<Updates<Batch>, JobsError> {
        self.0.catch_up().await?;
        self.0.watch_batch(owner, id).await
    }

    async fn list(&self, owner: Owner, filter: Filter) -> Result<Vec<Arc<Job>>, JobsError> {
        self.0.catch_up().await?;
        self.0.list(owner, filter).await
    }

    async fn tasks(&self, owner: Owner, ids: Vec<Id>) -> Result<Vec<Option<Task>>, JobsError> {
        self.0.catch_up().await?;
        self.0.tasks(owner, ids).await
    }

    async fn cells(&self, owner: Owner, id: Id) -> Result<Vec<Cell>, JobsError> {
        self.0.catch_up().await?;
        self.0.cells(self.0.seen(owner, id)?).await
    }

    async fn solutions(
        &self,
        owner: Owner,
        level: &Level,
    ) -> Result<Vec<(Level, Solution)>, JobsError> {
        self.0.catch_up().await?;
        self.0.solutions(owner, level).await
    }

    async fn cancel(&self, owner: Owner, target: Target) -> Result<(), JobsError> {
        self.whole(async move |shared| shared.cancel(owner, target).await).await
    }

    async fn delete(&self, owner: Owner, target: Target) -> Result<(), JobsError> {
        self.whole(async move |shared| shared.delete(owner, target).await).await
    }

    fn ready(&self) -> Result<(), JobsError> {
        self.0.connection.ready()?;
        self.0.read(|_| Ok(()))
    }

    fn measure(&self) {
        self.0.connection.measure();
        gauge!("sokod_queue_depth").set(self.0.index.lock().waiting.jobs() as f64);
    }

    async fn shut_down(&self) {}
}
