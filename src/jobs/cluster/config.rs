//! How to reach NATS, and what to make there.

use std::path::PathBuf;
use std::time::Duration;

use async_nats::{ConnectOptions, Event, ServerAddr};

use super::ClusterError;

/// Three pings without an answer end a connection.
const PING_EVERY: Duration = Duration::from_secs(2);

/// How to reach NATS, and how to use it.
#[derive(Clone)]
pub struct NatsConfig {
    pub servers: Vec<ServerAddr>,
    pub auth: NatsAuth,
    pub ca: Option<PathBuf>,
    /// The client's certificate and its key.
    pub identity: Option<(PathBuf, PathBuf)>,
    /// What the names of the streams and subjects start with.
    pub name: String,
    /// How many NATS nodes keep each stream.
    pub replicas: usize,
    /// How long a job stays with a worker that has gone silent.
    pub lease: Duration,
    /// Whether that is a setting, and not the default.
    pub is_lease_given: bool,
}

/// The credentials for NATS.
#[derive(Clone)]
pub enum NatsAuth {
    None,
    Token(String),
    Password { user: String, password: String },
    CredentialsFile(PathBuf),
}

impl NatsConfig {
    pub(super) async fn options(&self) -> Result<ConnectOptions, ClusterError> {
        let options = ConnectOptions::new()
            .name("sokod")
            .ping_interval(PING_EVERY)
            .reconnect_delay_callback(|tries| Duration::from_millis(50 * tries.min(20) as u64))
            .event_callback(|event| async move {
                if event == Event::Disconnected {
                    metrics::counter!("sokod_nats_disconnects_total").increment(1);
                    tracing::warn!("the connection to NATS is lost");
                }
            });
        let mut options = match self.auth.clone() {
            NatsAuth::None => options,
            NatsAuth::Token(token) => options.token(token),
            NatsAuth::Password { user, password } => options.user_and_password(user, password),
            NatsAuth::CredentialsFile(file) => {
                let read = options.credentials_file(&file).await;
                read.map_err(|cause| format!("{}: {cause}", file.display()))?
            }
        };
        if let Some(ca) = self.ca.clone() {
            options = options.add_root_certificates(ca).require_tls(true);
        }
        if let Some((certificate, key)) = self.identity.clone() {
            options = options.add_client_certificate(certificate, key).require_tls(true);
        }
        Ok(options)
    }
}
