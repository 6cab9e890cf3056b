use sokod::Collection;

use crate::{EASY, Folder, UNSOLVABLE};

#[test]
fn a_sok_file_keeps_titles_authors_and_solutions() {
    let folder =
        Folder::with(&format!("{EASY}Title: #1\nAuthor: sokod\n\n{UNSOLVABLE}Title: Stuck"));
    assert_eq!(folder.run("in.xsb --output out.sok").status, Some(1));
    let entries = Collection::from_text(&folder.read("out.sok"), None).unwrap().entries;
    let facts: Vec<_> = entries
        .iter()
        .map(|e| (e.title.as_deref(), e.author.as_deref(), e.saved_games.len()))
        .collect();
    assert_eq!(facts, [(Some("#1"), Some("sokod"), 1), (Some("Stuck"), None, 0)]);
    assert_eq!(entries[0].saved_games[0].moves, "R");
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_title_stays_text_in_a_spreadsheet() {
    let folder = Folder::with(&format!("{EASY}Title: =SUM(1,\"2\");@x\nAuthor: -1"));
    folder.run("in.xsb --output out.csv");
    let csv = folder.read("out.csv");
    let (header, row) = csv.split_once("\r\n").unwrap();
    assert!(header.starts_with("index,title,author,status,reason,moves,pushes,"));
    assert!(row.starts_with(r#"1,"'=SUM(1,""2"");'@x",'-1,solved,,1,1,"#), "{row}");
}

#[test]
fn a_sok_file_keeps_comments_and_saved_games() {
    let folder = Folder::with(&format!(
        "Copyright: nobody\n\n; A\n{EASY}\n; a first push\nDate: today\n\nSolution 1\nRl\n"
    ));
    folder.run("in.xsb -o out.sok");
    let collection = Collection::from_text(&folder.read("out.sok"), None).unwrap();
    assert_eq!(collection.comment, "Copyright: nobody\n");
    assert_eq!(collection.entries[0].comment, "a first push\nDate: today\n");
    assert!(collection.entries[0].saved_games.iter().map(|game| &game.moves).eq(["R", "Rl"]));
}

#[test]
fn a_board_of_another_game_stays_refused() {
    let folder = Folder::with(&format!("Game: Octoban\n\n{EASY}"));
    folder.write("more.xsb", format!("{EASY}Comment:\nGame: Octoban\nComment-End:"));
    folder.run("in.xsb more.xsb -o out.sok");
    let entries = Collection::from_text(&folder.read("out.sok"), None).unwrap().entries;
    let codes = entries.iter().map(|entry| entry.error().map(|error| error.code()));
    assert!(codes.eq([Some("unsupported_game"), None]));
}

#[test]
fn each_output_goes_by_its_name() {
    let folder = Folder::with(&format!("{EASY}\n{UNSOLVABLE}"));
    let run = folder.run("in.xsb --objective moves --json -o a.JSON -o a.jsonl -o a.csv -o a.txt");
    assert_eq!(folder.read("a.jsonl"), run.stdout);
    let array: Vec<serde_json::Value> = serde_json::from_str(&folder.read("a.JSON")).unwrap();
    assert_eq!(array, run.column(""));
    assert_eq!(Collection::from_text(&folder.read("a.txt"), None).unwrap().entries.len(), 2);
    let csv = folder.read("a.csv");
    assert!(csv.contains(",lurd,file,algorithm,objective,lower_bound,search,peak_memory_bytes,"));
    assert!(csv.contains(",R,in.xsb,auto,moves,1,"), "{csv}");
    // Files that earlier runs saved hold it.
    assert_eq!(run.column("/level_hash")[0], "db6ca59655f0d7d1");
}

#[cfg(unix)]
#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::with(EASY);
    let path = |name| folder.0.path().join(name);
    std::os::unix::fs::symlink("in.xsb", path("soft.sok")).unwrap();
    std::fs::hard_link(path("in.xsb"), path("hard.sok")).unwrap();
    for args in ["in.xsb -o ./in.xsb", "in.xsb -o soft.sok", "in.xsb -o hard.sok", "- -o in.xsb"] {
        let run =
            crate::Run::from(folder.command(args).stdin(folder.open("in.xsb")).output().unwrap());
        assert_eq!(run.status, Some(2), "{args}");
        assert!(run.stderr.contains("never overwritten"));
        assert_eq!(folder.read("in.xsb"), EASY);
    }
}
