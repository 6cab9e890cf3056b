use std::process::Command;

use crate::snapshot::assert_snapshot;
use crate::{EASY, Folder, Run, UNPLAYABLE};

#[test]
fn bad_usage_exits_with_2_and_names_the_cause() {
    let folder = Folder::with(EASY);
    for (args, words) in [
        ("missing.xsb", "cannot read missing.xsb"),
        ("in.xsb --levels 2", "the file holds 1"),
        ("in.xsb --levels 0", "from 1"),
        ("in.xsb --levels 3-1", "rising"),
        ("in.xsb --time 0", "time"),
        ("in.xsb --time -1", "seconds"),
        ("in.xsb --time nan", "seconds"),
        ("in.xsb --time 1e30", "seconds"),
        ("in.xsb --time 10parsecs", "250ms"),
        ("in.xsb --memory 2X", "2G"),
        ("in.xsb --nodes 1.5", "whole number"),
        ("in.xsb --resume", "--output"),
        ("in.xsb -o a.csv -o ./a.csv", "twice"),
        ("in.xsb missing.xsb", "cannot read missing.xsb"),
        ("in.xsb --jobs 0", "--jobs"),
        ("in.xsb --algorithm magic", "auto"),
        ("in.xsb --objective beauty", "any"),
        ("in.xsb --legend crate=B", "box_on_goal"),
        ("in.xsb --output no/such/folder.sok", "cannot write"),
        ("in.xsb --output .", "cannot write"),
    ] {
        let run = folder.run(args);
        assert_eq!((run.status, &*run.stdout), (Some(2), ""), "{args}");
        assert!(run.stderr.contains(words), "{args}: {}", run.stderr);
    }
}

#[test]
fn a_file_with_nothing_playable_exits_with_2() {
    for (levels, words) in [("", "empty"), ("Hello", "no board"), (UNPLAYABLE, "row 1, column 3")] {
        let run = Folder::with(levels).run("in.xsb --json");
        assert_eq!(run.status, Some(2));
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
}

#[test]
fn the_help_matches_its_snapshots() {
    for subcommand in [
        None,
        Some("serve"),
        Some("worker"),
        Some("health"),
        Some("backup"),
        Some("solve"),
        Some("verify"),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sokod"));
        // The help shows the values of the variables that it names.
        let run = Run::from(command.env_clear().args(subcommand).arg("--help").output().unwrap());
        assert_eq!(run.status, Some(0));
        let name = subcommand.unwrap_or("sokod");
        assert_snapshot(&format!("cli/snapshots/{name}-help.txt"), &run.stdout);
    }
}
