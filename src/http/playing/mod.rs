//! `/v1/hint`, `/v1/verify` and `/v1/analyze`, which answer at once and with no job.

mod cors;

use std::pin::pin;
use std::time::{Duration, Instant};

use axum::Json;
use axum::extract::{FromRequestParts, State};
use axum::http::request::Parts;
use axum::middleware::from_fn_with_state;
use futures_util::{FutureExt, StreamExt, stream};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::callers::{Caller, Player};
use super::error::ApiError;
use super::levels::NoOptions;
use super::request::{Options, Posted, Upload};
use super::{App, Routes, callers, response_budget};
use crate::hint::{
    self, Analysis, Asker, Hint, HintError, PlayError, Question, Verification, key_of,
};
use crate::jobs::{JobOptionsError, JobsError, Owner};

pub fn routes(app: &App) -> Routes {
    let routes = Routes::new()
        .routes(routes!(hint))
        .routes(routes!(verify))
        .routes(routes!(analyze))
        .route_layer(from_fn_with_state(app.clone(), response_budget::limit))
        .route_layer(from_fn_with_state(app.clone(), callers::admit_player));
    cors::allow(&app.settings.hints.cors_origins, routes)
}

#[derive(Deserialize, ToSchema, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
struct HintOptions {
    /// How long to search, 1000 by default. Then the verdict is `unknown`.
    #[schema(minimum = 1, example = 1000)]
    #[param(minimum = 1)]
    #[serde(default, deserialize_with = "crate::jobs::json_integer::optional")]
    time_ms: Option<u64>,
    /// Whether `remaining` also has `lurd`, the whole solution.
    whole: Option<bool>,
}

#[derive(Deserialize, ToSchema, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
struct AnalyzeOptions {
    /// How long to wait, by default the server's ceiling. Then the answer is 503.
    #[schema(minimum = 1, example = 5000)]
    #[param(minimum = 1)]
    #[serde(default, deserialize_with = "crate::jobs::json_integer::optional")]
    time_ms: Option<u64>,
    /// Whether to give the feature values after each box's move in `moves`.
    trace: Option<bool>,
}

impl Options for HintOptions {}
impl Options for AnalyzeOptions {}

/// What to do next, or why the level is lost and how far to undo
#[utoipa::path(post, path = "/v1/hint", tag = "Playing", params(HintOptions),
    request_body = HintOptions,
    responses((status = 200, description = "The verdict, and what goes with it", body = Hint)))]
async fn hint(
    State(app): State<App>,
    asker: Asker,
    upload: Upload,
) -> Result<Json<Hint>, ApiError> {
    // Players of one level send the same requests, at its start and along its hints.
    let request = upload.identity().map(|request| key_of((request, asker.owner)));
    let (question, options) = match request.and_then(|key| app.hints.recall(key, asker)) {
        Some(known) => known,
        None => {
            let (question, options): (_, HintOptions) = read(&app, asker, upload).await?;
            let options = hint::HintOptions {
                time: time(&app, options.time_ms.unwrap_or(app.settings.hints.default_ms))?,
                whole: options.whole.unwrap_or_default(),
                ..Default::default()
            };
            if let Some(key) = request {
                app.hints.remember(key, &question, &options);
            }
            (question, options)
        }
    };
    unless_stopping(&app, app.hints.hint(question, options, &*app.jobs)).await
}

/// Check a player's moves
#[utoipa::path(post, path = "/v1/verify", tag = "Playing", request_body = NoOptions,
    responses((status = 200, description = "Legal or not", body = Verification)))]
async fn verify(upload: Upload) -> Result<Json<Verification>, ApiError> {
    let replay = |posted: Posted<NoOptions>| Ok(hint::verify(&posted.level()?.1, &posted.moves)?);
    upload.read(replay).await.map(Json)
}

/// A level's dead squares, rooms, hotspots and packing plan
#[utoipa::path(post, path = "/v1/analyze", tag = "Playing", params(AnalyzeOptions),
    request_body = AnalyzeOptions,
    responses((status = 200, description = "The analysis", body = Analysis)))]
async fn analyze(
    State(app): State<App>,
    asker: Asker,
    upload: Upload,
) -> Result<Json<Analysis>, ApiError> {
    let (question, options): (_, AnalyzeOptions) = read(&app, asker, upload).await?;
    let deadline =
        Instant::now() + time(&app, options.time_ms.unwrap_or(app.settings.hints.max_ms))?;
    let traces = options.trace.unwrap_or_default();
    unless_stopping(&app, app.hints.analyze(question, traces, deadline)).await
}

async fn read<O: Options + Send + 'static>(
    app: &App,
    asker: Asker,
    upload: Upload,
) -> Result<(Question, O), ApiError> {
    let app = app.clone();
    let replay = move |posted: Posted<O>| {
        let question = app.hints.question(posted.level()?.1, &posted.moves, asker)?;
        Ok((question, posted.options))
    };
    upload.read(replay).await
}

fn time(app: &App, asked: u64) -> Result<Duration, ApiError> {
    let ceiling = app.settings.hints.max_ms;
    if asked == 0 {
        Err(ApiError::BadOption("`time_ms`: it must be more than zero".into()))
    } else if asked > ceiling {
        Err(JobOptionsError::OverCeiling { name: "time_ms", asked, ceiling }.into())
    } else {
        Ok(Duration::from_millis(asked))
    }
}

async fn unless_stopping<T>(
    app: &App,
    answer: impl Future<Output = Result<T, HintError>>,
) -> Result<Json<T>, ApiError> {
    // An answer that is at hand is given even while the service drains.
    let mut answer = pin!(answer);
    if let Some(answer) = answer.as_mut().now_or_never() {
        return Ok(Json(answer?));
    }
    let answer = pin!(app.until_shutdown(stream::once(answer))).next().await;
    Ok(Json(answer.ok_or(JobsError::ShuttingDown)??))
}

impl FromRequestParts<App> for Asker {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Asker, ApiError> {
        let Player(caller) = *parts.extensions.get().ok_or(ApiError::NoKey)?;
        let keyless = if app.settings.keys.is_empty() {
            Some(Owner::ANYONE)
        } else {
            app.settings.open_owner
        };
        Ok(Asker { caller, owner: parts.extensions.get().map(|&Caller(owner)| owner).or(keyless) })
    }
}

impl From<PlayError> for ApiError {
    fn from(error: PlayError) -> ApiError {
        match error {
            PlayError::Moves(error) => error.into(),
            PlayError::Option(error) => JobOptionsError::from(error).into(),
            PlayError::TooManyPushes => HintError::TooManyPushes.into(),
            PlayError::Unfinished => HintError::Unfinished.into(),
            PlayError::Failed(_) => HintError::Failed.into(),
        }
    }
}
