//! Getting one ticket at a time from the queue's lanes, each lane in its turn.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use async_nats::jetstream::{AckKind, Message};
use futures_util::StreamExt;
use serde_json::json;
use tokio::sync::oneshot;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

use super::Worker;
use crate::jobs::cluster::ClusterError;
use crate::jobs::cluster::connection::{Connection, RETRY_EVERY};
use crate::jobs::cluster::lane::{Lane, SHARES};
use crate::jobs::cluster::queue::Ticket;

/// How long a pull stays open on an empty lane. One that a NATS node took with it is lost as long.
const OPEN_FOR: Duration = Duration::from_secs(2);
/// How long a lane may take to say that it is empty, before the next one is tried as well.
const GLANCE: Duration = Duration::from_millis(250);

/// A ticket that this worker holds until it answers, or its lease runs out.
pub struct Delivery {
    pub ticket: Ticket,
    message: Message,
}

/// An answer that is lost only has the ticket delivered again, so none is waited for.
impl Delivery {
    pub async fn done(&self) {
        let _ = self.message.ack().await;
    }

    pub async fn hand_back(&self, after: Option<Duration>) {
        let _ = self.message.ack_with(AckKind::Nak(after)).await;
    }

    pub async fn renew(&self) {
        let _ = self.message.ack_with(AckKind::Progress).await;
    }
}

pub struct Puller {
    worker: Arc<Worker>,
    /// A lane with an open pull is empty, so a busy worker need not look at it.
    pulls: JoinSet<(Lane, Option<Delivery>)>,
    open: Vec<Lane>,
    turn: u64,
    share_turns: [u64; SHARES],
    lane_turns: HashMap<Lane, u64>,
}

impl Puller {
    pub fn new(worker: Arc<Worker>) -> Puller {
        let (pulls, open, lane_turns) = Default::default();
        Puller { worker, pulls, open, turn: 0, share_turns: [0; SHARES], lane_turns }
    }

    pub fn served(&mut self, lane: Lane) {
        self.turn += 1;
        self.share_turns[lane.share % SHARES] = self.turn;
        self.lane_turns.insert(lane, self.turn);
    }

    /// A ticket from the lane that has waited longest of those that have one.
    pub async fn next(&mut self) -> Delivery {
        loop {
            let closed = Lane::all().filter(|lane| !self.open.contains(lane));
            let waited = |lane: &Lane| (self.share_turns[lane.share], self.lane_turns.get(lane));
            let glance = closed.min_by_key(waited).map(|lane| self.open(lane));
            let is_empty = async {
                // A pull that ends without saying so has an outcome, which is taken next.
                let is_over = match glance {
                    Some(glance) => !matches!(timeout(GLANCE, glance).await, Ok(Err(_))),
                    None => false,
                };
                if !is_over {
                    std::future::pending().await
                }
            };
            tokio::select! {
                biased;
                pulled = self.pulled() => if let Some(delivery) = pulled { return delivery },
                () = is_empty => {}
            }
        }
    }

    /// Hands back at once whatever the open pulls bring while the worker has no capacity.
    pub async fn refuse_until<T>(&mut self, has_room: impl Future<Output = T>) -> T {
        let mut has_room = std::pin::pin!(has_room);
        loop {
            tokio::select! {
                biased;
                room = &mut has_room => return room,
                pulled = self.pulled() => if let Some(delivery) = pulled {
                    delivery.hand_back(None).await;
                },
            }
        }
    }

    async fn pulled(&mut self) -> Option<Delivery> {
        let Some(ended) = self.pulls.join_next().await else { return std::future::pending().await };
        let Ok((lane, delivery)) = ended else {
            self.open.clear();
            return None;
        };
        self.open.retain(|&open| open != lane);
        delivery
    }

    fn open(&mut self, lane: Lane) -> oneshot::Receiver<()> {
        let (worker, (is_empty, glance)) = (self.worker.clone(), oneshot::channel());
        self.open.push(lane);
        self.pulls.spawn(async move {
            let pulled = pull(&worker.connection, lane, is_empty).await;
            if pulled.is_err() {
                sleep(RETRY_EVERY).await;
            }
            (lane, pulled.ok().flatten())
        });
        glance
    }
}

/// Takes what the lane has now. If that is nothing, says so and waits for a while.
async fn pull(
    connection: &Connection,
    lane: Lane,
    is_empty: oneshot::Sender<()>,
) -> Result<Option<Delivery>, ClusterError> {
    connection.connected()?;
    let (stream, consumer, inbox) =
        (connection.queue_name(), lane.to_string(), connection.client.new_inbox());
    let mut replies = connection.client.subscribe(inbox.clone()).await?;
    let mut ask = async |request| {
        connection.pull(&stream, &consumer, &inbox, request).await?;
        connection.pulled(timeout(OPEN_FOR + OPEN_FOR / 2, replies.next()).await?)
    };
    let mut message = ask(json!({"batch": 1, "no_wait": true})).await?;
    if message.is_none() {
        let _ = is_empty.send(());
        message = ask(json!({"batch": 1, "expires": OPEN_FOR.as_nanos() as u64})).await?;
    }
    let Some(message) = message else { return Ok(None) };
    match serde_json::from_slice(&message.payload) {
        Ok(ticket) => Ok(Some(Delivery { ticket, message })),
        Err(cause) => {
            tracing::error!(%cause, subject = %message.subject, "dropping what is not a ticket");
            message.ack_with(AckKind::Term).await.map(|()| None)
        }
    }
}
