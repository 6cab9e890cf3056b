use serde_json::{Value, json};

use crate::{EASY, Folder, Run, UNPLAYABLE, UNSOLVABLE, endless};

#[test]
fn one_level_ends_with_its_solution() {
    let run = Folder::with(EASY).run("in.xsb");
    assert_eq!((run.status, run.stdout.lines().last(), &*run.stderr), (Some(0), Some("R"), ""));
}

#[test]
fn one_node_is_singular() {
    let run = Folder::with("7#|#5-#|#@$$..#|#5-#|#5-#|7#").run("in.xsb --nodes 1");
    assert!(run.stdout.contains(" and 1 node\n"), "{}", run.stdout);
}

#[test]
fn goals_that_cannot_be_filled_are_named_whichever_search_gives_the_proof() {
    // No box can turn the corner into the lower room. The goal at the top is not at fault.
    let room = "########\n#.     #\n# $ $@ #\n#      #\n#### ###\n##.  ###\n########\n";
    let cornered = "#######\n#$    #\n# $.. #\n#  @  #\n#######\n";
    let folder = Folder::with(&format!("{room}\n{cornered}\n{EASY}"));
    for algorithm in ["auto", "fess", "astar"] {
        let run = folder.run(&format!("in.xsb --json --algorithm {algorithm}"));
        assert_eq!(run.column("/status"), ["unsolvable", "unsolvable", "solved"]);
        let goals = [json!([{"row": 5, "col": 2}]), Value::Null, Value::Null];
        assert_eq!(run.column("/unfillable_goals"), goals, "{algorithm}");
    }
    assert!(Folder::with(room).run("in.xsb").stdout.contains("this goal cannot be filled: row "));
}

#[test]
fn json_has_a_line_for_each_level_in_order() {
    let folder = Folder::with(&format!("; a\n{EASY}; x\n{UNSOLVABLE}; y\n{UNPLAYABLE}; z\n{EASY}"));
    let run = folder.run("in.xsb --json --jobs 3");
    assert_eq!(run.status, Some(1));
    assert_eq!(run.column("/index"), [1, 2, 3, 4]);
    assert_eq!(run.column("/title"), ["a", "x", "y", "z"]);
    assert_eq!(run.column("/status"), ["solved", "unsolvable", "failed", "solved"]);
    assert_eq!(run.column("/solution/lurd"), [json!("R"), Value::Null, Value::Null, json!("R")]);
    assert!(run.column("/stats/elapsed_ms").iter().all(Value::is_number));
    let error = &run.column("/error")[2];
    assert_eq!(
        json!([error["code"], error["row"], error["col"]]),
        json!(["unknown_character", 1, 3])
    );
}

#[test]
fn a_collection_ends_with_a_summary() {
    let run = Folder::with(&format!("{EASY}\nBroken\n{UNPLAYABLE}\n{EASY}")).run("in.xsb");
    assert!(run.stdout.contains("Broken\n       error: unknown character 'x'"), "{}", run.stdout);
    assert!(
        run.stdout
            .lines()
            .any(|line| line.split_whitespace().take(4).eq(["2", "solved", "2", "2"]))
    );
    assert!(run.stdout.lines().last().unwrap().starts_with("Solved 2 of 3 levels"));
}

#[test]
fn levels_are_chosen_by_list() {
    let run = Folder::with(&format!("{EASY}\n").repeat(7)).run("in.xsb --json --levels 6-,2-3,3");
    assert_eq!(run.status, Some(0));
    assert_eq!(run.column("/index"), [2, 3, 6, 7]);
}

#[test]
fn a_dash_is_standard_input_and_a_legend_applies_to_it() {
    let folder = Folder::with("XXXXX\nX&B.X\nXXXXX");
    let mut command = folder.command("- --json --legend wall=X,player=&,box=B");
    let run = Run::from(command.stdin(folder.open("in.xsb")).output().unwrap());
    assert_eq!(run.column("/solution/lurd"), ["R"]);
}

#[test]
fn each_limit_reaches_the_search() {
    let (large, small) = (Folder::with(&endless()), Folder::with("7#|#5-#|#@$$..#|#5-#|#5-#|7#"));
    let wide = Folder::with("256#|#@$$..249-#|253(#254-#|)256#");
    for (folder, flag, reason) in [
        (&large, "--time 0.01", "time"),
        (&large, "--time 10ms -j 2", "time"),
        (&wide, "--memory 1", "memory"),
        (&wide, "--memory 0.0009G", "memory"),
        (&small, "--nodes 1e0", "nodes"),
        (&small, "--nodes 1", "nodes"),
    ] {
        let run = folder.run(&format!("in.xsb --json {flag}"));
        assert_eq!((run.status, run.column("/reason")), (Some(1), vec![json!(reason)]));
    }
}
