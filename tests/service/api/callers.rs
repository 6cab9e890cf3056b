use std::io::Write;

use serde_json::json;

use crate::harness::levels::{NO_PLAYER, ONE_PUSH, collection};
use crate::harness::{Server, eventually};

const KEYS: &str = "api_keys=first-secret, second-secret";

#[test]
fn every_described_route_under_v1_needs_a_key() {
    let server = Server::start(&[KEYS]);
    let description = server.get("/openapi.json").json();
    let paths = description["paths"].as_object().unwrap();
    assert!(paths.len() > 15);
    for (path, item) in paths {
        for method in item.as_object().unwrap().keys().map(|method| method.to_uppercase()) {
            for client in [&*server, &server.with_key("first-secre"), &server.with_key("")] {
                let reply = client.send(&method, &path.replace("{id}", "7"));
                if path.starts_with("/v1/") {
                    reply.problem(401, "unauthorized");
                    assert_eq!(reply.header("www-authenticate"), "Bearer");
                } else {
                    assert_eq!(reply.status, 200);
                }
            }
        }
    }
}

#[test]
fn another_keys_job_or_batch_is_not_found_on_any_route() {
    let server = Server::start(&[KEYS]);
    let (owner, other) = (server.with_key("first-secret"), server.with_key("second-secret"));
    let batch = owner.waiting().post("/v1/batches", ONE_PUSH).location();
    let owned = [owner.waiting().submit(ONE_PUSH), owner.occupy_worker(), batch];
    let description = server.get("/openapi.json").json();
    let mut tried = 0;
    for (route, item) in description["paths"].as_object().unwrap() {
        let Some((folder, rest)) = route.split_once("{id}") else { continue };
        for path in owned.iter().filter(|path| path.starts_with(folder)) {
            for method in item.as_object().unwrap().keys() {
                other
                    .send(&method.to_uppercase(), &format!("{path}{rest}"))
                    .problem(404, "not_found");
                tried += 1;
            }
        }
    }
    assert!(tried >= 19, "{tried}");
    assert_eq!(other.get("/v1/jobs").json()["jobs"], json!([]));
    assert_eq!(
        owned.map(|path| owner.get(&path).json()["status"].take()),
        ["solved", "running", "done"]
    );
    let [mine, theirs] =
        [owner, other].map(|client| client.with("Idempotency-Key", "k").submit(ONE_PUSH));
    assert_ne!(mine, theirs);
}

#[test]
fn each_key_has_its_own_rate() {
    let server = Server::start(&[KEYS, "rate_per_second=1", "rate_burst=3"]);
    let first = server.with_key("first-secret");
    assert_eq!([(); 3].map(|()| first.get("/v1/jobs").status), [200; 3]);
    eventually(|| Some(first.get("/v1/jobs")).filter(|reply| reply.status != 200))
        .problem(429, "rate_limited");
    assert_eq!(server.with_key("second-secret").get("/v1/jobs").status, 200);
    assert_eq!(first.get("/healthz").status, 200);
}

#[test]
fn a_forwarded_address_counts_only_from_a_trusted_proxy() {
    for (proxies, is_believed) in
        [("trusted_proxies=127.0.0.0/8", true), ("trusted_proxies=", false)]
    {
        let server = Server::start(&[proxies, "rate_per_second=1", "rate_burst=1"]);
        let status = |host| {
            server.with("X-Forwarded-For", &format!("192.0.2.{host}")).get("/v1/jobs").status
        };
        assert_eq!((1..20).all(|host| status(host) == 200), is_believed);
    }
}

#[test]
fn one_key_cannot_fill_the_queue() {
    let server = Server::start(&[KEYS, "workers=1", "queue_size=2", "batch_queue_size=4"]);
    let (greedy, other) = (server.with_key("first-secret"), server.with_key("second-secret"));
    greedy.occupy_worker();
    greedy.submit(ONE_PUSH);
    greedy.post("/v1/jobs", ONE_PUSH).problem(429, "over_quota");
    greedy.post("/v1/batches", collection([ONE_PUSH; 3])).problem(429, "over_quota");
    assert_eq!(other.post("/v1/jobs", ONE_PUSH).status, 202);
}

#[test]
fn open_streams_are_limited_for_each_key_and_in_all() {
    let server = Server::start(&[KEYS, "max_streams=3"]);
    let (first, second) = (server.with_key("first-secret"), server.with_key("second-secret"));
    let (mine, theirs) = (first.occupy_worker(), second.occupy_worker());
    let open = [first.events(&mine), first.events(&mine), second.events(&theirs)];
    first.get(&format!("{mine}/events")).problem(429, "over_quota");
    second.get(&format!("{theirs}/events")).problem(503, "busy");
    drop(open);
    eventually(|| server.get("/metrics").text.contains("\nsokod_streams_open 0").then_some(()));
    assert_eq!(first.events(&mine).next().unwrap().name, "progress");
}

#[test]
fn the_largest_holder_loses_its_oldest_results_and_nobody_else_does() {
    for (limit, levels) in [("keep_jobs=50", 20), ("keep_jobs=50", 60), ("keep_mb=1", 600)] {
        let server = Server::start(&[KEYS, limit]);
        let [greedy, other] = ["first-secret", "second-secret"].map(|key| server.with_key(key));
        let kept = [(); 2].map(|()| other.waiting().submit(ONE_PUSH));
        let file = collection(vec![NO_PLAYER; levels]);
        let batches = [(); 4].map(|()| greedy.post("/v1/batches", &file).location());
        let status = |path| greedy.get(&format!("{path}?jobs=false")).status;
        eventually(|| (status(&batches[0]) == 404 && status(&batches[1]) == 404).then_some(()));
        assert_eq!(kept.map(|path| other.get(&path).status), [200; 2], "{limit}");
        assert_eq!(status(&batches[3]), 200);
    }
}

#[test]
fn a_name_owns_the_jobs_of_its_keys_and_is_in_the_log_and_the_metrics() {
    let names = "named_api_keys=ann=old-secret, ann=new=secret==, bo=bo-secret";
    let server = Server::start(&[names, "api_keys=ann=plain"]);
    let path = server.with_key("old-secret").submit(ONE_PUSH);
    let keys = ["new=secret==", "bo-secret", "ann=plain", "plain", "ann"];
    assert_eq!(keys.map(|key| server.with_key(key).get(&path).status), [200, 404, 404, 401, 401]);
    eventually(|| server.logged(|line| line["key"] == "bo" && line["status"] == 404));
    let metrics = server.get("/metrics").text;
    assert!(metrics.contains("\nsokod_key_requests_total{key=\"ann\",status=\"202\"} 1\n"));
    assert!(!(metrics + &server.log()).contains("secret"));
}

#[test]
fn a_small_batch_does_not_wait_behind_another_keys_large_reads() {
    const READS: u64 = 200;
    let server = Server::start(&[KEYS]);
    let file = collection([NO_PLAYER; 300]);
    let large = server.with_key("first-secret").post("/v1/batches", file).location();
    let request =
        format!("GET {large} HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer first-secret\r\n\r\n");
    let mut readers = Vec::from_iter((0..READS).map(|_| server.connect()));
    readers.iter_mut().for_each(|reader| reader.write_all(request.as_bytes()).unwrap());
    let answered =
        || server.metric("sokod_http_requests_total{route=\"/v1/batches/{id}\",status=\"200\"}");
    eventually(answered);
    server.with_key("second-secret").post("/v1/batches", ONE_PUSH).location();
    // In one line with them, it would be answered among the last.
    assert!(answered() < Some(READS - 10));
}
