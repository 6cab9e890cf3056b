//! What replicas and workers ask and tell each other. None of it is stored.

use std::time::Duration;

use async_nats::{Message, Request, RequestErrorKind, StatusCode, Subscriber};
use futures_util::StreamExt;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::time::timeout;

use super::ClusterError;
use super::connection::Connection;
use super::record::JobRef;
use crate::jobs::{Capacity, JobLimits};

/// How long a worker may take over each piece of an answer.
const REPLY_TIMEOUT: Duration = Duration::from_secs(1);

/// What a running job's worker can be asked for.
pub const JOB: &str = "job";
pub const CELLS: &str = "cells";
pub const ALIVE: &str = "alive";

/// Whether a job that is marked as running has a worker.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Answers,
    /// It may be stalled, or NATS may be.
    Silent,
    /// No connected worker has the job.
    Absent,
}

/// What a job takes of whichever worker runs it.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Demand {
    pub limits: JobLimits,
    pub is_alone: bool,
}

impl Demand {
    pub fn on(self, worker: Capacity) -> Capacity {
        if self.is_alone { worker } else { self.limits.need(worker) }
    }
}

impl Connection {
    /// `None` when no worker has the job, or it does not answer.
    pub async fn ask<T: DeserializeOwned>(&self, job_ref: JobRef, what: &'static str) -> Option<T> {
        self.connected().ok()?;
        let inbox = self.client.new_inbox();
        let mut pieces = self.client.subscribe(inbox.clone()).await.ok()?;
        self.client.publish_with_reply(self.job_subject(job_ref), inbox, what.into()).await.ok()?;
        let mut answer = Vec::new();
        loop {
            let piece = timeout(REPLY_TIMEOUT, pieces.next()).await.ok()??;
            if piece.status == Some(StatusCode::NO_RESPONDERS) {
                return None;
            } else if piece.payload.is_empty() {
                return serde_json::from_slice(&answer).ok();
            }
            answer.extend_from_slice(&piece.payload);
        }
    }

    pub async fn presence(&self, job_ref: JobRef) -> Presence {
        let request = Request::new().payload(ALIVE.into()).timeout(Some(REPLY_TIMEOUT));
        match self.client.send_request(self.job_subject(job_ref), request).await {
            Ok(_) => Presence::Answers,
            Err(cause) if cause.kind() == RequestErrorKind::NoResponders => Presence::Absent,
            Err(_) => Presence::Silent,
        }
    }

    /// Asks every worker. One that has room answers, and the others say nothing.
    pub async fn anyone_has_room(&self, demand: Demand) -> bool {
        let Ok(demand) = serde_json::to_vec(&demand) else { return false };
        let request = Request::new().payload(demand.into()).timeout(Some(REPLY_TIMEOUT));
        self.connected().is_ok()
            && self.client.send_request(self.subject("room"), request).await.is_ok()
    }

    pub async fn room_questions(&self) -> Result<Subscriber, ClusterError> {
        Ok(self.client.subscribe(self.subject("room")).await?)
    }

    /// Tells every replica of a deletion whose tombstone there is no room for.
    pub async fn call_gone(&self, job_ref: JobRef) -> Result<(), ClusterError> {
        Ok(self.client.publish(self.subject("gone"), serde_json::to_vec(&job_ref)?.into()).await?)
    }

    pub async fn gone_calls(&self) -> Result<Subscriber, ClusterError> {
        Ok(self.client.subscribe(self.subject("gone")).await?)
    }

    /// Of two workers that run the same job, one gets each question.
    pub async fn questions(&self, job_ref: JobRef) -> Result<Subscriber, ClusterError> {
        Ok(self.client.queue_subscribe(self.job_subject(job_ref), "workers".into()).await?)
    }

    /// The answer goes in pieces, and an empty one ends it.
    pub async fn answer(
        &self,
        question: Message,
        answer: &impl Serialize,
    ) -> Result<(), ClusterError> {
        let inbox = question.reply.ok_or("a question has no address for its answer")?;
        let answer = serde_json::to_vec(answer)?;
        for piece in answer.chunks(self.part_bytes()).chain([&[][..]]) {
            self.client.publish(inbox.clone(), piece.to_vec().into()).await?;
        }
        Ok(())
    }

    /// Tells workers of a stop at once. One that misses it finds it at its next heartbeat.
    pub async fn call_stop(&self, job_ref: JobRef) -> Result<(), ClusterError> {
        let index = job_ref.index.to_string().into();
        Ok(self.client.publish(self.stop_subject(job_ref), index).await?)
    }

    /// Yields whenever the job at `job_ref`, or its batch, is told to stop.
    pub async fn stop_calls(
        &self,
        job_ref: JobRef,
    ) -> Result<impl futures_util::Stream<Item = Message> + Unpin + use<>, ClusterError> {
        let calls = self.client.subscribe(self.stop_subject(job_ref)).await?;
        let index = job_ref.index.to_string();
        Ok(calls
            .filter(move |call| std::future::ready(call.payload == "0" || call.payload == index)))
    }

    fn job_subject(&self, job_ref: JobRef) -> String {
        self.subject(format_args!("job.{}", job_ref.id()))
    }

    fn stop_subject(&self, job_ref: JobRef) -> String {
        self.subject(format_args!("stop.{}", job_ref.submission))
    }
}
