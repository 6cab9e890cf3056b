//! A second run with the same `--output`.

use crate::{EASY, Folder};

/// One node is too few for it.
const HARDER: &str = "7#|#5-#|#@$$..#|#5-#|#5-#|7#\n";
const OUTPUTS: [&str; 4] = ["out.sok", "out.csv", "out.json", "out.jsonl"];

fn two_levels() -> Folder {
    Folder::with(&format!("; Easy\n{EASY}\n; Harder\n{HARDER}"))
}

#[test]
fn only_the_rest_is_run() {
    for output in OUTPUTS {
        let folder = two_levels();
        let run = |flags: &str| folder.run(&format!("in.xsb --json --resume -o {output} {flags}"));
        assert_eq!(run("--nodes 1 --levels 2").column("/status"), ["limit_reached"]);
        assert_eq!(run("--levels 1").column("/kept"), [false]);
        assert_eq!(run("-j 2").column("/kept"), [true, false], "{output}");
        let last = run("--nodes 1");
        assert_eq!((last.status, &*last.stderr), (Some(0), ""), "{output}");
        assert_eq!(last.column("/kept"), [true, true]);
    }
}

#[test]
fn levels_that_are_not_chosen_stay_in_the_file_and_in_order() {
    for output in OUTPUTS {
        let folder = two_levels();
        folder.run(&format!("in.xsb --levels 2 -o {output}"));
        folder.run(&format!("in.xsb --levels 1 -o {output} --resume"));
        let text = folder.read(output);
        assert!(text.find("Easy").unwrap() < text.find("Harder").unwrap(), "{text}");
        let run = folder.run(&format!("in.xsb --json -o {output} --resume"));
        assert_eq!(run.column("/kept"), [true, true], "{output}");
    }
}

#[test]
fn a_board_in_other_symbols_is_not_added_again() {
    let others = "XXXXX\nX&o.X\nXXXXX\n\n5X|X&o.X|5X\n\n    XXXX\n  XXX  X\n  X&o .X\n  XXXXXX\n";
    let folder = Folder::with(&format!("{EASY}\n{others}"));
    folder.run("in.xsb -o out.sok");
    let first = folder.read("out.sok");
    folder.run("in.xsb -o out.sok --resume");
    assert_eq!(folder.read("out.sok"), first);
}

#[test]
fn a_broken_board_is_not_added_again() {
    let folder =
        Folder::with(r###"[["5#", "#@$.#", "5#", "", "##@##"], "600#|#@$.#|5#", "5#|#@$.#|5#"]"###);
    folder.run("in.xsb -o out.sok");
    let first = folder.read("out.sok");
    assert_eq!(first.matches("#@$.#").count(), 2);
    folder.run("in.xsb -o out.sok --resume");
    assert_eq!(folder.read("out.sok"), first);
}

#[test]
fn an_ambiguous_board_stays_refused_and_is_not_added_again() {
    let (tab, twin) = ("#########\n#@$.\t#\n#########", "9#|#@$.4-#|9#");
    let spaced = "# # # # #\n# @ $   .\n# # # # #";
    let folder = Folder::with(&format!("; Tab\n{tab}\n\n; Spaced\n{spaced}\n\n; Twin\n{twin}\n"));
    let run = folder.run("in.xsb --json -o out.sok");
    assert_eq!(run.column("/error/code")[..2], ["ambiguous_tab", "ambiguous_board"]);
    let first = folder.read("out.sok");
    let again = folder.run("out.sok --json");
    assert_eq!(again.column("/status"), ["failed", "failed", "solved"]);
    assert_eq!(again.column("/title"), ["Tab", "Spaced", "Twin"]);
    folder.run("in.xsb -o out.sok --resume --levels 3");
    assert_eq!(folder.read("out.sok"), first);
    let resumed = folder.run("in.xsb --json -o out.sok --resume");
    assert_eq!(resumed.column("/kept"), [false, false, true]);
    assert_eq!(folder.read("out.sok"), first);
}

#[test]
fn a_solution_follows_its_board_and_keeps_its_proof() {
    for output in ["out.csv", "out.jsonl"] {
        let folder = Folder::with(EASY);
        folder.run(&format!("in.xsb --objective moves -o {output}"));
        // R solves the new first level too, but nothing was proved about it.
        folder.write("moved.xsb", format!("6#|#@$.-#|6#\n\n{EASY}"));
        let run = folder.run(&format!("moved.xsb --json -o {output} --resume"));
        assert_eq!(run.column("/kept"), [false, true]);
        assert_eq!(run.column("/solution/optimal")[1], true);
    }
}

#[test]
fn a_wrong_solution_is_not_kept() {
    let folder = Folder::with(EASY);
    let wrong = format!("{EASY}\nSolution\nL\n");
    folder.write("out.sok", &wrong);
    let run = folder.run("in.xsb --json -o out.sok --resume");
    assert_eq!(
        (run.column("/kept"), run.column("/solution/lurd")),
        (vec![false.into()], vec!["R".into()])
    );
    assert_eq!(folder.read("out.sok.bak"), wrong);
}

#[test]
fn results_without_hashes_are_matched_by_index() {
    let folder = two_levels();
    folder.write("out.csv", "index,title,author,status,reason,moves,pushes,optimal,elapsed_ms,nodes,lurd\r\n1,Easy,,solved,,1,1,true,0.1,1,R\r\n");
    let run = folder.run("in.xsb --json -o out.csv --resume");
    assert_eq!(run.column("/kept"), [true, false]);
    assert_eq!(run.column("/solution/optimal")[0], false);
}

#[test]
fn without_resume_no_solution_is_dropped_in_silence() {
    for output in OUTPUTS {
        let folder = two_levels();
        folder.run(&format!("in.xsb -o {output}"));
        assert_eq!(folder.run(&format!("in.xsb --levels 1- -o {output}")).status, Some(0));
        let before = folder.read(output);
        let run = folder.run(&format!("in.xsb --levels 1 -o {output}"));
        let (_, backup) = run.stderr.split_once("is kept as ").unwrap();
        assert_eq!(folder.read(backup.split_once(';').unwrap().0), before);
    }
}

#[test]
fn a_board_that_occurs_twice_loses_nothing() {
    let folder = Folder::with(&format!("{EASY}\nSolution\nRl\n\nAgain\n{EASY}"));
    folder.run("in.xsb -o out.sok");
    let before = folder.read("out.sok");
    assert_eq!(folder.run("in.xsb -o out.sok --resume").stderr, "");
    assert_eq!(folder.read("out.sok"), before);
}

#[test]
fn a_file_of_another_kind_is_left_alone() {
    let folder = Folder::with(EASY);
    folder.write("out.json", "[1, 2]");
    let run = folder.run("in.xsb -o out.json --resume");
    assert_eq!((run.status, &*folder.read("out.json")), (Some(2), "[1, 2]"));
}

#[test]
fn an_output_in_an_input_folder_is_no_input() {
    let folder = Folder::with(EASY);
    folder.run(". -o out.sok");
    assert_eq!(folder.run(". --json -o out.sok --resume").column("/kept"), [true]);
}

#[test]
fn a_sok_file_may_be_larger_than_an_input() {
    let folder = Folder::with(HARDER);
    let others = format!("Easy\n\n{EASY}Title: Easy\n\nSolution\nR\n\n").repeat(20_001);
    folder.write("out.sok", &others);
    assert_eq!(folder.run("in.xsb -o out.sok --resume").status, Some(0));
    assert!(folder.read("out.sok").ends_with(others.strip_suffix('\n').unwrap()));
}
