//! A batch as callers see it.

use std::sync::Arc;

use serde::Serialize;
use utoipa::ToSchema;

use super::App;
use crate::jobs::{Batch, Counts, Fault, Filter, Id, Job, JobsError, Owner, Status, Timestamp};
use crate::solver::{Reason, Stats};

/// Whole jobs are large, so a batch's are read this many at a time.
const PAGE: usize = 256;

/// The levels of one file, each with a job.
#[derive(Serialize, ToSchema)]
#[schema(as = Batch)]
pub struct BatchView {
    id: Id,
    /// The collection's title.
    title: Option<String>,
    status: BatchStatus,
    created_at: Timestamp,
    finished_at: Option<Timestamp>,
    counts: Counts,
    /// In the file's order. Empty with `?jobs=false`.
    jobs: Vec<BatchJob>,
}

/// `done` once every job has ended, whichever way.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum BatchStatus {
    Running,
    Done,
}

/// The gist of a job. `/v1/jobs/{id}` has the rest.
#[derive(Serialize, ToSchema)]
pub struct BatchJob {
    id: Id,
    /// The level's place in the file, from 1.
    index: usize,
    title: Option<String>,
    status: Status,
    reason: Option<Reason>,
    /// Why the level is not playable, or why its job failed.
    error: Option<Fault>,
    warnings: Vec<String>,
    solution: Option<BatchSolution>,
    stats: Stats,
}

#[derive(Serialize, ToSchema)]
struct BatchSolution {
    lurd: String,
    moves: usize,
    pushes: usize,
    optimal: bool,
}

impl BatchView {
    pub fn without_jobs(batch: Batch) -> BatchView {
        let counts = batch.counts();
        let Batch { id, title, created_at, finished_at, .. } = batch;
        let status = if finished_at.is_some() { BatchStatus::Done } else { BatchStatus::Running };
        BatchView { id, title, status, created_at, finished_at, counts, jobs: Vec::new() }
    }

    pub async fn with_jobs(
        app: &App,
        owner: Owner,
        mut batch: Batch,
    ) -> Result<BatchView, JobsError> {
        let _turn = app.response_budget.turn_to_gather().await;
        let jobs = map_jobs(app, owner, batch.id, BatchJob::from).await?;
        // The jobs were read later than the batch, and the counts must agree with them.
        batch.statuses = jobs.iter().map(|job| Some(job.status)).collect();
        Ok(BatchView { jobs, ..BatchView::without_jobs(batch) })
    }
}

/// What `keep` takes from each job of a batch, in the file's order.
pub async fn map_jobs<T>(
    app: &App,
    owner: Owner,
    batch: Id,
    keep: impl Fn(Job) -> T,
) -> Result<Vec<T>, JobsError> {
    let mut filter = Filter { batch: Some(batch), limit: PAGE, ..Filter::default() };
    let mut kept = Vec::new();
    loop {
        let page = app.jobs.list(owner, filter).await?;
        filter.after = page.get(PAGE - 1).map(|last| last.id);
        kept.extend(page.into_iter().map(Arc::unwrap_or_clone).map(&keep));
        if filter.after.is_none() {
            return Ok(kept);
        }
    }
}

impl From<Job> for BatchJob {
    fn from(job: Job) -> BatchJob {
        let Job { id, index, title, status, reason, error, warnings, solution, stats, .. } = job;
        let solution = solution.map(|found| BatchSolution {
            lurd: found.lurd,
            moves: found.moves,
            pushes: found.pushes,
            optimal: found.optimal,
        });
        BatchJob { id, index, title, status, reason, error, warnings, solution, stats }
    }
}
