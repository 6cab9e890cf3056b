//! Ctrl-C and closed pipes.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use sokod::Collection;

use crate::{EASY, Folder, Run, endless};

#[test]
fn ctrl_c_keeps_what_is_solved() {
    let folder = Folder::with(&format!("{EASY}\n{}\n{EASY}", endless()));
    let mut child =
        folder.command("in.xsb --json -o out.sok").stdout(Stdio::piped()).spawn().unwrap();
    let mut reader = BufReader::new(child.stdout.take().unwrap());
    let mut stdout = String::new();
    reader.read_line(&mut stdout).unwrap();
    let interrupt = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    reader.read_to_string(&mut stdout).unwrap();

    let run = Run { status: child.wait().unwrap().code(), stdout, stderr: String::new() };
    assert_eq!(run.status, Some(1));
    assert_eq!(run.column("/status"), ["solved", "cancelled", "cancelled"]);
    let entries = Collection::from_text(&folder.read("out.sok"), None).unwrap().entries;
    assert_eq!(entries.iter().map(|entry| entry.saved_games.len()).collect::<Vec<_>>(), [1, 0, 0]);
}

#[test]
fn a_killed_run_has_saved_what_it_solved() {
    let folder = Folder::with(&format!("{EASY}\n{}", endless()));
    let mut child =
        folder.command("in.xsb --time 10m -o out.jsonl").stdout(Stdio::null()).spawn().unwrap();
    while !folder.has("out.jsonl") && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
    assert_eq!(
        folder.run("in.xsb --levels 1 --json -o out.jsonl --resume").column("/kept"),
        [true]
    );
}

fn run_into_closed_pipe(folder: &Folder, args: &str) -> Run {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    folder.command(args).stdout(writer).output().unwrap().into()
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let run = run_into_closed_pipe(&Folder::with(&format!("{EASY}\n{}", endless())), "in.xsb");
    assert_eq!((run.status, &*run.stderr), (Some(1), ""));
}

#[test]
fn a_closed_pipe_does_not_cut_the_output_file_short() {
    let folder = Folder::with(&format!("{EASY}\n").repeat(20));
    assert_eq!(run_into_closed_pipe(&folder, "in.xsb -o out.sok").status, Some(0));
    assert_eq!(folder.read("out.sok").matches("Solution").count(), 20);
}
