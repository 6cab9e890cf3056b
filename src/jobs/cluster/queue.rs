//! The work queue. It holds one waiting ticket for each single job, and one for each batch.
//!
//! The worker that takes a batch's ticket queues the next one before it starts. So batches take
//! turns in a stream that is first in, first out, and a batch of any size is queued by one write.

use async_nats::jetstream::message::PublishMessage;
use serde::{Deserialize, Serialize};

use super::ClusterError;
use super::connection::Connection;
use super::lane::Lane;
use super::record::JobRef;
use crate::jobs::Id;

/// A message of the queue, which names a job to run.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Ticket {
    #[serde(rename = "place")]
    pub job_ref: JobRef,
    pub lane: Lane,
    /// The index of the submission's last job.
    pub last: usize,
    /// 0, or the revision at which a lost ticket was replaced. NATS drops repeats within a chain.
    pub chain: u64,
}

impl Ticket {
    pub fn next(self) -> Option<Ticket> {
        let job_ref = JobRef { index: self.job_ref.index + 1, ..self.job_ref };
        (job_ref.index <= self.last).then_some(Ticket { job_ref, ..self })
    }
}

impl Connection {
    pub async fn enqueue(&self, ticket: Ticket) -> Result<(), ClusterError> {
        let message = PublishMessage::build()
            .message_id(format!("{}-{}", ticket.job_ref.id(), ticket.chain))
            .payload(serde_json::to_vec(&ticket)?.into());
        let subject = self.ticket_subject(ticket.lane, ticket.job_ref.submission);
        self.publish(subject, message).await.map(drop)
    }

    /// A ticket stays in the stream until it is acknowledged, so running jobs count.
    pub async fn has_ticket(&self, lane: Lane, submission: Id) -> Result<bool, ClusterError> {
        Ok(self.last(&self.queue, &self.ticket_subject(lane, submission)).await?.is_some())
    }

    fn ticket_subject(&self, lane: Lane, submission: Id) -> String {
        self.subject(format_args!("queue.{lane}.{submission}"))
    }
}
