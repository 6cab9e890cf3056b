//! What is written reads back the same.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sokod::{Collection, Entry, SokWriter};

use crate::{TINY, read};

fn write(entries: &[Entry], lurd: Option<&str>) -> String {
    let mut sok = SokWriter::new(None);
    for entry in entries {
        sok.level(entry.title.as_deref(), entry.author.as_deref(), &entry.rows());
        lurd.into_iter().for_each(|lurd| sok.solution(lurd));
    }
    sok.finish()
}

#[test]
fn a_title_cannot_pose_as_anything_else() {
    let rows: Vec<_> = TINY.lines().collect();
    for title in [
        "#####",
        "5#|#@$.#|5#",
        "lurd",
        "a\n#####\r#@$.#",
        "Author: x",
        "Comment:",
        "'a'",
        "; a",
        "a`",
        "> a",
        "<L></L>",
        "[1]",
        "-",
    ] {
        let mut sok = SokWriter::new(Some(title));
        sok.level(Some(title), Some(title), &rows);
        sok.level(None, None, &rows);
        let Collection { title: whole, entries, .. } =
            Collection::from_text(&sok.finish(), None).unwrap();
        let kept = Some(title.replace(['\n', '\r'], " "));
        let facts: Vec<_> =
            entries.iter().map(|e| (e.rows().join("\n"), &e.title, &e.author)).collect();
        assert_eq!(facts, [(TINY.into(), &kept, &kept), (TINY.into(), &None, &None)]);
        assert_eq!(whole, kept);
    }
}

#[test]
fn comments_and_saved_games_are_kept() {
    let text = format!(
        "Copyright: nobody\nMade for a test\n\nA\n\n{TINY}\nDate: today\n:: aside\n\
         Comment:\nTitle: no\n; #####\nComment-End:\n\nSavegame 1\nR*l\n\nZ\n\n{TINY}"
    );
    let before = Collection::from_text(&text, None).unwrap();
    assert_eq!(before.comment, "Copyright: nobody\nMade for a test\n");
    assert_eq!(before.entries[0].comment, "Date: today\n:: aside\nTitle: no\n; #####\n");
    let mut sok = SokWriter::new(None);
    sok.comment(&before.comment);
    for entry in &before.entries {
        sok.level(entry.title.as_deref(), None, &entry.rows());
        sok.comment(&entry.comment);
        entry.saved_games.iter().for_each(|game| sok.saved_game(game));
    }
    let after = Collection::from_text(&sok.finish(), None).unwrap();
    assert_eq!(after.comment, before.comment);
    assert_eq!(after.entries[0].comment, before.entries[0].comment.replace("; #", ":: ; #"));
    assert_eq!(after.entries[0].saved_games, before.entries[0].saved_games);
    assert_eq!(after.entries[1], before.entries[1]);
}

#[test]
fn a_board_in_other_symbols_keeps_its_place() {
    let entries = read(&format!("{TINY}\n\nXXXXX\nXabcX\nXXXXX\n\n{TINY}"));
    let has_errors = read(&write(&entries, None)).into_iter().map(|entry| entry.error().is_some());
    assert!(has_errors.eq([false, true, false]));
}

#[test]
fn code_in_a_note_is_no_level() {
    let code = "['#####', '#@$.#', '#####']";
    let grid = "a = [[1, 1, 1, 1, 1], [1, 4, 3, 2, 1], [1, 1, 1, 1, 1]]";
    let text = format!("{TINY}\nTitle: {code}\nComment:\n{grid}\n:: {code}\nComment-End:");
    assert_eq!(crate::only(&text).title.as_deref(), Some(code));
}

#[test]
fn open_boards_that_look_like_comments_or_rulers_read_back_the_same() {
    for rows in [
        &["-  #--", "-  #*@", "-  ***"][..],
        &["* #*-", "* @**"],
        &["*   #", "*@*"],
        &["##@*--", "*****"],
    ] {
        let entries = Collection::from_rows(rows, None).unwrap().entries;
        assert_eq!(crate::only(&write(&entries, None)).rows(), entries[0].rows());
    }
}

/// The rows and the error of a board after it was written between two others.
fn read_back(rows: &[&str]) -> (Vec<String>, Option<&'static str>) {
    let broken = Collection::from_rows(rows, None).unwrap().entries;
    let text = write(&[read(TINY), broken, read(TINY)].concat(), None);
    let entries = read(&text);
    assert_eq!(entries.len(), 3, "{text}");
    (entries[1].rows(), entries[1].error().map(|error| error.code()))
}

#[test]
fn a_broken_board_is_not_cut_at_a_row_without_walls() {
    for (rows, code) in [
        (&["#####", "#@$.#", "#####", "", "##@##"][..], "multiple_players"),
        (&["#####", "#@$.#", "  $", "#@ .#", "#####"], "multiple_players"),
        (&[" ***", "#@$?#", "#####"], "unknown_character"),
    ] {
        let (again, error) = read_back(rows);
        assert_eq!(again, rows);
        assert_eq!(error, Some(code));
    }
}

#[test]
fn a_broken_board_of_two_rows_keeps_its_place() {
    let (rows, error) = read_back(&["#####", "# $.#"]);
    assert_eq!(rows, ["###", "#####", "# $.#"]);
    assert_eq!(error, Some("no_player"));
}

#[test]
fn a_refused_board_never_reads_back_as_playable() {
    for (text, code) in [
        ("# # # # #\n# @ $   .\n# # # # #", "ambiguous_board"),
        ("10 #####\n20 #@$.#\n30 #####", "ambiguous_board"),
        ("############\n#@$.\t#\n############", "ambiguous_tab"),
        ("####\n+$\t#", "ambiguous_tab"),
        ("# # # # #-#\n# @ $ . #\n# # # # #", "ambiguous_board"),
        (r##"{"rows": ["5#", "#3-#", "5#"]}"##, "no_player"),
        // Without the floor at the end of its row, the second box is out of reach.
        ("5#|-@$.--|5#$#|7#", "unequal_boxes_and_goals"),
    ] {
        let refused = read(text).remove(0);
        assert_eq!(refused.error().map(|error| error.code()), Some(code), "{text}");
        let again = Collection::from_rows(&refused.rows(), None);
        assert!(again.and_then(|it| it.entries[0].level()).is_err(), "{text}");
        for title in [None, Some("Odd".to_owned())] {
            // An open board could take one without a player for its other half.
            let open = read("#  #\n#@$.#\n#  #").remove(0);
            let mut entries = [open.clone(), refused.clone(), open];
            entries[1].title = title;
            let written = write(&entries, None);
            let gist = |entry: &Entry| (entry.title.clone(), entry.error().is_some());
            assert!(read(&written).iter().map(gist).eq(entries.iter().map(gist)), "{written}");
        }
    }
}

#[test]
fn another_game_keeps_its_rows_and_a_board_without_rows_is_left_out() {
    assert_eq!(read("#####\n#@$.#\n#####\nGame: Octoban")[0].rows()[1], "#@$.#");
    assert_eq!(write(&read("600#|#@$.#|5#"), None), "");
}

#[test]
fn long_solutions_are_wrapped() {
    let lurd = "lurd".repeat(50);
    let text = write(&read(TINY), Some(&lurd));
    assert!(text.lines().all(|line| line.len() <= 70));
    assert_eq!(read(&text)[0].saved_games[0].moves, lurd);
}

/// A playable board with any scenery above and below it.
fn entry() -> impl Strategy<Value = Entry> {
    let scenery = || prop::collection::vec("[# $.*]{0,7}", 0..4);
    let name = || prop::option::of("[a-zLR#@$.*|:;0-9é]{1,6}");
    (scenery(), scenery(), name(), name()).prop_map(|(above, below, title, author)| {
        let rows = [above, TINY.lines().map(String::from).collect(), below].concat();
        let mut entry = Collection::from_rows(&rows, None).unwrap().entries.remove(0);
        (entry.title, entry.author) = (title, author);
        entry
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// A job keeps its level as rows, and reads them again.
    #[test]
    fn boards_with_open_walls_read_back_the_same(
        mut rows in prop::collection::vec("[-# *]{0,6}", 1..5),
        pieces in "[-# ]{0,2}@ ?\\$ ?\\.[-# ]{0,2}",
        place in 0..5_usize,
    ) {
        rows.insert(place.min(rows.len()), pieces);
        let entry = Collection::from_rows(&rows, None).unwrap().entries.remove(0);
        if let Ok(level) = entry.level() {
            let again = Collection::from_rows(&level.rows(), None).unwrap();
            prop_assert_eq!(again.entries[0].level(), Ok(level));
            let text = write(std::slice::from_ref(&entry), None);
            prop_assert_eq!(crate::only(&text).rows(), entry.rows(), "{}", text);
        }
    }

    #[test]
    fn collections_read_back_the_same(entries in prop::collection::vec(entry(), 1..4), is_solved: bool) {
        let text = write(&entries, is_solved.then_some("R"));
        let facts = |entry: &Entry| (entry.rows(), entry.title.clone(), entry.author.clone());
        let again: Vec<_> = read(&text).iter().map(facts).collect();
        prop_assert_eq!(again, entries.iter().map(facts).collect::<Vec<_>>(), "{}", text);
    }
}
