//! Boards whose rows stand in quotes or brackets, or all on one line.

use super::inside::Verdict;
use super::judge;
use super::runs::{Measure, touching};
use super::shape::could_be_end;
use super::spelling::Spelling;
use super::wall::Wall;
use crate::puzzle::read::board::MAX_PADDED_SIDE;
use crate::puzzle::read::line::Line;
use crate::puzzle::read::source::quoted_rows;

/// As in `3X|X&X|3X`.
const LEAST_LINE_BYTES: usize = 9;
/// What may stand between the rows of a board on one line.
const ROW_MARKS: [&str; 6] = ["|", "\\n", "/", ";", ",", "],"];
const BRACKETS: [char; 3] = ['[', '{', '('];
const QUOTES: [char; 2] = ['"', '\''];

fn without_brackets(row: &str) -> String {
    row.replace(|symbol| BRACKETS.contains(&symbol) || "]});".contains(symbol), "")
}

/// The rows of a line that has strings or lists.
fn rows_in(text: &str) -> Vec<String> {
    if !text.bytes().any(|byte| matches!(byte, b'"' | b'\'' | b'[' | b'{' | b'(')) {
        return Vec::new();
    } else if text.matches(QUOTES).nth(1).is_some() {
        return quoted_rows(text);
    }
    // A name may stand before the list.
    let lists = [text.split_once('=').map_or("", |(_, list)| list), text].map(|list| {
        let list = list.trim_ascii();
        list.strip_prefix("array").or(list.strip_prefix("tensor")).unwrap_or(list)
    });
    let Some(list) = lists.into_iter().find(|list| list.starts_with(BRACKETS)) else {
        return Vec::new();
    };
    let rows = list.split_inclusive([']', '}', ')']).map(without_brackets);
    let is_row =
        |row: &String| row.contains(|it| it != ',' && it != ' ') && !row.contains("dtype=");
    rows.filter(is_row).take(MAX_PADDED_SIDE).collect()
}

/// A list with a row on each line.
pub(super) fn on_lines(lines: &[Line]) -> Measure {
    let row = |text| <[String; 1]>::try_from(rows_in(text)).ok().map(|[row]| row);
    if !row(lines[0].text).is_some_and(|top| could_be_end(&top) || top.contains(",,,")) {
        return (0, Verdict::Text);
    }
    let rows = Vec::from_iter(touching(lines).map_while(row));
    (rows.len(), judge(&rows))
}

/// Whether a line is a list of a board's rows, or has them with `|` or the like between.
pub(super) fn on_one_line(text: &str) -> Verdict {
    if text.len() < LEAST_LINE_BYTES {
        return Verdict::Text;
    }
    partings(text).map(|(_, rows)| judge(&rows)).fold(judge(&rows_in(text)), Verdict::max)
}

/// Each mark that could stand between rows in a line, and those rows.
pub(in crate::puzzle::read) fn partings(text: &str) -> impl Iterator<Item = (&str, Vec<&str>)> {
    // Most lines have no mark, and one byte is far quicker to find than a string.
    let could_occur = |mark: &&str| text.as_bytes().contains(&mark.as_bytes()[0]);
    let is_wall = |top| could_be_end(top) && Wall::all_in(top).next().is_some();
    let parts_rows = move |mark: &&str| {
        text.split_once(mark).is_some_and(|(top, _)| match *mark {
            // The cells of a table are set off from its bars.
            "|" if !text.contains(" | ") => true,
            // Lists of single symbols are taken apart by their quotes and brackets.
            "]," => Spelling::of(top).is_some(),
            _ => is_wall(top) || Spelling::of(top).is_some(),
        })
    };
    let marks = ROW_MARKS.into_iter().filter(could_occur).filter(parts_rows);
    marks.map(|mark| (mark, text.split_terminator(mark).take(MAX_PADDED_SIDE + 1).collect()))
}
