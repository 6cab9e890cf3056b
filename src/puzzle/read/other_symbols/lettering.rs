//! Banners, tables and drawings, which have a border as boards do.

use super::shape::{is_rule, is_stroke, squares};

pub(super) const BARS: [char; 5] = ['|', '¦', '│', '┃', '║'];

/// What stands between the sides of each row that is not empty.
fn texts<'a>(rows: &[&'a str], border: &[char]) -> Vec<&'a str> {
    let is_filled = |text: &&str| squares(text).any(|symbol| !border.contains(&symbol));
    rows.iter().map(|row| row.trim().trim_matches(border)).filter(is_filled).collect()
}

fn is_padded(text: &str) -> bool {
    text.starts_with(' ') && text.ends_with(' ')
}

/// A frame around words, which are set off from it by spaces.
pub(super) fn is_banner(rows: &[&str], border: &[char], pieces: &[char]) -> bool {
    let texts = texts(rows, border);
    let is_word = |word: &str| word.chars().filter(|symbol| symbol.is_alphabetic()).count() >= 4;
    let is_spaced = rows[0].split_whitespace().count() >= 3 && !rows[0].contains("--");
    // One row of three pieces, unless it spells something as `E N D` does.
    let is_row = |text: &str| {
        let is_apart = text.split_whitespace().all(|word| squares(word).nth(1).is_none());
        pieces.len() >= 3
            && (!text.contains(char::is_alphanumeric)
                || (is_apart && !text.contains(['A', 'E', 'I', 'U', 'a', 'e', 'i', 'u'])))
    };
    !is_spaced
        && texts.iter().all(|text| is_padded(text) && !text.contains('@'))
        && match texts[..] {
            [text] => !is_row(text),
            _ => texts.iter().any(|text| text.split(' ').any(is_word)),
        }
}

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

/// Whether there is more than the symbols that large letters and arrows are drawn with.
pub(super) fn has_pieces(symbols: &[char]) -> bool {
    let is_drawing = |symbol: char| is_stroke(symbol) || "()[]{}<>^vV.\"".contains(symbol);
    let others = symbols.iter().filter(|&&symbol| !is_drawing(symbol)).count();
    others >= 2 || (symbols.len() >= 3 && symbols.contains(&'@'))
}

/// Whether a frame of strokes holds words, numbers, a table or a drawing.
pub(super) fn is_text_in_frame(rows: &[&str], border: &[char], pieces: &[char]) -> bool {
    let texts = texts(rows, border);
    let is_numbers = |text: &&str| {
        is_padded(text)
            && !text.contains(char::is_alphabetic)
            && text.split(' ').any(|word| word.bytes().filter(u8::is_ascii_digit).count() > 1)
            && text.split_whitespace().count() > 1
    };
    let is_prose = |text: &&str| has_word(text) || is_padded(text);
    !has_pieces(pieces)
        || texts.iter().all(is_numbers)
        || (texts.iter().all(is_prose) && texts.iter().any(|text| has_word(text)))
        || is_table(rows)
}

/// Bars divide every row alike, and there is a header or a cell of several symbols. No wall runs
/// from the top of a board to its bottom.
fn is_table(rows: &[&str]) -> bool {
    let is_filled = |row: &&str| !is_rule(row.trim_start_matches(['#', ' '])) && row.contains(BARS);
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
