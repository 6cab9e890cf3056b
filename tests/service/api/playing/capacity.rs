//! Slots, sharing, pausing and the size of the cache.

use std::io::Write;
use std::net::TcpStream;

use serde_json::json;

use super::{DEPOT, hint, indented, metric, searches};
use crate::harness::levels::{ONE_PUSH, TWO_BOXES, endless};
use crate::harness::{Client, Server, eventually};

pub const RUNNING: &str = "sokod_hint_searches{state=\"running\"}";
const PAUSED: &str = "sokod_hint_searches{state=\"paused\"}";

/// Asks for a hint that will not come, and waits for it until the stream is dropped.
pub fn ask_for_ever(client: &Client) -> TcpStream {
    let (mut stream, level) = (client.connect(), endless());
    let head = "POST /v1/hint?time_ms=60000 HTTP/1.1\r\nHost: sokod\r\nContent-Length";
    write!(stream, "{head}: {}\r\n\r\n{level}", level.len()).unwrap();
    stream
}

pub fn until(client: &Client, name: &str, value: f64) {
    eventually(|| (metric(client, name) == value).then_some(()));
}

#[test]
fn past_capacity_only_what_is_not_cached_is_refused_until_the_callers_leave() {
    let server = Server::start(&["hint_searches=1"]);
    hint(&server, ONE_PUSH, "");
    let callers = [ask_for_ever(&server), ask_for_ever(&server)];
    until(&server, "sokod_hint_searches_total{how=\"shared\"}", 1.0);
    assert_eq!((searches(&server, "started"), metric(&server, RUNNING)), (2.0, 1.0));
    server.post("/v1/hint", TWO_BOXES).problem(503, "busy");
    server.post("/v1/analyze", TWO_BOXES).problem(503, "busy");
    assert_eq!(hint(&server, ONE_PUSH, "")["verdict"], "solvable");
    assert_eq!(server.post("/v1/verify?moves=R", ONE_PUSH).json()["solved"], true);
    drop(callers);
    until(&server, PAUSED, 1.0);
    assert_eq!(hint(&server, TWO_BOXES, "")["verdict"], "solvable");
}

#[test]
fn one_address_cannot_take_every_slot() {
    let server =
        Server::start(&["hint_searches=2", "open_playing=true", "trusted_proxies=127.0.0.1"]);
    let _waiting = ask_for_ever(&server);
    until(&server, RUNNING, 1.0);
    server.post("/v1/hint", TWO_BOXES).problem(429, "over_quota");
    let other = server.with("X-Forwarded-For", "192.0.2.1");
    assert_eq!(hint(&other, TWO_BOXES, "")["verdict"], "solvable");
}

#[test]
fn hints_do_not_wait_for_jobs() {
    let server = Server::start(&["workers=1"]);
    let job = server.occupy_worker();
    assert_eq!(hint(&server, TWO_BOXES, "")["verdict"], "solvable");
    assert_eq!(server.get(&job).json()["status"], "running");
}

#[test]
fn asking_again_continues_one_search_to_its_end() {
    let (server, mut unknowns) = (Server::start(&[]), 0);
    let answer = eventually(|| {
        let answer = server.post_json("/v1/hint", json!({"level": DEPOT, "time_ms": 1})).json();
        unknowns += usize::from(answer["verdict"] == "unknown");
        Some(answer).filter(|answer| answer["verdict"] != "unknown")
    });
    assert_eq!((&answer["verdict"], searches(&server, "started")), (&json!("solvable"), 1.0));
    assert!(searches(&server, "resumed") + 1.0 >= unknowns as f64);
}

#[test]
fn a_walk_continues_the_search_and_only_so_many_stay_paused() {
    let server = Server::start(&["hint_paused=2"]);
    let ask = |indent, moves| {
        let body = json!({"level": indented(&endless(), indent), "moves": moves, "time_ms": 5});
        let answer = server.post_json("/v1/hint", body).json();
        assert_eq!((&answer["verdict"], answer["next"].is_null()), (&json!("unknown"), true));
        (searches(&server, "started"), searches(&server, "resumed"))
    };
    assert_eq!([ask(0, ""), ask(0, "r")], [(1.0, 0.0), (1.0, 1.0)]);
    assert_eq!([ask(1, ""), ask(2, ""), ask(0, "")], [(2.0, 1.0), (3.0, 1.0), (4.0, 1.0)]);
    assert_eq!((metric(&server, RUNNING), metric(&server, PAUSED)), (0.0, 2.0));
}

#[test]
fn the_cache_keeps_to_its_size_and_keeps_what_is_in_use() {
    let server = Server::start(&["hint_cache_mb=1"]);
    let hall =
        |length: usize| format!("{0}\n#@${1}.#\n{0}", "#".repeat(length + 5), " ".repeat(length));
    for length in 150..250 {
        assert_eq!(hint(&server, &hall(length), "")["remaining"]["pushes"], length + 1);
        hint(&server, TWO_BOXES, "");
    }
    assert_eq!(searches(&server, "started"), 101.0);
    assert!((900_000.0..=1_048_576.0).contains(&metric(&server, "sokod_hint_cache_bytes")));
    hint(&server, &hall(150), "");
    assert_eq!(searches(&server, "started"), 102.0);
}

#[test]
fn shutting_down_ends_a_wait() {
    let server = Server::start(&["drain_ms=2000"]);
    std::thread::scope(|scope| {
        let asked = scope.spawn(|| server.post("/v1/hint?time_ms=60000", endless()));
        until(&server, RUNNING, 1.0);
        server.terminate();
        asked.join().unwrap().problem(503, "shutting_down");
    });
}
