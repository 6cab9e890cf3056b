//! Several replicas and workers, and what they keep in NATS.

use serde_json::json;
use sokod::{Level, Solution};

use crate::harness::levels::{NO_PLAYER, ONE_PUSH, collection, endless, indented};
use crate::harness::{Client, Launch, Nats, eventually};

#[test]
fn any_replica_answers_for_what_another_accepted() {
    let nats = Nats::start();
    let (first, second, _worker) = (nats.replica(&[]), nats.replica(&[]), nats.worker(&[]));
    let keyed = first.with("Idempotency-Key", "k").waiting();
    let batch = keyed.post("/v1/batches", collection([ONE_PUSH, NO_PLAYER]));
    let (deleted, running) = (first.waiting().submit(ONE_PUSH), first.occupy_worker());
    assert_eq!(first.send("DELETE", &deleted).status, 204);
    second.get(&deleted).problem(404, "not_found");
    drop(first);

    let late = nats.replica(&[]);
    for replica in [&second, &late] {
        let retry = replica.with("Idempotency-Key", "k");
        assert_eq!(
            retry.post("/v1/batches", collection([ONE_PUSH, NO_PLAYER])).json(),
            batch.json()
        );
        assert_eq!(replica.get("/v1/jobs").json()["jobs"].as_array().unwrap().len(), 3);
    }
    let mut events = second.events(&running);
    assert_eq!(events.next().unwrap().name, "progress");
    let cancelled = late.post(&format!("{running}/cancel"), "").json();
    assert_eq!(events.last().unwrap().data, cancelled);
}

#[test]
fn retries_that_race_on_two_replicas_make_one_job() {
    race_retries(&Nats::start());
}

/// It refuses a write while another to the same key is in flight.
#[test]
fn racing_writes_succeed_on_a_current_clustered_nats() {
    let nats = Nats::of(Nats::CURRENT, 3, "");
    race_retries(&nats);
    let (replica, _worker) = (nats.replica(&[]), nats.worker(&[]));
    for _ in 0..5 {
        let path = replica.post("/v1/batches", collection([ONE_PUSH; 20])).location();
        replica.post(&format!("{path}/cancel"), "").json();
    }
}

fn race_retries(nats: &Nats) {
    let replicas = [(); 2].map(|()| nats.replica(&[]));
    for key in 0..10 {
        let submit =
            |at: usize| replicas[at].with("Idempotency-Key", &key.to_string()).submit(ONE_PUSH);
        let [one, other] = std::thread::scope(|scope| {
            [0, 1].map(|at| scope.spawn(move || submit(at))).map(|retry| retry.join().unwrap())
        });
        assert_eq!(one, other);
    }
    assert_eq!(replicas[0].get("/v1/jobs").json()["jobs"].as_array().unwrap().len(), 10);
}

#[test]
fn a_quota_counts_what_every_replica_accepted() {
    let nats = Nats::start();
    let [first, second] = [(); 2].map(|()| nats.replica(&["queue_size=1"]));
    let waiting = first.submit(ONE_PUSH);
    second.post("/v1/jobs", ONE_PUSH).problem(503, "queue_full");
    first.post(&format!("{waiting}/cancel"), "");
    assert_eq!(second.post("/v1/jobs", ONE_PUSH).status, 202);
}

#[test]
fn keys_take_turns_and_so_do_a_keys_batches() {
    let nats = Nats::start();
    let replica = nats.replica(&["api_keys=one,two"]);
    let (one, two) = (replica.with_key("one"), replica.with_key("two"));
    let file = collection(vec![endless(); 2]);
    let batches = [&one, &one, &two].map(|key| (key, key.post("/v1/batches", &file).location()));
    let _worker = nats.worker(&["workers=3"]);
    let running = |(key, path): &(&Client, String)| {
        key.get(&format!("{path}?jobs=false")).json()["counts"]["running"].as_u64().unwrap()
    };
    let counts = eventually(|| {
        Some(batches.each_ref().map(running)).filter(|counts| counts.iter().sum::<u64>() == 3)
    });
    assert_eq!(counts, [1, 1, 1]);
}

#[test]
fn a_job_that_does_not_fit_goes_to_a_worker_with_the_memory() {
    let nats = Nats::start();
    let settings = &["workers=2", "memory_mb=1000"];
    let (replica, first) = (nats.replica(settings), nats.worker(settings));
    replica.until_status(&replica.post("/v1/jobs?memory_mb=600", endless()).location(), "running");
    let large = replica.with("Prefer", "wait=0.3").post("/v1/jobs?memory_mb=600", ONE_PUSH);
    assert_eq!(large.json()["status"], "queued");
    let second = nats.worker(settings);
    replica.until_status(&large.location(), "solved");
    let solved = "\nsokod_jobs_finished_total{status=\"solved\"} 1\n";
    eventually(|| second.get("/metrics").text.contains(solved).then_some(()));
    assert!(!first.get("/metrics").text.contains(solved));
    first.get("/v1/jobs").problem(404, "not_found");
}

#[test]
fn levels_and_solutions_larger_than_a_message_work_and_are_swept_away() {
    const MESSAGE_BYTES: usize = 2048;
    let nats = Nats::with(1, &format!("max_payload: {MESSAGE_BYTES}"));
    let (replica, _worker) = (nats.replica(&[]), nats.worker(&["workers=2"]));
    // A corridor that winds to and fro, with the box at its far end.
    let (wall, hall) = ("#".repeat(98), " ".repeat(98));
    let bends = format!("#{} #\n#{hall}#\n# {}#\n", &wall[1..], &wall[1..]);
    let middle = [&*bends; 7].join(&format!("#{hall}#\n"));
    let level = format!("#{wall}#\n#@{}#\n{middle}#{}$.#\n#{wall}#", &hall[1..], &hall[2..]);
    let solved = replica.waiting().post("/v1/jobs", &level);
    let solution = &solved.json()["solution"];
    assert!(level.len() > MESSAGE_BYTES && solution.to_string().len() > MESSAGE_BYTES);
    Solution::check(&level.parse::<Level>().unwrap(), solution["lurd"].as_str().unwrap()).unwrap();
    let kept = replica.get(&format!("{}/level", solved.location())).json();
    assert_eq!(kept["rows"], json!(Vec::from_iter(level.lines())));

    let wide = indented(&endless(), 100);
    let running = replica.submit(&wide);
    assert!(
        replica.events(&running).next().unwrap().data["best"].to_string().len() > MESSAGE_BYTES
    );

    for path in [solved.location(), running] {
        assert_eq!(replica.send("DELETE", &path).status, 204);
    }
    let left =
        |stream| nats.api(&format!("STREAM.INFO.{stream}"), json!({}))["state"]["messages"].take();
    // The pulse, a stop and two tombstones.
    eventually(|| (left("KV_sokod_state") == 4 && left("sokod_queue") == 0).then_some(()));
}

#[test]
fn only_one_worker_keeps_room_for_a_job_that_fits_nowhere_yet() {
    let nats = Nats::start();
    let settings =
        &["workers=2", "memory_mb=1000", "default_memory_mb=600", "default_time_ms=600000"];
    let (replica, _workers) = (nats.replica(settings), [(); 2].map(|()| nats.worker(settings)));
    let running = [(); 2].map(|()| replica.occupy_worker());
    let large = replica.submit(ONE_PUSH);
    for _ in 0..3 {
        replica
            .until_status(&replica.post("/v1/jobs?memory_mb=100", ONE_PUSH).location(), "solved");
    }
    assert_eq!(replica.get(&large).json()["status"], "queued");
    replica.send("DELETE", &running[1]);
    replica.until_status(&large, "solved");
}

#[test]
fn streams_that_were_made_with_one_replica_are_raised_to_the_setting() {
    let nats = Nats::with(3, "");
    let worker = Launch::bare().args(&["worker", "--nats", &nats.url()]).start();
    worker.until_readiness(200);
    let replica = nats.replica(&["nats_lease_seconds=9"]);
    for stream in ["KV_sokod_state", "sokod_queue"] {
        let replicas = || {
            nats.api(&format!("STREAM.INFO.{stream}"), json!({}))["config"]["num_replicas"].as_u64()
        };
        assert_eq!(eventually(replicas), 3);
    }
    assert!(replica.log().contains("nats_lease_seconds is not used"));
    let submit = || replica.with("Idempotency-Key", "k").waiting().post("/v1/jobs", ONE_PUSH);
    eventually(|| (submit().status == 200).then_some(()));
}

#[test]
fn a_key_keeps_its_jobs_when_it_is_named_and_then_replaced() {
    let nats = Nats::start();
    let (unnamed, _worker) = (nats.replica(&["api_keys=old"]), nats.worker(&[]));
    let batch = unnamed
        .with_key("old")
        .waiting()
        .post("/v1/batches", format!("Collection: Kept\n\n{ONE_PUSH}"));
    let named = nats.replica(&["named_api_keys=ann=old"]);
    eventually(|| (named.with_key("old").get(&batch.location()).status == 200).then_some(()));
    let replaced = nats.replica(&["named_api_keys=ann=new"]);
    assert_eq!(replaced.with_key("new").get(&batch.location()).text, batch.text);
}
