//! The shapes that a board has, whatever its symbols.

use super::lettering::{BARS, has_pieces, has_word, is_banner, is_text_in_frame};
use crate::puzzle::symbols::symbols;

/// The seven kinds of square.
const KINDS: usize = 7;

/// The first character of each symbol that is no space or comma.
pub(super) fn squares(row: &str) -> impl Iterator<Item = char> {
    let firsts = symbols(row).filter_map(|symbol| symbol.chars().next());
    firsts.filter(|symbol| !matches!(symbol, ' ' | '\t' | ',' | '\u{fe0f}'))
}

/// Whether frames and separators are drawn with a symbol. Shaded blocks are squares.
pub(super) fn is_stroke(symbol: char) -> bool {
    matches!(symbol, '+' | '-' | '|' | '=' | '_' | '/' | '\\' | ':' | '!' | '~' | '\'' | '`')
        || matches!(symbol, '¦' | '¯' | '–' | '—' | '‾' | '─'..='▐' | '▔'..='▟')
}

/// Adds `symbols` to `seen`, unless that makes more than `most` different ones.
fn fits(seen: &mut Vec<char>, symbols: impl IntoIterator<Item = char>, most: usize) -> bool {
    symbols.into_iter().all(|symbol| {
        if !seen.contains(&symbol) {
            seen.push(symbol);
        }
        seen.len() <= most
    })
}

/// A top or bottom row has only strokes, wall and the floor outside it.
pub(super) fn could_be_end(row: &str) -> bool {
    let mut symbols = squares(row).filter(|&symbol| !is_stroke(symbol));
    let first = symbols.next();
    let mut others = symbols.filter(|&symbol| Some(symbol) != first);
    let second = others.next();
    others.all(|symbol| Some(symbol) == second) && squares(row).nth(2).is_some()
}

/// A line of strokes between two corners, which may be any symbols.
pub(super) fn is_rule(row: &str) -> bool {
    let mut inside = row.trim_ascii().chars();
    let corners = (inside.next(), inside.next_back());
    inside.as_str().chars().any(|symbol| symbol != ' ' && symbol != '|')
        && inside.all(|symbol| is_stroke(symbol) || symbol == ' ')
        && (corners.0 == corners.1 || corners.0.is_some_and(is_stroke))
}

/// The symbols along a board's edges.
pub(super) struct Border(Vec<char>);

impl Border {
    pub fn under(top: &str) -> Border {
        let mut border = Border(Vec::new());
        fits(&mut border.0, squares(top), usize::MAX);
        border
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

/// How often each symbol occurs.
fn counts(rows: &[&str], symbols: &[char]) -> Vec<usize> {
    let all = || rows.iter().flat_map(|row| squares(row));
    symbols.iter().map(|symbol| all().filter(|other| other == symbol).count()).collect()
}

fn are_moves(symbols: &[char]) -> bool {
    symbols.iter().all(|symbol| "lurdLURD".contains(*symbol))
}

/// Whether rows have a border of strokes, or of one or two symbols, around a few others.
pub(in crate::puzzle::read) fn looks_like_board(rows: &[impl AsRef<str>]) -> bool {
    let rows = || rows.iter().map(AsRef::as_ref).filter(|row| squares(row).next().is_some());
    let (Some(top), Some(bottom)) = (rows().next(), rows().next_back()) else { return false };
    if !could_be_end(top) || !could_be_end(bottom) {
        return false;
    }
    let (rows, mut border) = (Vec::from_iter(rows()), Border::under(top));
    fits(&mut border.0, squares(bottom), usize::MAX);
    if !rows.iter().all(|row| border.takes_sides(row)) {
        return false;
    }
    let (Border(border), mut pieces) = (border, Vec::new());
    let is_frame = border.len() > 2 || squares(top).all(is_stroke);
    let is_line = |symbol: char| is_frame && matches!(symbol, '|' | '-' | '─'..='╿');
    let inside = rows.iter().flat_map(|row| squares(row));
    let inside = inside.filter(|symbol| !border.contains(symbol) && !is_line(*symbol));
    if border.iter().filter(|&&symbol| !is_stroke(symbol)).count() > 2
        || !fits(&mut pieces, inside, if border.len() == 1 { KINDS + 1 } else { KINDS })
    {
        return false;
    }
    // The player occurs once, though a larger board is told without one.
    let singles = counts(&rows, &pieces).into_iter().filter(|&count| count == 1).count();
    ((singles > 0 && pieces.len() >= 2) || (rows.len() > 3 && pieces.len() >= 3))
        && !(are_moves(&border) && are_moves(&pieces))
        && !is_banner(&rows, &border, &pieces)
        // Besides the player, a board may have just one box, one goal and one box on a goal.
        && !(is_frame && (singles > 4 || is_text_in_frame(&rows, &border, &pieces)))
}

/// The squares in a row, if it and the rows that had `symbols` could make a grid.
pub(super) fn width_of_grid_row(row: &str, symbols: &mut Vec<char>) -> Option<usize> {
    fits(symbols, squares(row), KINDS).then(|| squares(row).count()).filter(|&width| width >= 3)
}

/// Whether rows are a full rectangle, mostly of wall and floor, with a player and as many boxes as
/// goals.
pub(super) fn is_open_grid(rows: &[&str]) -> bool {
    let mut symbols = Vec::new();
    // Cells stand either all together or all apart.
    let shape = |row: &&str| {
        let cells = row.split([' ', '\t', ',']).filter(|cell| !cell.is_empty()).count();
        let width = width_of_grid_row(row, &mut symbols)?;
        (cells == 1 || cells == width).then_some((cells, width))
    };
    let mut shapes = rows.iter().map(shape);
    let Some(first @ (_, width)) = shapes.next().flatten() else { return false };
    if rows.len() < 3 || !shapes.all(|other| other == Some(first)) {
        return false;
    }
    // Serial numbers differ only in their last digits.
    let grid = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(squares(row))));
    let differs = |col: &usize| grid.iter().any(|row| row[*col] != grid[0][*col]);
    let mut counts = counts(rows, &symbols);
    counts.sort_unstable();
    let [1, pieces @ .., floor] = &counts[..] else { return false };
    pieces.windows(2).any(|pair| pair[0] == pair[1])
        && 2 * floor >= counts.iter().sum()
        && !are_moves(&symbols)
        && (0..width).filter(differs).nth(2).is_some()
        && !rows.iter().any(|row| row.contains(BARS))
        && has_pieces(&symbols)
        && !rows.iter().any(|row| has_word(row))
}
