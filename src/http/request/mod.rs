//! Reading requests. Each of these refuses with an [`ApiError`], where axum's own would not.

mod fields;
mod file;
mod posted;
mod upload;

use std::time::Duration;

use axum::extract::{FromRequestParts, Path};
use axum::http::request::Parts;
pub use fields::from_pairs;
pub use posted::{Options, Posted};
use serde::de::DeserializeOwned;
pub use upload::{Upload, Uploads};
use utoipa::IntoParams;

use super::App;
use super::error::ApiError;
use crate::jobs::{Id, JobsError};

const MOST_KEY_BYTES: usize = 255;

/// The `{id}` in the path.
#[derive(IntoParams)]
#[into_params(names("id"), parameter_in = Path)]
pub struct PathId(pub Id);

/// The query of a route that takes no body.
pub struct Query<T>(pub T);

/// How long `Prefer: wait=N` asks to wait, up to the server's limit. Zero without it.
pub struct Wait(pub Duration);

/// The `Idempotency-Key` header, if there is one.
pub struct IdempotencyKey(pub Option<Vec<u8>>);

/// Describes [`Wait`].
#[derive(IntoParams)]
#[into_params(names("Prefer"), parameter_in = Header)]
#[expect(dead_code, reason = "it is only described")]
pub struct PreferHeader(
    /// `wait=N` holds the answer for up to N seconds, until the work has ended.
    #[param(example = "wait=10", nullable = false)]
    Option<String>,
);

/// Describes [`IdempotencyKey`].
#[derive(IntoParams)]
#[into_params(names("Idempotency-Key"), parameter_in = Header)]
#[expect(dead_code, reason = "it is only described")]
pub struct IdempotencyHeader(
    /// Makes a retry safe: the same request with the same key gives the first one's answer.
    #[param(min_length = 1, max_length = 255, nullable = false)]
    Option<String>,
);

impl FromRequestParts<App> for PathId {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<PathId, ApiError> {
        let id = Path::from_request_parts(parts, app).await.map_err(|_| JobsError::NotFound)?;
        Ok(PathId(id.0))
    }
}

impl<T: DeserializeOwned> FromRequestParts<App> for Query<T> {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Query<T>, ApiError> {
        from_pairs(&fields::pairs(parts.uri.query().unwrap_or_default())?).map(Query)
    }
}

impl FromRequestParts<App> for Wait {
    type Rejection = ApiError;

    /// RFC 7240 has a server ignore a preference that it cannot read.
    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Wait, ApiError> {
        let lines = parts.headers.get_all("prefer").iter().filter_map(|line| line.to_str().ok());
        let seconds = lines.flat_map(|line| line.split([',', ';'])).find_map(|preference| {
            let (name, value) = preference.split_once('=')?;
            let seconds = value.trim().trim_matches('"').parse::<f64>().ok();
            seconds.filter(|seconds| name.trim().eq_ignore_ascii_case("wait") && *seconds >= 0.0)
        });
        let most = app.settings.max_wait.as_secs_f64();
        Ok(Wait(Duration::from_secs_f64(seconds.unwrap_or_default().min(most))))
    }
}

impl FromRequestParts<App> for IdempotencyKey {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<IdempotencyKey, ApiError> {
        let key = parts.headers.get("idempotency-key").map(|key| key.as_bytes().to_vec());
        if key.as_ref().is_some_and(|key| !(1..=MOST_KEY_BYTES).contains(&key.len())) {
            let cause = format!("Idempotency-Key must have 1 to {MOST_KEY_BYTES} characters");
            return Err(ApiError::Unreadable(cause));
        }
        Ok(IdempotencyKey(key))
    }
}
