//! Load on the real binary, over loopback, bounded in count and time.
//!
//! `cargo bench --bench service -- [jobs] [polls] [kills] [waiting] [small] [batch FILE]`

mod connection;
#[path = "../../tests/service/harness/levels.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod levels;
mod memory;
mod service;

use std::collections::HashMap;
use std::time::{Duration, Instant};

use connection::Connection;
use futures_util::future::join_all;
use serde_json::Value;
use service::Service;

const WAIT: &str = "Prefer: wait=60\r\n";

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let mut words = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    if words.is_empty() {
        words = ["jobs", "polls", "kills", "waiting", "small"].map(String::from).to_vec();
    }
    let mut words = words.into_iter();
    while let Some(word) = words.next() {
        match word.as_str() {
            "jobs" => jobs().await,
            "polls" => polls().await,
            "kills" => kills().await,
            "waiting" => memory::waiting().await,
            "small" => memory::small().await,
            "batch" => batch(&words.next().expect("`batch` takes a file")).await,
            _ => panic!("{word:?} is not one of jobs, polls, kills, waiting, small and batch"),
        }
    }
}

/// Throughput, then the memory and the start-up time with all those jobs stored.
async fn jobs() {
    const JOBS: usize = 100_000;
    const CLIENTS: usize = 100;
    let mut service = Service::start();
    service.connect().await.get("/readyz").await.unwrap();
    println!("idle: {:.1} MB resident", service.resident_mb());
    let client = async |_| {
        let mut connection = service.connect().await;
        for _ in 0..JOBS / CLIENTS {
            let job =
                connection.post("/v1/jobs", WAIT, levels::TWO_BOXES.as_bytes()).await.unwrap();
            assert!(job.contains(r#""status":"solved""#), "{job}");
        }
    };
    let began = Instant::now();
    join_all((0..CLIENTS).map(client)).await;
    let rate = JOBS as f64 / began.elapsed().as_secs_f64();
    println!("{JOBS} jobs accepted, stored and solved: {rate:.0} a second");
    println!("then: {:.1} MB resident, {:.0} MB on disk", service.resident_mb(), service.disk_mb());
    for (stop, signal) in [("a kill", Service::KILL), ("SIGTERM", Service::TERM)] {
        service.stop(signal);
        let began = Instant::now();
        service.start_again();
        service.connect().await.get("/readyz").await.unwrap();
        println!("ready after {stop}: {:.3} s", began.elapsed().as_secs_f64());
    }
}

/// The latency of status requests while every worker is busy and a thousand streams are open.
async fn polls() {
    const STREAMS: usize = 1000;
    let service = Service::start();
    let mut connection = service.connect().await;
    let mut submit = async |headers, level: &str| {
        path_of(
            &connection.post("/v1/jobs?time_ms=600000", headers, level.as_bytes()).await.unwrap(),
        )
    };
    let finished = submit(WAIT, levels::TWO_BOXES).await;
    let mut running = Vec::new();
    for _ in 0..std::thread::available_parallelism().unwrap().get() {
        running.push(submit("", &levels::endless()).await);
    }
    let mut listeners = Vec::new();
    for path in running.iter().cycle().take(STREAMS) {
        listeners.push(tokio::spawn(service.connect().await.listen(format!("{path}/events"))));
    }
    for (kind, path) in [("running", &running[0]), ("finished", &finished)] {
        let (began, mut times) = (Instant::now(), Vec::new());
        while began.elapsed() < Duration::from_secs(5) {
            let sent = Instant::now();
            connection.get(path).await.unwrap();
            times.push(sent.elapsed().as_secs_f64() * 1e3);
            tokio::time::sleep(Duration::from_millis(1)).await;
        }
        times.sort_by(f64::total_cmp);
        let (polls, median, p99) =
            (times.len(), times[times.len() / 2], times[times.len() * 99 / 100]);
        println!("{polls} polls of a {kind} job: median {median:.2} ms, p99 {p99:.2} ms");
    }
    assert!(listeners.iter().all(|listener| !listener.is_finished()), "a stream ended early");
    for path in &running {
        assert!(connection.get(path).await.unwrap().contains(r#""status":"running""#));
        connection.post(&format!("{path}/cancel"), "", b"").await.unwrap();
    }
    let events: usize = join_all(listeners).await.into_iter().map(Result::unwrap).sum();
    println!("{STREAMS} streams had {} events each", events / STREAMS);
}

/// Kills the service under load, and checks every answer that it gave against the store.
async fn kills() {
    const KILLS: u64 = 50;
    let mut service = Service::start();
    let mut answers: HashMap<String, String> = HashMap::new();
    let mut random = 0x9e37_79b9_7f4a_7c15_u64;
    for _ in 0..KILLS {
        let client = |(mut connection, headers): (Connection, &'static str)| async move {
            let mut answers = Vec::new();
            while let Ok(job) =
                connection.post("/v1/jobs", headers, levels::TWO_BOXES.as_bytes()).await
            {
                answers.push((path_of(&job), job));
            }
            answers
        };
        let connections = join_all((0..8).map(|_| service.connect())).await;
        let clients = connections.into_iter().zip(["", WAIT].into_iter().cycle());
        let clients = Vec::from_iter(clients.map(client).map(tokio::spawn));
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        tokio::time::sleep(Duration::from_millis((random >> 33) % 300)).await;
        service.stop(Service::KILL);
        answers.extend(join_all(clients).await.into_iter().flat_map(Result::unwrap));
        service.start_again();
    }
    let mut connection = service.connect().await;
    let (mut lost, mut changed) = (0, 0);
    let is_solved = |job: &str| job.contains(r#""status":"solved""#);
    for (path, answer) in &answers {
        match connection.request("GET", path, WAIT, b"").await {
            Ok(job) if is_solved(&job) => {
                changed += usize::from(is_solved(answer) && job != *answer)
            }
            _ => lost += 1,
        }
    }
    println!("{} jobs accepted over {KILLS} kills: {lost} lost, {changed} changed", answers.len());
    assert_eq!((lost, changed), (0, 0));
}

/// A whole file as one batch, from the first byte sent to the last solution received.
async fn batch(file: &str) {
    let (service, levels) = (Service::start(), std::fs::read(file).unwrap());
    let mut connection = service.connect().await;
    let began = Instant::now();
    let batch = connection.post("/v1/batches", WAIT, &levels).await.unwrap();
    let seconds = began.elapsed().as_secs_f64();
    let counts = &serde_json::from_str::<Value>(&batch).unwrap()["counts"];
    println!("{} of {} solved in {seconds:.3} s", counts["solved"], counts["total"]);
}

fn path_of(job: &str) -> String {
    format!("/v1/jobs/{}", serde_json::from_str::<Value>(job).unwrap()["id"].as_str().unwrap())
}
