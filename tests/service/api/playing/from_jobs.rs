//! Hints from the solutions of finished jobs.

use serde_json::json;

use super::capacity::{RUNNING, ask_for_ever, until};
use super::hall::{PUSHES, hall};
use super::{board_after, hint, indented, next_lurd, searches};
use crate::harness::{Client, Launch, Nats, Server};

const BOXES: usize = 41;
/// Those of the job's solution, which no search would come to.
const JOB_PUSHES: usize = BOXES * PUSHES + 2;

fn level() -> String {
    hall(1, BOXES).0
}

/// Solves the level by a job whose first box goes a square too far, and gives the job's path.
fn prepare(client: &Client) -> String {
    let (level, mut moves) = hall(1, BOXES);
    moves.insert_str(1 + PUSHES, "RurrdLulld");
    moves.truncate(moves.rfind('R').unwrap());
    let reply = client.waiting().post_json("/v1/jobs", json!({"level": level, "moves": moves}));
    assert_eq!(reply.json()["status"], "solved");
    reply.location()
}

/// Whether the hint for the start follows that job. A search gets next to no time.
fn follows_job(client: &Client) -> bool {
    client.post("/v1/hint?time_ms=20", level()).json()["remaining"]["pushes"] == JOB_PUSHES
}

#[track_caller]
fn assert_follows_job(client: &Client) {
    assert_eq!(hint(client, &level(), "")["remaining"]["pushes"], JOB_PUSHES);
}

#[test]
fn a_job_answers_a_whole_game_with_no_search_at_any_margin() {
    let server = Server::start(&[]);
    prepare(&server);
    assert_follows_job(&server);
    let (level, mut moves) = (indented(&level(), 3), String::new());
    for _ in 0..BOXES {
        moves += next_lurd(&hint(&server, &level, &moves));
    }
    assert_eq!(hint(&server, &level, &moves)["verdict"], "solved");
    assert_eq!(searches(&server, "started"), 0.0);
}

#[test]
fn a_job_answers_after_a_restart_until_it_is_deleted() {
    let launch = Launch::serve(&[]);
    let job = prepare(&launch.start());
    let server = launch.start();
    let stray = hint(&server, &level(), "dRRRRRlldRR");
    assert_eq!(stray["verdict"], "solvable");
    assert_follows_job(&server);
    assert_eq!(server.send("DELETE", &job).status, 204);
    drop(server);
    assert!(!follows_job(&launch.start()));
}

#[test]
fn a_job_answers_on_a_replica_that_never_saw_it() {
    let nats = Nats::start();
    let (first, _worker) = (nats.replica(&[]), nats.worker(&[]));
    prepare(&first);
    drop(first);
    assert_follows_job(&nats.replica(&[]));
}

#[test]
fn a_job_answers_only_those_who_may_see_it() {
    let server = Server::start(&["api_keys=mine,other", "open_playing=true"]);
    let mine = server.with_key("mine");
    prepare(&mine);
    assert_follows_job(&mine);
    assert!(!follows_job(&server.with_key("other")));
    assert!(!follows_job(&server));
    assert!(follows_job(&mine));
}

#[test]
fn the_jobs_of_the_open_key_answer_callers_without_one() {
    let server =
        Server::start(&["api_keys=game,other", "open_playing=true", "open_playing_key=game"]);
    prepare(&server.with_key("game"));
    assert_follows_job(&server);
    assert!(!follows_job(&server.with_key("other")));

    let (status, message) =
        Launch::serve(&["api_keys=game", "open_playing_key=secret"]).run_to_end();
    assert!(status == 2 && message.contains("open_playing_key") && !message.contains("secret"));
}

#[test]
fn a_job_answers_a_request_that_was_refused_before_it_and_needs_no_slot() {
    let server = Server::start(&["hint_searches=1"]);
    let _waiting = ask_for_ever(&server);
    until(&server, RUNNING, 1.0);
    server.post("/v1/hint?time_ms=50000", level()).problem(503, "busy");
    prepare(&server);
    let answer = server.post("/v1/hint?time_ms=50000", level()).json();
    assert_eq!(answer["remaining"]["pushes"], JOB_PUSHES);
}

#[test]
fn a_job_answers_the_current_board_alone() {
    let server = Server::start(&[]);
    prepare(&server);
    let board = indented(&board_after(&level(), "dRRR"), 2);
    assert_eq!(hint(&server, &board, "")["remaining"]["pushes"], JOB_PUSHES - 3);
}

#[test]
fn hints_on_a_small_level_stay_optimal_beside_a_wandering_job() {
    let (server, level) = (Server::start(&[]), "########\n#      #\n#@$  . #\n#      #\n########");
    let wandering = json!({"level": level, "moves": "RRurrdLL"});
    assert_eq!(server.waiting().post_json("/v1/jobs", wandering).json()["status"], "solved");
    assert_eq!(hint(&server, level, "")["remaining"]["pushes"], 3);
}
