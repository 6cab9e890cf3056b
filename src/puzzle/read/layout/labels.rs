//! Row labels: numbers or letters that count up or down beside a board, as in `3|` or `Row 3:`.

use super::{Omission, dedented, indent, is_free};
use crate::puzzle::Legend;
use crate::puzzle::symbols::symbols;

/// What may stand between a label and its row. Of two that begin alike, the longer comes first.
const MARKERS: [&str; 14] =
    ["->", "]:", "):", "|", "│", ":", ")", "]", ">", "→", "=", ",", ";", "\t"];
/// Letters count on from here, so that no number is next to one.
const LETTER_A: u32 = 10_000_000;

#[derive(Clone, Copy)]
pub(super) struct Label<'a> {
    pub value: u32,
    /// The row without it.
    rest: &'a str,
}

/// The place of a number or a letter in its sequence.
pub(super) fn value(label: &str) -> Option<u32> {
    match label.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => {
            Some(LETTER_A + u32::from(letter.to_ascii_lowercase() - b'a'))
        }
        digits if digits.len() <= 6 && digits.iter().all(u8::is_ascii_digit) => label.parse().ok(),
        _ => None,
    }
}

/// After 9, a label of one character goes on with 0 or with A.
pub(super) fn follows(before: u32, after: u32) -> bool {
    after == before + 1 || (before == 9 && matches!(after, 0 | LETTER_A))
}

pub(super) fn leading(row: &str) -> Option<Label<'_>> {
    let text = row.trim_start_matches([' ', '\t', '[', '(', '|', '│']);
    let is_number = |rest: &&str| rest.starts_with(|symbol: char| symbol.is_ascii_digit());
    let text = text.strip_prefix('#').filter(is_number).unwrap_or(text);
    let letters = text.bytes().take(9).take_while(u8::is_ascii_alphabetic).count();
    let number = text[letters..].trim_start_matches([' ', '=']);
    let digits = number.bytes().take(7).take_while(u8::is_ascii_digit).count();
    let is_letter = letters == 1 && (digits == 0 || text[1..].starts_with(' '));
    let (label, rest) = if is_letter { text.split_at(1) } else { number.split_at(digits) };
    Some(Label { value: value(label)?, rest })
}

pub(super) fn trailing(row: &str) -> Option<Label<'_>> {
    let row = row.trim_ascii_end();
    let (row, opener) = row.strip_suffix(')').map_or((row, ""), |row| (row, "("));
    let label = row.bytes().rev().take(7).take_while(u8::is_ascii_alphanumeric).count();
    let rest = &row[..row.len() - label];
    let value = value(&row[rest.len()..])?;
    let rest = rest.strip_suffix(opener)?;
    rest.ends_with([' ', '\t', '|', '│']).then(|| Label { value, rest: rest.trim_ascii_end() })
}

/// The rows without their labels, if those count up or down.
fn in_sequence<'a>(rows: &[&'a str], find: fn(&str) -> Option<Label>) -> Option<Vec<&'a str>> {
    let labels: Vec<Label> = rows.iter().map(|row| find(row)).collect::<Option<_>>()?;
    let pairs = || labels.windows(2).map(|pair| (pair[0].value, pair[1].value));
    let counts = pairs().all(|(a, b)| follows(a, b)) || pairs().all(|(a, b)| follows(b, a));
    (labels.len() >= 3 && counts).then(|| labels.iter().map(|label| label.rest).collect())
}

/// The first of `rows` without their labels, for as long as those count up or down.
pub(in crate::puzzle::read) fn labelled_rows<'a>(
    rows: impl Iterator<Item = &'a str> + Clone,
) -> Vec<&'a str> {
    let counted = |find: fn(&str) -> Option<Label>| {
        let mut before = None;
        let is_next = |label: &Label| {
            let before = before.replace(label.value);
            before.is_none_or(|it| follows(it, label.value) || follows(label.value, it))
        };
        Vec::from_iter(rows.clone().map_while(find).take_while(is_next).map(|it| it.rest))
    };
    let rests = counted(leading);
    if rests.len() < 3 {
        return counted(trailing);
    }
    match without_marker(rests.clone(), None) {
        // A bar may be the side of a frame.
        (Some("|" | "│"), _) => rests,
        (_, rests) => rests,
    }
}

pub(super) struct Unlabelled<'a> {
    /// There are two where labels of different widths may or may not be padded.
    pub variants: Vec<(Vec<&'a str>, Omission)>,
    /// Whether the labels cannot be run lengths or cells.
    pub is_clear: bool,
}

/// `ruler` is the byte at which a column ruler begins, which shows where the first column is.
pub(super) fn unlabelled<'a>(
    rows: &[&'a str],
    ruler: Option<usize>,
    legend: Option<&Legend>,
) -> Option<Unlabelled<'a>> {
    let has_digits =
        |rows: &[&str]| rows.iter().any(|row| row.contains(|c: char| c.is_ascii_digit()));
    let without_right = in_sequence(rows, trailing).map(without_comment_mark);
    let rows = without_right.as_deref().unwrap_or(rows);
    let Some(rests) = in_sequence(rows, leading) else {
        let rows = without_right?;
        let is_clear = !has_digits(&rows);
        return Some(Unlabelled { variants: vec![(rows, Omission::Labels)], is_clear });
    };
    let (marker, rests) = without_marker(rests, legend);
    if rests.iter().filter(|rest| !rest.trim_ascii().is_empty()).count() < 2 {
        return None;
    }
    let is_set_off =
        marker.is_some() || rests.iter().all(|rest| rest.is_empty() || indent(rest) > 0);
    let is_clear = marker.is_some_and(|marker| !".,;\t|".contains(marker))
        || (is_set_off && !has_digits(&rests));

    let start = |(row, rest): (&&str, &&str)| row.len() - rest.len();
    let starts: Vec<usize> = rows.iter().zip(&rests).map(start).collect();
    let (first, last) = (*starts.iter().min()?, *starts.iter().max()?);
    let finish = |rests: &[&'a str], start: usize| {
        let most = ruler.and_then(|ruler| ruler.checked_sub(start)).unwrap_or(usize::MAX);
        without_right_bar(dedented(rests, most), marker)
    };
    let mut variants = vec![(finish(&rests, first), Omission::Labels)];
    let is_padded = |(rest, start): (&&str, &usize)| rest.is_empty() || indent(rest) > last - start;
    if first < last && marker != Some("\t") && rests.iter().zip(&starts).all(is_padded) {
        let padded = Vec::from_iter(rows.iter().map(|row| row.get(last..).unwrap_or("")));
        variants.insert(0, (finish(&padded, last), Omission::PaddedLabels));
        // Rows do not line up on both sides by chance.
        if let Some(rectangle) = variants.iter().position(|(rows, _)| is_rectangle(rows)) {
            variants = vec![variants.swap_remove(rectangle)];
        }
    }
    Some(Unlabelled { variants, is_clear })
}

/// In `#@$.# # 1`, the number stands in a comment. With spaces between the cells, that is a wall.
fn without_comment_mark(rows: Vec<&str>) -> Vec<&str> {
    let cut: Option<Vec<_>> = rows.iter().map(|row| row.strip_suffix(" #")).collect();
    let is_wall = |row: &&str| row.trim_ascii_end().ends_with("##");
    cut.filter(|cut| cut.iter().any(is_wall)).unwrap_or(rows)
}

fn is_rectangle(rows: &[&str]) -> bool {
    let filled = rows.iter().map(|row| row.trim_ascii_end()).filter(|row| !row.is_empty());
    let mut edges = filled.map(|row| (indent(row), symbols(row).count()));
    edges.next().is_some_and(|first| edges.all(|other| other == first))
}

fn without_marker<'a>(
    rests: Vec<&'a str>,
    legend: Option<&Legend>,
) -> (Option<&'static str>, Vec<&'a str>) {
    let after = |marker: &str| -> Option<Vec<&'a str>> {
        let cut = |rest: &&'a str| match rest.trim_start_matches(' ').strip_prefix(marker) {
            // A blank line of a listing has lost its tab with its trailing white space.
            None if marker == "\t" && rest.is_empty() => Some(*rest),
            cut => cut,
        };
        rests.iter().map(cut).collect()
    };
    // A full stop is a square too, so it must touch the label.
    let is_stop = |rest: &&str| {
        *rest == "." || rest.starts_with(". ") || (legend.is_none() && rest.starts_with('.'))
    };
    // So is a dash, so it must be the only one, between spaces.
    let is_dash = |rest: &&str| rest.strip_prefix(" - ").is_some_and(|row| !row.contains('-'));
    let free = MARKERS.into_iter().filter(|marker| is_free(marker, legend));
    let markers = free.chain(rests.iter().all(is_stop).then_some("."));
    let mut markers = markers.chain(rests.iter().all(is_dash).then_some("-"));
    let found = markers.find_map(|marker| Some((Some(marker), after(marker)?)));
    found.unwrap_or((None, rests))
}

/// Where a bar follows the label, another may end the row.
fn without_right_bar<'a>(rows: Vec<&'a str>, marker: Option<&str>) -> Vec<&'a str> {
    let bar = marker.filter(|&marker| matches!(marker, "|" | "│"));
    let cut: Option<Vec<_>> =
        rows.iter().map(|row| row.trim_ascii_end().strip_suffix(bar?)).collect();
    cut.unwrap_or(rows)
}
