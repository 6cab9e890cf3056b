//! The areas that a wall closes in.

use std::ops::Range;

use super::inside::{self, Surround, Verdict};
use super::lettering::is_wordy;
use super::wall::{WORD, Wall};
use crate::puzzle::read::layout::is_stroke;

/// A row and a column.
type Place = (usize, usize);

/// An area that a wall closes in. Its rows and columns include the wall.
pub(super) struct Room {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    pub wall: char,
    pub verdict: Verdict,
    /// Whether its top row counts from the quote that opens a string.
    pub is_top_shifted: bool,
}

/// The rooms that could be levels, but none in the rows of a likelier one. `first` is the number of
/// the first of `rows`.
pub(super) fn rooms(rows: &[&str], first: usize, wall: Wall) -> Vec<Room> {
    let grid = Vec::from_iter(rows.iter().map(|row| wall.cells(row)));
    let (mut unseen, mut room, mut found) = (grid.clone(), Vec::new(), Vec::<Room>::new());
    let inner = (1..grid.len().saturating_sub(1))
        .flat_map(|row| (0..grid[row].len()).map(move |col| (row, col)));
    for (row, col) in inner {
        if unseen[row][col] == wall.symbol
            || !flood(&mut unseen, (row, col), wall.symbol, &mut room)
            || room.len() < 2
        {
            continue;
        }
        room.sort_unstable();
        let (top, bottom) = (row - 1, room[room.len() - 1].0 + 1);
        let is_known =
            |last: &Room| last.verdict == Verdict::Board && last.rows.end > first + bottom;
        if found.last().is_some_and(is_known) {
            continue;
        }
        let verdict = judge(&grid, &room, wall.symbol);
        let is_new = |last: &Room| last.rows.end <= first + bottom || last.verdict < verdict;
        if verdict != Verdict::Text
            && found.last().is_none_or(is_new)
            && !(is_wordy(rows[top]) && is_wordy(rows[bottom]))
        {
            let (left, right) =
                room.iter().fold((col, col), |(left, right), it| (left.min(it.1), right.max(it.1)));
            found.push(Room {
                rows: first + top..first + bottom + 1,
                columns: wall.column_of(left - 1)..wall.column_of(right + 1) + 1,
                wall: wall.symbol,
                verdict,
                is_top_shifted: false,
            });
        }
    }
    found
}

/// Fills the area around `start` with wall. Returns whether it is closed, and then leaves its
/// squares in `room`.
fn flood(grid: &mut [Vec<char>], start: Place, wall: char, room: &mut Vec<Place>) -> bool {
    let mut is_closed = std::mem::replace(&mut grid[start.0][start.1], wall) != WORD;
    room.clear();
    room.push(start);
    let mut next = 0;
    while let Some(&(row, col)) = room.get(next) {
        next += 1;
        let (up, left) = (row.wrapping_sub(1), col.wrapping_sub(1));
        for place in [(up, col), (row + 1, col), (row, left), (row, col + 1)] {
            match grid.get_mut(place.0).and_then(|cells| cells.get_mut(place.1)) {
                Some(cell) if *cell == wall => {}
                Some(cell) => {
                    is_closed &= std::mem::replace(cell, wall) != WORD;
                    room.push(place);
                }
                None => is_closed = false,
            }
        }
    }
    is_closed
}

fn judge(grid: &[Vec<char>], room: &[Place], wall: char) -> Verdict {
    let text = |squares: &[Place]| -> String {
        squares.iter().map(|&(row, col)| grid[row][col]).collect()
    };
    let texts = Vec::from_iter(room.chunk_by(|a, b| a.0 == b.0).map(text));
    let is_frame = is_stroke(wall) || matches!(wall, ';' | '>');
    let around = Surround { is_frame, is_spaced: false, height: texts.len() + 2 };
    inside::judge(texts.iter().map(String::as_str), |_| true, &[wall], around)
}
