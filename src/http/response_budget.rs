//! A budget for large answers that wait to be read.
//!
//! A few kilobytes of request can ask for megabytes. Without this, clients that leave such answers
//! unread could fill the memory, one connection at a time.

use std::sync::Arc;

use axum::body::{Body, Bytes, HttpBody, to_bytes};
use axum::extract::{Request, State};
use axum::http::header::LOCATION;
use axum::middleware::Next;
use axum::response::Response;
use futures_util::StreamExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, SemaphorePermit};

use super::App;
use super::error::ApiError;

/// An answer or an event this small is outside the budget.
const SMALL_BYTES: usize = 128 << 10;
/// Whole batches and pages that are gathered at once, before their size is known.
const GATHERERS: usize = 4;

/// Limits the memory of large responses that clients have not read yet.
pub struct ResponseBudget {
    total_bytes: usize,
    bytes: Arc<Semaphore>,
    gatherers: Semaphore,
}

/// Gives its share back when the connection has written it out, or has closed.
struct Charged {
    bytes: Bytes,
    _share: OwnedSemaphorePermit,
}

impl AsRef<[u8]> for Charged {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl ResponseBudget {
    pub fn new(total_bytes: usize) -> ResponseBudget {
        let bytes = Arc::new(Semaphore::new(total_bytes));
        ResponseBudget { total_bytes, bytes, gatherers: Semaphore::new(GATHERERS) }
    }

    /// To be held while many jobs are read.
    pub async fn turn_to_gather(&self) -> Option<SemaphorePermit<'_>> {
        self.gatherers.acquire().await.ok()
    }

    fn charge(&self, bytes: Bytes) -> Result<Bytes, ApiError> {
        if bytes.len() <= SMALL_BYTES {
            return Ok(bytes);
        }
        // An answer larger than the whole budget still goes out, alone.
        let share = bytes.len().min(self.total_bytes) as u32;
        let share = self.bytes.clone().try_acquire_many_owned(share);
        let _share = share.map_err(|_| ApiError::Busy("large answers"))?;
        Ok(Bytes::from_owner(Charged { bytes, _share }))
    }
}

/// Past the budget an answer becomes a 503, and a stream is cut, to be resumed.
pub async fn limit(
    State(app): State<App>,
    request: Request,
    next: Next,
) -> Result<Response, ApiError> {
    let (head, body) = next.run(request).await.into_parts();
    let body =
        match body.size_hint().exact() {
            // A submission that was accepted must say so.
            Some(size) if size <= SMALL_BYTES as u64 || head.headers.contains_key(LOCATION) => body,
            Some(_) => {
                let bytes = to_bytes(body, usize::MAX).await.map_err(|_| ApiError::Internal)?;
                app.response_budget.charge(bytes)?.into()
            }
            None => Body::from_stream(body.into_data_stream().map(move |event| {
                app.response_budget.charge(event.map_err(|_| ApiError::Internal)?)
            })),
        };
    Ok(Response::from_parts(head, body))
}
