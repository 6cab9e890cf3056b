use crate::harness::Server;
use crate::harness::levels::ONE_PUSH;

const OTHER: (&str, &str) = ("Origin", "https://other.example");
const CROSS: (&str, &str) = ("Sec-Fetch-Site", "cross-site");

fn status(server: &Server, path: &str, headers: &[(&str, &str)]) -> u16 {
    let client =
        headers.iter().fold((**server).clone(), |client, (name, value)| client.with(name, value));
    client.post(path, ONE_PUSH).status
}

#[test]
fn another_sites_page_cannot_write_to_a_service_without_keys() {
    let server = Server::start(&[]);
    let (job, page) = (server.submit(ONE_PUSH), server.with(OTHER.0, OTHER.1));
    page.post("/v1/jobs", ONE_PUSH).problem_naming(403, "cross_site_request", "cors_origins");
    page.send("DELETE", &job).problem(403, "cross_site_request");
    for path in ["/v1/jobs", "/v1/batches", "/v1/hint", &format!("{job}/cancel")] {
        let other_port = [("Origin", "http://127.0.0.1:1"), ("Sec-Fetch-Site", "same-site")];
        for headers in [&[OTHER, CROSS][..], &[CROSS], &[("Origin", "null")], &other_port] {
            assert_eq!(status(&server, path, headers), 403, "{path} {headers:?}");
        }
    }
    assert_eq!(page.get("/v1/jobs").json()["jobs"].as_array().unwrap().len(), 1);
}

#[test]
fn the_own_page_a_listed_origin_a_proxy_and_a_key_may_write() {
    let server = Server::start(&["cors_origins=https://game.example"]);
    let own = format!("http://{}", server.address());
    for headers in [
        &[("Origin", &*own)][..],
        &[OTHER, ("Sec-Fetch-Site", "same-origin")],
        &[("Origin", "https://game.example"), CROSS],
        &[OTHER, CROSS, ("X-Forwarded-For", "192.0.2.1")],
        &[OTHER, ("Forwarded", "for=192.0.2.1")],
    ] {
        assert_eq!(status(&server, "/v1/jobs", headers), 202, "{headers:?}");
    }
    let keyed = Server::start(&["api_keys=secret"]);
    assert_eq!(
        status(&keyed, "/v1/jobs", &[OTHER, CROSS, ("Authorization", "Bearer secret")]),
        202
    );
}
