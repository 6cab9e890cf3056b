//! A worker: it takes tickets while it has capacity, and runs their jobs.

mod admit;
mod attempt;
mod pull;
mod room;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use admit::Admission;
use pull::{Delivery, Puller};
use room::Waited;
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

use super::connection::{Connection, RETRY_EVERY};
use super::lane::Lane;
use super::{ClusterError, NatsConfig};
use crate::jobs::{Capacity, JobsError};

const CHECK_EVERY: Duration = Duration::from_secs(1);
/// After handing a job to a worker that has room, how long this one leaves the ticket to it.
const HANDOVER: Duration = Duration::from_millis(50);
/// How long the jobs have to be handed back, or their results to be stored, when the worker stops.
const SHUTDOWN_GRACE: Duration = Duration::from_secs(3);

/// Takes jobs from the cluster's queue and runs them.
pub struct Worker {
    connection: Connection,
    capacity: Capacity,
    free: watch::Sender<Capacity>,
    /// Whether it holds the ticket of a job that does not fit yet.
    keeps_room: AtomicBool,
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
            keeps_room: AtomicBool::new(false),
            connection: Connection::open(nats).await?,
            capacity,
            free: watch::Sender::new(capacity),
            stopping: watch::Sender::new(false),
        }))
    }

    /// Runs jobs until [`Worker::stop`], and then hands back those that have not ended.
    pub async fn work(self: &Arc<Self>) {
        let (mut puller, mut attempts) = (Puller::new(self.clone()), JoinSet::new());
        let mut held = None;
        tokio::select! {
            () = self.take_jobs(&mut puller, &mut held, &mut attempts) => {}
            () = self.answer_offers() => {}
            () = self.check() => {}
            () = self.stopped() => {}
        }
        drop(puller);
        let last_words = async {
            if let Some(delivery) = held {
                delivery.hand_back(None).await;
            }
            while attempts.join_next().await.is_some() {}
            self.connection.client.flush().await
        };
        let _ = timeout(SHUTDOWN_GRACE, last_words).await;
    }

    /// `held` is the ticket in hand, for the caller to hand back if this is dropped.
    async fn take_jobs(
        self: &Arc<Self>,
        puller: &mut Puller,
        held: &mut Option<Delivery>,
        attempts: &mut JoinSet<()>,
    ) {
        loop {
            while attempts.try_join_next().is_some() {}
            let Some(delivery) = held.as_ref() else {
                self.keeps_room.store(false, Ordering::Relaxed);
                puller.refuse_until(self.room_for(Capacity { threads: 1, memory_mb: 1 })).await;
                *held = Some(puller.next().await);
                continue;
            };
            let lane = delivery.ticket.lane;
            match self.admit(delivery).await {
                Ok(Admission::Run(attempt)) => {
                    puller.served(lane);
                    if let Some(delivery) = held.take() {
                        attempts.spawn(attempt.run(delivery));
                    }
                }
                Ok(Admission::Settled) => {
                    puller.served(lane);
                    delivery.done().await;
                }
                Ok(Admission::RunsElsewhere) => {
                    delivery.hand_back(Some(self.connection.lease())).await
                }
                Ok(Admission::Needs(demand)) => {
                    match puller.refuse_until(self.wait_for_room(delivery, demand)).await {
                        Waited::LookAgain => continue,
                        Waited::AnotherHasRoom => {
                            delivery.hand_back(None).await;
                            *held = None;
                            puller.refuse_until(sleep(HANDOVER)).await;
                        }
                    }
                }
                Err(cause) => {
                    tracing::warn!(%cause, job_id = %delivery.ticket.job_ref.id(), "cannot start a job");
                    delivery.hand_back(Some(RETRY_EVERY)).await;
                }
            }
            *held = None;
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
                self.connection.set_lease(lease);
                Ok(())
            };
            self.connection.check(check).await;
            sleep(CHECK_EVERY).await;
        }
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
        self.connection.measure();
        self.capacity.measure(*self.free.borrow());
    }
}
