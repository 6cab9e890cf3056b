//! Any symbol may be the wall of a board in other symbols, in any layout.

use serde_json::json;
use sokod::{Collection, SokWriter};

use crate::other_symbols::outline;
use crate::{TINY, read};

/// W is the wall, and the digits are the player, a box and a goal.
const SHAPES: [&[&str]; 3] = [
    &["WWWWW", "W123W", "WWWWW"],
    &["WWWWWW", "W    W", "W12 3W", "WWWWWW"],
    &["  WWWW", "WWW  W", "W1 2 WW", "W  W3 W", "WWWWWWW"],
];
const PIECES: [[char; 3]; 5] =
    [['@', '$', '.'], ['&', 'o', 'x'], ['P', 'X', 'G'], ['＠', '＄', '．'], ['☺', '□', '○']];
/// With XSB's pieces, these make a board of XSB.
const KNOWN: &str = "#＃*B-_|│";

fn each(rows: &[String], line: impl Fn(usize, &str) -> String) -> String {
    Vec::from_iter(rows.iter().enumerate().map(|(at, row)| line(at, row))).join("\n")
}

fn cells(row: &str) -> Vec<String> {
    row.chars().map(String::from).collect()
}

type Layout = fn(&[String]) -> String;

const IN_TEXT: [Layout; 15] = [
    |rows| rows.join("\n"),
    |rows| rows.join("\n\n"),
    |rows| each(rows, |_, row| format!("    {row}")),
    |rows| each(rows, |_, row| cells(row).join(" ")),
    |rows| each(rows, |_, row| cells(row).join(if row.contains(',') { ";" } else { "," })),
    |rows| each(rows, |at, row| format!("{at} {row}")),
    |rows| each(rows, |at, row| format!("{at}|{row}")),
    |rows| each(rows, |at, row| format!("{row} {at}")),
    |rows| each(rows, |_, row| format!("> {row}")),
    |rows| each(rows, |_, row| format!("# {row}")),
    |rows| each(rows, |_, row| json!(cells(row)).to_string()),
    |rows| format!("```\n{}\n```", rows.join("\n")),
    |rows| json!(rows).to_string(),
    |rows| format!("[\n{}\n]", each(rows, |_, row| format!("  {},", json!(row)))),
    |rows| if rows[0].contains('|') { rows.join("\n") } else { rows.join("|") },
];

const IN_CODE: [Layout; 5] = [
    |rows| format!("level = {}", json!(rows)),
    |rows| format!("level = {}", json!(rows.join("\n"))),
    |rows| format!("level = \"\"\"{}\"\"\"", rows.join("\n")),
    |rows| each(rows, |_, row| format!("rows.add({});", json!(row))),
    |rows| each(rows, |_, row| format!("-- {row}")),
];

/// A board for each wall. `turn` chooses its shape and its pieces.
fn boards(turn: usize) -> impl Iterator<Item = Vec<String>> {
    let walls = ('!'..='~').chain("█▓■＃Ｘ；＞墙🧱§·│─".chars());
    (turn..).zip(walls).map(|(turn, wall)| {
        let is_free = |pieces: &&[char; 3]| {
            let is_xsb = KNOWN.contains(wall) && "@＠".contains(pieces[0]);
            !is_xsb && !pieces.contains(&wall)
        };
        let pieces = PIECES.iter().cycle().skip(turn).find(is_free).unwrap();
        let symbol = |it: char| match it.to_digit(10) {
            Some(piece) => pieces[piece as usize - 1],
            None if it == 'W' => wall,
            None => it,
        };
        SHAPES[turn % 3].iter().map(|row| row.chars().map(symbol).collect()).collect()
    })
}

/// Each board in each layout, between plain boards and between boards in the same layout.
fn files(layouts: &[Layout]) -> Vec<String> {
    let tiny = Vec::from_iter(TINY.lines().map(String::from));
    let mut files = Vec::new();
    for (turn, layout) in layouts.iter().enumerate() {
        for (turn, other) in [(turn, TINY.into()), (turn + 7, layout(&tiny))] {
            let file = |rows: Vec<String>| {
                format!("North\n{other}\n\nEast\n{}\n\nWest\n{other}\n", layout(&rows))
            };
            files.extend(boards(turn).map(file));
        }
    }
    files
}

#[test]
fn a_board_in_text_keeps_its_index_and_its_title() {
    for text in files(&IN_TEXT) {
        assert_eq!(outline(&text), ["North", "East!", "West"], "{text}");
    }
}

#[test]
fn a_board_in_code_keeps_its_index() {
    for text in files(&IN_CODE) {
        let errors = Vec::from_iter(read(&text).iter().map(|entry| entry.error().is_some()));
        assert_eq!(errors, [false, true, false], "{text}");
    }
}

#[test]
fn a_board_in_json_keeps_its_index() {
    for rows in boards(0).chain(boards(1)) {
        let flat =
            json!({"width": 7, "map": each(&rows, |_, row| format!("{row:7}")).replace('\n', "")});
        for odd in [json!(rows), json!(rows.join("\n")), flat] {
            let json = json!([TINY, odd, TINY]).to_string();
            assert_eq!(outline(&json), ["", "!", ""], "{json}");
        }
    }
}

#[test]
fn a_board_keeps_its_index_in_a_written_file() {
    for text in files(&IN_TEXT[..1]) {
        let mut sok = SokWriter::new(None);
        for entry in Collection::from_text(&text, None).unwrap().entries {
            sok.level(entry.title.as_deref(), None, &entry.rows());
        }
        assert_eq!(outline(&sok.finish()), ["North", "East!", "West"], "{text}");
    }
}
