//! What every handler shares.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use futures_util::{Stream, StreamExt};
use metrics_exporter_prometheus::PrometheusHandle;
use tokio::sync::watch;

use super::callers::Rates;
use super::error::ApiError;
use super::request::Uploads;
use super::response_budget::ResponseBudget;
use super::sse::StreamSlots;
use super::turns::Turns;
use crate::hint::Hints;
use crate::jobs::{Backend, Id, JobsError, Submission, Updates};
use crate::settings::Settings;

/// The state that every handler shares.
#[derive(Clone)]
pub struct App(Arc<Shared>);

pub struct Shared {
    pub settings: Settings,
    pub jobs: Box<dyn Backend>,
    pub(super) hints: Hints,
    pub(super) metrics: PrometheusHandle,
    pub(super) rates: Rates,
    pub(super) streams: StreamSlots,
    pub(super) uploads: Uploads,
    pub(super) response_budget: ResponseBudget,
    pub(super) turns: Turns,
    is_draining: AtomicBool,
    stopping: watch::Sender<bool>,
}

impl Deref for App {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

impl App {
    pub fn new(settings: Settings, jobs: Box<dyn Backend>, metrics: PrometheusHandle) -> App {
        App(Arc::new(Shared {
            hints: Hints::new(settings.hints.capacity),
            rates: Rates::new(&settings),
            streams: StreamSlots::new(settings.streams),
            uploads: Uploads::new(&settings),
            turns: Turns::new(&settings),
            response_budget: ResponseBudget::new(settings.max_answers_bytes),
            is_draining: AtomicBool::new(false),
            stopping: watch::Sender::new(false),
            settings,
            jobs,
            metrics,
        }))
    }

    /// Fails readiness and nothing else, since a load balancer sends requests until it notices.
    pub fn begin_drain(&self) {
        self.is_draining.store(true, Ordering::Relaxed);
    }

    /// Refuses new jobs, and ends every stream and wait.
    pub fn begin_shutdown(&self) {
        self.stopping.send_replace(true);
    }

    /// Lets go of what the rate limiters, histograms and hints gather. It never returns.
    pub async fn upkeep(self) {
        loop {
            tokio::time::sleep(Duration::from_secs(1)).await;
            self.metrics.run_upkeep();
            self.rates.forget_idle();
            self.hints.forget_idle();
        }
    }

    pub(super) fn ready(&self) -> Result<(), JobsError> {
        if self.is_draining.load(Ordering::Relaxed) {
            Err(JobsError::ShuttingDown)
        } else {
            self.jobs.ready()
        }
    }

    pub(super) fn until_shutdown<S: Stream>(
        &self,
        stream: S,
    ) -> impl Stream<Item = S::Item> + use<S> {
        let mut stopping = self.stopping.subscribe();
        stream.take_until(async move { _ = stopping.wait_for(|&stopping| stopping).await })
    }

    pub(super) async fn submit(&self, submission: Submission) -> Result<Id, JobsError> {
        if *self.stopping.borrow() {
            return Err(JobsError::ShuttingDown);
        }
        self.jobs.submit(submission).await
    }

    /// The last of `updates`, or the newest one when `wait` is over.
    pub(super) async fn settled<T>(
        &self,
        mut updates: Updates<T>,
        wait: Duration,
    ) -> Result<T, ApiError> {
        let mut newest = updates.next().await.ok_or(JobsError::NotFound)?;
        if !wait.is_zero() {
            let later = self.until_shutdown(updates).take_until(tokio::time::sleep(wait));
            let mut later = std::pin::pin!(later);
            while let Some(update) = later.next().await {
                newest = update;
            }
        }
        Ok(newest)
    }
}
