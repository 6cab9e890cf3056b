use serde_json::{Value, json};
use sokod::{Level, Solution};

use crate::harness::levels::{CORNERED, DEPOT, ONE_PUSH, TWO_BOXES, endless};
use crate::harness::{Server, eventually};

#[test]
fn a_bare_level_is_accepted_and_solved() {
    let server = Server::start(&[]);
    let accepted = server.post("/v1/jobs", ONE_PUSH);
    assert_eq!(accepted.status, 202);
    assert_eq!(
        accepted.location(),
        format!("/v1/jobs/{}", accepted.json()["id"].as_str().unwrap())
    );
    let job = server.waiting().get(&accepted.location()).json();
    assert_eq!((&job["status"], &job["reason"]), (&json!("solved"), &Value::Null));
    let step = json!({"from": {"row": 1, "col": 2}, "to": {"row": 1, "col": 3}, "lurd": "R"});
    assert_eq!(
        (&job["solution"]["lurd"], &job["solution"]["steps"]),
        (&json!("R"), &json!([step]))
    );
    assert!(job["stats"]["elapsed_ms"].as_f64().unwrap() > 0.0);
    assert_eq!(server.get(&accepted.location()).json(), job);
}

#[test]
fn an_unsolvable_job_keeps_the_goals_that_cannot_be_filled() {
    let server = Server::start(&[]);
    let path = server.waiting().submit("8#|#.5-#|#-$-$@-#|#6-#|4#-3#|2#.2-3#|8#");
    let job = server.get(&path).json();
    assert_eq!(job["status"], "unsolvable");
    assert_eq!(job["unfillable_goals"], json!([{"row": 5, "col": 2}]));
    let solved = server.waiting().post("/v1/jobs", "5#|#@$.#|5#").json();
    assert_eq!((&solved["status"], solved.get("unfillable_goals")), (&json!("solved"), None));
}

#[test]
fn prefer_wait_answers_200_only_for_a_job_that_ended() {
    let server = Server::start(&[]);
    let ended = server.waiting().post("/v1/jobs", CORNERED);
    assert_eq!((ended.status, &ended.json()["status"]), (200, &json!("unsolvable")));
    let prefer = server.with("Prefer", "respond-async, wait=0.05");
    assert_eq!(prefer.post("/v1/jobs", endless()).status, 202);
}

#[test]
fn a_job_solves_on_from_the_moves_played() {
    let server = Server::start(&[]);
    let rows = ["######", "#@$ .#", "######"];
    let solved = server.waiting().post_json("/v1/jobs", json!({"level": rows, "moves": "r"}));
    assert_eq!(solved.json()["solution"]["lurd"], "R");
    let level = server.get(&format!("{}/level", solved.location())).json();
    assert_eq!((&level["rows"], &level["moves"]), (&json!(rows), &json!("r")));
    let sok = server.get(&format!("{}/solution?format=sok", solved.location())).text;
    assert!(sok.contains("#@$ .#\n") && sok.ends_with("\nRR\n"), "{sok}");
    let finished = server.waiting().post("/v1/jobs?moves=2r", rows.join("\n")).json();
    assert_eq!(
        (&finished["status"], &finished["solution"]["lurd"]),
        (&json!("solved"), &json!(""))
    );
}

#[test]
fn squares_count_in_the_board_as_sent() {
    let server = Server::start(&[]);
    let solved = server.waiting().post("/v1/jobs", "   #####\n   #@$.#\n   #####");
    assert_eq!(solved.json()["solution"]["steps"][0]["from"], json!({"row": 1, "col": 5}));
}

#[test]
fn the_solution_comes_as_text_that_solves_the_level() {
    let server = Server::start(&[]);
    let path = server.waiting().submit(TWO_BOXES);
    let lurd = server.get(&format!("{path}/solution"));
    assert!(lurd.header("content-type").starts_with("text/plain"));
    Solution::check(&TWO_BOXES.parse::<Level>().unwrap(), &lurd.text).unwrap();
    server.get(&format!("{path}/solution?format=pdf")).problem_naming(422, "bad_option", "sok");
    let unsolvable = server.waiting().submit(CORNERED);
    server.get(&format!("{unsolvable}/solution")).problem_naming(404, "no_solution", "unsolvable");
}

#[test]
fn a_limit_ends_the_job_and_is_named() {
    let server = Server::start(&[]);
    let endless = endless();
    for (query, level, reason) in [
        ("time_ms=30", &*endless, "time"),
        ("nodes=1", DEPOT, "nodes"),
        ("memory_mb=1&algorithm=bfs", DEPOT, "memory"),
    ] {
        let job = server.waiting().post(&format!("/v1/jobs?{query}"), level).json();
        assert_eq!((&job["status"], &job["reason"]), (&json!("limit_reached"), &json!(reason)));
    }
}

#[test]
fn cancel_stops_running_and_waiting_jobs_and_repeats() {
    let server = Server::start(&["workers=1"]);
    let running = server.occupy_worker();
    let waiting = server.submit(ONE_PUSH);
    for path in [waiting, running] {
        let cancelled = server.post(&format!("{path}/cancel"), "").json();
        assert_eq!(cancelled["status"], "cancelled");
        assert_eq!(server.post(&format!("{path}/cancel"), "").json(), cancelled);
    }
    let solved = server.waiting().submit(ONE_PUSH);
    assert_eq!(server.post(&format!("{solved}/cancel"), "").json()["status"], "solved");
}

#[test]
fn delete_frees_the_worker_and_forgets_the_job() {
    let server = Server::start(&["workers=1"]);
    let running = server.occupy_worker();
    let (waiting, next) = (server.submit(&endless()), server.submit(ONE_PUSH));
    for path in [&waiting, &running] {
        assert_eq!(server.send("DELETE", path).status, 204);
    }
    server.until_status(&next, "solved");
    assert_eq!(server.send("DELETE", &next).status, 204);
    for path in [&waiting, &running, &next] {
        server.get(path).problem(404, "not_found");
        server.send("DELETE", path).problem(404, "not_found");
    }
    assert_eq!(server.get("/v1/jobs").json(), json!({"jobs": [], "next": null}));
}

#[test]
fn the_list_is_paged_newest_first_and_filtered() {
    let server = Server::start(&["workers=1"]);
    let mut paths =
        [ONE_PUSH, CORNERED, ONE_PUSH].map(|level| server.waiting().submit(level)).to_vec();
    paths.extend([server.occupy_worker(), server.submit(ONE_PUSH)]);
    let list = |query: &str| {
        let page = server.get(&format!("/v1/jobs?{query}")).json();
        let place =
            |job: &Value| paths.iter().position(|path| path.ends_with(job["id"].as_str().unwrap()));
        let places = Vec::from_iter(page["jobs"].as_array().unwrap().iter().filter_map(place));
        (places, page["next"].as_str().map(str::to_owned))
    };
    let (first, next) = list("limit=3");
    assert_eq!(first, [4, 3, 2]);
    assert_eq!(list(&format!("limit=2&after={}", next.unwrap())), (vec![1, 0], None));
    assert_eq!(list("status=solved").0, [2, 0]);
    assert_eq!(list("status=running").0, [3]);
    assert_eq!(list("status=queued").0, [4]);
    server.get("/v1/jobs?status=done").problem_naming(422, "bad_option", "limit_reached");
    server.get("/v1/jobs?limit=0").problem_naming(422, "bad_option", "limit");
}

#[test]
fn a_retry_under_its_idempotency_key_is_the_same_job() {
    let server = Server::start(&[]);
    let keyed = server.with("Idempotency-Key", "order-1");
    let paths = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(|| keyed.submit(ONE_PUSH))).map(|retry| retry.join().unwrap())
    });
    assert!(paths.iter().all(|path| *path == paths[0]));
    assert_eq!(server.get("/v1/jobs").json()["jobs"].as_array().unwrap().len(), 1);
    for (path, body) in
        [("/v1/jobs", CORNERED), ("/v1/jobs?nodes=9", ONE_PUSH), ("/v1/batches", ONE_PUSH)]
    {
        keyed.post(path, body).problem(422, "idempotency_key_reused");
    }
    server.send("DELETE", &paths[0]);
    assert_ne!(keyed.submit(CORNERED), paths[0]);
}

#[test]
fn finished_jobs_expire_by_age_and_unfinished_ones_do_not() {
    let server = Server::start(&["keep_seconds=1"]);
    let running = server.occupy_worker();
    let paths = [server.submit(ONE_PUSH), server.post("/v1/batches", ONE_PUSH).location()];
    eventually(|| paths.iter().all(|path| server.get(path).status == 404).then_some(()));
    assert_eq!(server.get(&running).json()["status"], "running");
    assert_eq!(server.get("/v1/jobs").json()["jobs"].as_array().unwrap().len(), 1);
}

#[test]
fn the_oldest_finished_jobs_expire_by_count() {
    let server = Server::start(&["keep_jobs=2"]);
    let paths = [(); 4].map(|()| server.waiting().submit(ONE_PUSH));
    let statuses = || paths.each_ref().map(|path| server.get(path).status);
    eventually(|| (statuses() == [404, 404, 200, 200]).then_some(()));
}
