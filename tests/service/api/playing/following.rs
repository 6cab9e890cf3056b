//! Following hints, whatever the cache holds.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::{DEPOT, board_after, hint, indented, metric, next_lurd, searches};
use crate::harness::Server;
use crate::harness::levels::TWO_BOXES;

/// Plays on from `moves` until `ask` says that it is solved, and checks that no board comes twice.
fn follow(level: &str, mut moves: String, mut ask: impl FnMut(&str) -> Value) -> String {
    let mut boards = HashSet::new();
    loop {
        assert!(boards.insert(board_after(level, &moves)), "a loop: {moves}");
        match ask(&moves) {
            answer if answer["verdict"] == "solved" => return moves,
            answer => moves += next_lurd(&answer),
        }
    }
}

#[test]
fn one_search_serves_a_whole_game_and_remaining_counts_it() {
    let server = Server::start(&[]);
    let first = hint(&server, DEPOT, "");
    let moves = follow(DEPOT, String::new(), |moves| {
        let answer = hint(&server, DEPOT, moves);
        assert_eq!(answer, hint(&server, &board_after(DEPOT, moves), ""), "the board alone");
        let left = answer["remaining"]["moves"].as_u64().unwrap_or(0);
        assert_eq!(first["remaining"]["moves"], left + moves.len() as u64);
        answer
    });
    let played = server.post_json("/v1/verify", json!({"level": DEPOT, "moves": moves})).json();
    assert_eq!(
        (&played["solved"], &played["pushes"]),
        (&json!(true), &first["remaining"]["pushes"])
    );
    assert_eq!(searches(&server, "started"), 1.0);
    assert_eq!(metric(&server, "sokod_hint_cache_total{result=\"miss\"}"), 1.0);
    assert!(metric(&server, "sokod_hint_cache_total{result=\"hit\"}") > 20.0);
}

#[test]
fn a_restart_before_any_hint_changes_none_of_them() {
    let (warm, mut asked) = (Server::start(&[]), 0);
    follow(DEPOT, String::new(), |moves| {
        let answer = hint(&warm, DEPOT, moves);
        asked += 1;
        if asked % 4 == 0 {
            assert_eq!(hint(&Server::start(&[]), DEPOT, moves), answer);
        }
        answer
    });
}

#[test]
fn the_board_alone_takes_the_fewest_pushes_with_nothing_ever_cached() {
    let (server, mut indent) = (Server::start(&[]), 0);
    let level = "########\n#  #   #\n# $ $$ #\n#.#. @.#\n#      #\n########";
    let moves = follow(level, String::new(), |moves| {
        indent += 1;
        hint(&server, &indented(&board_after(level, moves), indent), "")
    });
    let best = server.waiting().post("/v1/jobs?objective=pushes", level).json();
    assert_eq!(best["solution"]["optimal"], true);
    assert_eq!(best["solution"]["pushes"], moves.matches(char::is_uppercase).count());
    assert_eq!(searches(&server, "started"), indent as f64 - 1.0);
}

#[test]
fn once_a_game_has_gone_in_a_circle_servers_agree_whatever_they_have_cached() {
    let level = "#########\n#       #\n#.$ . $.#\n#   $   #\n#   @   #\n#########";
    // Each server knows a solution in which another of the side boxes comes last.
    let servers = ["UluL", "UruR"].map(|first| {
        let server = Server::start(&[]);
        hint(&server, &board_after(level, first), "");
        server
    });
    let ask = |moves: &str| [0, 1].map(|server| hint(&servers[server], level, moves));
    let [left, right] = [0, 1].map(|server| hint(&servers[server], &board_after(level, "U"), ""));
    assert_ne!(left["next"], right["next"]);
    // The middle box goes up, down and up again.
    follow(level, "UluurDlddrU".into(), |moves| {
        let [left, right] = ask(moves);
        assert_eq!(left, right);
        left
    });
}

#[test]
fn a_hint_ends_on_a_push_that_is_made_for_the_second_time() {
    let (server, level) = (Server::start(&[]), "########\n#      #\n#@$   .#\n########");
    assert_eq!(next_lurd(&hint(&server, level, "")), "RRRR");
    let answer = hint(&server, level, "RurrdL");
    assert_eq!((next_lurd(&answer), &answer["remaining"]["pushes"]), ("ulldR", &json!(4)));
    assert_eq!(next_lurd(&hint(&server, level, "RurrdLulldR")), "RRR");
}

#[test]
fn a_player_who_strays_is_led_on_at_little_cost() {
    let server = Server::start(&[]);
    let pushes = |moves| hint(&server, DEPOT, moves)["remaining"]["pushes"].as_u64().unwrap();
    let planned = pushes("");
    assert!(pushes("rrrrU") <= planned + 1);
    follow(DEPOT, "rrrrU".into(), |moves| hint(&server, DEPOT, moves));
    assert_eq!(searches(&server, "started"), 2.0);
}

#[test]
fn the_walk_starts_where_the_player_stands() {
    let server = Server::start(&[]);
    let level = "#######\n#     #\n#@$  .#\n#######";
    assert_eq!(next_lurd(&hint(&server, level, "")), "RRR");
    let answer = hint(&server, level, "Rurr");
    let next = json!({"from": {"row": 2, "col": 3}, "to": {"row": 2, "col": 5}, "lurd": "lldRR"});
    assert_eq!((&answer["next"], &answer["remaining"]), (&next, &json!({"moves": 5, "pushes": 2})));
    let moves = follow(TWO_BOXES, String::new(), |moves| hint(&server, TWO_BOXES, moves));
    assert_eq!(hint(&server, &board_after(TWO_BOXES, &moves), "")["verdict"], "solved");
}

#[test]
fn whole_adds_the_solution_from_where_the_player_stands() {
    let server = Server::start(&[]);
    for moves in ["", "rr", "rrrrU"] {
        let body = json!({"level": DEPOT, "moves": moves, "whole": true, "time_ms": 50_000});
        let answer = server.post_json("/v1/hint", body).json();
        let lurd = answer["remaining"]["lurd"].as_str().unwrap();
        assert!(lurd.starts_with(next_lurd(&answer)));
        let played = server.post(&format!("/v1/verify?moves={lurd}"), board_after(DEPOT, moves));
        let played = played.json();
        assert_eq!(played["solved"], true);
        let counts = json!({"moves": played["moves"], "pushes": played["pushes"]});
        assert_eq!(hint(&server, DEPOT, moves)["remaining"], counts);
    }
}
