//! Keeps the walls of a board from being taken off as quoting, markup or code.

use std::ops::Range;

use super::enclosure::{self, after_opening_quote};
use super::inside::Verdict;
use super::room::Room;
use super::shape::outlined;
use super::{could_be_listed_board, with_outer_walls};
use crate::puzzle::limits::MAX_LINES;
use crate::puzzle::read::line::{self, Line};
use crate::puzzle::symbols::symbols;

fn bytes_of(lines: &[Line], text: &str) -> Range<usize> {
    let last = lines[lines.len() - 1];
    lines[0].start_in(text)..last.start_in(text) + last.text.len()
}

fn is_markup(symbol: char) -> bool {
    matches!(symbol, '>' | '~' | '`' | '"')
}

/// The first byte of markup. Steps keep the search for one symbol from running far past another.
fn find_markup(text: &str) -> Option<usize> {
    const STEP: usize = 1024;
    text.as_bytes().chunks(STEP).enumerate().find_map(|(step, bytes)| {
        let found = [memchr::memchr3(b'>', b'~', b'`', bytes), memchr::memchr(b'"', bytes)];
        found.into_iter().flatten().min().map(|at| step * STEP + at)
    })
}

/// The bytes of each block whose wall looks like mail quoting, a code fence or quotes, in order.
pub(in crate::puzzle::read) fn walled_by_markup(text: &str) -> Vec<Range<usize>> {
    // Every row of such a block has markup, so only runs of such lines are searched.
    let (mut blocks, mut lines, mut end) = (Vec::new(), Vec::new(), 0);
    while let Some(at) = find_markup(&text[end..]) {
        let start = text[..end + at].rfind('\n').map_or(0, |before| before + 1);
        let run = line::filled(&text[start..]).take_while(|line| find_markup(line.text).is_some());
        lines.clear();
        lines.extend(run.take(MAX_LINES));
        blocks.extend(blocks_in(&lines).into_iter().map(|rows| bytes_of(&lines[rows], text)));
        end = bytes_of(&lines, text).end;
    }
    blocks
}

fn blocks_in(lines: &[Line]) -> Vec<Range<usize>> {
    let rooms = enclosure::find(lines, |line| line.text, is_markup).into_iter();
    let mut blocks = Vec::from_iter(rooms.map(|it| with_outer_walls(lines, it.rows, it.wall)));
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
    blocks.sort_by_cached_key(|rows| rows.start);
    blocks
}

/// The bytes of each board with a closed wall, and its rows without the code beside them, in order.
pub(in crate::puzzle::read) fn cut_out(text: &str) -> Vec<(Range<usize>, Vec<String>)> {
    let lines = Vec::from_iter(line::filled(text).take(MAX_LINES));
    let mut rooms = enclosure::find(&lines, |line| line.text, |symbol| symbol != '#');
    rooms.sort_by_cached_key(|room| room.rows.start);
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
