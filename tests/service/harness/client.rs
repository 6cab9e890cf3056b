//! An HTTP client that makes short work of a test's requests.

use std::io::{BufRead, BufReader};
use std::net::TcpStream;

use serde_json::Value;
use ureq::http::{HeaderMap, Request, Response};
use ureq::{Agent, Body};

use super::{PATIENCE, eventually};

#[derive(Clone)]
pub struct Client {
    agent: Agent,
    url: String,
    headers: Vec<(String, String)>,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    headers: HeaderMap,
    pub text: String,
}

#[derive(Debug)]
pub struct Event {
    pub name: String,
    pub id: String,
    pub data: Value,
}

impl Client {
    pub fn new(url: &str) -> Client {
        let config = Agent::config_builder().http_status_as_error(false).proxy(None);
        let agent = config.timeout_global(Some(PATIENCE)).build().into();
        Client { agent, url: url.to_owned(), headers: Vec::new() }
    }

    /// A client that also sends this header.
    pub fn with(&self, name: &str, value: &str) -> Client {
        let mut client = self.clone();
        client.headers.push((name.to_owned(), value.to_owned()));
        client
    }

    pub fn with_key(&self, key: &str) -> Client {
        self.with("Authorization", &format!("Bearer {key}"))
    }

    pub fn waiting(&self) -> Client {
        self.with("Prefer", "wait=50")
    }

    fn open(&self, method: &str, path: &str, body: &[u8]) -> Result<Response<Body>, ureq::Error> {
        let request = Request::builder().method(method).uri(format!("{}{path}", self.url));
        let request =
            self.headers.iter().fold(request, |request, (name, value)| request.header(name, value));
        match method {
            "POST" => self.agent.run(request.body(body)?),
            _ => self.agent.run(request.body(())?),
        }
    }

    pub fn try_send(&self, method: &str, path: &str, body: &[u8]) -> Result<Reply, ureq::Error> {
        let (parts, mut body) = self.open(method, path, body)?.into_parts();
        let text = body.with_config().limit(u64::MAX).read_to_string()?;
        Ok(Reply { status: parts.status.as_u16(), headers: parts.headers, text })
    }

    pub fn send(&self, method: &str, path: &str) -> Reply {
        self.try_send(method, path, &[]).unwrap()
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path)
    }

    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.try_send("POST", path, body.as_ref()).unwrap()
    }

    pub fn post_json(&self, path: &str, body: Value) -> Reply {
        self.with("Content-Type", "application/json").post(path, body.to_string())
    }

    /// Submits a job, and returns its path.
    pub fn submit(&self, level: &str) -> String {
        self.post("/v1/jobs", level).location()
    }

    /// Submits a job, and returns its path once it runs.
    pub fn occupy_worker(&self) -> String {
        let path = self.submit(&super::levels::endless());
        self.until_status(&path, "running");
        path
    }

    /// Submits a job that goes on improving its solution, and returns its path.
    pub fn optimize(&self) -> String {
        self.post("/v1/jobs?objective=moves&time_ms=600000", super::levels::DEPOT).location()
    }

    /// The moves of the job's best solution, once it has one.
    #[track_caller]
    pub fn until_solution(&self, path: &str) -> u64 {
        eventually(|| self.get(path).json()["solution"]["moves"].as_u64())
    }

    #[track_caller]
    pub fn until_status(&self, path: &str, status: &str) -> Value {
        eventually(|| Some(self.get(path).json()).filter(|job| job["status"] == status))
    }

    /// The events of the job or batch at `path`.
    pub fn events(&self, path: &str) -> impl Iterator<Item = Event> + use<> {
        let response = self.open("GET", &format!("{path}/events"), &[]).unwrap();
        assert_eq!(response.status(), 200);
        assert_eq!(response.headers()["content-type"], "text/event-stream");
        let mut lines =
            BufReader::new(response.into_body().into_reader()).lines().map(Result::unwrap);
        std::iter::from_fn(move || {
            let mut field =
                |name: &str| lines.find_map(|line| line.strip_prefix(name).map(str::to_owned));
            let (name, id) = (field("event: ")?, field("id: ")?);
            Some(Event { name, id, data: serde_json::from_str(&field("data: ")?).unwrap() })
        })
    }

    /// The value of a line of `/metrics`.
    pub fn metric(&self, name: &str) -> Option<u64> {
        let text = self.get("/metrics").text;
        text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok())
    }

    pub fn address(&self) -> &str {
        self.url.trim_start_matches("http://")
    }

    /// A bare connection, for what a well-behaved client never does.
    pub fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(self.address()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }
}

impl Reply {
    #[track_caller]
    pub fn json(&self) -> Value {
        assert!(self.status < 300, "{} {}", self.status, self.text);
        serde_json::from_str(&self.text).unwrap()
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    #[track_caller]
    pub fn location(&self) -> String {
        assert!(self.status < 300, "{} {}", self.status, self.text);
        self.header("location").to_owned()
    }

    /// Checks that this is a well-formed problem of that kind, and returns it.
    #[track_caller]
    pub fn problem(&self, status: u16, code: &str) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        assert_eq!(self.header("content-type"), "application/problem+json");
        assert_eq!(self.header("retry-after").is_empty(), !matches!(status, 429 | 503));
        let problem: Value = serde_json::from_str(&self.text).unwrap();
        assert_eq!(
            (&problem["status"], &problem["code"]),
            (&status.into(), &code.into()),
            "{problem}"
        );
        problem
    }

    /// Like [`Reply::problem`], and its detail must hold `words`.
    #[track_caller]
    pub fn problem_naming(&self, status: u16, code: &str, words: &str) {
        let problem = self.problem(status, code);
        assert!(problem["detail"].as_str().unwrap().contains(words), "{problem}");
    }
}
