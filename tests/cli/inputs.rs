//! Several files, folders and zip archives.

use std::io::{Cursor, Write};

use serde_json::{Value, json};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{EASY, Folder};

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn files_keep_their_order_and_folders_and_archives_have_the_natural_one() {
    let folder = Folder::with(&format!("{EASY}\n{EASY}"));
    let easy = EASY.as_bytes();
    let members = [
        ("screen.10", easy),
        ("screen.2", easy),
        ("README", b"Hello"),
        (".hidden", easy),
        ("b/1", easy),
    ];
    members.iter().for_each(|(name, content)| folder.write(&format!("set/{name}"), content));
    folder.write("set.zip", zip(&members));
    let run = folder.run("set.zip in.xsb set --json");
    let files = [
        "set.zip/b/1",
        "set.zip/screen.2",
        "set.zip/screen.10",
        "in.xsb",
        "in.xsb",
        "set/b/1",
        "set/screen.2",
        "set/screen.10",
    ];
    assert_eq!((run.status, run.column("/file")), (Some(0), files.map(Value::from).into()));
    assert_eq!(run.column("/index"), [1, 1, 1, 1, 2, 1, 1, 1]);
    assert!(run.stderr.contains("skipped set/README") && run.stderr.contains("set.zip/README"));
}

#[test]
fn a_broken_file_among_others_is_reported_and_sinks_nothing() {
    let folder = Folder::with(EASY);
    folder.write("cut.slc", "<SokobanLevels><Level><L>#####</L>");
    let run = folder.run(". --json");
    assert_eq!((run.status, run.column("/index")), (Some(1), vec![Value::Null, json!(1)]));
    assert_eq!(run.column("/error/code")[0], "malformed_file");
}

#[test]
fn a_file_with_only_a_board_in_other_symbols_fails_and_is_not_skipped() {
    let folder = Folder::with(EASY);
    folder.write("odd.txt", "XXXXX\nX&o.X\nXXXXX\n");
    folder.write("odd.zip", zip(&[("1", b"5X|X&o.X|5X")]));
    let run = folder.run(". --json");
    assert_eq!((run.status, &*run.stderr), (Some(1), ""));
    assert_eq!(run.column("/status"), ["solved", "failed", "failed"]);
    assert_eq!(run.column("/error/code")[1..], ["no_board", "no_board"]);
}

#[test]
fn an_archive_cannot_unpack_to_more_than_its_limit() {
    let folder = Folder::with(EASY);
    // Each of these is a file of zeros, one byte larger than a level file may be.
    let one = zip(&[("0", &vec![0; (8 << 20) + 1])]);
    let mut source = zip::ZipArchive::new(Cursor::new(one)).unwrap();
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for number in 0..33 {
        archive.raw_copy_file_rename(source.by_index(0).unwrap(), number.to_string()).unwrap();
    }
    folder.write("large.zip", archive.finish().unwrap().into_inner());
    let run = folder.run("large.zip");
    assert_eq!((run.status, &*run.stdout), (Some(2), ""));
    assert!(run.stderr.contains("unpacks to more than 256 MiB"), "{}", run.stderr);
}

#[test]
fn inputs_without_levels_exit_with_2() {
    let folder = Folder::with(EASY);
    folder.write("notes/README", "Hello");
    folder.write("cut.zip", &zip(&[("a", EASY.as_bytes())])[..40]);
    for (input, words) in [("notes", "no level file"), ("cut.zip", "cannot read cut.zip")] {
        let run = folder.run(input);
        assert_eq!(run.status, Some(2));
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
}

#[cfg(unix)]
#[test]
fn links_make_no_loop_and_names_stay_text() {
    let folder = Folder::with(EASY);
    folder.write("a\u{1b}[2J", EASY);
    std::os::unix::fs::symlink(".", folder.0.path().join("again")).unwrap();
    let run = folder.run(".");
    assert!(
        run.stdout.contains("Solved 2 of 2") && !run.stdout.contains('\u{1b}'),
        "{}",
        run.stdout
    );
}
