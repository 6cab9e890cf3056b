//! What a web game needs: CORS, no key, and an example that works.

use std::process::Command;

use crate::harness::levels::{NO_PLAYER, ONE_PUSH};
use crate::harness::{Launch, Server, eventually};

const ALLOWED: &str = "access-control-allow-origin";
const GAME: &str = "https://game.example";

#[test]
fn a_configured_origin_may_ask_and_read_refusals() {
    let server = Server::start(&["api_keys=secret", "cors_origins=https://Game.example:443/"]);
    let page = server.with("Origin", GAME);
    for route in ["/v1/hint", "/v1/verify", "/v1/analyze"] {
        let asking = page.with("Access-Control-Request-Method", "POST");
        let preflight = asking.send("OPTIONS", route);
        assert_eq!((preflight.status, preflight.header(ALLOWED)), (200, GAME));
        assert_eq!(preflight.header("access-control-allow-headers"), "authorization,content-type");
        let keyed = page.with_key("secret");
        for (reply, status) in [
            (keyed.post(route, ONE_PUSH), 200),
            (keyed.post(route, NO_PLAYER), 422),
            (page.post(route, ONE_PUSH), 401),
        ] {
            assert_eq!((reply.status, reply.header(ALLOWED)), (status, GAME));
            assert!(reply.header("access-control-expose-headers").contains("retry-after"));
        }
    }
    let stranger = server.with("Origin", "https://other.example").with_key("secret");
    assert_eq!(stranger.post("/v1/hint", ONE_PUSH).header(ALLOWED), "");
    assert_eq!(page.with_key("secret").get("/v1/jobs").header(ALLOWED), "");
}

#[test]
fn no_origin_is_allowed_unless_configured() {
    for (settings, allowed) in [(&[][..], ""), (&["cors_origins=*"], "*")] {
        let server = Server::start(settings);
        assert_eq!(server.with("Origin", GAME).post("/v1/hint", ONE_PUSH).header(ALLOWED), allowed);
    }
    for origin in ["game.example", "https://game.example/play", "https://*.example"] {
        let (status, message) = Launch::serve(&[&format!("cors_origins={origin}")]).run_to_end();
        assert!(status == 2 && message.contains("cors_origins"), "{message}");
    }
}

#[test]
fn a_refused_preflight_logs_the_origin_and_the_setting() {
    let other = "http://localhost:5173";
    for (settings, refused) in [(&[][..], GAME), (&["cors_origins=https://game.example"], other)] {
        let server = Server::start(settings);
        for origin in [GAME, other] {
            let asking =
                server.with("Origin", origin).with("Access-Control-Request-Method", "POST");
            asking.send("OPTIONS", "/v1/hint");
        }
        let names_setting = |text: &str| text.contains("cors_origins");
        let first = eventually(|| {
            server.logged(|line| {
                line["message"].as_str().is_some_and(names_setting) && line["origin"].is_string()
            })
        });
        assert_eq!(first["origin"], refused);
    }
}

#[test]
fn open_playing_needs_no_key_and_is_limited_by_address() {
    let server = Server::start(&[
        "api_keys=secret",
        "open_playing=true",
        "open_rate_per_second=1",
        "open_rate_burst=3",
        "trusted_proxies=127.0.0.1",
    ]);
    let player = server.with("X-Forwarded-For", "192.0.2.1");
    for route in ["/v1/hint", "/v1/verify", "/v1/analyze"] {
        assert_eq!(player.post(route, ONE_PUSH).status, 200);
    }
    let mut replies = (0..100).map(|_| player.post("/v1/hint", ONE_PUSH));
    replies.find(|reply| reply.status != 200).unwrap().problem(429, "rate_limited");
    assert_eq!(server.with("X-Forwarded-For", "192.0.2.2").post("/v1/hint", ONE_PUSH).status, 200);
    assert_eq!(player.with_key("secret").post("/v1/hint", ONE_PUSH).status, 200);
    player.with_key("wrong").post("/v1/hint", ONE_PUSH).problem(401, "unauthorized");
    player.post("/v1/jobs", ONE_PUSH).problem(401, "unauthorized");
}

#[test]
fn the_example_in_the_docs_prints_what_they_say() {
    let block = |language: &str| {
        let page = include_str!("../../../../docs/hints.md");
        page.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
    };
    let server = Server::start(&[]);
    let script = block("js").replace("localhost:8080", server.address());
    let node = Command::new("node").args(["--input-type=module", "--eval", &script]).output();
    let output = node.expect("this test needs Node.js 18 or later");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(String::from_utf8_lossy(&output.stdout), block("text"));
}
