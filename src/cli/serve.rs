//! `sokod serve`

use std::error::Error;
use std::net::SocketAddr;
use std::process::ExitCode;

use tokio::net::{TcpListener, TcpSocket};

use super::process::{self, Signal};
use super::settings::SettingArgs;
use super::telemetry;
use crate::http::{self, App};
use crate::jobs::{Backend, Local, LocalConfig, Replica, Waiting};
use crate::settings::{SettingError, Settings, allocator};

pub type Failure = Box<dyn Error + Send + Sync>;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    settings: SettingArgs,
}

pub fn run(args: Args) -> ExitCode {
    run_service(args.settings.read(), serve)
}

/// Runs a long-lived command with its log and its runtime.
pub fn run_service(
    settings: Result<Settings, SettingError>,
    service: impl AsyncFnOnce(Settings) -> Result<(), Failure>,
) -> ExitCode {
    let (cause, status) = match settings {
        Err(cause) => (cause.to_string(), 2),
        Ok(settings) => match start(settings, service) {
            Err(cause) => (cause.to_string(), 1),
            Ok(()) => return ExitCode::SUCCESS,
        },
    };
    eprintln!("sokod: {cause}");
    ExitCode::from(status)
}

fn start(
    settings: Settings,
    service: impl AsyncFnOnce(Settings) -> Result<(), Failure>,
) -> Result<(), Failure> {
    allocator::tune(settings.is_memory_small);
    let _flushes_the_log = telemetry::start_logs(&settings);
    process::allow_more_files();
    let runtime = tokio::runtime::Runtime::new()?;
    let served = runtime.block_on(service(settings));
    runtime.shutdown_background();
    served
}

async fn serve(settings: Settings) -> Result<(), Failure> {
    let signal = process::stop_signal()?;
    let metrics = telemetry::start_metrics()?;
    let Settings { listen, drain, max_connections, client_timeout, capacity, .. } = settings;
    let listener = bind(listen)?;
    let jobs = backend(&settings).await?;
    let app = App::new(settings, jobs, metrics);
    tokio::spawn(app.clone().upkeep());

    let address = listener.local_addr()?;
    if app.settings.keys.is_empty() && !address.ip().to_canonical().is_loopback() {
        tracing::warn!(%address, "no API keys are set, so anyone who can reach this address can use the service and read every job: set SOKOD_API_KEYS");
    }
    let (url, workers, memory_mb) =
        (format!("http://{address}"), capacity.threads, capacity.memory_mb);
    tracing::info!(url, workers, memory_mb, version = env!("CARGO_PKG_VERSION"), "listening");
    let stop = async {
        let signal = signal.await;
        tracing::info!("shutting down");
        app.begin_drain();
        if signal == Signal::Terminate {
            tokio::time::sleep(drain).await;
        }
        app.begin_shutdown();
    };
    http::serve(listener, http::router(app.clone()), max_connections, client_timeout, stop).await;
    app.jobs.shut_down().await;
    Ok(())
}

async fn backend(settings: &Settings) -> Result<Box<dyn Backend>, Failure> {
    let Settings { ref data_dir, retention, capacity, queue, batch_queue, queue_bytes, .. } =
        *settings;
    let transfers = settings.api_keys.transfers();
    if let Some(nats) = settings.nats.clone() {
        let waiting = Waiting::new(queue, batch_queue, queue_bytes);
        return Ok(Box::new(
            Replica::start(nats, waiting, retention, settings.keys.clone(), transfers).await?,
        ));
    }
    let config = LocalConfig {
        data_dir: data_dir.clone(),
        retention,
        capacity,
        queue,
        batch_queue,
        queue_bytes,
        transfers,
    };
    Ok(Box::new(Local::start(&config)?))
}

pub fn bind(address: SocketAddr) -> Result<TcpListener, String> {
    listen(address).map_err(|cause| format!("cannot listen on {address}: {cause}"))
}

/// With a long backlog, for when a thousand streams reconnect at once.
fn listen(address: SocketAddr) -> std::io::Result<TcpListener> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    socket.listen(4096)
}
