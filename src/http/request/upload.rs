//! A request's body, received within limits on its size, its pace and the memory of all bodies.

use std::hash::Hash;
use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::Uri;
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use futures_util::StreamExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Instant, timeout_at};

use super::file::Form;
use super::posted::{Options, Posted};
use crate::http::App;
use crate::http::error::ApiError;
use crate::settings::Settings;

/// A form's boundaries and fields do not count against its file.
const FORM_OVERHEAD_BYTES: usize = 16 << 10;
/// A body this small is outside the shared budget, so that large ones cannot crowd it out.
const SMALL_BYTES: usize = 4 << 10;
const SLOWEST_BYTES_A_SECOND: u64 = 16 << 10;
/// Reading a file takes several times its size in memory.
const READERS: usize = 2;

/// What all uploads share.
pub struct Uploads {
    bytes: Arc<Semaphore>,
    readers: Arc<Semaphore>,
}

/// A body that has arrived, but has not been read yet.
pub struct Upload {
    pub form: Form,
    pub uri: Uri,
    pub body: Bytes,
    app: App,
    _budget: Option<OwnedSemaphorePermit>,
}

impl Uploads {
    pub fn new(settings: &Settings) -> Uploads {
        let bytes = Arc::new(Semaphore::new(settings.max_uploads_bytes));
        Uploads { bytes, readers: Arc::new(Semaphore::new(READERS.min(settings.large_requests))) }
    }
}

impl Upload {
    /// Reads the request and hands it to `then`, off the async threads unless that must be quick.
    pub async fn read<O: Options, T: Send + 'static>(
        self,
        then: impl FnOnce(Posted<O>) -> Result<T, ApiError> + Send + 'static,
    ) -> Result<T, ApiError> {
        if self.is_light() {
            return then(self.posted()?);
        }
        let reader = self.app.uploads.readers.clone().acquire_owned().await;
        let reading = tokio::task::spawn_blocking(move || {
            let _reader = reader;
            then(self.posted()?)
        });
        reading.await.unwrap_or(Err(ApiError::Internal))
    }

    fn posted<O: Options>(&self) -> Result<Posted<O>, ApiError> {
        Posted::read(&self.form, self.uri.query().unwrap_or_default(), &self.body)
    }

    /// All that reading it depends on, if it is small.
    pub fn identity(&self) -> Option<impl Hash> {
        (self.body.len() <= SMALL_BYTES).then(|| (&self.form, self.uri.query(), &self.body))
    }

    /// Small, and with no bracket in any spelling: only run-length groups expand far.
    pub fn is_light(&self) -> bool {
        let query = self.uri.query().unwrap_or_default();
        self.body.len() + query.len() <= SMALL_BYTES
            && !self.body.iter().any(|byte| b"(&".contains(byte))
            && !self.body.windows(2).any(|pair| pair == br"\u")
            && !query.contains('(')
            && !query.contains("%28")
    }
}

impl FromRequest<App> for Upload {
    type Rejection = ApiError;

    async fn from_request(request: Request, app: &App) -> Result<Upload, ApiError> {
        let (parts, body) = request.into_parts();
        if parts.headers.get(CONTENT_ENCODING).is_some_and(|coding| coding != "identity") {
            let cause = "a body with a Content-Encoding cannot be read: send it uncompressed";
            return Err(ApiError::Unreadable(cause.into()));
        }
        let kind = parts.headers.get(CONTENT_TYPE).and_then(|kind| kind.to_str().ok());
        let form = Form::of(kind.unwrap_or_default())?;
        let overhead = if matches!(form, Form::Multipart { .. }) { FORM_OVERHEAD_BYTES } else { 0 };
        let (body, _budget) = receive(body, overhead, app).await?;
        Ok(Upload { form, uri: parts.uri, body, app: app.clone(), _budget })
    }
}

async fn receive(
    body: Body,
    overhead: usize,
    app: &App,
) -> Result<(Bytes, Option<OwnedSemaphorePermit>), ApiError> {
    let limit = app.settings.max_body_bytes;
    if body.size_hint().lower() > (limit + overhead) as u64 {
        return Err(ApiError::BodyTooLarge(limit));
    }
    let mut deadline = Instant::now() + app.settings.client_timeout;
    let (mut chunks, mut bytes) = (body.into_data_stream(), Vec::new());
    let mut budget: Option<OwnedSemaphorePermit> = None;
    while let Some(chunk) =
        timeout_at(deadline, chunks.next()).await.map_err(|_| ApiError::SlowBody)?
    {
        let chunk = chunk.map_err(|_| ApiError::Unreadable("the body was cut short".into()))?;
        let size = bytes.len() + chunk.len();
        if size > limit + overhead {
            return Err(ApiError::BodyTooLarge(limit));
        } else if size > SMALL_BYTES {
            let more = app.uploads.bytes.clone().try_acquire_many_owned(chunk.len() as u32);
            let more = more.map_err(|_| ApiError::Busy("uploads"))?;
            match &mut budget {
                Some(budget) => budget.merge(more),
                None => budget = Some(more),
            }
        }
        // What has arrived earns time, but never more than one timeout of silence.
        let earned = Duration::from_micros(chunk.len() as u64 * 1_000_000 / SLOWEST_BYTES_A_SECOND);
        deadline = (deadline + earned).min(Instant::now() + app.settings.client_timeout);
        bytes.extend_from_slice(&chunk);
    }
    Ok((bytes.into(), budget))
}
