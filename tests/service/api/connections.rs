use std::io::{Read, Write};
use std::net::TcpStream;

use crate::harness::levels::ONE_PUSH;
use crate::harness::{Server, eventually};

fn send(server: &Server, request: &str) -> TcpStream {
    let mut stream = server.connect();
    stream.write_all(request.as_bytes()).unwrap();
    stream
}

fn until_closed(mut stream: TcpStream) -> String {
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    answer
}

#[test]
fn slow_clients_are_let_go() {
    let server = Server::start(&["client_timeout_seconds=1"]);
    let job = server.occupy_worker();
    let outlasts_the_timeout = server.events(&job);
    let silent = server.connect();
    let slow_head = send(&server, "POST /v1/jobs HTTP/1.1\r\nHost: a");
    let slow_body =
        send(&server, "POST /v1/jobs HTTP/1.1\r\nHost: a\r\nContent-Length: 99\r\n\r\n###");
    assert_eq!((until_closed(silent), until_closed(slow_head)), (String::new(), String::new()));
    assert!(until_closed(slow_body).starts_with("HTTP/1.1 408"));
    server.post(&format!("{job}/cancel"), "");
    assert_eq!(outlasts_the_timeout.last().unwrap().name, "done");
}

#[test]
fn a_client_that_never_reads_gives_up_its_connection() {
    let server = Server::start(&["client_timeout_seconds=1", "max_connections=1"]);
    let _deaf =
        send(&server, &"GET /docs/swagger-ui-bundle.js HTTP/1.1\r\nHost: a\r\n\r\n".repeat(50));
    assert_eq!(server.get("/healthz").status, 200);
}

#[test]
fn a_chunked_body_is_held_to_the_limit() {
    let server = Server::start(&["max_body_kb=1"]);
    let head = "POST /v1/jobs HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n";
    let chunks = format!("200\r\n{}\r\n", "#".repeat(0x200)).repeat(3);
    assert!(until_closed(send(&server, &format!("{head}{chunks}"))).starts_with("HTTP/1.1 413"));
}

#[test]
fn large_uploads_share_a_budget_that_small_ones_are_outside() {
    let server = Server::start(&["max_body_kb=900", "max_uploads_mb=1"]);
    let file = format!("{ONE_PUSH}{}", "\n".repeat(800 << 10));
    let head =
        format!("POST /v1/jobs HTTP/1.1\r\nHost: a\r\nContent-Length: {}\r\n\r\n", file.len() + 1);
    let (stalled, refused) = eventually(|| {
        let stalled = send(&server, &format!("{head}{file}"));
        std::thread::sleep(std::time::Duration::from_millis(100));
        Some((stalled, server.post("/v1/jobs", &file))).filter(|(_, reply)| reply.status != 202)
    });
    refused.problem(503, "busy");
    assert_eq!(server.post("/v1/jobs", ONE_PUSH).status, 202);
    drop(stalled);
    eventually(|| (server.post("/v1/jobs", &file).status == 202).then_some(()));
}

#[test]
fn large_answers_that_go_unread_share_a_budget() {
    let server = Server::start(&["max_answers_mb=1"]);
    let file = "256#|#@$.251-#|253(#254-#|)256#\n\n".repeat(200);
    let head = format!(
        "POST /v1/levels/parse HTTP/1.1\r\nHost: a\r\nContent-Length: {}\r\n\r\n",
        file.len()
    );
    let mut deaf = send(&server, &format!("{head}{file}"));
    let mut status = [0; 12];
    deaf.read_exact(&mut status).unwrap();
    assert_eq!(&status, b"HTTP/1.1 200");
    server.post("/v1/levels/parse", &file).problem(503, "busy");
    assert_eq!(server.post("/v1/levels/parse", ONE_PUSH).status, 200);
    drop(deaf);
    eventually(|| (server.post("/v1/levels/parse", &file).status == 200).then_some(()));
}

#[test]
fn a_request_that_cannot_be_parsed_gets_a_problem() {
    let server = Server::start(&[]);
    let long = "r".repeat(70_000);
    for (request, status, code) in [
        ("GET /v1/jobs?status=a b HTTP/1.1\r\n\r\n".to_owned(), 400, "unreadable_request"),
        (format!("POST /v1/jobs?moves={long} HTTP/1.1\r\n\r\n"), 414, "url_too_long"),
        (format!("GET / HTTP/1.1\r\n{}\r\n", "A: b\r\n".repeat(101)), 431, "headers_too_large"),
    ] {
        let answer = until_closed(send(&server, &request));
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        assert!(head.starts_with(&format!("HTTP/1.1 {status}")) && head.contains("problem+json"));
        assert_eq!(serde_json::from_str::<serde_json::Value>(body).unwrap()["code"], code);
    }
}

#[test]
fn an_answer_sent_before_the_body_is_read_says_that_the_connection_closes() {
    let server = Server::start(&["api_keys=secret", "max_body_kb=1"]);
    let key = "Authorization: Bearer secret\r\n";
    for (path, headers, length, status) in [
        ("/v1/jobs", "", 99, 401),
        ("/v1/jobs", key, 9999, 413),
        ("/v1/nowhere", key, 99, 404),
        ("/healthz", "", 99, 405),
    ] {
        let head =
            format!("POST {path} HTTP/1.1\r\nHost: a\r\n{headers}Content-Length: {length}\r\n\r\n");
        let answer = until_closed(send(&server, &head));
        assert!(answer.starts_with(&format!("HTTP/1.1 {status}")), "{answer}");
        assert!(answer.contains("\r\nconnection: close\r\n"), "{answer}");
    }
    let client = server.with_key("secret");
    for reply in [client.post("/v1/jobs", "no level"), server.get("/v1/jobs")] {
        assert_eq!((reply.status / 100, reply.header("connection")), (4, ""));
    }
}

#[test]
fn unread_answers_to_submissions_count_against_the_budget() {
    let server = Server::start(&["max_answers_mb=1"]);
    let file = format!("####\n# $.\n####\nTitle: {}\n\n", "\u{1f4e6}".repeat(250)).repeat(1000);
    let head =
        format!("POST /v1/batches HTTP/1.1\r\nHost: a\r\nContent-Length: {}\r\n", file.len());
    // The system's buffers take a few of the answers, and the next one stays in the service.
    let retry = format!("{head}Idempotency-Key: k\r\n\r\n{file}");
    let mut unread = server.connect();
    let writer = unread.try_clone().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| (0..50).try_for_each(|_| (&writer).write_all(retry.as_bytes())));
        unread.read_exact(&mut [0; 12]).unwrap();
        let probe = || server.post("/v1/batches", format!("no level{}", " ".repeat(5000)));
        let refused = eventually(|| Some(probe()).filter(|reply| reply.status != 422));
        unread.shutdown(std::net::Shutdown::Both).unwrap();
        refused.problem(503, "busy");
    });
}
