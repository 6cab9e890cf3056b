//! The back end for many machines: replicas and workers that share a NATS JetStream.
//!
//! The bucket is the truth, and the queue only says where to look. A ticket may come twice or not
//! at all: a result is created once, and replicas replace a ticket that is missing.

mod bucket;
mod config;
mod connection;
mod lane;
mod publish;
mod queue;
mod record;
mod replica;
mod rpc;
mod streams;
mod worker;

pub use config::{NatsAuth, NatsConfig};
pub use replica::Replica;
pub use worker::Worker;

use super::JobsError;

/// Any failure of NATS or of a record. It is logged, and callers are told to try again.
type ClusterError = Box<dyn std::error::Error + Send + Sync>;

fn unavailable(cause: ClusterError) -> JobsError {
    metrics::counter!("sokod_nats_errors_total").increment(1);
    tracing::warn!(%cause, "NATS did not answer as it should");
    JobsError::Unavailable
}
