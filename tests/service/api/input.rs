use serde_json::json;

use crate::harness::levels::{NO_PLAYER, ONE_PUSH, TWO_BOXES, collection};
use crate::harness::{Client, Server};

fn form(server: &Client, parts: &[(&str, &str)]) -> (Client, String) {
    let part = |(disposition, value): &(&str, &str)| {
        format!("--edge\r\nContent-Disposition: form-data; {disposition}\r\n\r\n{value}\r\n")
    };
    let body = parts.iter().map(part).collect::<String>() + "--edge--\r\n";
    (server.with("Content-Type", "multipart/form-data; boundary=edge"), body)
}

#[test]
fn an_unplayable_level_is_refused_with_its_cause_and_square() {
    let server = Server::start(&[]);
    server.post("/v1/jobs", NO_PLAYER).problem(422, "no_player");
    server.post("/v1/jobs", "").problem(422, "no_board");
    server.post("/v1/jobs", "#####\n#@ .#\n#####").problem(422, "no_boxes");
    server.post("/v1/jobs", "######\n#@$$.#\n######").problem(422, "unequal_boxes_and_goals");
    for (row, code) in [("#@$.@#", "multiple_players"), ("#@$.!#", "unknown_character")] {
        let problem =
            server.post("/v1/jobs", format!("######\r\n{row}\r\n######")).problem(422, code);
        assert_eq!((&problem["row"], &problem["col"]), (&json!(1), &json!(4)));
    }
    server.post("/v1/jobs", ONE_PUSH.replace('\n', "")).problem(422, "line_breaks_lost");
    server.post("/v1/jobs", "level=%23%23").problem_naming(400, "unreadable_request", "form");
    let unindented = server.post("/v1/jobs", "###\n#.#\n#####  ###\n#@  $    #\n##########");
    unindented.problem_naming(422, "unequal_boxes_and_goals", "leading spaces");
    let blocked = server.post("/v1/jobs?moves=rr", ONE_PUSH).problem(422, "illegal_move");
    assert_eq!(blocked["move"], 2);
}

#[test]
fn an_open_wall_is_closed_with_a_warning() {
    let job = Server::start(&[]).waiting().post("/v1/jobs", "#####\n#@$.#\n# ###").json();
    assert_eq!(job["status"], "solved");
    assert!(job["warnings"][0].as_str().unwrap().contains("open"));
}

#[test]
fn a_bad_option_is_refused_by_name() {
    let server = Server::start(&["max_time_ms=9000", "max_nodes=50", "memory_mb=300"]);
    for (field, value, words) in [
        ("algoritm", json!("fess"), "algoritm"),
        ("algorithm", json!("guess"), "\"guess\""),
        ("objective", json!(3), "objective"),
        ("limits", json!({"time": 5}), "time_ms"),
        ("limits", json!({"nodes": -1}), "limits.nodes"),
        ("limits", json!({"time_ms": 0.5}), "whole number"),
        ("limits", json!({"threads": 0}), "threads"),
        ("level", json!(7), "level"),
        ("index", json!("first"), "index"),
    ] {
        let mut request = json!({"level": ONE_PUSH});
        request[field] = value;
        server.post_json("/v1/jobs", request).problem_naming(422, "bad_option", words);
    }
    let whole =
        server.post_json("/v1/jobs", json!({"level": ONE_PUSH, "limits": {"time_ms": 500.0}}));
    assert_eq!(whole.json()["limits"]["time_ms"], 500);
    server.post_json("/v1/jobs", json!({"levl": ONE_PUSH})).problem_naming(
        422,
        "bad_option",
        "levl",
    );
    for (query, code, words) in [
        ("time=5", "bad_option", "time_ms"),
        ("nodes=many", "bad_option", "nodes"),
        ("nodes=1&nodes=2", "bad_option", "nodes"),
        ("time_ms=9001", "over_ceiling", "9000"),
        ("nodes=51", "over_ceiling", "50"),
        ("memory_mb=301", "over_ceiling", "300"),
        ("threads=3", "over_ceiling", "2"),
    ] {
        server.post(&format!("/v1/jobs?{query}"), ONE_PUSH).problem_naming(422, code, words);
    }
    let limits = server.post("/v1/jobs?threads=2", ONE_PUSH).json()["limits"].take();
    assert_eq!(limits, json!({"time_ms": 9000, "nodes": 50, "memory_mb": 150, "threads": 2}));
}

#[test]
fn no_option_is_passed_over_in_silence() {
    let server = Server::start(&[]);
    let request = json!({"level": ONE_PUSH, "limits": {"nodes": 5}});
    server.post("/v1/jobs", request.to_string()).problem_naming(
        400,
        "unreadable_request",
        "Content-Type",
    );
    server.post_json("/v1/jobs?time_ms=5", request).problem_naming(422, "bad_option", "time_ms");
    let job = server.post_json("/v1/jobs?time_ms=500", json!({"level": ONE_PUSH})).json();
    assert_eq!(job["limits"]["time_ms"], 500);
    let beside_a_file = json!({"levels": [ONE_PUSH], "limits": {"nodes": 5}});
    server.post_json("/v1/batches", beside_a_file).problem_naming(422, "bad_option", "`level`");
    server.post_json("/v1/batches", json!({"levl": ONE_PUSH})).problem(422, "bad_option");
    server.post("/v1/batches?moves=r", ONE_PUSH).problem_naming(422, "bad_option", "moves");
}

#[test]
fn the_frameworks_own_errors_are_problems_too() {
    let server = Server::start(&[]);
    let json = server.with("Content-Type", "application/json; charset=utf-8");
    json.post("/v1/jobs", b"\xff\xfe{\0}\0").problem_naming(400, "unreadable_request", "UTF-8");
    json.post("/v1/jobs", "{\"level\": ").problem(400, "unreadable_request");
    server
        .with("Content-Encoding", "gzip")
        .post("/v1/jobs", ONE_PUSH)
        .problem(400, "unreadable_request");
    for path in ["/v1/job", "/v1/jobs/7", "/v1/jobs/%ff/events", "/docs/%ff"] {
        server.get(path).problem(404, "not_found");
    }
    let wrong = server.send("DELETE", "/v1/jobs");
    wrong.problem(405, "method_not_allowed");
    assert!(wrong.header("allow").contains("POST"));
}

#[test]
fn a_file_of_several_levels_needs_an_index() {
    let server = Server::start(&[]);
    let file = collection([TWO_BOXES, ONE_PUSH]);
    server.post("/v1/jobs", &file).problem(422, "index_required");
    server.post("/v1/jobs?index=3", &file).problem(422, "no_such_level");
    let job = server.waiting().post_json("/v1/jobs", json!({"level": file, "index": 2})).json();
    assert_eq!((&job["title"], &job["solution"]["lurd"]), (&json!("Level 2"), &json!("R")));
}

#[test]
fn other_symbols_need_a_legend() {
    let server = Server::start(&[]);
    let (client, level) = (server.waiting(), "XXXXX\nX&B.X\nXXXXX");
    assert!(client.post("/v1/jobs", level).text.contains("legend"));
    let by_query = client.post("/v1/jobs?legend=wall=X,player=%26,box=B", level);
    let legend = json!({"wall": 1, "player": 4, "box": 3, "goal": 2});
    let grid = json!([[1, 1, 1, 1, 1], [1, 4, 3, 2, 1], [1, 1, 1, 1, 1]]);
    let by_json = client.post_json("/v1/jobs", json!({"level": grid, "legend": legend}));
    for job in [by_query, by_json] {
        assert_eq!(job.json()["solution"]["lurd"], "R");
    }
}

#[test]
fn a_form_carries_a_file_and_options() {
    let server = Server::start(&[]);
    let file = collection([TWO_BOXES, ONE_PUSH]);
    let upload = (r#"name="levels"; filename="a.xsb""#, file.as_str());
    let (client, body) =
        form(&server, &[("name=\"index\"", "2"), upload, ("name=\"nodes\"", "70")]);
    let job = client.waiting().post("/v1/jobs", &body).json();
    assert_eq!((&job["solution"]["lurd"], &job["limits"]["nodes"]), (&json!("R"), &json!(70)));
    client.post("/v1/jobs", &body[..body.len() - 20]).problem(400, "unreadable_request");
    client.post("/v1/batches", form(&server, &[upload, upload]).1).problem_naming(
        422,
        "bad_option",
        "several",
    );
}

#[test]
fn parse_gives_every_board_playable_or_not() {
    let server = Server::start(&[]);
    let text = collection(["5#|#@$.#|5#", NO_PLAYER]);
    let utf16 = Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    let levels = server.post("/v1/levels/parse", utf16).json()["levels"].take();
    let rows = json!(["#####", "#@$.#", "#####"]);
    assert_eq!((&levels[0]["rows"], &levels[0]["error"]), (&rows, &json!(null)));
    assert_eq!((&levels[1]["index"], &levels[1]["title"]), (&json!(2), &json!("Level 2")));
    assert_eq!(levels[1]["error"]["code"], "no_player");
    let (both, keyed) = (json!([rows, rows]), json!({"1": rows, "2": rows}));
    assert_eq!(server.post_json("/v1/jobs?index=2", keyed.clone()).json()["title"], "2");
    for file in [json!({"levels": both}), json!({"level": both}), both, keyed] {
        assert_eq!(server.post_json("/v1/levels/parse", file).json()["levels"][1]["rows"], rows);
    }
}

#[test]
fn input_past_a_limit_gets_413() {
    let server = Server::start(&[]);
    let mut file = format!("{ONE_PUSH}\n").into_bytes();
    file.extend(format!("{:1023}\n", "").repeat(8 << 10).bytes());
    file.truncate(8 << 20);
    assert_eq!(server.post("/v1/levels/parse", &file).status, 200);
    file.push(b'\n');
    server.post("/v1/levels/parse", &file).problem(413, "body_too_large");
    server.post("/v1/jobs", "999999999#|#@$.#|5#").problem(413, "board_too_large");
    server.post("/v1/jobs?moves=99999(99999(lr))", TWO_BOXES).problem(413, "too_many_moves");
    server.post("/v1/batches", "5#|#@$.#|5#\n\n".repeat(20_001)).problem(413, "too_many_levels");
}
