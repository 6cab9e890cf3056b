//! Picks the line of a gap that is a title.

use std::ops::Range;

use super::gap::Gap;
use super::note::{Key, Note, announces_game};

/// Keys that name a level, as in `Maze: 1`. The whole line is then its title.
const NAMING_KEYS: [&str; 8] =
    ["level", "maze", "puzzle", "stage", "map", "board", "problem", "round"];

/// The key of a line such as `Size: 24`.
fn unknown_key(text: &str) -> Option<&str> {
    let end = text
        .bytes()
        .take(25)
        .position(|byte| !(byte.is_ascii_alphabetic() || b" _-".contains(&byte)))?;
    let value = text[end..].strip_prefix([':', '='])?;
    (end > 0 && !value.is_empty()).then(|| text[..end].trim_end())
}

pub(super) fn is_unknown_key(text: &str) -> bool {
    unknown_key(text).is_some() && !is_naming(text)
}

fn is_naming(text: &str) -> bool {
    unknown_key(text).is_some_and(|key| NAMING_KEYS.iter().any(|it| key.eq_ignore_ascii_case(it)))
}

/// Among lines that include keys: one that names the level, else text, else the first key.
fn among_keys(gap: &Gap, lines: Range<usize>, is_last_text: bool) -> Option<usize> {
    let with =
        |test: fn(&str) -> bool| lines.clone().filter(move |&at| gap.plain(at).is_some_and(test));
    let mut texts = with(|text| unknown_key(text).is_none());
    let text = if is_last_text { texts.next_back() } else { texts.next() };
    with(is_naming).next().or(text).or_else(|| with(|_| true).next())
}

/// The last line of plain text, unless the notes of the board before come after it. The lines from
/// `heading` on are about the next board.
pub(super) fn above(gap: &Gap, heading: usize, other_keys_lead: bool) -> Option<usize> {
    let (at, text) = gap.notes.iter().enumerate().rev().find_map(|(at, note)| match note {
        Note::Plain(text) => Some(Some((at, *text))),
        Note::Nothing => None,
        Note::Key(Key::Other, _) if other_keys_lead => None,
        Note::Key(..) | Note::Remark if at >= heading => None,
        _ => Some(None),
    })??;
    if !is_unknown_key(text) {
        return Some(at);
    } else if at < gap.under && !gap.touches_next {
        return None;
    }
    let start = gap.paragraph_of(at);
    let moves = gap.notes[start..at].iter().rposition(|note| matches!(note, Note::Moves(_)));
    among_keys(gap, moves.map_or(start, |moves| start + moves)..at + 1, true)
}

/// As [`above`], for a file whose style is not known yet.
pub(super) fn last_above(gap: &Gap) -> Option<usize> {
    above(gap, gap.last_paragraph.unwrap_or(0), false)
}

/// The title among the lines directly under a board.
pub(super) fn under(gap: &Gap) -> Option<usize> {
    among_first(gap, gap.under)
}

/// The title among the lines that follow a board, at any distance.
pub(super) fn after(gap: &Gap) -> Option<usize> {
    let heads_game = |at: usize| {
        matches!(gap.notes.get(at + 1), Some(Note::Moves(_))) && gap.lines[at + 1].gap == 0
    };
    among_first(gap, gap.notes.len()).filter(|&at| !heads_game(at))
}

/// The title among the first `lines` of a gap, before any saved game.
fn among_first(gap: &Gap, lines: usize) -> Option<usize> {
    let is_game = |note: &Note| match note {
        Note::Plain(text) => announces_game(text),
        note => matches!(note, Note::Moves(_)),
    };
    let end = gap.notes[..lines].iter().position(is_game).unwrap_or(lines);
    let first = (0..end).find(|&at| gap.plain(at).is_some())?;
    match gap.plain(first).and_then(unknown_key) {
        Some(_) => among_keys(gap, first..end, false),
        None => Some(first),
    }
}

fn has_any(text: &str, words: &[&str]) -> bool {
    let mut all = text.split(|symbol: char| !symbol.is_alphabetic());
    all.any(|word| words.iter().any(|known| word.eq_ignore_ascii_case(known)))
}

pub(super) fn could_name_collection(title: &str) -> bool {
    has_any(title, &["collection", "levels", "levelset", "pack", "puzzles", "series", "set"])
}

/// Whether a line after the last board has signs of being about the file.
pub(super) fn could_be_footer(text: &str) -> bool {
    let words =
        ["by", "copyright", "end", "eof", "generated", "http", "https", "levels", "thanks", "www"];
    has_any(text, &words) || text.contains(['©', '@']) || text.split(' ').count() > 6
}

/// The first number in a title.
pub(super) fn number(title: &str) -> Option<usize> {
    title.split(|symbol: char| !symbol.is_ascii_digit()).find(|it| !it.is_empty())?.parse().ok()
}
