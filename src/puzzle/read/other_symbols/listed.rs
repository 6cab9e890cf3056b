//! Boards whose rows stand in quotes or brackets, or all on one line.

use super::inside::Verdict;
use super::judge;
use super::runs::{Measure, touching};
use super::shape::could_be_end;
use crate::puzzle::read::board::MAX_PADDED_SIDE;
use crate::puzzle::read::line::Line;
use crate::puzzle::read::source::quoted_rows;

/// Three rows of three squares, and two marks between them.
const LEAST_LINE_BYTES: usize = 11;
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
    let between = |mark: &str| judge(&Vec::from_iter(text.split(mark).take(MAX_PADDED_SIDE)));
    let starts_with_wall =
        matches!(text.trim_ascii_start().as_bytes(), [a, b, c, ..] if a == b && b == c);
    let marks: &[&str] = match text.contains('|') {
        // The cells of a table are set off from its bars.
        true if !text.contains(" | ") => &["|"],
        _ if starts_with_wall => &["\\n", "/", ";", ","],
        _ => &[],
    };
    marks.iter().map(|mark| between(mark)).fold(judge(&rows_in(text)), Verdict::max)
}
