//! A board without an outer wall: a full rectangle, mostly of floor, with a player and as many
//! boxes as goals.

use super::inside::Verdict;
use super::lettering::{has_pieces, has_word};
use super::runs::Measure;
use super::shape::{KINDS, are_moves, squares};
use super::tally::Tally;
use crate::puzzle::read::layout::BARS;

/// What the first rows are, for as long as they are equally wide.
pub(super) fn measure(rows: impl Iterator<Item = impl AsRef<str>>) -> Measure {
    let (mut symbols, mut width) = (Tally::new(KINDS), None);
    let rows = Vec::from_iter(rows.take_while(|row| {
        let squares = symbols.add_all(squares(row.as_ref()));
        squares.is_some_and(|squares| squares >= 3 && squares == *width.get_or_insert(squares))
    }));
    let verdict = match rows.len() {
        0 | 1 => Verdict::Text,
        _ if !is_level(&Vec::from_iter(rows.iter().map(AsRef::as_ref))) => Verdict::Text,
        2 => Verdict::Doubtful,
        _ => Verdict::Board,
    };
    (rows.len(), verdict)
}

fn is_level(rows: &[&str]) -> bool {
    let grid = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(squares(row))));
    let (mut symbols, width) = (Tally::new(KINDS), grid[0].len());
    symbols.add_all(grid.iter().flatten().copied());
    let counts = symbols.counts();
    let [1, pieces @ .., floor] = &counts[..] else { return false };
    // Cells stand either all together or all apart.
    let cells = |row: &str| row.split([' ', '\t', ',']).filter(|cell| !cell.is_empty()).count();
    // Serial numbers differ only in their last digits.
    let differs = |col: &usize| grid.iter().any(|row| row[*col] != grid[0][*col]);
    // A rule under a title has none of its symbols.
    let is_underlined = matches!(&grid[..], [top, rule] if !top.iter().any(|it| rule.contains(it)));
    pieces.windows(2).any(|pair| pair[0] == pair[1])
        && 2 * floor >= counts.iter().sum()
        && [1, width].iter().any(|&count| rows.iter().all(|row| cells(row) == count))
        && !is_underlined
        && !are_moves(&symbols.kinds)
        && (0..width).filter(differs).count() >= rows.len().min(3)
        && !rows.iter().any(|row| row.contains(BARS) || has_word(row))
        && has_pieces(&symbols.kinds)
}
