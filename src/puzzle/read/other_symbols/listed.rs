//! Boards whose rows stand in quotes or brackets, or all on one line.

use super::shape::{could_be_end, looks_like_board};
use super::{Measure, touching};
use crate::puzzle::read::board::MAX_PADDED_SIDE;
use crate::puzzle::read::line::Line;

/// Three rows of three squares, and two marks between them.
const LEAST_LINE_BYTES: usize = 11;
const OPENERS: [char; 5] = ['[', '{', '(', '"', '\''];

fn unwrapped(row: &str) -> String {
    row.replace(|symbol| OPENERS.contains(&symbol) || "]});".contains(symbol), "")
}

fn is_wrapped(row: &str) -> bool {
    row.trim_ascii_start().starts_with(OPENERS)
}

/// A list with a row on each line.
pub(super) fn on_lines(lines: &[Line]) -> Measure {
    if !is_wrapped(lines[0].text) || !could_be_end(&unwrapped(lines[0].text)) {
        return Err(0);
    }
    let rows = Vec::from_iter(touching(lines).take_while(|row| is_wrapped(row)).map(unwrapped));
    if rows.len() >= 3 && looks_like_board(&rows) { Ok(rows.len()) } else { Err(rows.len()) }
}

/// Whether a line is a list of a board's rows, or has them with `|` between.
pub(super) fn is_on_one_line(text: &str) -> bool {
    let is_board = |between: &str| {
        let rows = || text.split(between).take(MAX_PADDED_SIDE).map(unwrapped);
        text.split(between).nth(2).is_some() && looks_like_board(&Vec::from_iter(rows()))
    };
    if text.len() < LEAST_LINE_BYTES {
        false
    } else if is_wrapped(text) {
        ["],", "},", "),", "',", "\","].into_iter().any(is_board)
    } else {
        // The cells of a table are set off from its bars.
        text.contains('|') && !text.contains(" | ") && is_board("|")
    }
}
