//! The service with a store of its own, and its log in a file.

use std::fs::{self, File};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, Command};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use crate::connection::Connection;

pub struct Service {
    child: Child,
    address: String,
    folder: TempDir,
    settings: &'static [&'static str],
}

impl Service {
    pub const KILL: Signal = Signal::KILL;
    pub const TERM: Signal = Signal::TERM;

    pub fn start() -> Service {
        Service::with(&[])
    }

    /// `settings` are each `name=value`.
    pub fn with(settings: &'static [&'static str]) -> Service {
        // The system's folder for temporary files may be in memory, where a commit costs nothing.
        let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let (child, address) = spawn(folder.path(), settings);
        Service { child, address, folder, settings }
    }

    pub fn stop(&mut self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self.child.wait().unwrap();
    }

    pub fn start_again(&mut self) {
        (self.child, self.address) = spawn(self.folder.path(), self.settings);
    }

    pub async fn connect(&self) -> Connection {
        Connection::open(&self.address).await
    }

    pub fn resident_mb(&self) -> f64 {
        self.status_mb("VmRSS:")
    }

    pub fn peak_mb(&self) -> f64 {
        self.status_mb("VmHWM:")
    }

    fn status_mb(&self, field: &str) -> f64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
        line.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
    }

    pub fn disk_mb(&self) -> f64 {
        let store = fs::metadata(self.folder.path().join("sokod-data/jobs.redb")).unwrap();
        store.blocks() as f64 * 512.0 / 1e6
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn spawn(folder: &Path, settings: &[&str]) -> (Child, String) {
    let log = folder.join("log");
    let binary = std::env::var_os("BINARY").unwrap_or(env!("CARGO_BIN_EXE_sokod").into());
    let mut command = Command::new(binary);
    command.args(["serve", "--listen", "127.0.0.1:0"]).current_dir(folder);
    command.args(settings.iter().flat_map(|setting| ["--set", setting]));
    let mut child = command.stderr(File::create(&log).unwrap()).spawn().unwrap();
    loop {
        let text = fs::read_to_string(&log).unwrap();
        if let Some((address, _)) =
            text.split_once("http://").and_then(|(_, rest)| rest.split_once('"'))
        {
            return (child, address.to_owned());
        }
        assert!(child.try_wait().unwrap().is_none(), "the service ended: {text}");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}
