use serde_json::{Value, json};
use sokod::{Collection, Solution};

use crate::harness::Server;
use crate::harness::levels::{CORNERED, NO_PLAYER, ONE_PUSH, TWO_BOXES, collection, endless};

fn each<'a>(batch: &'a Value, field: &str) -> Vec<&'a Value> {
    batch["jobs"].as_array().unwrap().iter().map(|job| &job[field]).collect()
}

#[test]
fn one_bad_level_does_not_sink_the_rest() {
    let server = Server::start(&[]);
    let reply = server.waiting().post("/v1/batches", collection([ONE_PUSH, NO_PLAYER, CORNERED]));
    let batch = reply.json();
    assert_eq!((reply.status, &batch["status"]), (200, &json!("done")));
    assert_eq!(each(&batch, "status"), ["solved", "failed", "unsolvable"]);
    assert_eq!((&batch["counts"]["total"], &batch["counts"]["failed"]), (&json!(3), &json!(1)));
    let bad = &batch["jobs"][1];
    assert_eq!((&bad["index"], &bad["title"]), (&json!(2), &json!("Level 2")));
    assert_eq!(bad["error"]["code"], "no_player");
    let job = server.get(&format!("/v1/jobs/{}", batch["jobs"][0]["id"].as_str().unwrap())).json();
    assert_eq!((&job["batch"], &job["solution"]["lurd"]), (&batch["id"], &json!("R")));
    assert_eq!(server.get(&reply.location()).json(), batch);
    assert_eq!(server.post("/v1/batches", NO_PLAYER).json()["status"], "done");
}

#[test]
fn one_stream_tells_of_every_job_of_a_batch_larger_than_the_queue() {
    let server = Server::start(&["queue_size=2"]);
    let path = server.post("/v1/batches", collection([ONE_PUSH; 600])).location();
    for _listener in ["early", "late"] {
        let events = Vec::from_iter(server.events(&path));
        let ended = events.iter().filter(|event| event.name == "job");
        assert!(ended.clone().all(|event| event.data["status"] == "solved"));
        let mut indexes = Vec::from_iter(ended.map(|event| event.data["index"].as_u64().unwrap()));
        indexes.sort();
        assert_eq!(indexes, Vec::from_iter(1..=600));
        let [.., progress, done] = &events[..] else { panic!("too few events") };
        assert_eq!((&*progress.name, &*done.name), ("progress", "done"));
        assert_eq!((&progress.data["solved"], &progress.data), (&json!(600), &done.data["counts"]));
        assert_eq!(each(&done.data, "index"), Vec::from_iter(1..=600));
    }
}

#[test]
fn cancel_keeps_what_is_solved_and_delete_forgets_it() {
    let server = Server::start(&["workers=1"]);
    let path = server.post("/v1/batches", collection([ONE_PUSH, &endless(), ONE_PUSH])).location();
    let mut events = server.events(&path);
    events.find(|event| event.data["running"] == 1 && event.data["solved"] == 1).unwrap();
    let brief = server.get(&format!("{path}?jobs=false")).json();
    assert_eq!((&brief["counts"]["queued"], &brief["jobs"]), (&json!(1), &json!([])));
    let batch = server.post(&format!("{path}/cancel"), "").json();
    assert_eq!(each(&batch, "status"), ["solved", "cancelled", "cancelled"]);
    assert_eq!(events.last().unwrap().data, batch);
    assert_eq!(server.send("DELETE", &path).status, 204);
    server.get(&path).problem(404, "not_found");
    assert_eq!(server.get("/v1/jobs").json()["jobs"], json!([]));
}

#[test]
fn a_deleted_job_leaves_its_batch() {
    let server = Server::start(&[]);
    let reply = server.post("/v1/batches", collection([&endless(), ONE_PUSH]));
    let id = reply.json()["jobs"][0]["id"].as_str().unwrap().to_owned();
    server.get(&format!("/v1/batches/{id}")).problem(404, "not_found");
    server.send("DELETE", &format!("/v1/jobs/{id}"));
    assert_eq!(each(&server.waiting().get(&reply.location()).json(), "index"), [2]);
    server.send("DELETE", &format!("/v1/jobs/{}", reply.json()["jobs"][1]["id"].as_str().unwrap()));
    let empty = server.get(&reply.location()).json();
    assert_eq!((&empty["jobs"], &empty["counts"]["total"]), (&json!([]), &json!(0)));
}

#[test]
fn the_results_come_as_sok_and_csv() {
    let server = Server::start(&[]);
    let file = format!(
        "{TWO_BOXES}\nTitle: =1+1\nAuthor: sokod\n\n{CORNERED}\nTitle: #@$.#\n\n{NO_PLAYER}\n"
    );
    let path = server.waiting().post("/v1/batches", &file).location();
    let sent = Collection::from_text(&file, None).unwrap().entries;
    let sok = server.get(&format!("{path}/solutions")).text;
    let read = Collection::from_text(&sok, None).unwrap().entries;
    let gist = |entry: &sokod::Entry| (entry.title.clone(), entry.author.clone(), entry.rows());
    assert_eq!(Vec::from_iter(read.iter().map(gist)), Vec::from_iter(sent.iter().map(gist)));
    Solution::check(&read[0].level().unwrap(), &read[0].saved_games[0].moves).unwrap();
    let csv = server.get(&format!("{path}/solutions?format=csv"));
    assert!(csv.header("content-type").starts_with("text/csv"));
    let lines = Vec::from_iter(csv.text.lines());
    assert!(lines[1].starts_with("1,'=1+1,sokod,solved,"), "{lines:?}");
    assert!(lines[3].contains(",failed,no_player,"), "{lines:?}");
}

#[test]
fn a_refused_level_stays_refused_in_the_export() {
    let server = Server::start(&[]);
    let (tab, other_game) = ("9#\n#@$.\t#\n9#", format!("{ONE_PUSH}\nGame: Octoban"));
    let levels = collection([tab, &other_game, "600#|#@$.#|5#", ONE_PUSH]);
    let reply = server.waiting().post("/v1/batches", levels);
    let sok = server.get(&format!("{}/solutions", reply.location())).text;
    let again = server.waiting().post("/v1/batches", &sok).json();
    assert_eq!(each(&again, "status"), ["failed", "failed", "failed", "solved"], "{sok}");
    assert_eq!(each(&again, "title"), ["Level 1", "Level 2", "Level 3", "Level 4"]);
    assert_eq!((sok.matches('@').count(), sok.matches("Game: Octoban").count()), (2, 1), "{sok}");
}

#[test]
fn a_batch_or_an_export_of_several_pages_has_each_level_once() {
    let server = Server::start(&[]);
    let path = server.post("/v1/batches", collection([NO_PLAYER; 300])).location();
    let csv = server.get(&format!("{path}/solutions?format=csv")).text;
    let rows = Vec::from_iter(csv.lines().skip(1));
    assert_eq!(rows.len(), 300);
    assert!(
        (1..).zip(rows).all(|(index, row)| row.starts_with(&format!("{index},Level {index},")))
    );
    let sok = server.get(&format!("{path}/solutions")).text;
    assert_eq!(Collection::from_text(&sok, None).unwrap().entries.len(), 300);
    let batch = server.get(&path);
    assert_eq!(batch.header("content-type"), "application/json");
    assert_eq!(each(&batch.json(), "index"), Vec::from_iter(1..=300));
    assert_eq!(batch.json()["counts"]["failed"], 300);
}
