use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

use crate::harness::Launch;
use crate::harness::levels::{ONE_PUSH, TWO_BOXES};

fn back_up(service: &Launch, file: &std::path::Path) -> (i32, String) {
    let data_dir = service.store_file().parent().unwrap().to_owned();
    let args = ["backup", file.to_str().unwrap(), "--data-dir", data_dir.to_str().unwrap()];
    Launch::bare().args(&args).run_to_end()
}

#[test]
fn a_backup_taken_under_load_restores_every_job_that_was_accepted_before_it() {
    let (launch, restored) = (Launch::serve(&[]), Launch::serve(&[]));
    fs::create_dir(restored.store_file().parent().unwrap()).unwrap();
    let server = launch.start();
    let finished = server.waiting().post("/v1/jobs", TWO_BOXES);
    let (is_done, (sender, paths)) = (AtomicBool::new(false), mpsc::channel());
    let (accepted, (status, message)) = std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Ordering::Relaxed) {
                sender.send(server.submit(ONE_PUSH)).unwrap();
            }
        });
        let taken =
            (Vec::from_iter(paths.iter().take(20)), back_up(&launch, &restored.store_file()));
        is_done.store(true, Ordering::Relaxed);
        taken
    });
    assert_eq!(status, 0, "{message}");
    let server = restored.start();
    assert_eq!(server.get(&finished.location()).text, finished.text);
    for path in accepted {
        server.until_status(&path, "solved");
    }
}

#[test]
fn a_backup_overwrites_nothing_and_leaves_nothing_if_it_fails() {
    let (launch, folder) = (Launch::serve(&[]), tempfile::tempdir().unwrap());
    let file = folder.path().join("backup.redb");
    let assert_refused = |file, words| {
        let (status, message) = back_up(&launch, file);
        assert!(status == 1 && message.contains(words), "{message}");
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    };
    assert_refused(&file, "jobs.redb");
    drop(launch.start());
    let store = launch.store_file();
    assert_refused(&store, "exists already");
    fs::write(&store, "no store").unwrap();
    assert_refused(&file, "damaged");
}
