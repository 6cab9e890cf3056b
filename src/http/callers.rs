//! Who is calling, and whether they may just now: keys, addresses and rates.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::num::NonZeroU32;
use std::sync::Arc;

use axum::extract::{ConnectInfo, FromRequestParts, Request, State};
use axum::http::HeaderMap;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use governor::clock::Clock;
use governor::{DefaultKeyedRateLimiter, Quota};
use ipnet::IpNet;

use super::error::ApiError;
use super::{App, cross_site};
use crate::jobs::Owner;
use crate::settings::{Rate, Settings};

/// The owner that [`admit`] found. Outside its routes there is none, and extracting one fails.
#[derive(Clone, Copy)]
pub struct Caller(pub Owner);

/// On a response: the name of the key that asked.
#[derive(Clone)]
pub struct KeyName(pub Arc<str>);

/// Stands for the key or else the address that [`admit_player`] found.
#[derive(Clone, Copy)]
pub struct Player(pub u64);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Who {
    Key(Owner),
    Address(IpAddr),
}

type Limiter = Option<DefaultKeyedRateLimiter<Who>>;

pub struct Rates {
    callers: Limiter,
    players: Limiter,
}

pub async fn admit(
    State(app): State<App>,
    mut request: Request,
    next: Next,
) -> Result<Response, ApiError> {
    if app.settings.keys.is_empty() {
        cross_site::check(&request, &app.settings.hints.cors_origins)?;
        charge(&app.rates.callers, || address(&app, &request))?;
        request.extensions_mut().insert(Caller(Owner::ANYONE));
        return Ok(next.run(request).await);
    }
    let key = bearer(request.headers()).and_then(|key| app.settings.api_keys.find(key));
    let key = key.ok_or(ApiError::NoKey)?;
    request.extensions_mut().insert(Caller(key.owner));
    let mut response = match charge(&app.rates.callers, || Who::Key(key.owner)) {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    if let Some(name) = &key.name {
        response.extensions_mut().insert(KeyName(name.clone()));
    }
    Ok(response)
}

/// Like [`admit`], but `open_playing` lets in those who bring no key.
pub async fn admit_player(
    State(app): State<App>,
    mut request: Request,
    next: Next,
) -> Result<Response, ApiError> {
    let key = bearer(request.headers()).filter(|_| !app.settings.keys.is_empty());
    let who = match key {
        Some(key) => Who::Key(app.settings.api_keys.find(key).ok_or(ApiError::NoKey)?.owner),
        None => address(&app, &request),
    };
    let player = Player(BuildHasherDefault::<DefaultHasher>::new().hash_one(who));
    request.extensions_mut().insert(player);
    if !app.settings.open_playing || matches!(who, Who::Key(_)) {
        return admit(State(app), request, next).await;
    }
    cross_site::check(&request, &app.settings.hints.cors_origins)?;
    charge(&app.rates.players, || who)?;
    Ok(next.run(request).await)
}

fn bearer(headers: &HeaderMap) -> Option<&[u8]> {
    let (scheme, key) = headers.get(AUTHORIZATION)?.as_bytes().split_at_checked("Bearer ".len())?;
    scheme.eq_ignore_ascii_case(b"Bearer ").then(|| key.trim_ascii())
}

fn charge(limiter: &Limiter, who: impl FnOnce() -> Who) -> Result<(), ApiError> {
    let Some(limiter) = limiter else { return Ok(()) };
    let refusal = limiter.check_key(&who()).err();
    let wait = refusal.map(|until| until.wait_time_from(limiter.clock().now()));
    wait.map_or(Ok(()), |wait| Err(ApiError::RateLimited(wait)))
}

fn address(app: &App, request: &Request) -> Who {
    let peer = request.extensions().get::<ConnectInfo<SocketAddr>>();
    let peer = peer.map_or(Ipv6Addr::UNSPECIFIED.into(), |peer| peer.ip());
    Who::Address(match client(peer, request.headers(), &app.settings.trusted_proxies) {
        // One subscriber has a whole /64.
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    })
}

/// Follows `X-Forwarded-For` back from the peer for as long as each hop is a trusted proxy.
fn client(peer: IpAddr, headers: &HeaderMap, proxies: &[IpNet]) -> IpAddr {
    let lines = headers.get_all("x-forwarded-for").iter().rev();
    let mut hops = lines.flat_map(|line| line.as_bytes().rsplit(|&byte| byte == b','));
    let parse = |hop: &[u8]| {
        let hop = str::from_utf8(hop).ok()?.trim();
        hop.parse().or_else(|_| hop.parse().map(|socket: SocketAddr| socket.ip())).ok()
    };
    let mut client = peer.to_canonical();
    while proxies.iter().any(|proxy| proxy.contains(&client))
        && let Some(before) = hops.next().and_then(parse)
    {
        client = before.to_canonical();
    }
    client
}

impl Rates {
    pub fn new(settings: &Settings) -> Rates {
        let limiter = |rate: Rate| {
            let quota = Quota::per_second(NonZeroU32::new(rate.per_second)?);
            Some(DefaultKeyedRateLimiter::keyed(quota.allow_burst(NonZeroU32::new(rate.burst)?)))
        };
        Rates { callers: settings.rate.and_then(limiter), players: limiter(settings.open_rate) }
    }

    pub fn forget_idle(&self) {
        for limiter in [&self.callers, &self.players].into_iter().flatten() {
            limiter.retain_recent();
            limiter.shrink_to_fit();
        }
    }
}

impl FromRequestParts<App> for Caller {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Caller, ApiError> {
        parts.extensions.get().copied().ok_or(ApiError::NoKey)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forwarded_addresses_count_only_through_trusted_proxies() {
        let proxies = ["10.0.0.0/8".parse().unwrap()];
        for (peer, lines, expected) in [
            ("192.0.2.1", &["192.0.2.7"][..], "192.0.2.1"),
            ("10.0.0.1", &[], "10.0.0.1"),
            ("10.0.0.1", &["192.0.2.9, 192.0.2.7"], "192.0.2.7"),
            ("::ffff:10.0.0.1", &["192.0.2.9", "192.0.2.7:99, 10.0.0.2"], "192.0.2.7"),
            ("10.0.0.1", &["192.0.2.9, unknown"], "10.0.0.1"),
        ] {
            let mut headers = HeaderMap::new();
            for line in lines {
                headers.append("x-forwarded-for", line.parse().unwrap());
            }
            assert_eq!(client(peer.parse().unwrap(), &headers, &proxies).to_string(), expected);
        }
    }
}
