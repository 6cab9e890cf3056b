//! Setting up the log and the metrics.

use std::io::{self, BufWriter, Stderr, Write};
use std::time::Duration;

use metrics::{counter, describe_counter, describe_gauge, describe_histogram, histogram};
use metrics_exporter_prometheus::{BuildError, PrometheusBuilder, PrometheusHandle};
use tracing_appender::non_blocking::{NonBlockingBuilder, WorkerGuard};

use crate::jobs::Status;
use crate::settings::Settings;

const BUCKET_SECONDS: [f64; 14] =
    [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 600.0];

/// How long lines gather after each write. Waking the log's thread for every one slows requests.
const GATHER: Duration = Duration::from_millis(5);

struct Gathering(BufWriter<Stderr>);

impl Write for Gathering {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().inspect(|()| std::thread::sleep(GATHER))
    }
}

/// Lines go to standard error from a thread of their own. If nobody reads them they are dropped,
/// and the service goes on. Dropping the guard writes out the last of them.
pub fn start_logs(settings: &Settings) -> WorkerGuard {
    let writer = NonBlockingBuilder::default().buffered_lines_limit(8192).thread_name("log");
    let (writer, guard) = writer.finish(Gathering(BufWriter::new(io::stderr())));
    let logs = tracing_subscriber::fmt().with_writer(writer).with_target(false);
    let logs = logs.with_max_level(settings.log_level);
    if settings.log_json {
        logs.json().flatten_event(true).init();
    } else {
        logs.init();
    }
    std::panic::set_hook(Box::new(|panic| tracing::error!(cause = panic.to_string(), "panic")));
    guard
}

pub fn start_metrics() -> Result<PrometheusHandle, BuildError> {
    let handle = PrometheusBuilder::new().set_buckets(&BUCKET_SECONDS)?.install_recorder()?;
    // Each starts at zero, so that a rate over it is defined from the first scrape.
    for (name, help) in [
        ("sokod_jobs_accepted_total", "Jobs that were stored and queued"),
        ("sokod_nodes_total", "Positions that finished jobs expanded"),
        ("sokod_store_errors_total", "Commits that failed"),
    ] {
        describe_counter!(name, help);
        counter!(name).increment(0);
    }
    for status in Status::ALL.into_iter().filter(|status| status.is_final()) {
        counter!("sokod_jobs_finished_total", "status" => status.name()).increment(0);
    }
    for (name, help) in [
        ("sokod_job_wait_seconds", "Time from a job's submission to its start"),
        ("sokod_job_solve_seconds", "Time that a job ran"),
        ("sokod_store_commit_seconds", "Time that a group of changes took to reach the disk"),
    ] {
        describe_histogram!(name, help);
        let _ = histogram!(name);
    }
    describe_counter!("sokod_jobs_finished_total", "Jobs that ended, by status");
    describe_counter!("sokod_http_requests_total", "Requests, by route and status");
    describe_counter!("sokod_key_requests_total", "Requests of named keys, by name and status");
    describe_counter!("sokod_nats_errors_total", "Requests and checks that NATS failed");
    describe_counter!("sokod_nats_disconnects_total", "Times that the connection to NATS was lost");
    describe_histogram!("sokod_http_request_seconds", "Time to an answer's headers, by route");
    for (name, help) in [
        ("sokod_queue_depth", "Jobs that wait for a worker or for memory"),
        ("sokod_workers", "Solver threads"),
        ("sokod_workers_busy", "Solver threads that running jobs hold"),
        ("sokod_memory_budget_bytes", "Memory that running jobs may hold together"),
        ("sokod_memory_reserved_bytes", "Memory that is set aside for running jobs"),
        ("sokod_streams_open", "Open event streams"),
        ("sokod_nats_connected", "1 while there is a connection to NATS"),
        ("sokod_nats_ready", "1 while JetStream can be used"),
        ("sokod_nats_stream_replicas", "NATS nodes that keep each stream, as last seen"),
        ("process_resident_memory_bytes", "Resident memory"),
    ] {
        describe_gauge!(name, help);
    }
    Ok(handle)
}
