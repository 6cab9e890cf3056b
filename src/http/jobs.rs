//! `/v1/jobs`

use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::LOCATION;
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::callers::Caller;
use super::error::ApiError;
use super::request::{
    IdempotencyHeader, IdempotencyKey, PathId, PreferHeader, Query, Upload, Wait,
};
use super::submit::Submitter;
use super::{App, Routes};
use crate::jobs::{Filter, Id, Job, JobLimits, JobOptions, Owner, Status, Target};
use crate::solver::Cell;

/// How long a cancel waits to answer with the end that it has caused.
pub const CANCEL_WAIT: Duration = Duration::from_secs(5);
const LARGEST_PAGE: usize = 1000;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(submit_job, list_jobs))
        .routes(routes!(get_job, delete_job))
        .routes(routes!(cancel_job))
        .routes(routes!(get_cells))
        .routes(routes!(get_level))
}

pub async fn job(app: &App, owner: Owner, id: Id, wait: Duration) -> Result<Arc<Job>, ApiError> {
    app.settled(app.jobs.watch(owner, id).await?, wait).await
}

/// 200 for work that has ended, and 202 for work that goes on.
pub fn ok_if(has_ended: bool) -> StatusCode {
    if has_ended { StatusCode::OK } else { StatusCode::ACCEPTED }
}

/// Solve a level
#[utoipa::path(post, path = "/v1/jobs", tag = "Jobs", request_body = JobOptions,
    params(JobOptions, JobLimits, PreferHeader, IdempotencyHeader),
    responses(
        (status = 202, description = "The job is stored", body = Job, headers(("Location" = String))),
        (status = 200, description = "The job ended within `Prefer: wait`", body = Job),
    ))]
async fn submit_job(
    State(app): State<App>,
    Caller(owner): Caller,
    Wait(wait): Wait,
    key: IdempotencyKey,
    upload: Upload,
) -> Result<Response, ApiError> {
    let submitter = Submitter { owner, key, rules: app.settings.limits };
    let id = app.submit(upload.read(|posted| submitter.job(posted)).await?).await?;
    let job = job(&app, owner, id, wait).await?;
    let status = ok_if(!wait.is_zero() && job.status.is_final());
    Ok((status, [(LOCATION, format!("/v1/jobs/{id}"))], Json(&*job)).into_response())
}

/// Get a job
#[utoipa::path(get, path = "/v1/jobs/{id}", tag = "Jobs", params(PathId, PreferHeader),
    responses((status = 200, description = "The job as it stands", body = Job)))]
async fn get_job(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
    Wait(wait): Wait,
) -> Result<Response, ApiError> {
    Ok(Json(&*job(&app, owner, id, wait).await?).into_response())
}

/// Stop a job and keep its best solution
#[utoipa::path(post, path = "/v1/jobs/{id}/cancel", tag = "Jobs", params(PathId), responses(
    (status = 200, description = "The job has ended, now or before", body = Job),
    (status = 202, description = "The job is still stopping", body = Job),
))]
async fn cancel_job(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
) -> Result<Response, ApiError> {
    app.jobs.cancel(owner, Target::Job(id)).await?;
    let job = job(&app, owner, id, CANCEL_WAIT).await?;
    Ok((ok_if(job.status.is_final()), Json(&*job)).into_response())
}

/// Stop a job and forget it
#[utoipa::path(delete, path = "/v1/jobs/{id}", tag = "Jobs", params(PathId),
    responses((status = 204, description = "It is gone")))]
async fn delete_job(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
) -> Result<StatusCode, ApiError> {
    app.jobs.delete(owner, Target::Job(id)).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
struct ListQuery {
    /// Only jobs with this status.
    status: Option<Status>,
    /// The most jobs in the page. The default is 100.
    #[param(minimum = 1, maximum = 1000)]
    limit: Option<usize>,
    /// The `next` of the page before.
    after: Option<Id>,
}

#[derive(Serialize, ToSchema)]
struct JobPage<'a> {
    jobs: Vec<&'a Job>,
    /// Send it as `after` for the next page. Null on the last one.
    next: Option<Id>,
}

/// List the caller's jobs, newest first
#[utoipa::path(get, path = "/v1/jobs", tag = "Jobs", params(ListQuery),
    responses((status = 200, description = "One page", body = JobPage)))]
async fn list_jobs(
    State(app): State<App>,
    Caller(owner): Caller,
    Query(ListQuery { status, limit, after }): Query<ListQuery>,
) -> Result<Response, ApiError> {
    let limit = limit.unwrap_or(100);
    if !(1..=LARGEST_PAGE).contains(&limit) {
        return Err(ApiError::BadOption(format!("`limit`: give 1 to {LARGEST_PAGE}")));
    }
    let _turn = app.turns.to_read(owner, limit).await;
    let found =
        app.jobs.list(owner, Filter { status, batch: None, after, limit: limit + 1 }).await?;
    let next = (found.len() > limit).then(|| found[limit - 1].id);
    let jobs = found.iter().take(limit).map(|job| &**job).collect();
    Ok(Json(JobPage { jobs, next }).into_response())
}

#[derive(Serialize, ToSchema)]
struct FeatureSpace {
    cells: Vec<Cell>,
}

/// Get a job's feature space
#[utoipa::path(get, path = "/v1/jobs/{id}/cells", tag = "Jobs", params(PathId),
    responses((status = 200, description = "The cells as last reported", body = FeatureSpace)))]
async fn get_cells(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
) -> Result<Json<FeatureSpace>, ApiError> {
    Ok(Json(FeatureSpace { cells: app.jobs.cells(owner, id).await? }))
}

#[derive(Serialize, ToSchema)]
struct JobLevel {
    title: Option<String>,
    author: Option<String>,
    /// The board as it was sent, in plain XSB. The job's rows and columns count in these.
    rows: Vec<String>,
    /// The moves that were already played, as they were sent. The solution follows them.
    moves: String,
}

/// Get a job's level
#[utoipa::path(get, path = "/v1/jobs/{id}/level", tag = "Jobs", params(PathId),
    responses((status = 200, description = "What the job was asked to solve", body = JobLevel)))]
async fn get_level(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
) -> Result<Json<JobLevel>, ApiError> {
    let task = app.jobs.task(owner, id).await?;
    Ok(Json(JobLevel {
        title: task.title,
        author: task.author,
        rows: task.rows,
        moves: task.moves,
    }))
}
