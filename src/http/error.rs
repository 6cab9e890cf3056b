//! Every error that the service answers with, as RFC 9457 describes.

use std::time::Duration;

use axum::Json;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use crate::hint::HintError;
use crate::jobs::{JobOptionsError, JobsError};
use crate::puzzle::{LevelError, MoveError, counted};

/// A detail may quote the request, and is cut so that it cannot echo megabytes.
const MOST_DETAIL_CHARS: usize = 600;

/// The text of each is the problem's `detail`, so it says what to change.
#[derive(Debug, thiserror::Error)]
pub enum ApiError {
    #[error("{0}")]
    Unreadable(String),
    #[error("this route needs a valid API key: send it as `Authorization: Bearer KEY`")]
    NoKey,
    #[error(
        "a page of another site may not write here: list its origin in the service's cors_origins"
    )]
    CrossSite,
    #[error("there is no such route: /docs lists them")]
    NoRoute,
    #[error("this route does not take that method: the Allow header lists those that it does")]
    WrongMethod,
    #[error("the job has no solution: its status is {0}")]
    NoSolution(&'static str),
    #[error("the body arrived too slowly: send it again")]
    SlowBody,
    #[error("the body is larger than {} KiB: split the file", .0 >> 10)]
    BodyTooLarge(usize),
    #[error("the URL is longer than 64 KiB: send the options in a JSON body")]
    UrlTooLong,
    #[error("the request has over 100 headers, or over 128 KiB before its body: send less")]
    HeadTooLarge,
    #[error("{0}")]
    BadOption(String),
    #[error(transparent)]
    Level(#[from] LevelError),
    /// With the board's warnings, which may say how it came to be so.
    #[error("{0}{notes}", notes = .1.iter().flat_map(|note| ["; note that ", note]).collect::<String>())]
    Unplayable(LevelError, Vec<String>),
    #[error(transparent)]
    Moves(#[from] MoveError),
    #[error("`improve`: {0}")]
    Improve(MoveError),
    #[error(transparent)]
    JobOptions(#[from] JobOptionsError),
    #[error(transparent)]
    Jobs(#[from] JobsError),
    #[error(transparent)]
    Hint(#[from] HintError),
    #[error("too many requests: wait as long as Retry-After says")]
    RateLimited(Duration),
    #[error("a caller may have {} open: close one", counted(*.0, "stream", "streams"))]
    TooManyStreams(usize),
    /// The service has no room for more of what is named, such as `open streams`.
    #[error("the service has no room for more {0}: try again shortly")]
    Busy(&'static str),
    #[error("the service failed: its log has the cause, under this answer's X-Request-Id")]
    Internal,
}

/// An error, sent as `application/problem+json`.
#[derive(Serialize, utoipa::ToSchema)]
pub struct Problem {
    /// Always `about:blank`: `code` tells problems apart.
    r#type: &'static str,
    /// The name of the HTTP status.
    title: &'static str,
    status: u16,
    /// A name for the cause that stays the same in every release.
    code: &'static str,
    /// The cause in words, and what to change.
    detail: String,
    /// The row of the square at fault, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    row: Option<usize>,
    /// Its column, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    col: Option<usize>,
    /// The move at fault, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    r#move: Option<usize>,
}

impl ApiError {
    fn status_and_code(&self) -> (u16, &'static str) {
        let size_or_sense = |is_too_large| if is_too_large { 413 } else { 422 };
        match self {
            Self::Unreadable(_) => (400, "unreadable_request"),
            Self::NoKey => (401, "unauthorized"),
            Self::CrossSite => (403, "cross_site_request"),
            Self::NoRoute | Self::Jobs(JobsError::NotFound) => (404, "not_found"),
            Self::NoSolution(_) => (404, "no_solution"),
            Self::WrongMethod => (405, "method_not_allowed"),
            Self::SlowBody => (408, "request_timeout"),
            Self::BodyTooLarge(_) => (413, "body_too_large"),
            Self::UrlTooLong => (414, "url_too_long"),
            Self::HeadTooLarge => (431, "headers_too_large"),
            Self::Level(error) | Self::Unplayable(error, _) => {
                (size_or_sense(error.is_too_large()), error.code())
            }
            Self::Moves(error) | Self::Improve(error) => {
                (size_or_sense(error.is_too_large()), error.code())
            }
            Self::BadOption(_) | Self::JobOptions(JobOptionsError::Option(_)) => {
                (422, "bad_option")
            }
            Self::JobOptions(JobOptionsError::OverCeiling { .. }) => (422, "over_ceiling"),
            Self::Jobs(JobsError::KeyReused) => (422, "idempotency_key_reused"),
            Self::RateLimited(_) => (429, "rate_limited"),
            Self::TooManyStreams(_)
            | Self::Jobs(JobsError::OverQuota(_) | JobsError::OverBytesQuota(_)) => {
                (429, "over_quota")
            }
            Self::Hint(HintError::OverShare(_)) => (429, "over_quota"),
            Self::Hint(HintError::TooManyPushes) => (413, "too_many_moves"),
            Self::Internal | Self::Hint(HintError::Failed) => (500, "internal_error"),
            Self::Busy(_) | Self::Hint(HintError::Busy | HintError::Unfinished) => (503, "busy"),
            Self::Jobs(JobsError::QueueFull(_) | JobsError::QueueBytesFull(_)) => {
                (503, "queue_full")
            }
            Self::Jobs(JobsError::Unavailable) => (503, "store_unavailable"),
            Self::Jobs(JobsError::ShuttingDown) => (503, "shutting_down"),
        }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let (number, code) = self.status_and_code();
        let status = StatusCode::from_u16(number).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let (square, index) = match &self {
            Self::Level(error) | Self::Unplayable(error, _) => (error.square(), None),
            Self::Moves(error) | Self::Improve(error) => (error.square(), error.index()),
            _ => (None, None),
        };
        let problem = Problem {
            r#type: "about:blank",
            title: status.canonical_reason().unwrap_or_default(),
            status: number,
            code,
            detail: self.to_string().chars().take(MOST_DETAIL_CHARS).collect(),
            row: square.map(|at| at.row),
            col: square.map(|at| at.col),
            r#move: index,
        };
        let kind = [(CONTENT_TYPE, "application/problem+json")];
        let mut response = (status, kind, Json(problem)).into_response();
        let header = match (self, number) {
            (Self::RateLimited(wait), _) => Some((RETRY_AFTER, (wait.as_secs() + 1).into())),
            (_, 429 | 503) => Some((RETRY_AFTER, 1.into())),
            (_, 401) => Some((WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"))),
            _ => None,
        };
        response.headers_mut().extend(header);
        response
    }
}
