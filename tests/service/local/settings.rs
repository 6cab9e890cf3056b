use crate::harness::levels::{CORNERED, ONE_PUSH};
use crate::harness::{Launch, Server, eventually};

#[test]
fn flags_win_over_variables_and_those_over_the_file() {
    let launch = Launch::bare()
        .args(&["--config", "own.toml", "--set", "default_time_ms=3"])
        .variable("SOKOD_LISTEN", "127.0.0.1:0")
        .variable("SOKOD_DEFAULT_TIME_MS", "2")
        .variable("SOKOD_MAX_NODES", "2")
        .variable("SOKOD_PORT", "tcp://192.0.2.1:80")
        .variable("SOKOD_SERVICE_HOST", "192.0.2.1");
    let file =
        "\u{feff}default_time_ms = 1\r\nmax_nodes = 1\r\ndefault_memory_mb = 1\r\napi_keys = ['k']";
    std::fs::write(launch.folder().join("own.toml"), file).unwrap();
    let limits = launch.start().with_key("k").post("/v1/jobs", ONE_PUSH).json()["limits"].take();
    assert_eq!([&limits["time_ms"], &limits["nodes"], &limits["memory_mb"]], [3, 2, 1]);
}

#[test]
fn the_default_file_is_a_valid_config() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/config/default.toml");
    assert_eq!(Launch::serve(&[]).args(&["--config", file]).start().get("/readyz").status, 200);
}

#[test]
fn a_bad_or_unknown_setting_stops_the_start_and_is_named() {
    let with_file = |text: &str| {
        let launch = Launch::serve(&[]).args(&["--config", "own.toml"]);
        std::fs::write(launch.folder().join("own.toml"), text).unwrap();
        launch
    };
    for (launch, words) in [
        (Launch::serve(&["workers=0"]), "--set workers"),
        (Launch::serve(&["max_time_ms=5", "default_time_ms=6"]), "default_time_ms"),
        (Launch::serve(&["trusted_proxies=10.0.0.0/40"]), "trusted_proxies"),
        (Launch::serve(&[]).variable("SOKOD_API_KEY", "secret"), "SOKOD_API_KEY is not a setting"),
        (Launch::serve(&[]).variable("SOKOD_API_KEYS", "a secret"), "SOKOD_API_KEYS: key 1"),
        (Launch::serve(&["named_api_keys=secret=="]), "NAME=KEY"),
        (Launch::serve(&["named_api_keys=a/b=secret"]), "needs a name"),
        (Launch::serve(&["named_api_keys=a=secret,b=secret"]), "key 2 is also listed"),
        (Launch::serve(&["api_keys=key", "open_playing_key=secret"]), "open_playing_key"),
        (Launch::serve(&[]).variable("SOKOD_QUEUE_SIZE", "lots"), "SOKOD_QUEUE_SIZE"),
        (Launch::serve(&[]).args(&["--config", "missing.toml"]), "missing.toml"),
        (with_file("wokers = 2"), "wokers in own.toml"),
        (with_file("\napi_keys = [secret]"), "own.toml, line 2"),
    ] {
        let (status, message) = launch.run_to_end();
        assert!(status == 2 && message.contains(words) && !message.contains("secret"), "{message}");
    }
}

#[test]
fn keys_reach_neither_the_log_nor_the_store() {
    let key = "a-key-of-some-length";
    let launch = Launch::serve(&["log_level=trace"]).variable("SOKOD_API_KEYS", key);
    let mut server = launch.start();
    let job = server.with_key(key).waiting().post("/v1/jobs", ONE_PUSH).json();
    server.get(&format!("/v1/jobs/{key}?key={key}"));
    server.terminate();
    server.wait();
    assert_eq!(
        server.logged(|line| line["message"] == "job finished").unwrap()["job_id"],
        job["id"]
    );
    let store = std::fs::read(launch.store_file()).unwrap();
    assert!(!server.log().contains(key) && !String::from_utf8_lossy(&store).contains(key));
}

#[test]
fn the_metrics_follow_the_jobs() {
    let server = Server::start(&["workers=1", "default_memory_mb=512"]);
    for level in [ONE_PUSH, ONE_PUSH, CORNERED] {
        server.waiting().submit(level);
    }
    server.occupy_worker();
    server.submit(ONE_PUSH);
    let metrics =
        eventually(|| Some(server.get("/metrics").text).filter(|text| text.contains("busy 1")));
    for line in [
        "sokod_queue_depth 1",
        "sokod_jobs_accepted_total 5",
        "sokod_jobs_finished_total{status=\"solved\"} 2",
        "sokod_jobs_finished_total{status=\"failed\"} 0",
        "sokod_job_wait_seconds_count 4",
        "sokod_job_solve_seconds_count 3",
        "sokod_memory_reserved_bytes 536870912",
        "sokod_http_requests_total{route=\"/v1/jobs\",status=\"200\"} 3",
    ] {
        assert!(metrics.lines().any(|found| found == line), "{line} is not in {metrics}");
    }
}

#[test]
fn the_health_command_tells_a_live_service_from_a_dead_one() {
    let server = Server::start(&[]);
    let check = Launch::bare().args(&["health"]).variable("SOKOD_LISTEN", server.address());
    assert_eq!(check.run_to_end(), (0, String::new()));
    let not_http = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let check = check.args(&["--listen", &not_http.local_addr().unwrap().to_string()]);
    std::thread::spawn(move || drop(not_http.accept()));
    assert_eq!(check.run_to_end().0, 1);
}

#[test]
fn the_defaults_shrink_with_the_memory() {
    let server = Launch::serve(&["total_memory_mb=256"]).start();
    assert_eq!(server.metric("sokod_memory_budget_bytes"), Some(64 << 20));
    server.post("/v1/levels/parse", vec![b' '; 3 << 20]).problem_naming(
        413,
        "body_too_large",
        "2048",
    );
}

#[test]
fn an_idle_connection_outlasts_the_minute_that_a_proxy_keeps_it() {
    let defaults: toml::Table = include_str!("../../../config/default.toml").parse().unwrap();
    assert!(defaults["client_timeout_seconds"].as_integer() > Some(60));
}

#[test]
fn a_small_job_runs_beside_one_that_waits_for_memory() {
    let server =
        Launch::serve(&["memory_mb=1000", "default_memory_mb=600", "default_time_ms=600000"])
            .start();
    server.occupy_worker();
    let large = server.submit(ONE_PUSH);
    server.until_status(&server.post("/v1/jobs?memory_mb=100", ONE_PUSH).location(), "solved");
    assert_eq!(server.post(&format!("{large}/cancel"), "").json()["status"], "cancelled");
}
