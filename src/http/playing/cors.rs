//! Lets pages from the configured origins call the playing routes.

use std::time::Duration;

use axum::extract::Request;
use axum::http::header::{
    ACCESS_CONTROL_ALLOW_ORIGIN, AUTHORIZATION, CONTENT_TYPE, ORIGIN, RETRY_AFTER,
};
use axum::http::{HeaderName, Method, StatusCode};
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use axum::routing::options;
use tower_http::cors::{AllowOrigin, CorsLayer};

use crate::http::Routes;

/// The longest that Chromium keeps the answer to a preflight request.
const PREFLIGHT_AGE: Duration = Duration::from_secs(2 * 60 * 60);
const MOST_LOGGED_BYTES: usize = 300;

/// The layer goes outside the guard of `routes`, since a preflight request carries no key, and a
/// page should be able to read a refusal.
pub fn allow(origins: &[String], routes: Routes) -> Routes {
    // The layers answer preflight requests, but see only the methods that have a handler.
    let paths = Vec::from_iter(routes.get_openapi().paths.paths.keys().cloned());
    let add = |routes: Routes, path: &String| routes.route(path, options(StatusCode::NO_CONTENT));
    paths.iter().fold(routes, add).route_layer(layer(origins)).route_layer(from_fn(log_refusal))
}

fn layer(origins: &[String]) -> CorsLayer {
    let allowed = if origins.iter().any(|origin| origin == "*") {
        AllowOrigin::any()
    } else {
        AllowOrigin::list(origins.iter().filter_map(|origin| origin.parse().ok()))
    };
    CorsLayer::new()
        .allow_origin(allowed)
        .allow_methods([Method::POST])
        .allow_headers([AUTHORIZATION, CONTENT_TYPE])
        .expose_headers([RETRY_AFTER, HeaderName::from_static("x-request-id")])
        .max_age(PREFLIGHT_AGE)
}

/// A browser tells the page only that its request failed, so the log has to say why.
async fn log_refusal(request: Request, next: Next) -> Response {
    let is_preflight = request.method() == Method::OPTIONS;
    let origin = request.headers().get(ORIGIN).filter(|_| is_preflight).cloned();
    let response = next.run(request).await;
    if let Some(origin) = origin
        && !response.headers().contains_key(ACCESS_CONTROL_ALLOW_ORIGIN)
    {
        let origin =
            String::from_utf8_lossy(&origin.as_bytes()[..origin.len().min(MOST_LOGGED_BYTES)]);
        tracing::warn!(
            origin = &*origin,
            "refused a preflight request: add its origin to cors_origins"
        );
    }
    response
}
