//! Marks as rows the lines that are rows only in the light of their neighbours.

use std::ops::Range;

use super::labels::{self, Label, follows};
use super::rulers::{column_ruler, is_barred, is_rule, is_tens, spans, unframed};
use crate::puzzle::Legend;
use crate::puzzle::read::line::{Kind, Line, classify};

/// Labelled rows, and the rulers and rules around a board, become [`Kind::Row`].
pub(in crate::puzzle::read) fn mark(lines: &mut [Line], legend: Option<&Legend>) {
    for find in [labels::leading as fn(&str) -> Option<Label>, labels::trailing] {
        let mut at = 0;
        while at < lines.len() {
            let is_walled = |line: &Line| {
                line.text.ends_with('#') && line.text.trim_ascii_start().starts_with('#')
            };
            let end = match lines[at..].iter().take(3).rposition(is_walled) {
                Some(walled) => {
                    at += walled + 1;
                    continue;
                }
                None => end_of_sequence(lines, at, find, legend),
            };
            if end - at >= 3 {
                mark_labelled(lines, at..end, legend);
            }
            at = end;
        }
    }
    let mut at = 0;
    while let Some(start) = (at..lines.len()).find(|&at| lines[at].kind == Kind::Row) {
        let is_framed = |line: &Line| is_barred(line.text) && unframed(line.text, legend).is_some();
        let has_frame = is_framed(&lines[start]);
        let inside = lines[start + 1..].iter().take_while(|line| line.gap == 0);
        at = start + 1 + inside.take_while(|line| line.kind == Kind::Row).count();
        let rows = start..at;
        if has_frame {
            let is_floor = |line: &Line| line.kind == Kind::Floor && is_framed(line);
            at = extend(lines, rows, |line| is_floor(line) || is_surrounding(line.text, legend));
        } else if rows.len() > 1 {
            at = mark_ruler(lines, rows);
        }
    }
}

/// Marks a column ruler above or below `rows`, with any margin between. Returns the new end.
fn mark_ruler(lines: &mut [Line], rows: Range<usize>) -> usize {
    let mut above = (0..rows.start).rev().take_while(|&at| lines[at + 1].gap == 0);
    let mut below = (rows.end..lines.len()).take_while(|&at| lines[at].gap == 0);
    let is_past_margin = |at: &usize| lines[*at].kind != Kind::Floor;
    let is_ruler = |at: &usize| {
        let texts = lines[rows.clone()].iter().map(|line| line.text);
        let Line { text, kind, .. } = lines[*at];
        kind != Kind::Row && !text.starts_with("::") && spans(text, texts)
    };
    let start = above.find(is_past_margin).filter(is_ruler).unwrap_or(rows.start);
    let end = below.find(is_past_margin).filter(is_ruler).map_or(rows.end, |at| at + 1);
    lines[start..end].iter_mut().for_each(|line| line.kind = Kind::Row);
    if start < rows.start { extend(lines, start..end, |_| false) } else { end }
}

pub(in crate::puzzle::read) fn is_surrounding(text: &str, legend: Option<&Legend>) -> bool {
    is_rule(text, legend) || column_ruler(text).is_some()
}

/// Where the touching lines end whose labels count on from that of line `start`.
fn end_of_sequence(
    lines: &[Line],
    start: usize,
    find: fn(&str) -> Option<Label>,
    legend: Option<&Legend>,
) -> usize {
    let label = |line: &Line| find(line.text).map(|label| label.value);
    let Some(mut before) = label(&lines[start]) else { return start + 1 };
    let (mut end, mut rises) = (start + 1, None);
    for (at, line) in lines.iter().enumerate().skip(end).take_while(|(_, line)| line.gap == 0) {
        match label(line) {
            Some(after) if follows(before, after) && rises != Some(false) => rises = Some(true),
            Some(after) if follows(after, before) && rises != Some(true) => rises = Some(false),
            // A table may have a rule after each row.
            None if at == end && is_rule(line.text, legend) => continue,
            _ => break,
        }
        (before, end) = (label(line).unwrap_or(before), at + 1);
    }
    end
}

fn mark_labelled(lines: &mut [Line], run: Range<usize>, legend: Option<&Legend>) {
    let places = Vec::from_iter(run.clone().filter(|&at| !is_rule(lines[at].text, legend)));
    let texts = Vec::from_iter(places.iter().map(|&at| lines[at].text));
    let Some(mut found) = labels::unlabelled(&texts, None, legend) else { return };
    let (rests, _) = found.variants.remove(0);
    let kinds = Vec::from_iter(rests.iter().map(|rest| classify(rest.trim_ascii_end(), legend)));
    if kinds.iter().filter(|&&kind| kind == Kind::Row).count() < 2 {
        return;
    }
    // A listing numbers every line of a file: titles, and the blank lines between boards.
    let is_blank = |at: usize| rests[at].trim_ascii().is_empty();
    let first = kinds.iter().position(|&kind| kind == Kind::Row).unwrap_or(0);
    let last = kinds.iter().rposition(|&kind| kind == Kind::Row).unwrap_or(0);
    let is_listing = kinds.contains(&Kind::Text) || (first..last).any(is_blank);
    for (offset, &at) in places.iter().enumerate() {
        match kinds[offset] {
            _ if is_listing && is_blank(offset) => {
                (lines[at].text, lines[at].kind) = ("", Kind::Text);
                lines[at..].iter_mut().take(2).for_each(|line| line.gap = line.gap.max(1));
            }
            Kind::Text if lines[at].kind == Kind::Row && !found.is_clear => {}
            Kind::Text => (lines[at].text, lines[at].kind) = (rests[offset], Kind::Text),
            Kind::Floor | Kind::Loose if !is_listing => lines[at].kind = Kind::Row,
            kind => lines[at].kind = kind,
        }
    }
    if !is_listing {
        let rules = lines[run.clone()].iter_mut().filter(|line| is_rule(line.text, legend));
        rules.for_each(|line| line.kind = Kind::Row);
        extend(lines, run, |line| is_surrounding(line.text, legend));
    }
}

/// Marks the lines that touch `rows` from above and below, as far as they pass `belongs`. Returns
/// the new end.
fn extend(lines: &mut [Line], rows: Range<usize>, belongs: impl Fn(&Line) -> bool) -> usize {
    let Range { mut start, mut end } = rows;
    while start > 0
        && lines[start].gap == 0
        && lines[start - 1].kind != Kind::Row
        && (belongs(&lines[start - 1]) || is_tens(lines[start - 1].text, lines[start].text))
    {
        start -= 1;
        lines[start].kind = Kind::Row;
    }
    while lines.get(end).is_some_and(|line| line.gap == 0 && belongs(line)) {
        lines[end].kind = Kind::Row;
        end += 1;
    }
    end
}
