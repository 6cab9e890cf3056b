//! Refusing what another site's page sends to a service that asks for no key.
//!
//! A browser sends a plain POST to any address without asking first, so without this any page
//! could start hour-long jobs on its visitor's machine.

use axum::extract::Request;
use axum::http::HeaderMap;
use axum::http::header::{HOST, ORIGIN};

use super::error::ApiError;

/// A page cannot send these unless a preflight request allows it, and none does.
const PROXY_HEADERS: [&str; 6] =
    ["forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip"];

/// `origins` are those of `cors_origins`.
pub fn check(request: &Request, origins: &[String]) -> Result<(), ApiError> {
    let headers = request.headers();
    let origin = headers.get(ORIGIN).and_then(|origin| origin.to_str().ok());
    let is_allowed = request.method().is_safe()
        || !is_cross_site(headers)
        || PROXY_HEADERS.iter().any(|&name| headers.contains_key(name))
        || origins.iter().any(|listed| listed == "*" || Some(listed.as_str()) == origin);
    if is_allowed { Ok(()) } else { Err(ApiError::CrossSite) }
}

/// Browsers send `Sec-Fetch-Site` only to HTTPS and to loopback, and `Origin` with every write.
/// Programs send neither.
fn is_cross_site(headers: &HeaderMap) -> bool {
    if let Some(site) = headers.get("sec-fetch-site") {
        return site != "same-origin" && site != "none";
    }
    headers.get(ORIGIN).is_some_and(|origin| {
        let page = origin.to_str().ok().and_then(|origin| origin.split_once("://"));
        let host = headers.get(HOST).and_then(|host| host.to_str().ok());
        page.zip(host).is_none_or(|((_, page), host)| !page.eq_ignore_ascii_case(host))
    })
}
