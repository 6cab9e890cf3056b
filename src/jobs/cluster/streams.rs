//! Making the streams, and checking those that are there against the settings.

use async_nats::jetstream::consumer::{AckPolicy, pull};
use async_nats::jetstream::stream::{self, DiscardPolicy, RetentionPolicy, Stream};
use futures_util::future::try_join_all;
use metrics::gauge;
use serde_json::{Value, json};

use super::ClusterError;
use super::connection::Connection;
use super::lane::Lane;

/// Each stream's description. Any change but a new field with a default raises the number.
const FORMAT: &str = "sokod format 1";
/// Idle workers. NATS would allow 512.
const MOST_PULLS: i64 = 65_536;

#[derive(Debug, thiserror::Error)]
#[error(
    "the stream {0} holds {1:?}, and this version reads {FORMAT:?}: run the version that made it, or set another nats_name"
)]
pub struct OtherFormat(String, String);

impl Connection {
    /// Makes whatever is not there yet.
    pub async fn prepare(&self) -> Result<(), ClusterError> {
        self.connected()?;
        let common = stream::Config {
            description: Some(FORMAT.into()),
            num_replicas: self.config.replicas,
            discard: DiscardPolicy::New,
            ..Default::default()
        };
        let bucket = stream::Config {
            name: self.bucket_name(),
            subjects: vec![self.key_subject(">")],
            max_messages_per_subject: 1,
            ..common.clone()
        };
        let queue = stream::Config {
            name: self.queue_name(),
            subjects: vec![self.subject("queue.>")],
            retention: RetentionPolicy::WorkQueue,
            ..common
        };
        self.stream(bucket).await?;
        let queue = self.stream(queue).await?;
        let consumer = async |lane: Lane| {
            queue.get_or_create_consumer(&lane.to_string(), self.consumer(lane)).await
        };
        let consumers = try_join_all(Lane::all().map(consumer)).await?;
        let lease = consumers[0].cached_info().config.ack_wait;
        self.set_lease(lease);
        if self.config.is_lease_given && lease != self.config.lease {
            let ack_wait_seconds = lease.as_secs_f64();
            tracing::warn!(
                ack_wait_seconds,
                "nats_lease_seconds is not used: the queue's consumers were made with another ack_wait"
            );
        }
        Ok(())
    }

    /// Deliveries are not limited, because NATS counts a ticket that was handed back as one too.
    fn consumer(&self, lane: Lane) -> pull::Config {
        pull::Config {
            durable_name: Some(lane.to_string()),
            filter_subject: self.subject(format_args!("queue.{lane}.*")),
            ack_policy: AckPolicy::Explicit,
            ack_wait: self.config.lease,
            max_ack_pending: -1,
            max_waiting: MOST_PULLS,
            ..Default::default()
        }
    }

    async fn stream(&self, wanted: stream::Config) -> Result<Stream, ClusterError> {
        let name = wanted.name.clone();
        let stream = self.jetstream.get_or_create_stream(wanted).await;
        let stream = stream.map_err(|cause| format!("the stream {name}: {cause}"))?;
        match stream.cached_info().config.description.as_deref() {
            Some(FORMAT) => self.replicate(&stream).await.map(|()| stream),
            other => Err(OtherFormat(name, other.unwrap_or_default().to_owned()).into()),
        }
    }

    /// Raises the number of nodes that keep `stream` to `nats_replicas`, or says why it cannot.
    async fn replicate(&self, stream: &Stream) -> Result<(), ClusterError> {
        let info = stream.cached_info();
        let (name, wanted, mut kept) =
            (&info.config.name, self.config.replicas, info.config.num_replicas);
        if kept < wanted {
            // As plain JSON, so that what the client does not know of the stream stays as it is.
            let mut info: Value =
                self.jetstream.request(format!("STREAM.INFO.{name}"), &json!({})).await?;
            let refusal = if info["cluster"]["name"].is_string() && info["config"].is_object() {
                info["config"]["num_replicas"] = wanted.into();
                let update =
                    self.jetstream.request(format!("STREAM.UPDATE.{name}"), &info["config"]);
                let answer: Value = update.await?;
                answer["error"]["description"].as_str().map(str::to_owned)
            } else {
                Some("NATS is not clustered".to_owned())
            };
            match refusal {
                Some(cause) => tracing::warn!(
                    stream = name,
                    kept,
                    wanted,
                    cause,
                    "a stream has fewer replicas than nats_replicas"
                ),
                None => {
                    tracing::info!(
                        stream = name,
                        from = kept,
                        to = wanted,
                        "raised a stream's replicas"
                    );
                    kept = wanted;
                }
            }
        }
        gauge!("sokod_nats_stream_replicas", "stream" => name.clone()).set(kept as f64);
        Ok(())
    }
}
