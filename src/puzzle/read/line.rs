//! Splits text into lines, and says what each line could be.

use std::ops::Range;

use super::{cells, layout, paste};
use crate::puzzle::limits::MAX_LINES;
use crate::puzzle::{Legend, LevelError, run_length};

/// A line that is not blank, without mail quoting, markup or trailing white space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub kind: Kind,
    /// Blank lines before it.
    pub gap: u8,
}

impl Line<'_> {
    /// The byte at which it begins in the text that it was cut from.
    pub fn start_in(&self, text: &str) -> usize {
        self.text.as_ptr().addr().wrapping_sub(text.as_ptr().addr()).min(text.len())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A board row, though it may hold a stray symbol.
    Row,
    /// Only floor: an empty row inside a board, and a ruler elsewhere.
    Floor,
    /// Board symbols but no wall.
    Loose,
    /// Words with a wall among them: a title such as `#50 (3)`, or a damaged row.
    Doubtful,
    Text,
}

/// The lines of tidied text as they stand, all taken for text.
pub(super) fn filled(text: &str) -> impl Iterator<Item = Line<'_>> {
    let (mut gap, mut start) = (0_u8, 0);
    memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).filter_map(move |end| {
        let text = text[std::mem::replace(&mut start, end + 1)..end].trim_ascii_end();
        if text.is_empty() {
            gap = gap.saturating_add(1);
            return None;
        }
        Some(Line { text, kind: Kind::Text, gap: std::mem::take(&mut gap) })
    })
}

/// The lines of tidied text. Those in the bytes `verbatim`, which are in order, stay as they are.
pub(super) fn split<'a>(
    whole: &'a str,
    mut verbatim: &[Range<usize>],
    legend: Option<&Legend>,
) -> Result<Vec<Line<'a>>, LevelError> {
    let (mut lines, mut gap) = (Vec::new(), 0_u8);
    for line @ Line { text, .. } in filled(whole) {
        while verbatim.first().is_some_and(|bytes| bytes.end <= line.start_in(whole)) {
            verbatim = &verbatim[1..];
        }
        let is_verbatim = verbatim.first().is_some_and(|it| it.start <= line.start_in(whole));
        let is_row =
            || !starts_as_text(text) && symbols_in(text) & (WALL | RUN | BAR | OTHER) == WALL;
        let (text, kind) = if legend.is_none() && is_row() {
            (text, Kind::Row)
        } else if is_verbatim {
            (text, classify(text, legend))
        } else {
            strip(text, legend)
        };
        gap = gap.saturating_add(line.gap);
        if text.is_empty() {
            gap = gap.saturating_add(1);
        } else if lines.len() == MAX_LINES {
            return Err(LevelError::TooManyLines);
        } else {
            lines.push(Line { text, kind, gap: std::mem::take(&mut gap) });
        }
    }
    Ok(lines)
}

/// Takes off the quoting of any line, and the markup around a row. A title keeps its own.
fn strip<'a>(text: &'a str, legend: Option<&Legend>) -> (&'a str, Kind) {
    let is_symbol = |mark| legend.is_some_and(|legend| legend.meaning(mark).is_some());
    let text = if is_symbol(">") { text } else { paste::unquote(text) };
    let kind = classify(text, legend);
    let inner = paste::uncomment(paste::unwrap(text));
    if inner.len() == text.len() || (kind == Kind::Row && legend.is_some()) {
        return (text, kind);
    }
    match classify(inner, legend) {
        Kind::Text | Kind::Doubtful => (text, kind),
        kind => (inner, kind),
    }
}

const WALL: u8 = 1;
const PLAYER: u8 = 2;
const BOX: u8 = 4;
/// Any other symbol of a square that is not empty.
const PIECE: u8 = 8;
const RUN: u8 = 16;
const BAR: u8 = 32;
const OTHER: u8 = 64;
/// A symbol that plain XSB writes in another way.
const ALIAS: u8 = 128;

const CLASSES: [u8; 256] = {
    let mut classes = [OTHER; 256];
    let mut byte = 0;
    while byte < 128 {
        classes[byte as usize] = match byte {
            b' ' => 0,
            b'-' | b'_' | b'\t' => ALIAS,
            b'#' => WALL,
            b'@' => PLAYER,
            b'$' => BOX,
            b'.' | b'*' | b'+' => PIECE,
            b'p' | b'P' | b'b' | b'B' => PIECE | ALIAS,
            b'0'..=b'9' | b'(' | b')' => RUN,
            b'|' => BAR,
            _ => OTHER,
        };
        byte += 1;
    }
    classes
};

fn symbols_in(text: &str) -> u8 {
    text.bytes().fold(0, |seen, byte| seen | CLASSES[usize::from(byte)])
}

/// This settles most lines of text without a look at each byte.
fn starts_as_text(text: &str) -> bool {
    text.bytes().next().is_some_and(|byte| CLASSES[usize::from(byte)] == OTHER)
}

/// Whether a line has only the symbols of plain XSB.
pub(super) fn is_plain(text: &str) -> bool {
    symbols_in(text) & (RUN | BAR | OTHER | ALIAS) == 0
}

/// Whether a line is a board row with counts, groups or `|` in it.
pub(super) fn is_encoded(text: &str) -> bool {
    let seen = symbols_in(text);
    // No board begins with the end of a row: in `3|#@$.#` the number is a label.
    let start = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
    if seen & (RUN | BAR) == 0 || seen & OTHER != 0 || start.starts_with('|') {
        return false;
    }
    // Titles such as `#3.` and `#2 b` are well formed too, but a row ends in a wall or a box.
    let squares = text.trim_end_matches(|c: char| c.is_ascii_digit() || " \t-_()".contains(c));
    let is_closed = seen & BAR != 0 || squares.is_empty() || squares.ends_with(['#', '*', 'B']);
    is_closed && run_length::is_well_formed(text.as_bytes())
}

pub(super) fn classify(text: &str, legend: Option<&Legend>) -> Kind {
    let kind = classify_squares(text, legend);
    if !matches!(kind, Kind::Text | Kind::Doubtful) {
        return kind;
    }
    let cells = layout::unseparated_row(text, legend);
    match cells.map(|cells| classify_squares(cells.trim_ascii_end(), legend)) {
        Some(inner @ (Kind::Row | Kind::Floor | Kind::Loose)) => inner,
        _ => kind,
    }
}

fn classify_squares(text: &str, legend: Option<&Legend>) -> Kind {
    if let Some(legend) = legend {
        return classify_by_legend(text, legend);
    }
    if starts_as_text(text) && memchr::memchr(b'#', text.as_bytes()).is_none() {
        return Kind::Text;
    }
    let seen = symbols_in(text);
    if seen & OTHER != 0 || (seen & (RUN | BAR) != 0 && !is_encoded(text)) {
        return if seen & WALL == 0 { Kind::Text } else { classify_damaged(text) };
    }
    let has_pieces = seen & (PLAYER | BOX | PIECE) != 0;
    if seen & WALL != 0 || seen & (PLAYER | BOX) == PLAYER | BOX || text.ends_with('|') {
        Kind::Row
    } else if has_pieces {
        Kind::Loose
    } else {
        Kind::Floor
    }
}

/// A line between two walls is a row with a stray symbol, unless it holds a word, as banners do.
fn classify_damaged(text: &str) -> Kind {
    let text = text.trim_ascii_start();
    let after_key = text.trim_start_matches(|symbol: char| symbol.is_ascii_alphabetic());
    if after_key.starts_with(':')
        || [";", "//", "'", "\""].iter().any(|mark| text.starts_with(mark))
    {
        return Kind::Text;
    }
    let is_word = |word: &str| {
        let mut letters = word.chars();
        let first = letters.next();
        word.len() >= 3 && letters.any(|letter| Some(letter) != first && letter.is_lowercase())
            || word.len() >= 5 && word.chars().any(|letter| "AEIU".contains(letter))
    };
    let has_word = text.split(|symbol: char| !symbol.is_alphabetic()).any(is_word);
    let is_walled = text.starts_with('#') && text.ends_with('#');
    if is_walled && !has_word { Kind::Row } else { Kind::Doubtful }
}

fn classify_by_legend(text: &str, legend: &Legend) -> Kind {
    // A level's number, or its width and height.
    let is_short = |word: &str| word.len() < 3 && word.bytes().all(|byte| byte.is_ascii_digit());
    let mut words = text.split_ascii_whitespace();
    let is_short_number = words.by_ref().take(2).all(is_short)
        && words.next().is_none()
        && !text.is_empty()
        && legend.has_numeric_floor();
    let (mut walls, mut pieces, mut unknown) = (0, 0, 0);
    let mut ends = (None, None);
    for symbol in cells::of(text, legend) {
        let meaning = legend.meaning(symbol);
        match meaning {
            Some(b' ') => continue,
            None if symbol == "\t" => continue,
            Some(b'#') => walls += 1,
            Some(_) => pieces += 1,
            None => unknown += 1,
        }
        ends = (ends.0.or(Some(meaning)), Some(meaning));
    }
    let is_walled = ends == (Some(Some(b'#')), Some(Some(b'#')));
    match (walls, pieces, unknown) {
        _ if is_short_number => Kind::Text,
        (0, 0, 0) => Kind::Floor,
        (0, _, 0) => Kind::Loose,
        (0, _, _) => Kind::Text,
        (_, _, 0) => Kind::Row,
        _ if is_walled && unknown <= walls + pieces => Kind::Row,
        _ => Kind::Doubtful,
    }
}
