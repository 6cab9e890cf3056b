use rustix::process::Signal;
use serde_json::json;

use crate::harness::levels::{DEPOT, ONE_PUSH, SMALL_ENDLESS_SEARCH, TWO_BOXES, collection};
use crate::harness::{Launch, eventually};

#[test]
fn after_a_kill_finished_jobs_are_unchanged_and_the_others_run_again() {
    let launch = Launch::serve(&["workers=1"]);
    let server = launch.start();
    let finished = server.with("Idempotency-Key", "k").waiting().post("/v1/jobs", TWO_BOXES);
    let cells = server.get(&format!("{}/cells", finished.location())).text;
    let (running, waiting) = (server.occupy_worker(), server.submit(ONE_PUSH));
    let batch = server.post("/v1/batches", collection([ONE_PUSH; 3])).location();
    drop(server);

    let server = launch.start();
    assert_eq!(server.get(&finished.location()).text, finished.text);
    assert_eq!(server.get(&format!("{}/cells", finished.location())).text, cells);
    assert_eq!(server.with("Idempotency-Key", "k").submit(TWO_BOXES), finished.location());
    server.until_status(&running, "running");
    server.post(&format!("{running}/cancel"), "");
    server.until_status(&waiting, "solved");
    assert_eq!(server.waiting().get(&batch).json()["counts"]["solved"], 3);
}

#[test]
fn no_accepted_job_is_lost_to_kills_under_load() {
    let launch = Launch::serve(&[]);
    let mut accepted = Vec::new();
    for round in 1..=3 {
        let server = launch.start();
        let client = server.clone();
        let (sender, replies) = std::sync::mpsc::channel();
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| {
                    while let Ok(reply) = client.try_send("POST", "/v1/jobs", ONE_PUSH.as_bytes()) {
                        sender.send(reply.location()).unwrap();
                    }
                });
            }
            accepted.extend(replies.iter().take(round * 13));
            drop(server);
        });
        accepted.extend(replies.try_iter());
    }
    let server = launch.start();
    for path in accepted {
        assert_eq!(server.waiting().get(&path).json()["status"], "solved");
    }
}

#[test]
fn a_job_that_keeps_taking_the_process_down_fails_alone() {
    let launch = Launch::serve(&[]);
    let server = launch.start();
    let [killer, neighbour] = [(); 2].map(|()| server.occupy_worker());
    drop(server);
    for _ in 0..3 {
        launch.start().until_status(&killer, "running");
    }
    let server = launch.start();
    assert_eq!(server.until_status(&killer, "failed")["error"]["code"], "too_many_attempts");
    server.until_status(&neighbour, "running");
}

#[test]
fn sigterm_ends_streams_and_keeps_unfinished_jobs() {
    let launch = Launch::serve(&[]);
    let mut server = launch.start();
    let running = server.occupy_worker();
    let mut events = server.events(&running);
    server.terminate();
    assert!(events.all(|event| event.name == "progress"));
    assert!(server.wait().success());
    // Orderly stops never count against a job.
    for _ in 0..5 {
        let mut server = launch.start();
        server.until_status(&running, "running");
        server.terminate();
        assert!(server.wait().success());
    }
}

#[test]
fn in_memory_nothing_is_written() {
    let launch = Launch::serve(&[]).args(&["--in-memory"]);
    assert_eq!(launch.start().waiting().post("/v1/jobs", ONE_PUSH).json()["status"], "solved");
    assert_eq!(launch.start().get("/v1/jobs").json()["jobs"], json!([]));
    assert_eq!(launch.folder().read_dir().unwrap().count(), 0);
}

/// A limit on file size fails writes as a full disk does, and needs no privileges.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_answers_503_and_service_resumes_with_room() {
    use rustix::process::{Resource, Rlimit, prlimit};

    let launch = Launch::serve(&["workers=1"]);
    let server = launch.start();
    let allow = |current| {
        prlimit(Some(server.pid()), Resource::Fsize, Rlimit { current, maximum: None }).unwrap()
    };
    let finished = server.waiting().post("/v1/jobs", ONE_PUSH);
    let running = server.occupy_worker();
    allow(Some(0));
    server.post("/v1/jobs", ONE_PUSH).problem(503, "store_unavailable");
    server.get("/readyz").problem(503, "store_unavailable");
    assert_eq!(server.get(&finished.location()).text, finished.text);
    std::thread::scope(|scope| {
        scope.spawn(|| server.post(&format!("{running}/cancel"), ""));
        eventually(|| server.get("/metrics").text.contains("workers_busy 0").then_some(()));
        assert_eq!(server.get(&running).json()["status"], "running", "a result was seen unstored");
        allow(None);
    });
    eventually(|| (server.get("/readyz").status == 200).then_some(()));
    server.waiting().submit(ONE_PUSH);
    drop(server);
    let jobs = launch.start().get("/v1/jobs").json()["jobs"].take();
    let statuses = Vec::from_iter(jobs.as_array().unwrap().iter().map(|job| &job["status"]));
    assert_eq!(statuses, ["solved", "cancelled", "solved"]);
}

#[test]
fn a_job_that_runs_again_starts_from_the_best_solution_that_it_has_shown() {
    let launch = Launch::serve(&[]);
    let mut server = launch.start();
    let path = server.optimize();
    let first = server.until_solution(&path);
    let mut shown =
        eventually(|| Some(server.until_solution(&path)).filter(|&moves| moves < first));
    for signal in [Signal::TERM, Signal::KILL] {
        server.signal(signal);
        server.wait();
        server = launch.start();
        let job = server.get(&path).json();
        let moves = job["solution"]["moves"].as_u64().unwrap();
        assert!(job["finished_at"].is_null() && moves <= shown, "{moves} after {shown}");
        shown = moves;
    }
    server.until_status(&path, "running");
    server.post(&format!("{path}/cancel"), "");
    assert!(server.until_status(&path, "solved")["solution"]["moves"].as_u64().unwrap() <= shown);
}

#[test]
fn a_key_keeps_its_jobs_when_it_is_named_and_then_replaced() {
    let launch = Launch::serve(&["workers=1"]);
    let start = |keys| launch.clone().settings(&[keys]).start();
    let server = start("api_keys=old");
    let client = server.with_key("old");
    let paths = [client.waiting().post("/v1/batches", ONE_PUSH).location(), client.occupy_worker()];
    drop(server);
    drop(start("named_api_keys=ann=old"));
    let server = start("named_api_keys=ann=new");
    let client = server.with_key("new");
    assert_eq!(client.get(&paths[0]).json()["jobs"][0]["status"], "solved");
    client.until_status(&paths[1], "running");
    assert_eq!(paths.map(|path| client.send("DELETE", &path).status), [204; 2]);
    assert_eq!(client.get("/v1/jobs").json()["jobs"], json!([]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_waiting_job_takes_next_to_no_memory() {
    let server = Launch::serve(&["workers=1"]).start();
    let blocker = server.post(SMALL_ENDLESS_SEARCH, DEPOT).location();
    let file = collection([ONE_PUSH; 250]);
    let resident_after = |batches| {
        (0..batches).for_each(|_| _ = server.post("/v1/batches", &file).location());
        server.metric("process_resident_memory_bytes").unwrap()
    };
    // The first ones fill the store's cache.
    let (before, after) = (resident_after(20), resident_after(20));
    assert_eq!(server.get(&blocker).json()["status"], "running");
    assert!(after.saturating_sub(before) < 5000 * 1000, "from {before} to {after} bytes");
}
