//! A batch as callers see it.

use std::sync::Arc;

use serde::Serialize;
use utoipa::ToSchema;

use super::App;
use super::error::ApiError;
use crate::jobs::{Batch, Counts, Fault, Filter, Id, Job, JobsError, Owner, Status, Timestamp};
use crate::solver::{Reason, Stats};

/// Whole jobs are large, so a batch's are read this many at a time.
const PAGE: usize = 256;
/// How the JSON of a [`BatchView`] ends, since `jobs` is its last field.
const AFTER_JOBS: &str = "]}";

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

    /// The batch with its jobs, as JSON. They are written a page at a time, so that the text is all
    /// that is held.
    pub async fn json_with_jobs(
        app: &App,
        owner: Owner,
        mut batch: Batch,
    ) -> Result<String, ApiError> {
        let _turn = app.turns.to_read(owner, batch.statuses.len()).await;
        let (mut pages, mut text) = (Pages::new(owner, batch.id), String::new());
        // The jobs are read later than the batch, and the counts must agree with them.
        batch.statuses.clear();
        while let Some(page) = pages.next(app).await? {
            for job in page {
                text += if text.is_empty() { "" } else { "," };
                batch.statuses.push(Some(job.status));
                text += &json(&BatchJob::from(Arc::unwrap_or_clone(job)))?;
            }
        }
        let empty = json(&BatchView::without_jobs(batch))?;
        text.insert_str(0, empty.strip_suffix(AFTER_JOBS).ok_or(ApiError::Internal)?);
        Ok(text + AFTER_JOBS)
    }
}

fn json(value: &impl Serialize) -> Result<String, ApiError> {
    serde_json::to_string(value).map_err(|_| ApiError::Internal)
}

/// A batch's jobs in the file's order, a page at a time.
pub struct Pages {
    owner: Owner,
    /// `None` after the last page.
    next: Option<Filter>,
}

impl Pages {
    pub fn new(owner: Owner, batch: Id) -> Pages {
        Pages { owner, next: Some(Filter { batch: Some(batch), limit: PAGE, ..Filter::default() }) }
    }

    pub async fn next(&mut self, app: &App) -> Result<Option<Vec<Arc<Job>>>, JobsError> {
        let Some(filter) = self.next else { return Ok(None) };
        let page = app.jobs.list(self.owner, filter).await?;
        self.next = page.get(PAGE - 1).map(|last| Filter { after: Some(last.id), ..filter });
        Ok(Some(page))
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
