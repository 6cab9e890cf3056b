//! Recognises a board by its shape alone, so that one in unknown symbols is not taken for text.

use std::ops::Range;

use super::board::MAX_PADDED_SIDE;
use super::line::Line;
use super::notes::is_comment;
use crate::puzzle::Legend;

/// The seven kinds of square, and two to spare.
const MOST_SYMBOLS: usize = 9;

fn squares(row: &str) -> impl DoubleEndedIterator<Item = char> {
    row.chars().filter(|symbol| !matches!(symbol, ' ' | '\t' | ',' | '\u{fe0f}'))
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

/// A top or bottom row has only wall and the floor outside it.
fn could_be_end(row: &str) -> bool {
    let mut symbols = squares(row);
    let first = symbols.next();
    let mut others = symbols.filter(|&symbol| Some(symbol) != first);
    let second = others.next();
    row.len() >= 3 && others.all(|symbol| Some(symbol) == second) && squares(row).nth(2).is_some()
}

fn ends(row: &str) -> impl Iterator<Item = char> {
    squares(row).next().into_iter().chain(squares(row).next_back())
}

/// Whether rows have a border of one or two symbols around a few others, of which one, the
/// player, occurs once.
pub(super) fn looks_like_board(rows: &[impl AsRef<str>]) -> bool {
    let rows = || rows.iter().map(AsRef::as_ref).filter(|row| squares(row).next().is_some());
    let (Some(top), Some(bottom)) = (rows().next(), rows().next_back()) else { return false };
    let (mut border, mut all) = (Vec::new(), Vec::new());
    let count = |symbol: &char| rows().map(|row| row.matches(*symbol).count()).sum::<usize>();
    could_be_end(top)
        && could_be_end(bottom)
        && fits(&mut border, squares(top).chain(squares(bottom)).chain(rows().flat_map(ends)), 2)
        && fits(&mut all, rows().flat_map(squares), MOST_SYMBOLS)
        && all.len() >= border.len() + 2
        && all.iter().any(|symbol| !border.contains(symbol) && count(symbol) == 1)
        && !all.iter().all(|symbol| "lurdLURD".contains(*symbol))
        && !is_banner(&Vec::from_iter(rows()), &border)
}

/// A frame around words, which are set off from it by spaces.
fn is_banner(rows: &[&str], border: &[char]) -> bool {
    let inside = rows.iter().map(|row| row.trim().trim_matches(border));
    let texts = Vec::from_iter(inside.filter(|text| !text.trim().is_empty()));
    let is_word = |word: &str| word.chars().filter(|symbol| symbol.is_alphabetic()).count() >= 4;
    let is_spaced = rows[0].split_whitespace().count() >= 3;
    !is_spaced
        && texts
            .iter()
            .all(|text| text.starts_with(' ') && text.ends_with(' ') && !text.contains('@'))
        && (texts.len() == 1 || texts.iter().any(|text| text.split(' ').any(is_word)))
}

/// PuzzleScript draws each object, above its levels, in 5 × 5 digits and dots.
fn is_sprite(rows: &[&str]) -> bool {
    let is_pixel = |byte: u8| byte.is_ascii_digit() || byte == b'.';
    rows.iter().all(|row| row.len() == 5 && row.bytes().all(is_pixel))
}

/// The first run of lines in `range` that looks like a board.
pub(super) fn find(
    lines: &[Line],
    range: Range<usize>,
    legend: Option<&Legend>,
) -> Option<Range<usize>> {
    let has_sprites = legend.is_some_and(|legend| legend.meaning(".") == Some(b' '));
    let (mut start, mut failures) = (range.start, 0);
    while start + 3 <= range.end {
        if !could_be_end(lines[start].text) || is_comment(lines[start].text) {
            start += 1;
            continue;
        }
        let mut border = Vec::new();
        fits(&mut border, squares(lines[start].text), 2);
        let below = lines[start + 1..range.end].iter().take(MAX_PADDED_SIDE);
        let run = below.take_while(|line| line.gap == 0 && fits(&mut border, ends(line.text), 2));
        let end = start + 1 + run.count();
        let last = (start + 2..end).rfind(|&at| could_be_end(lines[at].text)).unwrap_or(start);
        let rows = || Vec::from_iter(lines[start..=last].iter().map(|line| line.text));
        if last > start && looks_like_board(&rows()) && !(has_sprites && is_sprite(&rows())) {
            return Some(start..last + 1);
        }
        // The first line may have been a ruler. Trying every line would take quadratic time.
        failures += 1;
        start = if failures % 2 == 1 || end < start + 8 { start + 1 } else { end - 1 };
    }
    None
}
