//! Separators between cells: `# @ $`, ` #  @  $ `, `#,@,$` or `| # | @ | $ |`.

use std::borrow::Cow;

use super::rulers::unframed;
use super::{indent, is_free};
use crate::puzzle::Legend;
use crate::puzzle::read::cells;
use crate::puzzle::symbols::{is_one_symbol, symbols};

const SEPARATORS: [&str; 13] =
    [",", ";", "|", "│", "║", "┃", "¦", "][", "] [", "\t", ":", "/", "&"];

/// Rows with one symbol for each square.
pub(super) struct Cells {
    pub rows: Vec<String>,
    /// Whether the separators could hardly be floor.
    pub is_clear: bool,
}

pub(super) fn unseparated(rows: &[Cow<str>], legend: Option<&Legend>) -> Option<Cells> {
    if legend.is_some_and(|legend| rows.iter().any(|row| cells::is_number_list(row, legend))) {
        return None;
    }
    // In a single row, `|` ends the rows of a run-length board.
    let is_possible = |mark: &&str| is_free(mark, legend) && (*mark != "|" || rows.len() > 1);
    let marked = SEPARATORS.into_iter().filter(is_possible).find_map(|separator| {
        rows.iter().find(|row| occurs_twice(separator, row))?;
        rows.iter().map(|row| split(row, separator)).collect()
    });
    marked.map(|rows| Cells { rows, is_clear: true }).or_else(|| unspaced(rows, legend))
}

/// One line without its frame and its separators, if it has either. This tells a row from text.
pub(in crate::puzzle::read) fn unseparated_row<'a>(
    text: &'a str,
    legend: Option<&Legend>,
) -> Option<Cow<'a, str>> {
    // The first bytes of `│`, `║`, `┃` and `¦` are among them.
    let is_mark =
        |byte| matches!(byte, b',' | b';' | b'|' | b']' | b':' | b'/' | b'&' | 0xc2 | 0xe2);
    let is_word =
        matches!(text.as_bytes(), [a, b, ..] if a.is_ascii_alphabetic() && b.is_ascii_alphabetic());
    if is_word || !text.bytes().any(is_mark) || is_only_comment(text) {
        return None;
    }
    let inner = unframed(text, legend).filter(|inner| inner.len() >= 3);
    let text = inner.unwrap_or(text);
    let is_used = |mark: &&str| is_free(mark, legend) && occurs_twice(mark, text);
    let has_word = text.as_bytes().windows(2).any(|it| it.iter().all(u8::is_ascii_alphabetic));
    let separators = if has_word { &[][..] } else { &SEPARATORS };
    let cells = separators.iter().copied().filter(is_used).find_map(|mark| split(text, mark));
    // `;;; #` is a comment.
    let is_comment = |cells: &String| text.starts_with(";;") && cells.trim().len() < 2;
    cells.filter(|cells| !is_comment(cells)).map(Cow::Owned).or(inner.map(Cow::Borrowed))
}

/// Whether a line begins with `::` or `//`, and those cannot be the separators of empty cells.
pub(in crate::puzzle) fn is_only_comment(text: &str) -> bool {
    let text = text.trim_ascii_start();
    [(':', "::"), ('/', "//")].into_iter().any(|(symbol, mark)| {
        text.strip_prefix(mark).is_some_and(|rest| {
            rest.starts_with(' ') || !rest.trim_start_matches(symbol).contains(symbol)
        })
    })
}

fn occurs_twice(separator: &str, row: &str) -> bool {
    let starts = memchr::memchr_iter(separator.as_bytes()[0], row.as_bytes());
    starts.filter(|&at| row[at..].starts_with(separator)).nth(1).is_some()
}

/// An empty cell is floor, but not after a separator that ends the row.
fn split(row: &str, separator: &str) -> Option<String> {
    let row = row.trim_end_matches(' ');
    let cells = row.strip_suffix(separator).unwrap_or(row).split(separator).map(|cell| {
        let cell = cell.trim_ascii();
        let unquoted = |quote| cell.strip_prefix(quote)?.strip_suffix(quote);
        match unquoted('"').or(unquoted('\'')).unwrap_or(cell) {
            "" => Some(" "),
            cell => is_one_symbol(cell).then_some(cell),
        }
    });
    cells.collect()
}

fn unspaced(rows: &[Cow<str>], legend: Option<&Legend>) -> Option<Cells> {
    let is_spaced = |row: &Cow<str>| row.split_ascii_whitespace().all(is_one_symbol);
    let is_floor = |symbol: &str| match legend {
        Some(legend) => legend.meaning(symbol) == Some(b' '),
        None => matches!(symbol, "-" | "_"),
    };
    let is_space_floor = legend.is_none_or(|legend| legend.meaning(" ") == Some(b' '));
    if !is_space_floor || !rows.iter().all(is_spaced) {
        return None;
    }
    let is_clear = rows.iter().any(|row| row.split_ascii_whitespace().any(is_floor));
    let rows = by_columns(rows, is_clear).or_else(|| by_words(rows))?;
    Some(Cells { rows, is_clear })
}

/// Cells that stand at every second or third column, say. A space in such a column is floor.
fn by_columns(rows: &[Cow<str>], has_written_floor: bool) -> Option<Vec<String>> {
    let columns = || {
        let all = rows.iter().flat_map(|row| symbols(row).enumerate());
        all.filter(|&(_, symbol)| symbol != " ").map(|(column, _)| column)
    };
    let first = columns().min()?;
    let stride = columns().fold(0, |stride, column| gcd(stride, column - first));
    if stride < 2 || rows.iter().any(|row| row.contains('\t')) {
        return None;
    }
    // Where floor is written out, the spaces before every row are no margin.
    let start = if has_written_floor { first } else { first % stride };
    let cells = |row: &Cow<str>| {
        let row = if has_written_floor { row.trim_ascii_end() } else { row };
        symbols(row).skip(start).step_by(stride).collect()
    };
    Some(rows.iter().map(cells).collect())
}

/// Rows with equally many symbols, however they are spaced. The first may have lost its
/// indentation. Hexoban's rows differ in theirs.
fn by_words(rows: &[Cow<str>]) -> Option<Vec<String>> {
    let count = |row: &Cow<str>| row.split_ascii_whitespace().count();
    let [first, second, rest @ ..] = rows else { return None };
    let is_even = count(first) >= 3
        && rows.iter().all(|row| count(row) == count(first))
        && rest.iter().all(|row| indent(row) == indent(second));
    is_even.then(|| rows.iter().map(|row| row.split_ascii_whitespace().collect()).collect())
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
