//! Replicas and workers of the real binary, with `nats-server`, all on loopback.
//!
//! `cargo bench --bench cluster -- [delay] [cost] [cancel] [death] [scale] [kills] [reads]`

#[path = "../../tests/service/cluster/chaos.rs"]
mod chaos;
#[path = "../../tests/service/harness/mod.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod harness;

use std::time::{Duration, Instant};

use harness::levels::{DEPOT, NO_PLAYER, TWO_BOXES, collection};
use harness::{Client, Launch, Nats, eventually};
use serde_json::{Value, json};

fn main() {
    let parts: [(&str, fn()); 7] = [
        ("delay", delay),
        ("cost", cost),
        ("cancel", cancel),
        ("death", death),
        ("scale", scale),
        ("kills", kills),
        ("reads", reads),
    ];
    let mut words = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    if words.is_empty() {
        words = parts.map(|(name, _)| name.to_owned()).to_vec();
    }
    for word in words {
        let part = parts.iter().find(|(name, _)| *name == word);
        part.unwrap_or_else(|| panic!("{word:?} is not a part of this benchmark")).1();
    }
}

/// The milliseconds that `work` takes.
fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let began = Instant::now();
    let done = work();
    (began.elapsed().as_secs_f64() * 1e3, done)
}

/// The least, the median and the most.
fn spread(times: impl IntoIterator<Item = f64>) -> [f64; 3] {
    let mut times = Vec::from_iter(times);
    times.sort_by(f64::total_cmp);
    [times[0], times[times.len() / 2], times[times.len() - 1]]
}

/// An easy job from the request to its result, one at a time, against a service with no store.
fn delay() {
    let median = |server: &Client| {
        let (client, status) = (server.waiting(), |job: Value| assert_eq!(job["status"], "solved"));
        spread((0..500).map(|_| timed(|| status(client.post("/v1/jobs", TWO_BOXES).json())).0))[1]
    };
    let alone = median(&Launch::serve(&["in_memory=true"]).start());
    for nodes in [1, 3] {
        let nats = Nats::with(nodes, "");
        let (replica, _worker) = (nats.replica(&[]), nats.worker(&[]));
        let added = median(&replica) - alone;
        println!(
            "an easy job: {alone:.2} ms in memory, and {added:.2} ms more on {nodes} NATS nodes"
        );
    }
}

/// What each job of a batch of easy ones costs each process, and NATS's store.
fn cost() {
    const JOBS: usize = 2000;
    let nats = Nats::start();
    let (replica, worker) = (nats.replica(&[]), nats.worker(&["workers=2"]));
    let pids = [replica.pid(), worker.pid(), nats.pid(0)];
    let before = pids.map(cpu_ms);
    let file = collection([TWO_BOXES; JOBS]);
    let (ms, batch) = timed(|| replica.waiting().post("/v1/batches", file).json());
    assert_eq!(batch["counts"]["solved"], JOBS);
    let cpu = [0, 1, 2].map(|at| (cpu_ms(pids[at]) - before[at]) / JOBS as f64);
    let bytes =
        nats.api("STREAM.INFO.KV_sokod_state", json!({}))["state"]["bytes"].as_u64().unwrap();
    println!("{JOBS} easy jobs in a batch: {:.0} a second", JOBS as f64 * 1e3 / ms);
    println!("each: {cpu:.2?} ms of CPU in [replica, worker, NATS], {} bytes", bytes / JOBS as u64);
    let (ms, _) = timed(|| nats.replica(&[]));
    println!("a new replica is ready in {ms:.0} ms");
}

/// From Linux's count of ticks, of which there are a hundred in a second.
fn cpu_ms(pid: rustix::process::Pid) -> f64 {
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", pid.as_raw_nonzero())).unwrap();
    stat.split(' ').skip(13).take(2).map(|ticks| 10.0 * ticks.parse::<f64>().unwrap()).sum()
}

/// From the request to the answer with the cancelled job, which only its worker can write.
fn cancel() {
    let nats = Nats::start();
    let (replica, _worker) = (nats.replica(&[]), nats.worker(&[]));
    let [_, median, most] = spread((0..20).map(|_| {
        let path = replica.occupy_worker();
        std::thread::sleep(Duration::from_millis(100));
        let (ms, job) = timed(|| replica.post(&format!("{path}/cancel"), "").json());
        assert!(job["status"] == "cancelled" && !job["started_at"].is_null());
        ms
    }));
    println!("a cancel, there and back: median {median:.1} ms, at most {most:.1} ms");
}

/// From SIGKILL, just after the job was taken, until another worker runs it.
fn death() {
    let nats = Nats::start();
    let (replica, doomed) = (nats.replica(&[]), nats.worker(&[]));
    replica.occupy_worker();
    let heir = nats.worker(&[]);
    let is_busy = || heir.get("/metrics").text.contains("\nsokod_workers_busy 1\n").then_some(());
    let (ms, ()) = timed(|| {
        drop(doomed);
        eventually(is_busy)
    });
    println!("a dead worker's job runs again after {:.1} s", ms / 1e3);
}

/// Each job is a fixed number of nodes. One that ended on the clock would hide a loss of CPU.
fn scale() {
    const JOBS: usize = 40;
    let nats = Nats::start();
    let (replica, mut workers) = (nats.replica(&[]), vec![nats.worker(&[])]);
    let batch = |nodes: u64, jobs| {
        let path = format!("/v1/batches?algorithm=bfs&nodes={nodes}");
        let (ms, batch) =
            timed(|| replica.waiting().post(&path, collection(vec![DEPOT; jobs])).json());
        let jobs = batch["jobs"].as_array().unwrap();
        assert!(jobs.iter().all(|job| job["reason"] == "nodes"), "{}", jobs[0]);
        (ms, spread(jobs.iter().map(|job| job["stats"]["elapsed_ms"].as_f64().unwrap())))
    };
    // As many nodes as take about 0.3 s on this machine.
    let mut nodes = 1000;
    for _ in 0..3 {
        nodes = (nodes as f64 * 300.0 / batch(nodes, 1).1[1]) as u64;
    }
    let (one, [least, _, most]) = batch(nodes, JOBS);
    workers.push(nats.worker(&[]));
    let (two, [_, median, _]) = batch(nodes, JOBS);
    println!("{JOBS} jobs of {least:.0} to {most:.0} ms: {one:.0} ms on one worker");
    println!("{two:.0} ms on two, {:.2} times as fast, at {median:.0} ms a job", one / two);
}

fn kills() {
    const JOBS: usize = 1000;
    let chaos::Report { lost, changed } = chaos::run(JOBS);
    println!(
        "{JOBS} jobs through kills of 7 workers, a replica and a node: {lost} lost, {changed} changed"
    );
}

/// Another key's batch of one level, during four reads of a batch of 20,000.
fn reads() {
    const KEYS: &[&str] = &["api_keys=reader,other"];
    let measure = |name: &str, server: &Client| {
        let (reader, other) = (server.with_key("reader"), server.with_key("other").waiting());
        let large = reader.post("/v1/batches", collection(vec![NO_PLAYER; 20_000])).location();
        let paths =
            ["", "", "/solutions", "/solutions?format=csv"].map(|rest| format!("{large}{rest}"));
        let mut times = Vec::new();
        let (all_ms, ()) = timed(|| {
            std::thread::scope(|scope| {
                let reads = paths
                    .each_ref()
                    .map(|path| scope.spawn(|| assert_eq!(reader.get(path).status, 200)));
                while !reads.iter().all(|read| read.is_finished()) {
                    std::thread::sleep(Duration::from_millis(20));
                    let (ms, batch) = timed(|| other.post("/v1/batches", TWO_BOXES).json());
                    assert_eq!(batch["counts"]["solved"], 1);
                    times.push(ms);
                }
            })
        });
        let [_, median, most] = spread(times);
        println!(
            "{name}: four reads take {all_ms:.0} ms, and another key's batch {median:.0} ms at the median, at most {most:.0} ms"
        );
    };
    measure("one machine", &Launch::serve(KEYS).start());
    let nats = Nats::start();
    let (replica, _worker) = (nats.replica(KEYS), nats.worker(&[]));
    measure("a cluster", &replica);
}
