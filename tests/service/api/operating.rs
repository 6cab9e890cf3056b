use serde_json::Value;

use crate::harness::levels::{ONE_PUSH, TWO_BOXES};
use crate::harness::{Server, eventually};
use crate::snapshot::assert_snapshot;

#[test]
fn the_log_ties_a_request_to_its_job() {
    let server = Server::start(&[]);
    let reply = server.with("X-Request-Id", "from-the-proxy").post("/v1/jobs", ONE_PUSH);
    assert_eq!(reply.header("x-request-id"), "from-the-proxy");
    let line = eventually(|| server.logged(|line| line["request_id"] == "from-the-proxy"));
    assert_eq!((&line["job_id"], &line["status"]), (&reply.json()["id"], &202.into()));
    let odd = server.with("X-Request-Id", "a \"b\"").get("/nowhere");
    assert_eq!(odd.header("x-request-id").len(), 16);
}

#[test]
fn every_reference_in_the_description_resolves() {
    fn references<'a>(value: &'a Value, found: &mut Vec<&'a str>) {
        found.extend(value["$ref"].as_str());
        let items = value.as_array().into_iter().flatten();
        items
            .chain(value.as_object().into_iter().flat_map(|map| map.values()))
            .for_each(|child| references(child, found));
    }
    let description = Server::start(&[]).get("/openapi.json").json();
    let mut found = Vec::new();
    references(&description, &mut found);
    assert!(found.contains(&"#/components/schemas/Job"));
    found.retain(|reference| description.pointer(&reference[1..]).is_none());
    assert_eq!(found, [""; 0]);
    let body = "/paths/~1v1~1jobs/post/requestBody/content/application~1json/schema/properties";
    let fields = description.pointer(body).unwrap();
    assert!(["level", "moves", "algorithm", "limits"].iter().all(|&name| fields[name].is_object()));
}

#[test]
fn the_docs_load_nothing_from_another_host() {
    let server = Server::start(&[]);
    let page = server.get("/docs");
    assert!(page.header("content-security-policy").starts_with("default-src 'self'"));
    let files = Vec::from_iter(page.text.split('"').filter(|part| part.starts_with("docs/")));
    assert_eq!(files.len(), 3);
    for file in files {
        assert_eq!(server.get(&format!("/{file}")).status, 200);
    }
}

#[test]
fn the_description_matches_its_snapshot() {
    let mut description = Server::start(&[]).get("/openapi.json").json();
    description.sort_all_objects();
    assert_snapshot("service/snapshots/openapi.json", &format!("{description:#}\n"));
}

#[test]
fn while_draining_only_readiness_fails() {
    let server = Server::start(&["drain_ms=65000"]);
    let running = server.occupy_worker();
    let events = server.events(&running);
    server.terminate();
    server.until_readiness(503);
    server.get("/readyz").problem(503, "shutting_down");
    assert_eq!(server.waiting().post("/v1/jobs", ONE_PUSH).json()["status"], "solved");
    assert_eq!(server.post("/v1/hint?time_ms=50000", TWO_BOXES).json()["verdict"], "solvable");
    server.post(&format!("{running}/cancel"), "");
    assert_eq!(events.last().unwrap().name, "done");
}

#[test]
fn no_cache_may_keep_an_answer_about_jobs() {
    let server = Server::start(&[]);
    let job = server.waiting().post("/v1/jobs", ONE_PUSH);
    let batch = server.waiting().post("/v1/batches", ONE_PUSH).location();
    let under_job = ["", "/solution", "/events", "0"].map(|rest| job.location() + rest);
    for path in
        under_job.into_iter().chain(["/v1/jobs".into(), format!("{batch}/solutions"), batch])
    {
        assert_eq!(server.get(&path).header("cache-control"), "no-store", "{path}");
    }
    assert_eq!(job.header("cache-control"), "no-store");
}

#[test]
fn the_status_in_the_log_is_always_a_number() {
    let server = Server::start(&["workers=1"]);
    server.occupy_worker();
    server.post(&format!("{}/cancel", server.submit(ONE_PUSH)), "");
    let finished = eventually(|| server.logged(|line| line["message"] == "job finished"));
    assert_eq!(finished["job_status"], "cancelled");
    assert_eq!(
        server.logged(|line| line.get("status").is_some_and(|status| !status.is_u64())),
        None
    );
}
