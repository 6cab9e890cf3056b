//! Writing a message to a stream, and telling JetStream's refusals apart.

use std::error::Error;
use std::time::Duration;

use async_nats::jetstream::context::{PublishError, PublishErrorKind};
use async_nats::jetstream::message::PublishMessage;
use async_nats::jetstream::{self, ErrorCode};
use tokio::time::{Instant, sleep};

use super::ClusterError;
use super::connection::{Connection, NATS_TIMEOUT, RETRY_EVERY};

/// A clustered NATS 2.12 or later answers so while another write with the same key or message id
/// is being replicated. Whether this one's condition holds is known only after that.
const IN_FLIGHT: [ErrorCode; 2] =
    [ErrorCode::STREAM_WRONG_LAST_SEQUENCE_CONSTANT, ErrorCode::STREAM_DUPLICATE_MESSAGE_CONFLICT];
/// The limit of the account, of the server, or of the stream.
const FULL: [ErrorCode; 4] = [
    ErrorCode::ACCOUNT_RESOURCES_EXCEEDED,
    ErrorCode::INSUFFICIENT_RESOURCES,
    ErrorCode::STORAGE_RESOURCES_EXCEEDED,
    ErrorCode::STREAM_STORE_FAILED,
];

impl Connection {
    /// Whether the message was stored. `false` means that its condition did not hold.
    pub async fn publish(
        &self,
        subject: String,
        message: PublishMessage,
    ) -> Result<bool, ClusterError> {
        let (deadline, mut pause) = (Instant::now() + NATS_TIMEOUT, Duration::from_millis(1));
        loop {
            self.connected()?;
            match self.jetstream.send_publish(subject.clone(), message.clone()).await?.await {
                Ok(_) => return Ok(true),
                Err(refusal) if refusal.kind() == PublishErrorKind::WrongLastSequence => {
                    return Ok(false);
                }
                Err(refusal) if has_code(&refusal, &IN_FLIGHT) && Instant::now() < deadline => {
                    sleep(pause).await
                }
                Err(cause) => return Err(cause.into()),
            }
            pause = RETRY_EVERY.min(2 * pause);
        }
    }
}

/// Whether a write was refused for want of room.
pub fn is_full(error: &ClusterError) -> bool {
    error.downcast_ref().is_some_and(|refusal| has_code(refusal, &FULL))
}

fn has_code(refusal: &PublishError, codes: &[ErrorCode]) -> bool {
    let cause = refusal.source().and_then(|cause| cause.downcast_ref::<jetstream::Error>());
    cause.is_some_and(|cause| codes.contains(&cause.error_code()))
}
