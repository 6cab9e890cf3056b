//! The shapes that a board has, whatever its symbols.

use super::inside::{self, Surround, Verdict};
use super::lettering::{has_arrow, is_table};
use super::tally::Tally;
use crate::puzzle::read::layout::{is_box_drawing, is_stroke};
use crate::puzzle::symbols::symbols;

/// The seven kinds of square.
pub(super) const KINDS: usize = 7;

/// The first character of each symbol that is no space or comma.
pub(super) fn squares(row: &str) -> impl Iterator<Item = char> {
    let firsts = symbols(row).filter_map(|symbol| symbol.chars().next());
    firsts.filter(|symbol| !matches!(symbol, ' ' | '\t' | ',' | '\u{fe0f}'))
}

/// A top or bottom row has only strokes, wall and the floor outside it.
pub(super) fn could_be_end(row: &str) -> bool {
    let mut symbols = squares(row).filter(|&symbol| !is_stroke(symbol));
    let first = symbols.next();
    let mut others = symbols.filter(|&symbol| Some(symbol) != first);
    let second = others.next();
    others.all(|symbol| Some(symbol) == second) && squares(row).nth(2).is_some()
}

/// The top or bottom of a frame: strokes between two corners, which may be any symbols.
pub(super) fn is_edge(row: &str) -> bool {
    let mut inside = row.trim_ascii().chars();
    let corners = (inside.next(), inside.next_back());
    inside.as_str().chars().any(|symbol| symbol != ' ' && symbol != '|')
        && inside.all(|symbol| is_stroke(symbol) || symbol == ' ')
        && (corners.0 == corners.1 || corners.0.is_some_and(is_stroke))
}

/// The symbols along a board's edges.
pub(super) struct Border(Vec<char>);

impl Border {
    pub fn of(ends: &[&str]) -> Border {
        let mut symbols = Tally::new(usize::MAX);
        symbols.add_all(ends.iter().flat_map(|end| squares(end)));
        Border(symbols.kinds)
    }

    /// Adds the two ends of a row. Any stroke may be a side, and so may a second symbol.
    pub fn takes_sides(&mut self, row: &str) -> bool {
        squares(row).next().into_iter().chain(squares(row).last()).all(|side| {
            let is_new = !self.0.contains(&side);
            // Two symbols with separators between them are still two.
            let known = self.0.iter().filter(|&&it| !"|:".contains(it)).count();
            let is_side = !is_new || is_stroke(side) || known < 2;
            self.0.extend((is_new && is_side).then_some(side));
            is_side
        })
    }
}

pub(super) fn are_moves(symbols: &[char]) -> bool {
    symbols.iter().all(|symbol| "lurdLURD".contains(*symbol))
}

/// What rows are that may have a border of strokes, or of one or two symbols, around a few others.
pub(super) fn outlined(rows: &[impl AsRef<str>]) -> Verdict {
    let rows = || rows.iter().map(AsRef::as_ref).filter(|row| squares(row).next().is_some());
    let ends = rows().next().zip(rows().next_back());
    let Some((top, bottom)) = ends.filter(|ends| could_be_end(ends.0) && could_be_end(ends.1))
    else {
        return Verdict::Text;
    };
    let (rows, mut border) = (Vec::from_iter(rows()), Border::of(&[top, bottom]));
    if !rows.iter().all(|row| border.takes_sides(row)) {
        return Verdict::Text;
    }
    let Border(border) = border;
    let is_frame = border.len() > 2 || squares(top).all(is_stroke);
    if border.iter().filter(|&&symbol| !is_stroke(symbol)).count() > 2
        || (is_frame && (is_table(&rows) || rows.iter().any(|row| has_arrow(row))))
    {
        return Verdict::Text;
    }
    let is_line =
        |symbol: char| is_frame && (matches!(symbol, '|' | '-') || is_box_drawing(symbol));
    let texts = rows.iter().map(|row| row.trim().trim_matches(&border[..]));
    let is_spaced = top.split_whitespace().count() >= 3 && !top.contains("--");
    let around = Surround { is_frame, is_spaced, height: rows.len() };
    inside::judge(texts, |symbol| !border.contains(symbol) && !is_line(*symbol), &border, around)
}

/// Whether one run of cells has the few symbols of a board, a player, and a top and a bottom wall.
pub(in crate::puzzle::read) fn could_be_flat_map(map: &str) -> bool {
    let mut symbols = Tally::new(KINDS);
    if symbols.add_all(squares(map)).is_none() || symbols.kinds.len() < 4 {
        return false;
    }
    let cells = Vec::from_iter(squares(map));
    let runs = || cells.chunk_by(|a, b| a == b).filter(|run| run.len() >= 3);
    symbols.counts()[0] == 1
        && symbols.kinds.iter().any(|&wall| runs().filter(|run| run[0] == wall).count() >= 2)
        && !are_moves(&symbols.kinds)
}
