//! `/v1/batches`

use std::time::Duration;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, LOCATION};
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::routes;

use super::batch_view::BatchView;
use super::callers::Caller;
use super::error::ApiError;
use super::jobs::{CANCEL_WAIT, ok_if};
use super::request::{
    IdempotencyHeader, IdempotencyKey, PathId, PreferHeader, Query, Upload, Wait,
};
use super::submit::Submitter;
use super::{App, Routes};
use crate::jobs::{Batch, Id, JobLimits, JobOptions, Owner, Target};
use crate::settings::allocator;

/// A batch larger than this leaves megabytes of freed memory behind.
const TRIM_AFTER_JOBS: usize = 2000;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(submit_batch))
        .routes(routes!(get_batch, delete_batch))
        .routes(routes!(cancel_batch))
}

pub async fn batch(app: &App, owner: Owner, id: Id, wait: Duration) -> Result<Batch, ApiError> {
    app.settled(app.jobs.watch_batch(owner, id).await?, wait).await
}

async fn with_jobs(app: &App, owner: Owner, batch: Batch) -> Result<Response, ApiError> {
    let json = BatchView::json_with_jobs(app, owner, batch).await?;
    Ok(([(CONTENT_TYPE, "application/json")], json).into_response())
}

/// Solve every level of a file
///
/// The options and limits hold for each level. One that is not playable is a `failed` job.
#[utoipa::path(post, path = "/v1/batches", tag = "Collections", request_body = JobOptions,
    params(JobOptions, JobLimits, PreferHeader, IdempotencyHeader),
    responses(
        (status = 202, description = "The batch is stored", body = BatchView, headers(("Location" = String))),
        (status = 200, description = "The batch ended within `Prefer: wait`", body = BatchView),
    ))]
async fn submit_batch(
    State(app): State<App>,
    Caller(owner): Caller,
    Wait(wait): Wait,
    key: IdempotencyKey,
    upload: Upload,
) -> Result<Response, ApiError> {
    let submitter = Submitter { owner, key, rules: app.settings.limits };
    let id = tokio::spawn(store(app.clone(), submitter, upload)).await;
    let id = id.unwrap_or(Err(ApiError::Internal))?;
    let batch = batch(&app, owner, id, wait).await?;
    let status = ok_if(!wait.is_zero() && batch.finished_at.is_some());
    let view = with_jobs(&app, owner, batch).await?;
    Ok((status, [(LOCATION, format!("/v1/batches/{id}"))], view).into_response())
}

/// It runs as a task of its own, so that a caller who hangs up does not free the turn early.
async fn store(app: App, submitter: Submitter, upload: Upload) -> Result<Id, ApiError> {
    let mut _turn = None;
    if !upload.is_light() {
        _turn = Some(app.turns.to_store_batch(submitter.owner).await);
        app.response_budget.check()?;
    }
    let submission = upload.read(|posted| submitter.batch(posted)).await?;
    let is_large = submission.job_count() > TRIM_AFTER_JOBS;
    let stored = app.submit(submission).await;
    if is_large {
        let _ = tokio::task::spawn_blocking(allocator::trim).await;
    }
    Ok(stored?)
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
struct BatchQuery {
    /// `false` gives the counts alone, which is much quicker for a large batch.
    jobs: Option<bool>,
}

/// Get a batch
#[utoipa::path(get, path = "/v1/batches/{id}", tag = "Collections",
    params(PathId, BatchQuery, PreferHeader),
    responses((status = 200, description = "The counts and the jobs", body = BatchView)))]
async fn get_batch(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
    Wait(wait): Wait,
    Query(query): Query<BatchQuery>,
) -> Result<Response, ApiError> {
    let batch = batch(&app, owner, id, wait).await?;
    match query.jobs {
        Some(false) => Ok(Json(BatchView::without_jobs(batch)).into_response()),
        _ => with_jobs(&app, owner, batch).await,
    }
}

/// Stop a batch and keep what is solved
#[utoipa::path(post, path = "/v1/batches/{id}/cancel", tag = "Collections", params(PathId), responses(
    (status = 200, description = "The batch has ended, now or before", body = BatchView),
    (status = 202, description = "The batch is still stopping", body = BatchView),
))]
async fn cancel_batch(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
) -> Result<Response, ApiError> {
    app.jobs.cancel(owner, Target::Batch(id)).await?;
    let batch = batch(&app, owner, id, CANCEL_WAIT).await?;
    let status = ok_if(batch.finished_at.is_some());
    Ok((status, with_jobs(&app, owner, batch).await?).into_response())
}

/// Stop a batch, and forget it and its jobs
#[utoipa::path(delete, path = "/v1/batches/{id}", tag = "Collections", params(PathId),
    responses((status = 204, description = "It is gone")))]
async fn delete_batch(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
) -> Result<StatusCode, ApiError> {
    app.jobs.delete(owner, Target::Batch(id)).await?;
    Ok(StatusCode::NO_CONTENT)
}
