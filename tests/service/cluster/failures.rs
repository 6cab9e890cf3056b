//! Workers that stop, die or stall, and NATS going down.

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::harness::levels::{ONE_PUSH, collection, endless};
use crate::harness::{Client, Nats, Server, eventually};

const SHORT_LEASE: &[&str] = &["nats_lease_seconds=1"];
/// Longer than any test waits, so that only a job that is handed back can move.
const LONG_LEASE: &[&str] = &["nats_lease_seconds=3600"];

/// Waits until a run other than that of `last` has made progress.
fn next_run(replica: &Client, path: &str, last: &Value) -> Value {
    eventually(|| {
        let job = replica.get(path).json();
        let is_searching = job["status"] == "running" && job["progress"]["phase"] != "queued";
        (is_searching && job["started_at"] != last["started_at"]).then_some(job)
    })
}

#[test]
fn an_optimizing_job_outlives_its_workers_and_keeps_its_best_solution() {
    let nats = Nats::start();
    let replica = nats.replica(SHORT_LEASE);
    let (path, mut run, mut shown) = (replica.optimize(), Value::Null, u64::MAX);
    for signal in [Signal::TERM, Signal::KILL] {
        let mut worker = nats.worker(&[]);
        run = next_run(&replica, &path, &run);
        assert!(run["solution"]["moves"].as_u64().unwrap_or(u64::MAX) <= shown);
        shown = replica.until_solution(&path);
        worker.signal(signal);
        worker.wait();
        let waiting = replica.until_status(&path, "queued");
        assert!(waiting["solution"]["moves"].as_u64().unwrap() <= shown);
    }
    let cancelled = replica.post(&format!("{path}/cancel"), "").json();
    assert_eq!(cancelled["status"], "solved");
    assert!(cancelled["solution"]["moves"].as_u64().unwrap() <= shown);
}

#[test]
fn a_dead_or_stalled_workers_job_waits_again_and_counts_in_the_queue() {
    let nats = Nats::start();
    let replica = nats.replica(SHORT_LEASE);
    for signal in [Signal::KILL, Signal::STOP] {
        let worker = nats.worker(&[]);
        let path = replica.occupy_worker();
        worker.signal(signal);
        replica.until_status(&path, "queued");
        assert_eq!(replica.metric("sokod_queue_depth"), Some(1));
        assert_eq!(replica.post(&format!("{path}/cancel"), "").json()["status"], "cancelled");
        assert_eq!(replica.metric("sokod_queue_depth"), Some(0));
    }
}

#[test]
fn a_dead_workers_job_can_be_cancelled_before_its_lease_ends() {
    let nats = Nats::start();
    let (replica, worker) = (nats.replica(LONG_LEASE), nats.worker(&[]));
    let path = replica.occupy_worker();
    drop(worker);
    let cancel = || replica.post(&format!("{path}/cancel"), "").json();
    eventually(|| (cancel()["status"] == "cancelled").then_some(()));
}

fn until_logged(server: &Server, message: &str) {
    eventually(|| server.logged(|line| line["message"] == message));
}

#[test]
fn sigterm_hands_a_job_back_and_costs_it_no_attempt() {
    let nats = Nats::start();
    let replica = nats.replica(LONG_LEASE);
    let (path, mut run) = (replica.submit(&endless()), Value::Null);
    for _ in 0..5 {
        let mut worker = nats.worker(&[]);
        run = next_run(&replica, &path, &run);
        worker.terminate();
        assert!(worker.wait().success());
        replica.until_status(&path, "queued");
    }
}

#[test]
fn a_job_that_keeps_killing_workers_fails_and_runs_its_last_time_alone() {
    let nats = Nats::start();
    let replica = nats.replica(SHORT_LEASE);
    let (path, mut run) = (replica.submit(&endless()), Value::Null);
    for busy in [1, 1, 1, 2] {
        let worker = nats.worker(&["workers=2"]);
        run = next_run(&replica, &path, &run);
        assert!(worker.get("/metrics").text.contains(&format!("\nsokod_workers_busy {busy}\n")));
    }
    let _worker = nats.worker(&[]);
    assert_eq!(replica.until_status(&path, "failed")["error"]["code"], "too_many_attempts");
}

#[test]
fn a_job_that_is_cancelled_while_its_worker_is_dead_does_not_run_again() {
    let nats = Nats::start();
    let (replica, worker) = (nats.replica(SHORT_LEASE), nats.worker(&[]));
    let path = replica.occupy_worker();
    drop(worker);
    std::thread::scope(|scope| {
        let cancel = scope.spawn(|| replica.post(&format!("{path}/cancel"), ""));
        let stop = json!({"last_by_subj": path.replace("/v1/jobs/", "$KV.sokod_state.stop.")});
        eventually(|| {
            nats.api("STREAM.MSG.GET.KV_sokod_state", stop.clone()).get("message").cloned()
        });
        let _worker = nats.worker(&[]);
        assert!(cancel.join().unwrap().status < 300);
        assert_eq!(replica.until_status(&path, "cancelled")["stats"]["nodes"], 0);
    });
}

#[test]
fn a_late_duplicate_changes_nothing() {
    let nats = Nats::start();
    let (replica, stalled) = (nats.replica(SHORT_LEASE), nats.worker(&[]));
    let path = replica.submit(&endless());
    let first = next_run(&replica, &path, &Value::Null);
    stalled.signal(Signal::STOP);
    let other = nats.worker(&[]);
    eventually(|| {
        let started = replica.get(&path).json()["started_at"].take();
        let busy = other.get("/metrics").text.contains("\nsokod_workers_busy 1\n");
        (busy && started != first["started_at"]).then_some(())
    });
    replica.post(&format!("{path}/cancel"), "");
    let result = replica.until_status(&path, "cancelled");
    stalled.signal(Signal::CONT);
    until_logged(&stalled, "the job has a result already");
    assert_eq!(replica.get(&path).json(), result);
}

#[test]
fn an_outage_refuses_submissions_and_a_result_found_in_it_is_delivered() {
    let mut nats = Nats::start();
    let (replica, worker) = (nats.replica(&[]), nats.worker(&[]));
    let path = replica.post("/v1/jobs?time_ms=3000", endless()).location();
    let run = next_run(&replica, &path, &Value::Null);
    let (waiting, events) = (replica.submit(ONE_PUSH), replica.events(&path));
    nats.kill(0);
    for server in [&replica, &worker] {
        server.until_readiness(503);
        assert_eq!(server.get("/healthz").status, 200);
        eventually(|| server.metric("sokod_nats_disconnects_total").filter(|&count| count > 0));
        assert_eq!(
            ["sokod_nats_connected", "sokod_nats_ready"].map(|name| server.metric(name)),
            [Some(0); 2]
        );
    }
    replica.post("/v1/jobs", ONE_PUSH).problem(503, "store_unavailable");
    assert_eq!(replica.post("/v1/hint?time_ms=50000", ONE_PUSH).json()["verdict"], "solvable");
    until_logged(&worker, "cannot store a result, and will keep trying");
    nats.revive(0);
    let done = events.last().unwrap().data;
    assert_eq!((&done["reason"], &done["started_at"]), (&json!("time"), &run["started_at"]));
    replica.until_readiness(200);
    replica.until_status(&waiting, "solved");
    assert_eq!(replica.metric("sokod_nats_connected"), Some(1));
    assert_eq!(replica.get("/v1/jobs").json()["jobs"].as_array().unwrap().len(), 2);
}

#[test]
fn jobs_whose_tickets_are_lost_still_run() {
    let nats = Nats::start();
    let replica = nats.replica(&[]);
    let batch = replica.post("/v1/batches", collection([ONE_PUSH; 3])).location();
    let single = replica.submit(ONE_PUSH);
    assert_eq!(nats.api("STREAM.PURGE.sokod_queue", json!({}))["purged"], 2);
    let _worker = nats.worker(&[]);
    replica.until_status(&single, "solved");
    assert_eq!(replica.until_status(&batch, "done")["counts"]["solved"], 3);
}

#[test]
fn streams_that_are_deleted_are_made_again() {
    let nats = Nats::start();
    let (replica, _worker) = (nats.replica(&[]), nats.worker(&[]));
    let before = replica.waiting().submit(ONE_PUSH);
    for stream in ["sokod_queue", "KV_sokod_state"] {
        assert_eq!(nats.api(&format!("STREAM.DELETE.{stream}"), Value::Null)["success"], true);
    }
    eventually(|| (replica.get(&before).status == 404).then_some(()));
    replica.until_readiness(200);
    assert_eq!(replica.waiting().post("/v1/jobs", ONE_PUSH).json()["status"], "solved");
}
