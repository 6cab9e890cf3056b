//! Words, tables and drawings, which may have a border as boards do.

use super::shape::{is_edge, squares};
use crate::puzzle::read::layout::{BARS, is_box_drawing, is_stroke};
use crate::puzzle::read::notes::is_moves;

/// Whether a text has a run of letters that could be spoken.
pub(super) fn has_word(text: &str) -> bool {
    text.split(|symbol: char| !symbol.is_alphabetic()).any(|word| {
        let mut letters = Vec::from_iter(word.chars());
        let has_vowel = letters.iter().skip(1).any(|letter| "aeiuAEIU".contains(*letter));
        let is_spoken = letters.len() >= 4 && letters.windows(3).all(|it| it[1..] != it[..2]);
        letters.sort_unstable();
        letters.dedup();
        is_spoken && has_vowel && letters.len() >= 3
    })
}

/// Whether a text has a word with a capital and then small letters, as `Easy` is.
pub(super) fn has_name(text: &str) -> bool {
    text.split(|symbol: char| !symbol.is_alphabetic()).any(|word| {
        let rest = word.strip_prefix(char::is_uppercase);
        rest.is_some_and(|rest| rest.chars().all(char::is_lowercase)) && has_word(word)
    })
}

/// Whether large letters and arrows are drawn with a symbol.
pub(super) fn is_drawing(symbol: char) -> bool {
    is_stroke(symbol) || "()[]{}<>^vV.\"".contains(symbol)
}

/// Whether there is more than a drawing.
pub(super) fn has_pieces(symbols: &[char]) -> bool {
    let others = symbols.iter().filter(|&&symbol| !is_drawing(symbol)).count();
    others >= 2 || (symbols.len() >= 3 && symbols.contains(&'@'))
}

/// Whether a line of a diagram ends in an arrowhead.
pub(super) fn has_arrow(row: &str) -> bool {
    row.chars().zip(row.chars().skip(1)).any(|(left, right)| {
        (is_box_drawing(left) && !BARS.contains(&left) && ">▶►→".contains(right))
            || (is_box_drawing(right) && !BARS.contains(&right) && "<◀◄←".contains(left))
    })
}

/// Bars divide every row alike, and there is a header or a cell of several symbols. No wall runs
/// from the top of a board to its bottom.
pub(super) fn is_table(rows: &[&str]) -> bool {
    let is_filled = |row: &&str| !is_edge(row.trim_start_matches(['#', ' '])) && row.contains(BARS);
    let filled = Vec::from_iter(rows.iter().copied().filter(is_filled));
    let bars = |row: &str| {
        let places = row.chars().enumerate().filter(|(_, symbol)| BARS.contains(symbol));
        Vec::from_iter(places.map(|(at, _)| at))
    };
    let Some(first) = filled.first().map(|row| bars(row)) else { return false };
    let is_long = |cell: &str| squares(cell).nth(1).is_some();
    let inner = rows.get(2..rows.len() - 1).unwrap_or_default();
    let has_header = matches!(inner, [rule, body @ ..]
        if !is_filled(rule) && is_filled(&rows[1]) && body.len() > 1 && body.iter().all(is_filled));
    first.len() > 2
        && filled.iter().all(|row| bars(row) == first)
        && (has_header || first.len() == 3 || filled.iter().any(|row| row.split(BARS).any(is_long)))
}

/// Whether a line has more different letters than a label or a call beside a row would. The dots of
/// addresses and the zeros of numbers close rooms by chance amid such lines.
pub(super) fn is_wordy(row: &str) -> bool {
    has_letters(row, 13)
}

/// Whether a line has at least so many different letters.
fn has_letters(row: &str, least: u32) -> bool {
    let bit = |byte: &u8| u64::from(byte.is_ascii_alphabetic()) << (byte & 63);
    let mut seen = 0;
    row.as_bytes().chunks(16).any(|bytes| {
        seen |= bytes.iter().map(bit).fold(0, |bits, bit| bits | bit);
        seen.count_ones() >= least
    })
}

/// Whether a line is moves of more kinds than a top row has symbols.
pub(super) fn is_solution(row: &str) -> bool {
    is_moves(row) && has_letters(row, 3)
}

/// Whether a line begins with five different words, as no wall of words does, and holds no list.
pub(super) fn is_sentence(row: &str) -> bool {
    let parts = row.as_bytes().split(|&byte| byte == b' ');
    let parts = parts.take_while(|part| !matches!(part, [b',' | b';' | b'/']));
    let mut words = parts.filter(|it| it.len() > 1 && it.iter().all(u8::is_ascii_alphabetic));
    let mut seen: [&[u8]; 5] = [&[]; 5];
    let are_different = (0..seen.len()).all(|at| {
        seen[at] = words.next().unwrap_or_default();
        !seen[at].is_empty() && !seen[..at].contains(&seen[at])
    });
    let marks = |[a, b, c]: [u8; 3]| memchr::memchr3_iter(a, b, c, row.as_bytes());
    are_different && marks(*b"[{(").chain(marks(*b"\"'|")).nth(1).is_none()
}
