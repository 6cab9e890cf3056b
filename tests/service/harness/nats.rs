//! NATS servers on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};

use rustix::process::Pid;
use serde_json::Value;
use tempfile::TempDir;

use super::{Launch, PATIENCE, Server, eventually};

/// One node or a cluster of them, which are killed when it is dropped.
pub struct Nats {
    ports: Vec<u16>,
    nodes: Vec<Option<Child>>,
    folder: TempDir,
    program: &'static str,
}

impl Nats {
    /// The system's server, which is the default. `NATS=current` makes the other one the default.
    pub const PACKAGED: &str = "nats-server";
    /// The version in `compose.yaml`, from `scripts/install-nats`.
    pub const CURRENT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/nats/bin/nats-server");

    pub fn start() -> Nats {
        Nats::with(1, "")
    }

    /// `config` is added to each node's file.
    pub fn with(nodes: usize, config: &str) -> Nats {
        let is_current = std::env::var_os("NATS").is_some_and(|version| version == "current");
        Nats::of(if is_current { Nats::CURRENT } else { Nats::PACKAGED }, nodes, config)
    }

    pub fn of(program: &'static str, nodes: usize, config: &str) -> Nats {
        let [ports, routes] = [(); 2].map(|()| Vec::from_iter((0..nodes).map(|_| free_port())));
        let urls = Vec::from_iter(routes.iter().map(|port| format!("nats://127.0.0.1:{port}")));
        let folder = TempDir::new().unwrap();
        for (node, (port, route)) in ports.iter().zip(&routes).enumerate() {
            let mut file = format!(
                "server_name: n{node}\nlisten: 127.0.0.1:{port}\njetstream {{ store_dir: n{node} }}\n{config}\n"
            );
            if nodes > 1 {
                file += &format!(
                    "cluster {{ name: test, listen: 127.0.0.1:{route}, routes: {urls:?} }}"
                );
            }
            std::fs::write(folder.path().join(format!("{node}.conf")), file).unwrap();
        }
        let mut nats = Nats { ports, nodes: (0..nodes).map(|_| None).collect(), folder, program };
        (0..nodes).for_each(|node| nats.revive(node));
        nats
    }

    pub fn kill(&mut self, node: usize) {
        if let Some(mut child) = self.nodes[node].take() {
            let _ = child.kill();
            let _ = child.wait();
        }
    }

    /// Starts a node on its port and its store.
    pub fn revive(&mut self, node: usize) {
        let spawn = |program: PathBuf| {
            let mut command = Command::new(program);
            command.args(["-c", &format!("{node}.conf")]).current_dir(&self.folder);
            command.stderr(Stdio::null()).spawn()
        };
        // Debian's is outside a user's PATH.
        let child = spawn(self.program.into())
            .or_else(|_| spawn(Path::new("/usr/sbin").join(self.program)));
        let child = self.nodes[node].insert(child.expect("scripts/install-nats installs it"));
        eventually(|| {
            assert!(child.try_wait().unwrap().is_none(), "nats-server ended");
            TcpStream::connect(("127.0.0.1", self.ports[node])).ok()
        });
    }

    #[allow(dead_code, reason = "the benchmark uses it")]
    pub fn pid(&self, node: usize) -> Pid {
        Pid::from_child(self.nodes[node].as_ref().unwrap())
    }

    pub fn url(&self) -> String {
        Vec::from_iter(self.ports.iter().map(|port| format!("nats://127.0.0.1:{port}"))).join(",")
    }

    /// A replica that is ready.
    pub fn replica(&self, settings: &[&str]) -> Server {
        self.join(Launch::serve(settings))
    }

    /// A worker that is ready. Without settings it has one thread.
    pub fn worker(&self, settings: &[&str]) -> Server {
        self.join(Launch::bare().args(&["worker"]).settings(&["workers=1"]).settings(settings))
    }

    fn join(&self, launch: Launch) -> Server {
        let replicas = format!("nats_replicas={}", self.nodes.len());
        let server = launch.args(&["--nats", &self.url()]).settings(&[&replicas]).start();
        server.until_readiness(200);
        server
    }

    /// A call of JetStream's API, as an operator might make it.
    pub fn api(&self, call: &str, request: Value) -> Value {
        let alive = self.nodes.iter().position(Option::is_some).unwrap();
        let mut stream = TcpStream::connect(("127.0.0.1", self.ports[alive])).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let request = if request.is_null() { String::new() } else { request.to_string() };
        let publish = format!("PUB $JS.API.{call} answer {}\r\n{request}", request.len());
        write!(stream, "CONNECT {{}}\r\nSUB answer 1\r\n{publish}\r\n").unwrap();
        let lines = BufReader::new(stream).lines().map(Result::unwrap);
        let answer = lines.skip_while(|line| !line.starts_with("MSG ")).nth(1).unwrap();
        serde_json::from_str(&answer).unwrap()
    }
}

impl Drop for Nats {
    fn drop(&mut self) {
        (0..self.nodes.len()).for_each(|node| self.kill(node));
    }
}

/// Below the ports that the system hands out, so that none is taken while its node is down.
fn free_port() -> u16 {
    static TRIED: AtomicU32 = AtomicU32::new(0);
    let next = || {
        12_000 + (std::process::id() % 100 * 200 + TRIED.fetch_add(1, Ordering::Relaxed)) % 20_000
    };
    std::iter::repeat_with(|| next() as u16)
        .find(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok())
        .unwrap()
}
