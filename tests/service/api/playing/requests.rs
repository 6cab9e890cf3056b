//! `/v1/verify`, and what the playing routes refuse.

use serde_json::json;

use super::hint;
use crate::harness::Server;
use crate::harness::levels::{NO_PLAYER, ONE_PUSH, TWO_BOXES};

const HALL: &str = "#######\n#     #\n#@$ . #\n#######";

#[test]
fn verify_counts_what_was_played_and_names_the_first_illegal_move() {
    let server = Server::start(&[]);
    let verify =
        |moves| server.post_json("/v1/verify", json!({"level": HALL, "moves": moves})).json();
    for (text, solved, moves, pushes) in
        [("", false, 0, 0), ("udrr", true, 4, 2), ("2R\nu", true, 3, 2), ("RRR", false, 3, 3)]
    {
        let expected = json!({"legal": true, "solved": solved, "moves": moves, "pushes": pushes, "error": null, "warnings": []});
        assert_eq!(verify(text), expected);
    }
    let detail =
        "move 4 (r) is blocked: from row 2, column 4 the player would push a box into a wall";
    let error = json!({"code": "illegal_move", "move": 4, "row": 2, "col": 4,
        "obstacle": "box_against_wall", "detail": detail});
    let expected = json!({"legal": false, "solved": false, "moves": 3, "pushes": 3, "error": error, "warnings": []});
    assert_eq!(verify("rrrrl"), expected);
    assert_eq!(verify("RRd")["solved"], false, "an illegal move after the end spoils a solution");
}

#[test]
fn a_repeated_request_is_told_from_one_that_differs_in_its_query_or_its_type() {
    let server = Server::start(&["max_hint_ms=50000"]);
    let pushes = |query: &str| {
        server.post(&format!("/v1/hint?{query}"), HALL).json()["remaining"]["pushes"].clone()
    };
    for _ in 0..2 {
        assert_eq!([pushes("time_ms=50000"), pushes("time_ms=50000&moves=R")], [2, 1]);
        server.post("/v1/hint?time_ms=50001", HALL).problem(422, "over_ceiling");
        let as_json = server.with("Content-Type", "application/json");
        as_json.post("/v1/hint?time_ms=50000", HALL).problem(400, "unreadable_request");
    }
}

#[test]
fn bad_requests_name_their_fault() {
    let server = Server::start(&["max_hint_ms=500"]);
    for route in ["/v1/hint", "/v1/analyze", "/v1/verify"] {
        let send = |query: &str| server.post(&format!("{route}?{query}"), ONE_PUSH);
        server.post(route, NO_PLAYER).problem(422, "no_player");
        assert_eq!(send("moves=rx").problem(422, "unreadable_moves")["move"], 2);
        send("time=5").problem_naming(422, "bad_option", "time");
        server.get(route).problem(405, "method_not_allowed");
        if route != "/v1/verify" {
            let problem = send("moves=rr").problem(422, "illegal_move");
            assert_eq!([&problem["move"], &problem["row"], &problem["col"]], [2, 1, 2]);
            send("time_ms=0").problem_naming(422, "bad_option", "time_ms");
            send("time_ms=501").problem_naming(422, "over_ceiling", "500");
        }
    }
}

#[test]
fn a_game_may_hold_a_hundred_thousand_pushes() {
    let server = Server::start(&[]);
    let level = "#######\n#     #\n#@$  .#\n#######";
    assert_eq!(hint(&server, level, "50000(RurrdLulld)")["remaining"]["pushes"], 3);
    let body = json!({"level": level, "moves": "50000(RurrdLulld)R"});
    server.post_json("/v1/hint", body).problem_naming(413, "too_many_moves", "100000");
}

#[test]
fn a_saved_game_counts_up_to_its_mark() {
    let server = Server::start(&[]);
    assert_eq!(hint(&server, TWO_BOXES, "u*LL"), hint(&server, TWO_BOXES, "u"));
}

#[test]
fn the_description_has_the_routes() {
    let description = Server::start(&[]).get("/openapi.json").json();
    for route in ["/v1/hint", "/v1/verify", "/v1/analyze"] {
        let operation = &description["paths"][route]["post"];
        let fields =
            &operation["requestBody"]["content"]["application/json"]["schema"]["properties"];
        assert!(fields["level"].is_object() && fields["moves"].is_object(), "{route}");
        assert!(operation["responses"]["200"]["content"]["application/json"].is_object());
    }
}

#[test]
fn the_description_opens_on_jobs_and_hints() {
    let description = Server::start(&[]).get("/openapi.json").json();
    let tags =
        Vec::from_iter(description["tags"].as_array().unwrap().iter().map(|tag| &tag["name"]));
    assert_eq!(tags[..2], ["Jobs", "Playing"]);
    for item in description["paths"].as_object().unwrap().values() {
        assert!(item.as_object().unwrap().values().all(|call| tags.contains(&&call["tags"][0])));
    }
}
