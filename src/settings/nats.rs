//! The settings of a cluster.

use std::path::PathBuf;
use std::time::Duration;

use async_nats::ServerAddr;
use percent_encoding::percent_decode_str;

use super::{SettingError, Sources};
use crate::jobs::{NatsAuth, NatsConfig};

const LONGEST_NAME: usize = 32;

/// `None` for one machine. No refusal quotes a URL, which may hold a password.
pub fn read(from: &Sources) -> Result<Option<NatsConfig>, SettingError> {
    let server = |url: &str| {
        let server = url.parse::<ServerAddr>().ok();
        let server = server.filter(|server| !server.is_websocket() && !server.host().is_empty());
        server.ok_or_else(|| from.refuse("nats", "give nats://HOST:PORT or tls://HOST:PORT"))
    };
    let servers: Vec<ServerAddr> = from.list("nats").map(server).collect::<Result<_, _>>()?;
    let Some(first) = servers.first() else { return Ok(None) };
    let name = from.text("nats_name");
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    if !is_plain || !(1..=LONGEST_NAME).contains(&name.len()) {
        return Err(
            from.refuse("nats_name", format!("use 1 to {LONGEST_NAME} letters, digits, - or _"))
        );
    }
    let identity = match (file(from, "nats_cert")?, file(from, "nats_key")?) {
        (Some(_), None) => return Err(from.refuse("nats_cert", "it needs nats_key")),
        (None, Some(_)) => return Err(from.refuse("nats_key", "it needs nats_cert")),
        (certificate, key) => certificate.zip(key),
    };
    Ok(Some(NatsConfig {
        auth: auth(from, first)?,
        ca: file(from, "nats_ca")?,
        identity,
        name: name.to_owned(),
        replicas: from.count("nats_replicas", 5)? as usize,
        lease: Duration::from_secs(from.count("nats_lease_seconds", 3600)?),
        is_lease_given: from.is_given("nats_lease_seconds"),
        servers: servers.iter().filter_map(without_credentials).collect(),
    }))
}

/// The client logs its servers' URLs.
fn without_credentials(server: &ServerAddr) -> Option<ServerAddr> {
    let mut url = server.clone().into_inner();
    url.set_password(None).and(url.set_username("")).ok()?;
    ServerAddr::from_url(url).ok()
}

fn auth(from: &Sources, url: &ServerAddr) -> Result<NatsAuth, SettingError> {
    let given = |name| Some(from.text(name).to_owned()).filter(|text| !text.is_empty());
    let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let in_url = |user| match url.password() {
        Some(password) => NatsAuth::Password { user: decoded(user), password: decoded(password) },
        None => NatsAuth::Token(decoded(user)),
    };
    let password = match (given("nats_user"), given("nats_password")) {
        (None, Some(_)) => return Err(from.refuse("nats_password", "it needs nats_user")),
        (Some(_), None) => return Err(from.refuse("nats_user", "it needs nats_password")),
        (user, password) => user.zip(password),
    };
    let ways = [
        url.username().map(in_url),
        password.map(|(user, password)| NatsAuth::Password { user, password }),
        given("nats_token").map(NatsAuth::Token),
        file(from, "nats_credentials")?.map(NatsAuth::CredentialsFile),
    ];
    let mut ways = ways.into_iter().flatten();
    match (ways.next(), ways.next()) {
        (way, None) => Ok(way.unwrap_or(NatsAuth::None)),
        _ => {
            let cause = "give credentials once: in the URL, or as nats_user, nats_token or nats_credentials";
            Err(from.refuse("nats", cause))
        }
    }
}

fn file(from: &Sources, name: &str) -> Result<Option<PathBuf>, SettingError> {
    let path = from.text(name);
    if path.is_empty() {
        return Ok(None);
    }
    std::fs::read(path).map_err(|cause| from.refuse(name, format!("{path}: {cause}")))?;
    Ok(Some(path.into()))
}
