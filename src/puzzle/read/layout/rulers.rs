//! Column rulers such as `0123456`, rules such as `+-----+`, and the sides of a frame.

use super::labels::{follows, value};
use super::strokes::{BARS, is_ruling};
use super::{dedented, indent, is_free};
use crate::puzzle::Legend;
use crate::puzzle::read::cells;
use crate::puzzle::symbols::symbols;

pub(super) struct Ruler {
    /// The byte at which its first label stands.
    start: usize,
    columns: usize,
}

/// Numbers or letters that count from 0, 1 or A, after a caption such as `col` or none.
pub(super) fn column_ruler(text: &str) -> Option<Ruler> {
    let is_mark = |symbol: char| !symbol.is_ascii_alphanumeric();
    if !text.trim_end_matches([' ', '|', '│', ']', ',']).ends_with(|symbol| !is_mark(symbol))
        || text.contains('#')
    {
        return None;
    }
    let mut rest = text.trim_start_matches(is_mark);
    // The caption may be two words, as in `y\x`.
    for _ in 0..3 {
        let words = || rest.split(is_mark).filter(|word| !word.is_empty());
        let characters = || rest.split_inclusive(|_| true).filter(|it| !it.starts_with(is_mark));
        if let Some(columns) = count(words()).or_else(|| count(characters())) {
            return Some(Ruler { start: text.len() - rest.len(), columns });
        }
        let caption = ["columns", "column", "cols", "col", "row", "x", "y", "r", "c"];
        let word =
            words().next().filter(|word| caption.iter().any(|it| word.eq_ignore_ascii_case(it)))?;
        rest = rest[word.len()..].trim_start_matches(is_mark);
    }
    None
}

/// Whether a line counts columns from 0, as no title does.
pub(in crate::puzzle::read) fn counts_columns(text: &str) -> bool {
    text.starts_with('0') && column_ruler(text).is_some_and(|ruler| ruler.columns > 4)
}

fn count<'a>(mut labels: impl Iterator<Item = &'a str>) -> Option<usize> {
    let first = labels.next().filter(|first| matches!(*first, "0" | "00" | "1" | "01" | "a" | "A"));
    let next = |(columns, before), label| {
        value(label).filter(|&after| follows(before, after)).map(|after| (columns + 1, after))
    };
    let (columns, _) = labels.try_fold((1, value(first?)?), next)?;
    (columns >= 3).then_some(columns)
}

/// The line of tens above a ruler of single digits.
pub(super) fn is_tens(text: &str, below: &str) -> bool {
    let digits = || text.bytes().filter(|&byte| byte != b' ');
    text.len() > 9
        && digits().all(|byte| byte.is_ascii_digit())
        && digits().is_sorted()
        && column_ruler(below).is_some_and(|ruler| ruler.columns > 9)
}

/// Whether a ruler is as wide as the rows. Above a board without labels, anything less is a title.
pub(super) fn spans<'a>(text: &str, rows: impl Iterator<Item = &'a str>) -> bool {
    let width = |row: &str| symbols(row.trim_ascii_end()).count();
    column_ruler(text).is_some_and(|ruler| ruler.columns > 3)
        && rows.map(width).max().is_some_and(|widest| widest.abs_diff(width(text)) <= 1)
}

pub(super) fn is_rule(text: &str, legend: Option<&Legend>) -> bool {
    let has_walls = || {
        is_barred(text)
            && text.contains('+')
            && legend.is_some_and(|it| it.meaning("+") == Some(b'#'))
    };
    text.chars().all(|symbol| symbol == ' ' || is_ruling(symbol))
        && ["--", "==", "──", "══", "━━", "-+-"].iter().any(|stroke| text.contains(stroke))
        && !has_walls()
}

pub(super) fn is_barred(text: &str) -> bool {
    text.trim_ascii_start().starts_with(BARS)
}

/// What stands between the bars of a frame, or between the brackets of a printed list.
pub(super) fn unframed<'a>(text: &'a str, legend: Option<&Legend>) -> Option<&'a str> {
    let text = text.trim_ascii();
    if text.starts_with('[') && is_free("[", legend) {
        let inner = text.strip_suffix(',').unwrap_or(text).strip_suffix(']')?;
        // A list of numbers is read with its brackets.
        let is_numbers = legend.is_some_and(|legend| cells::is_number_list(text, legend));
        return (!is_numbers).then(|| inner.trim_start_matches('[').trim_end_matches(']'));
    }
    let inner = text.strip_prefix(BARS)?;
    let bar = &text[..text.len() - inner.len()];
    inner.strip_suffix(bar).filter(|_| is_free(bar, legend))
}

/// The rows without any rule or ruler, and the byte at which the ruler begins.
pub(super) fn without_rulers<'a>(
    rows: &[&'a str],
    legend: Option<&Legend>,
) -> (Vec<&'a str>, Option<usize>) {
    // Where floor is written `-`, `|-----|` is a row of it.
    let has_dashes = rows.iter().any(|row| row.contains('-') && !is_rule(row, legend));
    let is_floor =
        |row: &str| unframed(row, legend).is_some_and(|it| it.bytes().all(|b| b == b'-'));
    let is_kept = |row: &&str| !is_rule(row, legend) || (has_dashes && is_floor(row));
    // A Markdown table must have a header, if only an empty one.
    let is_headed = matches!(rows, [header, rule, ..]
        if is_barred(rule) && !is_kept(rule) && header.bytes().all(|byte| b"| ".contains(&byte)));
    let rows: Vec<&str> = rows[usize::from(is_headed)..].iter().copied().filter(is_kept).collect();
    let (inner, ruler) = between_rulers(&rows);
    (inner.to_vec(), ruler.and_then(column_ruler).map(|ruler| ruler.start))
}

/// The rows of a board that has a column ruler, but neither labels nor a frame.
pub(super) fn under_ruler<'a>(rows: &[&'a str]) -> Option<Vec<&'a str>> {
    let (inner, ruler) = between_rulers(rows);
    ruler.filter(|ruler| spans(ruler, inner.iter().copied())).map(|it| dedented(inner, indent(it)))
}

fn between_rulers<'a, 'b>(mut rows: &'b [&'a str]) -> (&'b [&'a str], Option<&'a str>) {
    let mut ruler = None;
    if matches!(rows, [tens, units, ..] if is_tens(tens, units)) {
        rows = &rows[1..];
    }
    if let [inner @ .., last] = rows
        && column_ruler(last).is_some()
    {
        (rows, ruler) = (inner, Some(*last));
    }
    if let [first, inner @ ..] = rows
        && column_ruler(first).is_some()
    {
        (rows, ruler) = (inner, Some(*first));
    }
    (rows, ruler)
}
