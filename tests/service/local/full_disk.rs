//! A store that has no room left.

use std::io::Read;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::harness::levels::{NO_PLAYER, ONE_PUSH, collection};
use crate::harness::{Launch, Server, eventually};

/// A small tmpfs. It is mounted in a namespace of its own, which needs no privileges.
struct Volume {
    holder: Child,
    folder: TempDir,
}

impl Volume {
    fn new() -> Volume {
        let folder = TempDir::new().unwrap();
        let mut command = Command::new("unshare");
        let script = "mount -t tmpfs -o size=3m none \"$0\" && echo && exec cat";
        command.args(["--map-root-user", "--mount", "sh", "-c", script]).arg(folder.path());
        let mut holder = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mounted = holder.stdout.as_mut().unwrap().read_exact(&mut [0]);
        mounted.expect("this test needs user namespaces, for `unshare --map-root-user --mount`");
        Volume { holder, folder }
    }

    fn launch(&self, settings: &[&str]) -> Launch {
        let data_dir = format!("/proc/{}/root{}", self.holder.id(), self.folder.path().display());
        Launch::serve(settings).args(&["--data-dir", &data_dir])
    }
}

impl Drop for Volume {
    fn drop(&mut self) {
        let _ = self.holder.kill();
        let _ = self.holder.wait();
    }
}

/// Submits ever smaller batches until not even one level fits, and returns those accepted.
fn fill(server: &Server, level: &str) -> Vec<String> {
    let mut batches = Vec::new();
    for levels in [100, 100, 10, 1] {
        let file = format!("{level}\nTitle: {}\n\n", "long ".repeat(50)).repeat(levels);
        loop {
            let reply = server.post("/v1/batches", &file);
            if reply.status == 503 {
                break;
            }
            batches.push(reply.location());
        }
        // The store may find more room, or room for small commits.
        std::thread::sleep(std::time::Duration::from_millis(700));
    }
    batches
}

fn assert_works(server: &Server) {
    let accepted =
        eventually(|| Some(server.post("/v1/jobs", ONE_PUSH)).filter(|reply| reply.status != 503));
    // It may have expired by the time that it is read.
    let job = server.waiting().get(&accepted.location());
    assert!(job.status == 404 || job.json()["status"] == "solved", "{}", job.text);
}

fn assert_deletes(server: &Server, batches: &[String]) {
    for path in batches {
        assert_eq!(server.send("DELETE", path).status, 204);
    }
    assert_works(server);
}

fn assert_expires(server: &Server, batches: &[String]) {
    for path in batches {
        eventually(|| (server.get(&format!("{path}?jobs=false")).status == 404).then_some(()));
    }
    assert_works(server);
}

#[test]
fn a_full_volume_can_delete_before_and_after_a_restart() {
    let volume = Volume::new();
    let launch = volume.launch(&[]);
    let server = launch.start();
    assert_deletes(&server, &fill(&server, ONE_PUSH));
    let batches = fill(&server, NO_PLAYER);
    drop(server);
    assert_deletes(&launch.start(), &batches);
}

#[test]
fn a_volume_that_waiting_jobs_fill_recovers_by_expiry() {
    let volume = Volume::new();
    let server = volume.launch(&["workers=1"]).start();
    let blocker = server.occupy_worker();
    let batches = fill(&server, ONE_PUSH);
    drop(server);
    let server = volume.launch(&["workers=1", "keep_seconds=1"]).start();
    server.post(&format!("{blocker}/cancel"), "");
    assert_expires(&server, &batches);
}

/// redb does not reach this by doubling its file.
const MOST_FILE_BYTES: u64 = 3 << 20;

#[test]
fn a_store_that_may_not_grow_can_be_read_throughout_and_can_delete() {
    let launch = Launch::serve(&[]).under_size_limit(MOST_FILE_BYTES);
    let server = launch.start();
    let batches = std::thread::scope(|scope| {
        let filling = scope.spawn(|| fill(&server, ONE_PUSH));
        while !filling.is_finished() {
            server.get("/v1/jobs?limit=1").json();
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        filling.join().unwrap()
    });
    assert_deletes(&server, &batches);
}

#[test]
fn a_store_that_may_not_double_grows_to_the_limit() {
    let launch = Launch::serve(&[]).under_size_limit(MOST_FILE_BYTES);
    let (server, file) = (launch.start(), collection([NO_PLAYER; 200]));
    eventually(|| {
        server.post("/v1/batches", &file);
        (launch.store_file().metadata().unwrap().len() == MOST_FILE_BYTES).then_some(())
    });
}

#[test]
fn a_store_that_may_not_grow_can_expire_after_a_shutdown() {
    let launch = Launch::serve(&[]).under_size_limit(MOST_FILE_BYTES);
    let mut server = launch.start();
    let batches = fill(&server, NO_PLAYER);
    server.terminate();
    server.wait();
    assert_expires(&launch.settings(&["keep_seconds=1"]).start(), &batches);
}
