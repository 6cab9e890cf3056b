//! What every request gets: an id, a line in the log, and a count in the metrics.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::http::header::{LOCATION, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderName, HeaderValue};
use axum::middleware::Next;
use axum::response::Response;
use metrics::{counter, histogram};

use super::callers::KeyName;
use crate::jobs::Id;

const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");
const PROBES: [&str; 3] = ["/healthz", "/readyz", "/metrics"];

pub async fn request(request: Request, next: Next) -> Response {
    let began = Instant::now();
    let (method, uri) = (request.method().clone(), request.uri().clone());
    let route = request.extensions().get::<MatchedPath>().cloned();
    let id = request.headers().get(REQUEST_ID).filter(|id| is_plain(id.as_bytes())).cloned();
    let id = id.unwrap_or_else(new_id);
    let mut response = next.run(request).await;

    let (status, elapsed) = (response.status().as_u16(), began.elapsed());
    let route = route.as_ref().map_or("none", MatchedPath::as_str);
    let labels = [("route", route.to_owned()), ("status", status.to_string())];
    counter!("sokod_http_requests_total", &labels).increment(1);
    histogram!("sokod_http_request_seconds", &labels[..1]).record(elapsed);
    let key = response.extensions().get::<KeyName>().map(|name| &*name.0);
    if let Some(name) = key {
        let labels = [("key", name.to_owned()), labels[1].clone()];
        counter!("sokod_key_requests_total", &labels).increment(1);
    }
    if !PROBES.contains(&route) || tracing::enabled!(tracing::Level::DEBUG) {
        let location = response.headers().get(LOCATION).and_then(|to| to.to_str().ok());
        let id_under = |folder: &str| {
            let rest = location.unwrap_or(uri.path()).strip_prefix(folder)?;
            rest.split('/').next()?.parse::<Id>().ok().map(tracing::field::display)
        };
        // The route stands in for the path and the query, where a caller may have put a secret.
        tracing::info!(
            request_id = id.to_str().unwrap_or_default(),
            method = method.as_str(),
            route,
            key,
            status,
            elapsed_ms = elapsed.as_micros() as f64 / 1e3,
            job_id = id_under("/v1/jobs/"),
            batch_id = id_under("/v1/batches/"),
            "request"
        );
    }
    response.headers_mut().insert(REQUEST_ID, id);
    response.headers_mut().insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}

fn is_plain(id: &[u8]) -> bool {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.:".contains(byte);
    (1..=64).contains(&id.len()) && id.iter().all(is_plain)
}

/// A random start, then counting.
fn new_id() -> HeaderValue {
    static NEXT: LazyLock<AtomicU64> = LazyLock::new(|| AtomicU64::new(Id::new().bits() as u64));
    let id = format!("{:016x}", NEXT.fetch_add(1, Ordering::Relaxed));
    id.try_into().expect("hexadecimal digits are a header value")
}
