//! Keeping the index in step with the bucket.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::{Duration, Instant};

use async_nats::datetime::DateTime;
use async_nats::jetstream::consumer::{AckPolicy, DeliverPolicy, pull};
use async_nats::jetstream::{Message, stream};
use futures_util::StreamExt;
use serde_json::json;
use tokio::time::{MissedTickBehavior, interval, sleep, timeout};

use super::Shared;
use crate::jobs::JobsError;
use crate::jobs::cluster::bucket::header_of;
use crate::jobs::cluster::connection::{NATS_TIMEOUT, RETRY_EVERY};
use crate::jobs::cluster::{ClusterError, unavailable};

/// After this long out of touch the bucket is read afresh, since tombstones do not last.
pub const LONGEST_GAP: Duration = Duration::from_secs(60);
const NOTES_AT_ONCE: u64 = 4096;
const PULL_FOR: Duration = Duration::from_secs(1);
/// A consumer that is silent for this long has gone with its node.
const SILENCE: Duration = Duration::from_secs(3);

/// What the index was built from.
#[derive(Default)]
struct Source {
    created: Option<DateTime>,
    /// When the index was last known to be up to date.
    in_step: Option<Instant>,
}

impl Shared {
    /// Waits until the index holds every write that has been acknowledged to anyone.
    pub(super) async fn catch_up(&self) -> Result<(), JobsError> {
        self.connection.connected().map_err(|_| JobsError::Unavailable)?;
        let mut last = self.bucket_info().await.map_err(unavailable)?.state.last_sequence;
        let (mut applied, began) = (self.applied.subscribe(), Instant::now());
        while began.elapsed() < NATS_TIMEOUT {
            let before = *applied.borrow();
            let has_come = |&applied: &u64| applied >= last && self.read(|_| Ok(())).is_ok();
            if timeout(RETRY_EVERY, applied.wait_for(has_come)).await.is_ok() {
                return Ok(());
            }
            // The last revision may have been removed, and a full JetStream takes no later one.
            if *applied.borrow() == before {
                let newest = self.connection.newest_revision().await.map_err(unavailable)?;
                last = last.min(newest);
                let mut index = self.index.lock();
                if index.whole_from != u64::MAX {
                    index.whole_from = index.whole_from.min(newest);
                }
            }
        }
        Err(unavailable("this replica is still reading the bucket".into()))
    }

    async fn bucket_info(&self) -> Result<stream::Info, ClusterError> {
        self.connection.connected()?;
        Ok(self.connection.bucket.get_info().await?)
    }

    pub(super) async fn follow(self: Arc<Self>) {
        let mut source = Source::default();
        loop {
            let Err(cause) = self.follow_one_consumer(&mut source).await;
            if self.connection.ready().is_ok() {
                tracing::warn!(%cause, "following the bucket anew");
            }
            sleep(RETRY_EVERY).await;
        }
    }

    async fn follow_one_consumer(&self, source: &mut Source) -> Result<Infallible, ClusterError> {
        let info = self.bucket_info().await?;
        let revision = *self.applied.borrow();
        let resumes = source.created == Some(info.created)
            && source.in_step.is_some_and(|then| then.elapsed() < LONGEST_GAP)
            && revision <= info.state.last_sequence;
        let start_sequence = if resumes { revision + 1 } else { 1 };
        let config = pull::Config {
            deliver_policy: DeliverPolicy::ByStartSequence { start_sequence },
            ack_policy: AckPolicy::None,
            headers_only: true,
            memory_storage: true,
            num_replicas: 1,
            inactive_threshold: 2 * NATS_TIMEOUT,
            ..Default::default()
        };
        let consumer = self.connection.bucket.create_consumer(config).await?;
        if !resumes {
            *source = Source { created: Some(info.created), in_step: Some(Instant::now()) };
            self.index.lock().start_over(info.state.last_sequence);
            self.applied.send_replace(0);
        }
        let (stream, name) = (self.connection.bucket_name(), &consumer.cached_info().name);
        let inbox = self.connection.client.new_inbox();
        let mut replies = self.connection.client.subscribe(inbox.clone()).await?;
        let request = json!({"batch": NOTES_AT_ONCE, "expires": PULL_FOR.as_nanos() as u64});
        // Pulls overlap, since NATS 2.9 says nothing of one that expires just as a message comes.
        let mut renewals = interval(PULL_FOR / 2);
        renewals.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let (mut delivered, mut heard) = (0, Instant::now());
        loop {
            tokio::select! {
                biased;
                reply = replies.next() => {
                    heard = Instant::now();
                    let Some(entry) = self.connection.pulled(reply)? else { continue };
                    delivered += 1;
                    if self.apply(&entry, delivered)? == 0 {
                        source.in_step = Some(heard);
                    }
                    if delivered % NOTES_AT_ONCE == 0 {
                        renewals.reset_immediately();
                    }
                }
                _ = renewals.tick() => {
                    if heard.elapsed() > SILENCE {
                        return Err("the consumer is silent".into());
                    }
                    self.connection.pull(&stream, name, &inbox, request.clone()).await?;
                }
            }
        }
    }

    /// Returns how many entries are still to come.
    fn apply(&self, entry: &Message, expected: u64) -> Result<u64, ClusterError> {
        let info = entry.info()?;
        if info.consumer_sequence != expected {
            return Err("an entry was lost on its way".into());
        }
        let headers = entry.headers.as_ref().ok_or("an entry has no headers")?;
        let size = headers.get("Nats-Msg-Size").and_then(|size| size.as_str().parse().ok());
        let header = header_of(headers).unwrap_or_else(|cause| {
            tracing::error!(%cause, key = %entry.subject, "an entry of the bucket is unreadable");
            None
        });
        let mut index = self.index.lock();
        if let Some(header) = header {
            index.apply(header, info.stream_sequence, size.unwrap_or(0));
        }
        let was_whole =
            std::mem::replace(&mut index.revision, info.stream_sequence) >= index.whole_from;
        let is_whole_now = !was_whole && index.revision >= index.whole_from;
        drop(index);
        self.applied.send_replace(info.stream_sequence);
        let watched = self.watched.lock();
        if is_whole_now {
            watched.values().for_each(|changes| changes.send_replace(()));
        } else if let Some(changes) =
            header.and_then(|header| watched.get(&header.job_ref.submission))
        {
            changes.send_replace(());
        }
        Ok(info.pending)
    }
}
