//! The connection to NATS, and the streams that sokod keeps there.

use std::error::Error;
use std::io;
use std::time::Duration;

use async_nats::connection::State;
use async_nats::jetstream::context::ContextBuilder;
use async_nats::jetstream::stream::Stream;
use async_nats::jetstream::{self, Context};
use async_nats::{Client, ConnectError, ConnectErrorKind, Message};
use metrics::{counter, gauge};
use parking_lot::Mutex;

use super::streams::OtherFormat;
use super::{ClusterError, NatsConfig};
use crate::jobs::JobsError;

/// How long NATS may take to answer.
pub const NATS_TIMEOUT: Duration = Duration::from_secs(5);
/// The pause before something that failed is tried again.
pub const RETRY_EVERY: Duration = Duration::from_millis(250);

/// The NATS client, with the bucket and the queue.
pub struct Connection {
    pub config: NatsConfig,
    pub client: Client,
    pub jetstream: Context,
    pub bucket: Stream<()>,
    pub queue: Stream<()>,
    /// What was wrong when JetStream was last checked.
    fault: Mutex<Option<String>>,
    /// The consumers' own, which is the setting of whoever made them.
    lease: Mutex<Duration>,
}

impl Connection {
    /// Fails only for what waiting cannot mend. If NATS is down, it connects once NATS is up.
    pub async fn open(config: NatsConfig) -> Result<Connection, ClusterError> {
        let client = match config.options().await?.connect(&config.servers).await {
            Ok(client) => client,
            Err(cause) if is_outage(&cause) => {
                tracing::warn!(%cause, "cannot reach NATS, and will keep trying");
                config.options().await?.retry_on_initial_connect().connect(&config.servers).await?
            }
            Err(cause) => return Err(format!("cannot connect to NATS: {cause}").into()),
        };
        let jetstream = ContextBuilder::new().timeout(NATS_TIMEOUT).build(client.clone());
        let bucket = jetstream.get_stream_no_info(bucket_stream(&config)).await?;
        let queue = jetstream.get_stream_no_info(queue_stream(&config)).await?;
        let lease = Mutex::new(config.lease);
        let connection =
            Connection { config, client, jetstream, bucket, queue, fault: Mutex::default(), lease };
        match connection.prepare().await {
            Err(cause) if cause.is::<OtherFormat>() => return Err(cause),
            prepared => connection.report(prepared),
        }
        Ok(connection)
    }

    /// Sets readiness by the outcome of `check`. After a failure the streams are made if need be.
    pub async fn check(&self, check: impl Future<Output = Result<(), ClusterError>>) {
        let checked = async {
            self.connected()?;
            if self.fault.lock().is_some() {
                self.prepare().await?;
            }
            check.await
        };
        self.report(checked.await);
    }

    fn report(&self, checked: Result<(), ClusterError>) {
        let fault = checked.err().map(|cause| cause.to_string());
        counter!("sokod_nats_errors_total").increment(fault.is_some().into());
        if std::mem::replace(&mut *self.fault.lock(), fault.clone()) != fault {
            match fault {
                Some(cause) => tracing::warn!(cause, "JetStream cannot be used"),
                None => tracing::info!("JetStream is ready"),
            }
        }
    }

    /// Without this check the client would keep a request, and send it whenever NATS is back.
    pub fn connected(&self) -> Result<(), ClusterError> {
        match self.client.connection_state() {
            State::Connected => Ok(()),
            _ => Err("there is no connection to NATS".into()),
        }
    }

    pub fn ready(&self) -> Result<(), JobsError> {
        let is_ready = self.connected().is_ok() && self.fault.lock().is_none();
        if is_ready { Ok(()) } else { Err(JobsError::Unavailable) }
    }

    pub fn measure(&self) {
        gauge!("sokod_nats_connected").set(u8::from(self.connected().is_ok()));
        gauge!("sokod_nats_ready").set(u8::from(self.ready().is_ok()));
        counter!("sokod_nats_disconnects_total").increment(0);
    }

    /// How long a job stays with a worker that has gone silent.
    pub fn lease(&self) -> Duration {
        *self.lease.lock()
    }

    pub fn set_lease(&self, lease: Duration) {
        *self.lease.lock() = lease;
    }

    pub fn subject(&self, rest: impl std::fmt::Display) -> String {
        format!("{}.{rest}", self.config.name)
    }

    pub fn key_subject(&self, key: &str) -> String {
        format!("$KV.{}_state.{key}", self.config.name)
    }

    pub fn bucket_name(&self) -> String {
        bucket_stream(&self.config)
    }

    pub fn queue_name(&self) -> String {
        queue_stream(&self.config)
    }

    /// Asks a pull consumer to send to `inbox`. The client's own batches hide the status that ends
    /// a pull, which is how an empty consumer is told from a lost one.
    pub async fn pull(
        &self,
        stream: &str,
        consumer: &str,
        inbox: &str,
        request: serde_json::Value,
    ) -> Result<(), ClusterError> {
        self.connected()?;
        let subject = format!("$JS.API.CONSUMER.MSG.NEXT.{stream}.{consumer}");
        let request = request.to_string().into();
        Ok(self.client.publish_with_reply(subject, inbox.to_owned(), request).await?)
    }

    /// What a pull brought. `None` when it has ended for want of messages.
    pub fn pulled(
        &self,
        reply: Option<Message>,
    ) -> Result<Option<jetstream::Message>, ClusterError> {
        let message = reply.ok_or("the connection to NATS is closed")?;
        match message.status.map(|status| status.as_u16()) {
            None => Ok(Some(jetstream::Message { message, context: self.jetstream.clone() })),
            Some(404 | 408) => Ok(None),
            Some(status) => {
                Err(format!("{status} {}", message.description.unwrap_or_default()).into())
            }
        }
    }
}

/// A certificate that is refused comes as an I/O error too.
fn is_outage(error: &ConnectError) -> bool {
    use ConnectErrorKind::{Dns, Io, TimedOut};

    let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
    matches!(error.kind(), Dns | Io | TimedOut)
        && cause.is_none_or(|cause| cause.kind() != io::ErrorKind::InvalidData)
}

fn bucket_stream(config: &NatsConfig) -> String {
    format!("KV_{}_state", config.name)
}

fn queue_stream(config: &NatsConfig) -> String {
    format!("{}_queue", config.name)
}
