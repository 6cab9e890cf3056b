//! A budget for large answers that wait to be read.
//!
//! A few kilobytes of request can ask for megabytes. Without this, clients that leave such answers
//! unread could fill the memory, one connection at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::body::{Body, Bytes, HttpBody, to_bytes};
use axum::extract::{Request, State};
use axum::http::header::LOCATION;
use axum::middleware::Next;
use axum::response::Response;
use futures_util::StreamExt;

use super::App;
use super::error::ApiError;

/// An answer or an event this small is outside the budget.
const SMALL_BYTES: usize = 128 << 10;
const BUSY: ApiError = ApiError::Busy("large answers");

/// Limits the memory of large responses that clients have not read yet.
pub struct ResponseBudget {
    total_bytes: usize,
    used_bytes: Arc<AtomicUsize>,
}

/// Gives its share back when the connection has written it out, or has closed.
struct Charged {
    bytes: Bytes,
    used_bytes: Arc<AtomicUsize>,
}

impl AsRef<[u8]> for Charged {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Drop for Charged {
    fn drop(&mut self) {
        self.used_bytes.fetch_sub(self.bytes.len(), Ordering::Relaxed);
    }
}

impl ResponseBudget {
    pub fn new(total_bytes: usize) -> ResponseBudget {
        ResponseBudget { total_bytes, used_bytes: Arc::default() }
    }

    /// To be asked before accepting a submission with a large answer, which cannot be refused.
    pub fn check(&self) -> Result<(), ApiError> {
        let has_room = self.used_bytes.load(Ordering::Relaxed) < self.total_bytes;
        if has_room { Ok(()) } else { Err(BUSY) }
    }

    fn charge(&self, bytes: Bytes, may_refuse: bool) -> Result<Bytes, ApiError> {
        if bytes.len() <= SMALL_BYTES {
            return Ok(bytes);
        }
        let before = self.used_bytes.fetch_add(bytes.len(), Ordering::Relaxed);
        // An answer larger than the whole budget still goes out, alone.
        let fits = before == 0 || before + bytes.len() <= self.total_bytes;
        let charged = Charged { bytes, used_bytes: self.used_bytes.clone() };
        if fits || !may_refuse { Ok(Bytes::from_owner(charged)) } else { Err(BUSY) }
    }
}

/// Past the budget an answer becomes a 503, and a stream is cut, to be resumed.
pub async fn limit(
    State(app): State<App>,
    request: Request,
    next: Next,
) -> Result<Response, ApiError> {
    let (head, body) = next.run(request).await.into_parts();
    let body = match body.size_hint().exact() {
        Some(size) if size <= SMALL_BYTES as u64 => body,
        Some(_) => {
            let bytes = to_bytes(body, usize::MAX).await.map_err(|_| ApiError::Internal)?;
            // A submission that was accepted must say so.
            app.response_budget.charge(bytes, !head.headers.contains_key(LOCATION))?.into()
        }
        None => Body::from_stream(body.into_data_stream().map(move |event| {
            app.response_budget.charge(event.map_err(|_| ApiError::Internal)?, true)
        })),
    };
    Ok(Response::from_parts(head, body))
}
