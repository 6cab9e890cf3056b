//! Keeps the walls of a board from being taken off as quoting, markup or code.

use std::ops::Range;

use super::enclosure::{self, after_opening_quote};
use super::inside::Verdict;
use super::room::Room;
use super::shape::outlined;
use super::{could_be_listed_board, with_outer_walls};
use crate::puzzle::limits::MAX_LINES;
use crate::puzzle::read::line::{Kind, Line};
use crate::puzzle::symbols::symbols;

fn filled_lines(text: &str) -> Vec<Line<'_>> {
    let lines = text.split('\n').map(str::trim_ascii_end).scan(0, |blanks, text| {
        let gap = std::mem::replace(blanks, u8::from(text.is_empty()));
        Some(Line { text, kind: Kind::Text, gap })
    });
    lines.filter(|line| !line.text.is_empty()).take(MAX_LINES).collect()
}

fn bytes_of(lines: &[Line], text: &str) -> Range<usize> {
    let last = lines[lines.len() - 1];
    lines[0].start_in(text)..last.start_in(text) + last.text.len()
}

/// The bytes of each block whose wall looks like mail quoting, a code fence or quotes, in order.
pub(in crate::puzzle::read) fn walled_by_markup(text: &str) -> Vec<Range<usize>> {
    if memchr::memchr3(b'>', b'~', b'`', text.as_bytes()).is_none() && !text.contains("\"\"\"") {
        return Vec::new();
    }
    let is_markup = |symbol| matches!(symbol, '>' | '~' | '`' | '"');
    let lines = filled_lines(text);
    let rooms = enclosure::find(&lines, |line| line.text, is_markup).into_iter();
    let mut blocks = Vec::from_iter(rooms.map(|it| with_outer_walls(&lines, it.rows, it.wall)));
    // A wall may also have a gap, or stand on one line.
    let is_walled = |line: &Line| {
        line.text.trim_start().starts_with(is_markup) && line.text.ends_with(is_markup)
    };
    let mut end = 0;
    for run in lines.chunk_by(|a, b| is_walled(a) && is_walled(b) && b.gap == 0) {
        end += run.len();
        let rows = || Vec::from_iter(run.iter().map(|line| line.text));
        let is_board = match run {
            [line] => is_walled(line) && could_be_listed_board(line.text),
            _ => {
                let is_wall = run[0].text.chars().all(|it| is_markup(it) || it == ' ');
                is_wall && run.len() >= 3 && outlined(&rows()) != Verdict::Text
            }
        };
        blocks.extend(is_board.then(|| end - run.len()..end));
    }
    blocks.sort_by_key(|rows| rows.start);
    blocks.into_iter().map(|rows| bytes_of(&lines[rows], text)).collect()
}

/// The bytes of each board with a closed wall, and its rows without the code beside them, in order.
pub(in crate::puzzle::read) fn cut_out(text: &str) -> Vec<(Range<usize>, Vec<String>)> {
    let lines = filled_lines(text);
    let mut rooms = enclosure::find(&lines, |line| line.text, |symbol| symbol != '#');
    rooms.sort_by_key(|room| room.rows.start);
    // A row belongs to one board only.
    rooms.dedup_by(|next, room| next.rows.start < room.rows.end);
    let cut = |Room { rows, columns, is_top_shifted, .. }| {
        let cut = |row| String::from_iter(symbols(row).take(columns.end).skip(columns.start));
        let lines = &lines[rows];
        let top = after_opening_quote(lines[0].text).filter(|_| is_top_shifted);
        let below = lines[1..].iter().map(|line| line.text);
        let rows = [top.unwrap_or(lines[0].text)].into_iter().chain(below).map(cut).collect();
        (bytes_of(lines, text), rows)
    };
    rooms.into_iter().map(cut).collect()
}
