use crate::{EASY, Folder, Run, UNPLAYABLE};

fn verify(folder: &Folder, args: &str) -> Run {
    folder.subcommand("verify", args).output().unwrap().into()
}

#[test]
fn what_solve_saves_is_right() {
    let folder = Folder::with(&format!("{EASY}\n{UNPLAYABLE}"));
    folder.run("in.xsb -o out.sok");
    let run = verify(&folder, "out.sok");
    assert_eq!(run.status, Some(0));
    assert!(run.stdout.contains("1 right, 0 wrong"), "{}", run.stdout);
}

#[test]
fn a_wrong_solution_is_named_with_its_fault() {
    let folder = Folder::with(&format!(
        "{EASY}\nSolution\nR\n\nSolution\nRR\n\nSecond\n7#|#@$--.#|7#\n\nSolution\nR"
    ));
    let run = verify(&folder, "in.xsb --json");
    assert_eq!(run.status, Some(1));
    assert_eq!(run.column("/status"), ["right", "wrong", "wrong"]);
    assert_eq!(run.column("/error/code")[1..], ["illegal_move", "unfinished_solution"]);
    assert!(verify(&folder, "in.xsb").stdout.contains("level 1, game 2: wrong: move 2 (R)"));
}

#[test]
fn a_game_in_progress_is_not_a_wrong_solution() {
    let folder = Folder::with("7#|#@$--.#|7#\n\nSolution\nRRR\n\nSavegame\nR");
    let run = verify(&folder, "in.xsb --json");
    assert_eq!(
        (run.status, run.column("/status")),
        (Some(0), vec!["right".into(), "skipped".into()])
    );
}

#[test]
fn a_file_without_solutions_does_not_pass() {
    let run = verify(&Folder::with(EASY), "in.xsb");
    assert_eq!(run.status, Some(2));
    assert!(run.stderr.contains("no solution to replay"));
}
