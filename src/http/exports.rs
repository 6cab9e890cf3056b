//! Solutions as files: LURD, `.sok` and CSV.

use std::time::Duration;

use axum::extract::State;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::batch_view::Pages;
use super::callers::Caller;
use super::error::ApiError;
use super::request::{PathId, Query};
use super::{App, Routes, batches, jobs};
use crate::jobs::{Id, Job, Task, from_start, reason_name};
use crate::puzzle::{CsvRow, SokWriter, Solution, other_game_in, write_csv};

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
        let (_, whole) = from_start(&task, &lurd)?;
        let mut sok = SokWriter::new(None);
        write_level(&mut sok, &task, Some(&whole));
        Some(download(id, "sok", sok.finish()))
    };
    tokio::task::spawn_blocking(write).await.ok().flatten().ok_or(ApiError::Internal)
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
    let _turn = app.turns.to_read(owner, batch.statuses.len()).await;
    let mut pages = Pages::new(owner, id);
    let (mut sok, mut csv) = (SokWriter::new(batch.title.as_deref()), write_csv([]));
    let header_bytes = csv.len();
    while let Some(jobs) = pages.next(&app).await? {
        let tasks = app.jobs.tasks(owner, jobs.iter().map(|job| job.id).collect()).await?;
        let levels =
            tasks.iter().zip(&jobs).filter_map(|(task, job)| Some((task.as_ref()?, &**job)));
        match query.format {
            ResultsFormat::Sok => {
                for (task, job) in levels {
                    write_level(&mut sok, task, job.solution.as_ref());
                    let game = job.error.as_ref().and_then(|fault| other_game_in(&fault.detail));
                    game.into_iter().for_each(|game| sok.other_game(game));
                }
            }
            ResultsFormat::Csv => csv += &write_csv(levels.map(csv_row))[header_bytes..],
        }
    }
    Ok(match query.format {
        ResultsFormat::Sok => download(id, "sok", sok.finish()),
        ResultsFormat::Csv => download(id, "csv", csv),
    })
}

fn write_level(sok: &mut SokWriter, task: &Task, solution: Option<&Solution>) {
    sok.entry(task.title.as_deref(), task.author.as_deref(), &task.rows);
    if let Some(solution) = solution {
        sok.solution(&solution.lurd);
    }
}

fn csv_row<'a>((task, job): (&'a Task, &'a Job)) -> CsvRow<'a> {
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
