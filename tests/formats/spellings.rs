//! Boards in other symbols with run lengths, words or marks between their rows, and blocks that
//! are too little to be told from text.

use serde_json::json;
use sokod::{Collection, LevelError, Square};

use crate::other_symbols::outline;
use crate::{TINY, read, read_with};

const COUNTED: [&str; 6] = [
    "5X\nX&o.X\n5X",
    "4X\nX&*X\n4X",
    "2-4X\n3X2-X\nX&o-.X\n6X",
    "12█\n█☺□7-○█\n12█",
    "9X\nX&2(o-)2.X\n9X",
    "7%\n%@$2-.%\n7%",
];
const WORDS: [&str; 3] = [
    "wall wall wall wall wall\nwall player box goal wall\nwall wall wall wall wall",
    "T.WALL T.WALL T.WALL T.WALL\nT.WALL T.MAN T.BOTH T.WALL\nT.WALL T.WALL T.WALL T.WALL",
    "стена стена стена стена стена\nстена игрок ящик цель стена\nстена стена стена стена стена",
];
const ROW_MARKS: [&str; 6] = ["|", "/", ";", ",", " | ", "\\n"];

fn between(block: &str) -> String {
    format!("; A\n{TINY}\n\n; Odd\n{block}\n\n; Z\n{TINY}\n")
}

fn assert_kept_in_text(block: &str) {
    assert_eq!(outline(&between(block)), ["A", "Odd!", "Z"], "{block}");
}

fn assert_kept_in_json(odd: serde_json::Value) {
    let json = format!(r#"{{"A": {TINY:?}, "Odd": {odd}, "Z": {TINY:?}}}"#);
    assert_eq!(outline(&json), ["A", "Odd!", "Z"], "{odd}");
}

#[test]
fn a_board_with_run_lengths_or_words_keeps_its_index() {
    for board in COUNTED.into_iter().chain(WORDS) {
        assert_kept_in_text(board);
        assert_kept_in_text(&board.replace('\n', "\n\n"));
        assert_kept_in_json(json!(board));
        assert_kept_in_json(json!(Vec::from_iter(board.lines())));
    }
}

#[test]
fn words_may_stand_between_rows_of_single_symbols() {
    let wall = ["W"; 5];
    assert_kept_in_json(json!([wall, ["W", "player", "box", "goal", "W"], wall]));
}

#[test]
fn the_error_of_a_row_of_words_names_a_symbol_that_was_sent() {
    let grid = |wall| json!([vec![wall; 5], [wall, "man", "box", "goal", wall], vec![wall; 5]]);
    for entries in [read(&grid("#").to_string()), read_with(&grid("W").to_string(), "wall=W")] {
        let errors = Vec::from_iter(entries.iter().map(|entry| entry.error()));
        assert_eq!(errors, [Some(&LevelError::UnknownCharacter('m', Square { row: 1, col: 1 }))]);
    }
}

#[test]
fn a_word_of_known_symbols_is_not_read_as_several_squares() {
    let wall = ["W"; 5];
    let grid = json!([wall, ["W", "@$", ".", "W"], wall]).to_string();
    assert_eq!(read_with(&grid, "wall=W")[0].error().unwrap().code(), "ambiguous_board");
}

#[test]
fn a_heading_does_not_make_a_board_of_a_table() {
    let json = json!({"A": TINY, "scores": [["moves", "pushes", "time"], [9, 2, 30], [7, 1, 12]]});
    assert_eq!(outline(&json.to_string()), ["A"]);
}

#[test]
fn words_may_stand_in_lists() {
    for board in WORDS {
        let grid = Vec::from_iter(board.lines().map(|row| Vec::from_iter(row.split(' '))));
        let listed = format!("level = {grid:?}");
        assert_kept_in_text(&board.replace(' ', ","));
        assert_kept_in_text(&listed);
        assert_kept_in_text(&listed.replace("], ", "],\n"));
        assert_kept_in_text(&listed.replace('"', ""));
        assert_kept_in_json(json!(grid));
        assert_kept_in_json(json!(grid).to_string().replace("\",", " \",").parse().unwrap());
        assert_kept_in_json(json!({"width": grid[0].len(), "map": grid.concat()}));
    }
}

#[test]
fn rows_on_one_line_have_the_same_marks_in_text_and_in_json() {
    let plain = ["XXXXX\nX&o.X\nXXXXX", "--XXXX\nXXX--X\nX&o-.X\nXXXXXX", "█████\n█☺□○█\n█████"];
    for board in plain.into_iter().chain(COUNTED).chain([WORDS[0]]) {
        for line in ROW_MARKS.map(|mark| board.replace('\n', mark)) {
            assert_kept_in_text(&line);
            assert_kept_in_json(json!(line));
        }
    }
    let entries = read(&json!([TINY, TINY.replace('\n', "/")]).to_string());
    assert!(matches!(entries[1].error(), Some(LevelError::UnknownCharacter('/', _))));
}

#[test]
fn a_count_of_moves_beside_a_board_does_not_hide_it() {
    assert_kept_in_text("XXXXX  Moves: 0\nX&o.X  Pushes: 0\nXXXXX");
    assert_kept_in_text("saved = ['XXXXX', 'X&o.X', 'XXXXX']");
}

#[test]
fn sentences_and_moves_beside_a_board_do_not_hide_it() {
    assert_kept_in_text("Then we tried this small level: ['XXXXX', 'X&o.X', 'XXXXX']");
    assert_kept_in_text("xxxxx / xpffx / xfbfx / xffgx / xfffx / xxxxx");
    assert_kept_in_text("LLLLL\nL&o.L\nLLLLL");
}

#[test]
fn a_block_that_cannot_be_told_from_text_is_named_in_a_warning() {
    for block in [
        "XXXXXX\nXoo..X\nXXXXXX",
        "XXXXXXXX\nX oo.. X\nXXXXXXXX",
        "111111\n133301\n100001\n111111",
        "+----+\n|oo..|\n+----+",
        "..P.\n.XO.",
        "floor man floor floor\nfloor floor box floor\ngoal floor floor floor",
        "0 0 4 0\n0 3 2 0",
        "Note: XXXXX\n      X&o.X\n      XXXXX",
        "      XXXXX\n  id: X&o.X\n      XXXXX",
    ] {
        let entries = read(&between(block));
        let place = format!("lines 7 to {} could be a board", 6 + block.lines().count());
        assert_eq!(entries.len(), 2, "{block}");
        assert!(entries[1].warnings.iter().any(|it| it.starts_with(&place)), "{block}");
    }
}

#[test]
fn counts_and_repeated_words_in_notes_get_no_warning() {
    for text in [
        "Solution\n3r2u\n2(lU)3d\n3r",
        "Solution 3/1\nrrr\nrlUr\nrrr",
        "10x\nfaster\n10x",
        "5x5, 6x6, 7x7, 8x8",
        "100,12340,100",
        "la la la\nsang the old man\nla la la",
        "yes yes yes\nyes no yes\nyes yes yes",
        "* * * * * *\n* Level one *\n* * * * * *",
        "********\n* 2020 *\n********",
        "========\nTitle: ab\n========",
        "Set\n===",
        "2000-01\n2000-03",
        "Well... one, two, three",
    ] {
        let entries = read(&between(text));
        let has_doubt = |warning: &String| warning.contains("could be a board");
        assert_eq!(entries.len(), 2, "{text}");
        assert!(!entries.iter().flat_map(|entry| &entry.warnings).any(has_doubt), "{text}");
    }
}

#[test]
fn a_file_with_no_other_board_is_told_from_one_with_none() {
    let others = ["XXXXX\nX&o.X\nXXXXX", "5X|X&o.X|5X", r#"{"map": ["XXXXX", "X&o.X", "XXXXX"]}"#];
    for text in others.into_iter().chain(WORDS) {
        assert_eq!(Collection::from_text(text, None), Err(LevelError::OtherSymbols), "{text}");
    }
    assert_eq!(Collection::from_text("+----+\n|Easy|\n+----+", None), Err(LevelError::NoBoard));
}
