//! A worker: it takes tickets while it has capacity, and runs their jobs.

mod admit;
mod attempt;
mod pull;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use admit::Admission;
use pull::Puller;
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

use super::connection::{Connection, RETRY_EVERY};
use super::lane::Lane;
use super::{ClusterError, NatsConfig};
use crate::jobs::{Capacity, JobsError};

const CHECK_EVERY: Duration = Duration::from_secs(1);
/// After handing back a job that does not fit, how long a worker keeps its capacity for it.
const HOLD_CAPACITY: Duration = Duration::from_secs(1);
/// How long the jobs have to be handed back, or their results to be stored, when the worker stops.
const SHUTDOWN_GRACE: Duration = Duration::from_secs(3);

/// Takes jobs from the cluster's queue and runs them.
pub struct Worker {
    connection: Connection,
    capacity: Capacity,
    free: watch::Sender<Capacity>,
    /// The consumers' own, which is the setting of whoever made them.
    lease_ms: AtomicU64,
    stopping: watch::Sender<bool>,
}

/// A running job's part of the worker, which it gives back when dropped.
struct Reservation {
    worker: Arc<Worker>,
    size: Capacity,
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.worker.free.send_modify(|free| *free = free.plus(self.size));
    }
}

impl Worker {
    pub async fn connect(
        nats: NatsConfig,
        capacity: Capacity,
    ) -> Result<Arc<Worker>, ClusterError> {
        Ok(Arc::new(Worker {
            lease_ms: AtomicU64::new(nats.lease.as_millis() as u64),
            connection: Connection::open(nats).await?,
            capacity,
            free: watch::Sender::new(capacity),
            stopping: watch::Sender::new(false),
        }))
    }

    /// Runs jobs until [`Worker::stop`], and then hands back those that have not ended.
    pub async fn work(self: &Arc<Self>) {
        let (mut puller, mut attempts) = (Puller::new(self.clone()), JoinSet::new());
        tokio::select! {
            () = self.take_jobs(&mut puller, &mut attempts) => {}
            () = self.check() => {}
            () = self.stopped() => {}
        }
        drop(puller);
        let last_words = async {
            while attempts.join_next().await.is_some() {}
            self.connection.client.flush().await
        };
        let _ = timeout(SHUTDOWN_GRACE, last_words).await;
    }

    async fn take_jobs(self: &Arc<Self>, puller: &mut Puller, attempts: &mut JoinSet<()>) {
        loop {
            puller.refuse_until(self.room_for(Capacity { threads: 1, memory_mb: 1 })).await;
            while attempts.try_join_next().is_some() {}
            let delivery = puller.next().await;
            let lane = delivery.ticket.lane;
            match self.admit(&delivery).await {
                Ok(Admission::Run(attempt)) => {
                    puller.served(lane);
                    attempts.spawn(attempt.run(delivery));
                }
                Ok(Admission::Settled) => {
                    puller.served(lane);
                    delivery.done().await;
                }
                Ok(Admission::RunsElsewhere) => delivery.hand_back(Some(self.lease())).await,
                // Another worker may have the capacity. Here, smaller jobs do not overtake it.
                Ok(Admission::Needs(size)) => {
                    delivery.hand_back(None).await;
                    puller.refuse_until(timeout(HOLD_CAPACITY, self.room_for(size))).await;
                }
                Err(cause) => {
                    tracing::warn!(%cause, job_id = %delivery.ticket.job_ref.id(), "cannot start a job");
                    delivery.hand_back(Some(RETRY_EVERY)).await;
                }
            }
        }
    }

    async fn room_for(&self, size: Capacity) {
        let _ = self.free.subscribe().wait_for(|free| free.less(size).is_some()).await;
    }

    fn reserve(self: &Arc<Self>, size: Capacity) -> Option<Reservation> {
        let take = |free: &mut Capacity| free.less(size).map(|left| *free = left).is_some();
        self.free.send_if_modified(take).then(|| Reservation { worker: self.clone(), size })
    }

    /// Looks at each lane's consumer in turn, for readiness and for the lease.
    async fn check(&self) {
        for lane in Vec::from_iter(Lane::all()).into_iter().cycle() {
            let check = async {
                let lease =
                    self.connection.queue.consumer_info(lane.to_string()).await?.config.ack_wait;
                self.lease_ms.store(lease.as_millis() as u64, Ordering::Relaxed);
                Ok(())
            };
            self.connection.check(check).await;
            sleep(CHECK_EVERY).await;
        }
    }

    fn lease(&self) -> Duration {
        Duration::from_millis(self.lease_ms.load(Ordering::Relaxed))
    }

    pub fn stop(&self) {
        self.stopping.send_replace(true);
    }

    async fn stopped(&self) {
        let _ = self.stopping.subscribe().wait_for(|&stopping| stopping).await;
    }

    pub fn ready(&self) -> Result<(), JobsError> {
        if *self.stopping.borrow() { Err(JobsError::ShuttingDown) } else { self.connection.ready() }
    }

    pub fn measure(&self) {
        self.capacity.measure(*self.free.borrow());
    }
}
