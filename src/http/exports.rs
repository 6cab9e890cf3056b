//! Solutions as files: LURD, `.sok` and CSV.

use std::time::Duration;

use axum::extract::State;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::batch_view::map_jobs;
use super::callers::Caller;
use super::error::ApiError;
use super::request::{PathId, Query};
use super::{App, Routes, batches, jobs};
use crate::jobs::{Id, Job, JobsError, Task, reason_name};
use crate::puzzle::{CsvRow, SokWriter, Solution, write_csv};
use crate::solver::Progress;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(get_solution)).routes(routes!(get_solutions))
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
struct SolutionQuery {
    #[serde(default)]
    #[param(inline)]
    format: SolutionFormat,
}

#[derive(Default, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum SolutionFormat {
    #[default]
    Lurd,
    Sok,
}

/// Get a job's solution as text
///
/// A `.sok` file has the level as it was sent, so its solution starts with the job's `moves`.
#[utoipa::path(get, path = "/v1/jobs/{id}/solution", tag = "Jobs", params(PathId, SolutionQuery),
    responses((status = 200, description = "The best solution so far", body = String)))]
async fn get_solution(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
    Query(query): Query<SolutionQuery>,
) -> Result<Response, ApiError> {
    let job = jobs::job(&app, owner, id, Duration::ZERO).await?;
    let lurd = job.solution.as_ref().ok_or(ApiError::NoSolution(job.status.name()))?.lurd.clone();
    if matches!(query.format, SolutionFormat::Lurd) {
        return Ok(lurd.into_response());
    }
    let task = app.jobs.task(owner, id).await?;
    let write = move || {
        let whole = Solution::check(&task.level()?, &format!("{}{lurd}", task.moves))?;
        Ok(download(id, "sok", sok(None, [(&task, Some(&whole))])))
    };
    off_thread(write).await
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
struct ResultsQuery {
    #[serde(default)]
    #[param(inline)]
    format: ResultsFormat,
}

#[derive(Default, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum ResultsFormat {
    #[default]
    Sok,
    Csv,
}

/// Get a batch's results as a file
#[utoipa::path(get, path = "/v1/batches/{id}/solutions", tag = "Collections",
    params(PathId, ResultsQuery),
    responses((status = 200, description = "Every level, with the solutions found so far",
        content((String = "text/plain"), (String = "text/csv")))))]
async fn get_solutions(
    State(app): State<App>,
    Caller(owner): Caller,
    PathId(id): PathId,
    Query(query): Query<ResultsQuery>,
) -> Result<Response, ApiError> {
    let batch = batches::batch(&app, owner, id, Duration::ZERO).await?;
    let _turn = app.response_budget.turn_to_gather().await;
    let mut results = Vec::new();
    for job in map_jobs(&app, owner, id, without_bulk).await? {
        match app.jobs.task(owner, job.id).await {
            Err(JobsError::NotFound) => {}
            task => results.push((task?, job)),
        }
    }
    let write = move || {
        let solved = results.iter().map(|(task, job)| (task, job.solution.as_ref()));
        Ok(match query.format {
            ResultsFormat::Sok => download(id, "sok", sok(batch.title.as_deref(), solved)),
            ResultsFormat::Csv => download(id, "csv", write_csv(results.iter().map(csv_row))),
        })
    };
    off_thread(write).await
}

async fn off_thread(
    write: impl FnOnce() -> Result<Response, ApiError> + Send + 'static,
) -> Result<Response, ApiError> {
    tokio::task::spawn_blocking(write).await.unwrap_or(Err(ApiError::Internal))
}

fn without_bulk(mut job: Job) -> Job {
    job.progress = Progress::default();
    if let Some(solution) = &mut job.solution {
        solution.steps = Vec::new();
    }
    job
}

fn sok<'a>(
    title: Option<&str>,
    levels: impl IntoIterator<Item = (&'a Task, Option<&'a Solution>)>,
) -> String {
    let mut writer = SokWriter::new(title);
    for (task, solution) in levels.into_iter().filter(|(task, _)| !task.rows.is_empty()) {
        writer.level(task.title.as_deref(), task.author.as_deref(), &task.rows);
        if let Some(solution) = solution {
            writer.solution(&solution.lurd);
        }
    }
    writer.finish()
}

fn csv_row((task, job): &(Task, Job)) -> CsvRow<'_> {
    let has_run = job.started_at.is_some();
    let fault = job.error.as_ref().map(|fault| fault.code.as_str());
    CsvRow {
        index: job.index,
        title: task.title.as_deref(),
        author: task.author.as_deref(),
        status: job.status.name(),
        reason: job.reason.map(reason_name).or(fault),
        solution: job.solution.as_ref(),
        elapsed_ms: has_run.then_some(job.stats.elapsed_ms),
        nodes: has_run.then_some(job.stats.nodes),
    }
}

/// The name comes from the id, so that no title reaches a header.
fn download(id: Id, extension: &str, text: String) -> Response {
    let kind = if extension == "csv" { "csv" } else { "plain" };
    let headers = [
        (CONTENT_TYPE, format!("text/{kind}; charset=utf-8")),
        (CONTENT_DISPOSITION, format!("attachment; filename=\"{id}.{extension}\"")),
    ];
    (headers, text).into_response()
}
