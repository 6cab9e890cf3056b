//! Boards in source code. `printed.rs` has each kind of comment and string on random levels.

use crate::{TINY, error, only, read, read_with, titles};

const ROWS: &str = "['#####', '#@$.#', '#####']";

#[test]
fn maps_and_comments_give_titles() {
    let text = format!(
        "LEVELS = [\n  {{'name': 'A', 'rows': {ROWS}}},  # it's easy\n  {{'rows': {ROWS}}},\n]"
    );
    assert_eq!(titles(&text), ["A", ""]);
    assert_eq!(titles(&format!("import os\nfirst = {ROWS}\n\n# Z\nsecond = {ROWS}")), ["", "Z"]);
}

#[test]
fn other_lists_are_not_boards() {
    let text = format!("COLOURS = [(0, 0, 0), (255, 0, 9), (3, 40, 200)]\nLEVEL = {ROWS}");
    assert_eq!(only(&text).rows().join("\n"), TINY);
}

#[test]
fn a_row_that_is_computed_is_never_dropped() {
    assert_eq!(error("['#####', '#@$.#', ROW, '#####']").code(), "unknown_character");
}

#[test]
fn a_batch_of_arrays_is_a_collection() {
    let room = "[[0 0 0 0 0]\n  [0 5 4 2 0]\n  [0 0 0 0 0]]";
    let entries = read_with(&format!("[{room}\n\n {room}]"), "gym-sokoban");
    assert_eq!(Vec::from_iter(entries.iter().map(|entry| entry.rows().join("\n"))), [TINY; 2]);
}

#[test]
fn an_array_that_was_printed_in_part_is_refused() {
    let text = "[[0 0 0 ... 0 0 0]\n [0 5 4 ... 1 2 0]\n ...\n [0 0 0 ... 0 0 0]]";
    let error = sokod::Collection::from_text(text, Some(&"gym-sokoban".parse().unwrap()));
    assert!(error.unwrap_err().to_string().contains("printed in part"));
}

#[test]
fn a_flat_map_may_follow_its_width() {
    assert_eq!(only("WIDTH = 5\nLEVEL = '######@$.######'").rows().join("\n"), TINY);
}

#[test]
fn every_string_of_a_file_is_a_level() {
    for text in [
        format!("levels = {{\n[[\n{TINY}\n]],\n[[\n{TINY}]],\n}}"),
        format!("levels = [`{TINY}`, `{TINY}`];"),
        format!("a = \"\"\"\n{TINY}\n\"\"\"\nb = {ROWS}"),
    ] {
        let facts = read(&text).into_iter().map(|entry| (entry.rows().join("\n"), entry.title));
        assert_eq!(Vec::from_iter(facts), [(TINY.into(), None), (TINY.into(), None)], "{text}");
    }
}
