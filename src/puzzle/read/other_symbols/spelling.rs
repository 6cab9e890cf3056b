//! Rows that do not have one symbol for each square: those with run lengths, and those whose cells
//! are words. Each is spelt again with single symbols, for the rules of shape.

use std::iter::repeat_n;

use super::inside::Verdict;
use super::open_grid;
use super::runs::{Measure, likelier, within_border};
use super::shape::KINDS;
use super::tally::Tally;
use super::wall::is_separator;
use crate::puzzle::run_length::is_well_formed;
use crate::puzzle::symbols::is_one_symbol;

/// They stand for words. None is a letter, a stroke or a move.
const SYMBOLS: [char; KINDS + 1] = ['%', '&', '$', '@', '*', '?', '§', '¤'];

pub(super) enum Spelling {
    /// As in `5X`.
    Counts,
    /// As in `wall wall wall`.
    Words,
}

impl Spelling {
    /// That of a row which could be the top of a board.
    pub fn of(top: &str) -> Option<Spelling> {
        if top.trim_ascii().contains(is_separator) {
            let is_word = |it: &&str| !is_one_symbol(it) && it.contains(char::is_alphanumeric);
            let mut seen = Tally::new(KINDS);
            seen.add_all(words(top).filter(is_word))?;
            (seen.counts().last() >= Some(&3)).then_some(Spelling::Words)
        } else {
            // It has only wall, and the floor outside it.
            let is_wall = top.contains(|it: char| it.is_ascii_digit())
                && is_well_formed(top.as_bytes())
                && Tally::new(2).add_all(runs(top.trim_ascii())) >= Some(3);
            is_wall.then_some(Spelling::Counts)
        }
    }
}

/// What the first rows are, in the spelling of the top one.
pub(super) fn measure<'a>(rows: impl Iterator<Item = &'a str> + Clone) -> Measure {
    match rows.clone().next().and_then(Spelling::of) {
        Some(Spelling::Counts) => within_border(without_counts(rows)),
        Some(Spelling::Words) => {
            let words = || without_words(rows.clone());
            // Without a wall, they may as well be a table.
            let (open_rows, verdict) = open_grid::measure(words());
            likelier(within_border(words()), (open_rows, verdict.min(Verdict::Doubtful)))
        }
        None => (0, Verdict::Text),
    }
}

/// The first rows without their counts and groups.
fn without_counts<'a>(rows: impl Iterator<Item = &'a str>) -> impl Iterator<Item = String> {
    rows.take_while(|row| is_well_formed(row.as_bytes())).map(|row| runs(row).collect())
}

/// Each symbol as often as its count says, but three times at most. That keeps the outline of a
/// board, and the time linear.
fn runs(row: &str) -> impl Iterator<Item = char> {
    row.split_inclusive(|it: char| !it.is_ascii_digit()).flat_map(|run| {
        let mut count = run.chars();
        let symbol = count.next_back().filter(|symbol| !"()".contains(*symbol));
        let times = count.as_str().parse().map_or(1, |times: usize| times.min(3));
        repeat_n(symbol, times).flatten()
    })
}

/// The first rows with a symbol for each word.
fn without_words<'a>(rows: impl Iterator<Item = &'a str>) -> impl Iterator<Item = String> {
    let mut seen = Tally::new(SYMBOLS.len());
    rows.map_while(move |row| words(row).map(|word| Some(SYMBOLS[seen.add(word)?])).collect())
}

/// The cells of a row, or of its innermost list, without their quotes.
fn words(row: &str) -> impl Iterator<Item = &str> {
    let last = row.rsplit(['[', '{', '(']).next().and_then(|it| it.split([']', '}', ')']).next());
    let cells = last.filter(|list| list.contains(is_separator)).unwrap_or(row).split(is_separator);
    cells.map(|cell| cell.trim_matches(['"', '\''])).filter(|cell| !cell.is_empty())
}
