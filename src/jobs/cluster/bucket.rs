//! Reading and writing the key-value bucket, with values of any size.
//!
//! The only condition ever put on a write is that the key is new. A clustered NATS 2.9 checks any
//! other revision before the write is replicated, so that two racing updates can both pass. Reads
//! go to the stream's leader, since a direct get may be answered by a node that lags.

use async_nats::HeaderMap;
use async_nats::jetstream::message::{PublishMessage, StreamMessage};
use async_nats::jetstream::response::Response;
use async_nats::jetstream::stream::{LastRawMessageErrorKind, Stream};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::json;

use super::ClusterError;
use super::connection::Connection;
use super::record::{Ended, EntryKind, Header, JobRef, KeyKind, Run};
use crate::jobs::solved::Solved;
use crate::jobs::{Id, Task, Timestamp};
use crate::puzzle::Solution;

const HEADER_NAME: &str = "Sokod-Note";
/// On a value that was written in pieces: their name and their number.
const PARTS: &str = "Sokod-Parts";
const LARGEST_PART: usize = 256 << 10;
/// What a message keeps free for its headers.
const HEADER_BYTES: usize = 1024;
/// JetStream's codes for a message that is not there to be deleted.
const NOT_THERE: [u64; 2] = [10043, 10057];

impl Connection {
    /// The most that one message carries.
    pub fn part_bytes(&self) -> usize {
        self.client.max_payload().saturating_sub(HEADER_BYTES).clamp(1, LARGEST_PART)
    }

    /// Sets a key that has a header and no value.
    pub async fn mark(
        &self,
        key_kind: KeyKind,
        job_ref: JobRef,
        kind: EntryKind,
    ) -> Result<(), ClusterError> {
        self.send(&job_ref.key(key_kind), with_header(Header { job_ref, kind })?).await.map(drop)
    }

    /// Writes `value` unless the key exists, and says whether it did.
    pub async fn create(
        &self,
        key: &str,
        header: Header,
        value: &impl Serialize,
    ) -> Result<bool, ClusterError> {
        self.write(key, with_header(header)?.expected_last_subject_sequence(0), header, value).await
    }

    /// Writes `value` over whatever the key holds.
    pub async fn put(
        &self,
        key: &str,
        header: Header,
        value: &impl Serialize,
    ) -> Result<(), ClusterError> {
        self.write(key, with_header(header)?, header, value).await.map(drop)
    }

    /// Records whether a job runs, with its best solution so far.
    pub async fn mark_run(
        &self,
        job_ref: JobRef,
        begun: u32,
        since: Option<Timestamp>,
        best: Option<&Solution>,
    ) -> Result<(), ClusterError> {
        let kind = EntryKind::Run(Run { begun, since, has_solution: best.is_some() });
        self.put(&job_ref.key(KeyKind::Run), Header { job_ref, kind }, &best).await
    }

    /// What [`Connection::mark_run`] was last given.
    pub async fn best_solution(&self, job_ref: JobRef) -> Result<Option<Solution>, ClusterError> {
        Ok(self.value(&job_ref.key(KeyKind::Run)).await?.flatten())
    }

    async fn write(
        &self,
        key: &str,
        head: PublishMessage,
        header: Header,
        value: &impl Serialize,
    ) -> Result<bool, ClusterError> {
        let value = serde_json::to_vec(value)?;
        let parts = value.chunks(self.part_bytes());
        if parts.len() == 1 {
            return self.send(key, head.payload(value.into())).await;
        }
        // Each try has pieces of its own, so the value is whole from the moment that it is named.
        let (name, count) = (Id::new(), parts.len());
        for (number, part) in parts.enumerate() {
            let part = with_header(Header { kind: EntryKind::Part, ..header })?
                .payload(part.to_vec().into());
            self.send(&format!("part.{name}.{number}"), part).await?;
        }
        self.send(key, head.header(PARTS, serde_json::to_string(&(name, count))?)).await
    }

    /// Writes a job's result unless it has one, and says whether it did.
    pub async fn end(
        &self,
        job_ref: JobRef,
        ended: &Ended,
        task: &Task,
    ) -> Result<bool, ClusterError> {
        let job = &ended.job;
        let at = job.finished_at.unwrap_or(job.created_at);
        let kind = EntryKind::Result { status: job.status, at, solved: Solved::of(job, task) };
        self.create(&job_ref.key(KeyKind::Result), Header { job_ref, kind }, ended).await
    }

    /// Whether the message was stored. `false` means that its condition did not hold.
    pub async fn send(&self, key: &str, message: PublishMessage) -> Result<bool, ClusterError> {
        self.publish(self.key_subject(key), message).await
    }

    /// The revision of the newest entry that has not been removed.
    pub async fn newest_revision(&self) -> Result<u64, ClusterError> {
        Ok(self.entry(">").await?.map_or(0, |entry| entry.sequence))
    }

    /// A key's header, and its revision.
    pub async fn header(&self, key: &str) -> Result<Option<(Header, u64)>, ClusterError> {
        let Some(entry) = self.entry(key).await? else { return Ok(None) };
        Ok(header_of(&entry.headers)?.map(|header| (header, entry.sequence)))
    }

    pub async fn value<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, ClusterError> {
        let Some(entry) = self.entry(key).await? else { return Ok(None) };
        let Some(parts) = entry.headers.get(PARTS) else {
            let value = Some(&entry.payload).filter(|value| !value.is_empty());
            return Ok(value.map(|value| serde_json::from_slice(value)).transpose()?);
        };
        let (name, count): (Id, usize) = serde_json::from_str(parts.as_str())?;
        let mut value = Vec::new();
        for number in 0..count {
            // A piece is missing only when the value is being swept away.
            let Some(part) = self.entry(&format!("part.{name}.{number}")).await? else {
                return Ok(None);
            };
            value.extend_from_slice(&part.payload);
        }
        Ok(Some(serde_json::from_slice(&value)?))
    }

    async fn entry(&self, key: &str) -> Result<Option<StreamMessage>, ClusterError> {
        self.last(&self.bucket, &self.key_subject(key)).await
    }

    pub async fn last(
        &self,
        stream: &Stream<()>,
        subject: &str,
    ) -> Result<Option<StreamMessage>, ClusterError> {
        self.connected()?;
        match stream.get_last_raw_message_by_subject(subject).await {
            Ok(message) => Ok(Some(message)),
            Err(none) if none.kind() == LastRawMessageErrorKind::NoMessageFound => Ok(None),
            Err(cause) => Err(cause.into()),
        }
    }

    /// Removes one revision without a trace. A purge would search the whole bucket for it.
    pub async fn remove(&self, revision: u64) -> Result<(), ClusterError> {
        self.connected()?;
        let subject = format!("STREAM.MSG.DELETE.{}", self.bucket_name());
        let request = json!({"seq": revision, "no_erase": true});
        match self.jetstream.request::<_, _, Response<IgnoredAny>>(subject, &request).await? {
            Response::Err { error } if !NOT_THERE.contains(&error.error_code().0) => {
                Err(error.into())
            }
            _ => Ok(()),
        }
    }
}

fn with_header(header: Header) -> Result<PublishMessage, ClusterError> {
    Ok(PublishMessage::build().header(HEADER_NAME, serde_json::to_string(&header)?))
}

pub fn header_of(headers: &HeaderMap) -> Result<Option<Header>, ClusterError> {
    Ok(headers.get(HEADER_NAME).map(|header| serde_json::from_str(header.as_str())).transpose()?)
}
