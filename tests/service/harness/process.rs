//! The service's process.

use std::io::{BufRead, BufReader};
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

use super::{Client, Nats, eventually};

/// How to start the binary. Each start of one `Launch` has the same folder, and so the same store.
#[derive(Clone)]
pub struct Launch {
    folder: Arc<TempDir>,
    args: Vec<String>,
    variables: Vec<(String, String)>,
    most_file_bytes: Option<u64>,
}

/// A running service, which is killed when dropped. It is also a client without a key.
pub struct Server {
    child: Child,
    client: Client,
    log: Arc<Mutex<Vec<String>>>,
    _launch: Launch,
    /// What a replica needs to be a whole service.
    cluster: Option<Box<(Server, Nats)>>,
}

/// `BINARY` names another build to test, such as an earlier release.
fn binary() -> PathBuf {
    std::env::var_os("BINARY").map_or(env!("CARGO_BIN_EXE_sokod").into(), PathBuf::from)
}

impl Launch {
    /// `sokod serve` on a free port, with `name=value` settings.
    pub fn serve(settings: &[&str]) -> Launch {
        let launch = Launch::bare().args(&["serve", "--listen", "127.0.0.1:0"]);
        launch.settings(&["workers=2", "drain_ms=0"]).settings(settings)
    }

    pub fn settings(self, settings: &[&str]) -> Launch {
        settings.iter().fold(self, |launch, setting| launch.args(&["--set", setting]))
    }

    pub fn bare() -> Launch {
        Launch {
            folder: Arc::new(TempDir::new().unwrap()),
            args: Vec::new(),
            variables: Vec::new(),
            most_file_bytes: None,
        }
    }

    pub fn args(mut self, args: &[&str]) -> Launch {
        self.args.extend(args.iter().map(|&arg| arg.to_owned()));
        self
    }

    pub fn variable(mut self, name: &str, value: &str) -> Launch {
        self.variables.push((name.to_owned(), value.to_owned()));
        self
    }

    /// As after `ulimit -f`.
    pub fn under_size_limit(self, bytes: u64) -> Launch {
        Launch { most_file_bytes: Some(bytes), ..self }
    }

    /// The process's working directory.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn store_file(&self) -> PathBuf {
        self.folder().join("sokod-data/jobs.redb")
    }

    fn spawn(&self) -> Server {
        let mut command = Command::new(binary());
        if let Some(bytes) = self.most_file_bytes {
            let script = format!("ulimit -f {} && exec \"$0\" \"$@\"", bytes / 512);
            command = Command::new("/bin/sh");
            command.args(["-c", &script]).arg(binary());
        }
        command.args(&self.args).env_clear().envs(self.variables.clone());
        let mut child = command.current_dir(self.folder()).stderr(Stdio::piped()).spawn().unwrap();
        let log = Arc::new(Mutex::new(Vec::new()));
        let (lines, kept) = (BufReader::new(child.stderr.take().unwrap()).lines(), log.clone());
        std::thread::spawn(move || {
            lines.map_while(Result::ok).for_each(|line| kept.lock().unwrap().push(line))
        });
        Server { child, client: Client::new(""), log, _launch: self.clone(), cluster: None }
    }

    pub fn start(&self) -> Server {
        let mut server = self.spawn();
        let listening = eventually(|| {
            assert!(server.child.try_wait().unwrap().is_none(), "it ended: {}", server.log());
            server.logged(|line| line["message"] == "listening")
        });
        server.client = Client::new(listening["url"].as_str().unwrap());
        server
    }

    /// The exit status and the message of a run that ends by itself.
    pub fn run_to_end(&self) -> (i32, String) {
        let mut server = self.spawn();
        (server.wait().code().unwrap(), server.log())
    }
}

impl Server {
    /// The service that the API tests run against: one machine, or with `BACK_END=nats` a cluster.
    pub fn start(settings: &[&str]) -> Server {
        let Some(back_end) = std::env::var_os("BACK_END") else {
            return Launch::serve(settings).start();
        };
        assert_eq!(back_end, "nats");
        let nats = Nats::start();
        let mut replica = nats.replica(settings);
        replica.cluster = Some(Box::new((nats.worker(&[&["workers=2"], settings].concat()), nats)));
        replica
    }

    pub fn pid(&self) -> Pid {
        Pid::from_child(&self.child)
    }

    pub fn terminate(&self) {
        self.signal(Signal::TERM);
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(self.pid(), signal).unwrap();
    }

    #[track_caller]
    pub fn until_readiness(&self, status: u16) {
        eventually(|| (self.get("/readyz").status == status).then_some(()));
    }

    /// Waits for the process to end, and for the last of its log.
    pub fn wait(&mut self) -> ExitStatus {
        let status = eventually(|| self.child.try_wait().unwrap());
        eventually(|| (Arc::strong_count(&self.log) == 1).then_some(status))
    }

    pub fn log(&self) -> String {
        self.log.lock().unwrap().join("\n")
    }

    pub fn logged(&self, wanted: impl Fn(&Value) -> bool) -> Option<Value> {
        let log = self.log.lock().unwrap();
        log.iter().filter_map(|line| serde_json::from_str(line).ok()).find(wanted)
    }
}

impl Deref for Server {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            let log = self.log.lock().unwrap();
            eprintln!("the log ended:\n{}", log[log.len().saturating_sub(10)..].join("\n"));
        }
    }
}
