//! The events of a job or a batch, told from its successive states.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::Response;
use futures_util::future::ready;
use futures_util::{StreamExt, TryStreamExt, stream};
use utoipa_axum::routes;

use super::batch_view::{BatchJob, BatchView};
use super::callers::Caller;
use super::error::ApiError;
use super::request::PathId;
use super::sse::{DONE, Named, named, respond};
use super::{App, Routes, jobs};
use crate::jobs::{Batch, Counts, Id, Job, JobsError, Owner, Status};

/// One server-sent event.
#[derive(utoipa::ToSchema)]
#[schema(as = Event)]
#[expect(dead_code, reason = "it is only described")]
struct EventFields {
    /// What happened.
    event: String,
    /// A count within this stream, or `done` for the last event.
    id: String,
    /// JSON on one line.
    data: String,
}

pub fn routes() -> Routes {
    Routes::new().routes(routes!(job_events)).routes(routes!(batch_events))
}

/// Watch a job
///
/// `progress` about ten times a second, `solution` for each better one, then `done` with the job.
#[utoipa::path(get, path = "/v1/jobs/{id}/events", tag = "Jobs", params(PathId), responses(
    (status = 200, description = "The events", body = EventFields, content_type = "text/event-stream"),
    (status = 204, description = "`Last-Event-ID` is that of `done`"),
))]
async fn job_events(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
    headers: HeaderMap,
) -> Result<Response, ApiError> {
    let mut last: Option<Arc<Job>> = None;
    let events = app.jobs.watch(owner, id).await?.flat_map(move |job| {
        let events = job_changes(last.as_deref(), &job);
        last = Some(job);
        stream::iter(events)
    });
    respond(app, owner, &headers, events)
}

fn job_changes(last: Option<&Job>, job: &Job) -> Vec<Named> {
    let mut events = Vec::new();
    if job.status == Status::Running && last.is_none_or(|last| last.progress != job.progress) {
        events.push(named("progress", &job.progress));
    }
    let is_late = last.is_none() && job.status.is_final();
    let seen = last.and_then(|last| last.solution.as_ref()).map(|seen| &seen.lurd);
    let better = job.solution.as_ref().filter(|solution| !is_late && Some(&solution.lurd) != seen);
    events.extend(better.map(|solution| named("solution", solution)));
    events.extend(job.status.is_final().then(|| named(DONE, job)));
    events
}

/// Watch a batch
///
/// `job` for each job that has ended, those before the stream began included, `progress` with
/// the counts, then `done` with the batch.
#[utoipa::path(get, path = "/v1/batches/{id}/events", tag = "Collections", params(PathId), responses(
    (status = 200, description = "The events", body = EventFields, content_type = "text/event-stream"),
    (status = 204, description = "`Last-Event-ID` is that of `done`"),
))]
async fn batch_events(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
    headers: HeaderMap,
) -> Result<Response, ApiError> {
    let (mut told, reader) = (Told::default(), app.clone());
    let news = app
        .jobs
        .watch_batch(owner, id)
        .await?
        .flat_map(move |batch| stream::iter(told.news(batch)));
    let events = news.map(Ok).try_filter_map(move |news| news.fetch(reader.clone(), owner));
    // After an error the stream ends without `done`, and the client resumes.
    respond(app, owner, &headers, events.scan((), |(), event| ready(event.ok())))
}

/// What a batch's listener knows.
#[derive(Default)]
struct Told {
    ended: Vec<bool>,
    counts: Option<Counts>,
}

enum News {
    Ended(Id),
    Progress(Counts),
    Done(Batch),
}

impl Told {
    /// Made as it is read, since a stream that is not read would hold all of a large batch's.
    fn news(&mut self, batch: Batch) -> impl Iterator<Item = News> + use<> {
        self.ended.resize(batch.statuses.len(), false);
        let is_new = batch.statuses.iter().zip(&mut self.ended).map(|(status, told)| {
            status.is_some_and(Status::is_final) && !std::mem::replace(told, true)
        });
        let (id, counts) = (batch.id, batch.counts());
        let ended = (1..).zip(Vec::from_iter(is_new)).filter(|&(_, is_new)| is_new);
        let progress =
            (self.counts.replace(counts) != Some(counts)).then_some(News::Progress(counts));
        let done = batch.finished_at.map(|_| News::Done(batch));
        ended.map(move |(index, _)| News::Ended(id.member(index))).chain(progress).chain(done)
    }
}

impl News {
    async fn fetch(self, app: App, owner: Owner) -> Result<Option<Named>, ApiError> {
        Ok(Some(match self {
            News::Progress(counts) => named("progress", &counts),
            News::Done(batch) => (DONE, BatchView::json_with_jobs(&app, owner, batch).await?),
            News::Ended(id) => match jobs::job(&app, owner, id, Duration::ZERO).await {
                Err(ApiError::Jobs(JobsError::NotFound)) => return Ok(None),
                job => named("job", &BatchJob::from(Arc::unwrap_or_clone(job?))),
            },
        }))
    }
}
