use serde_json::Value;

use crate::harness::levels::ONE_PUSH;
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
