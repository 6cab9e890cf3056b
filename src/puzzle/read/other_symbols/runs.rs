//! Runs of lines that have the outline of a board. These rules know frames, ragged walls and open
//! grids, none of which is a closed wall of one symbol.

use super::inside::Verdict;
use super::lettering::{is_sentence, is_solution};
use super::shape::{Border, could_be_end, is_edge, outlined, squares};
use super::{Found, judge, listed, open_grid, spelling};
use crate::puzzle::Legend;
use crate::puzzle::read::board::MAX_PADDED_SIDE;
use crate::puzzle::read::layout::{self, is_stroke};
use crate::puzzle::read::line::{Kind, Line};
use crate::puzzle::read::notes::is_comment;

/// How many of some first lines were looked at, and what they are.
pub(super) type Measure = (usize, Verdict);

pub(super) fn find(lines: &[Line], legend: Option<&Legend>, with_code: bool) -> Vec<Found> {
    let (mut found, mut start, mut tried_until) = (Vec::new(), 0, 0);
    while start < lines.len() {
        let rest = &lines[start..lines.len().min(start + MAX_PADDED_SIDE)];
        let (rows, verdict) = measure(rest, legend, with_code);
        if verdict != Verdict::Text {
            found.push(Found { rows: start..start + rows, verdict });
        }
        if verdict == Verdict::Board {
            start += rows - 1;
        } else if rows >= 8 && start + 1 < std::mem::replace(&mut tried_until, start + rows) {
            // The first line may have been a ruler. Trying every line would take quadratic time.
            start += rows - 2;
        }
        start += 1;
    }
    found
}

fn measure(lines: &[Line], legend: Option<&Legend>, with_code: bool) -> Measure {
    let text = lines[0].text;
    // The shortest top row is one such as `5X`.
    if text.len() < 2 {
        return (0, Verdict::Text);
    }
    let is_comment = is_comment(text);
    // Long notes and solutions would otherwise take several times as long as boards do.
    if !is_comment && (is_solution(text) || is_sentence(text)) {
        return (0, Verdict::Text);
    }
    // What begins as a comment may be a wall of its marks.
    let is_walled =
        || !text.starts_with(":: ") && text.trim_start().bytes().next() == text.bytes().last();
    let could_be_list = with_code && (!is_comment || is_walled());
    let mut best = (1, if could_be_list { listed::on_one_line(text) } else { Verdict::Text });
    let is_rule = || lines[0].kind == Kind::Floor || layout::is_surrounding(text, legend);
    let measures: &[fn(&[Line]) -> Measure] = match lines {
        [_, _, _, ..] if is_comment => &[walled_by_comment_marks],
        [_, second, ..] if is_comment || second.text.len() < 3 => &[],
        [_, second, third, ..] if second.gap == third.gap => {
            // Text copied from a web page may have a blank line after every row.
            if second.gap > 0 && is_rule() && !squares(second.text).next().is_some_and(is_stroke) {
                &[]
            } else if with_code {
                &[labelled, walled, listed::on_lines, open, respelt]
            } else {
                &[labelled, walled, open, respelt]
            }
        }
        [_, second, ..] if second.gap == 0 => &[open],
        _ => &[],
    };
    for measure in measures {
        if best.1 != Verdict::Board {
            best = likelier(best, measure(lines));
        }
    }
    best
}

pub(super) fn likelier(one: Measure, other: Measure) -> Measure {
    std::cmp::max_by_key(one, other, |&(rows, verdict)| (verdict, rows))
}

/// The first lines, for as long as they are evenly spaced.
pub(super) fn touching<'a>(lines: &[Line<'a>]) -> impl Iterator<Item = &'a str> + Clone {
    let below = lines[1..].iter().take_while(|line| line.gap == lines[1].gap);
    lines[..1].iter().chain(below).map(|line| line.text.strip_suffix("<br>").unwrap_or(line.text))
}

fn walled(lines: &[Line]) -> Measure {
    within_border(touching(lines))
}

/// A board with a wall or a frame around it.
pub(super) fn within_border(rows: impl Iterator<Item = impl AsRef<str>>) -> Measure {
    let mut rows = rows.peekable();
    let Some(top) = rows.peek().map(AsRef::as_ref).filter(|top| could_be_end(top)) else {
        return (0, Verdict::Text);
    };
    let mut border = Border::of(&[top]);
    let mut is_inside = |row: &str| border.takes_sides(row) || is_edge(row);
    let rows = Vec::from_iter(rows.take_while(|row| is_inside(row.as_ref())));
    // What follows the bottom row may be a ruler of another kind.
    let ends = (3..=rows.len()).rev().filter(|&end| could_be_end(rows[end - 1].as_ref()));
    let best = ends.take(2).map(|end| (end, outlined(&rows[..end]))).reduce(likelier);
    best.filter(|&(_, verdict)| verdict != Verdict::Text).unwrap_or((rows.len(), Verdict::Text))
}

fn respelt(lines: &[Line]) -> Measure {
    spelling::measure(touching(lines))
}

/// A wall of comment marks that is not closed, but stands at both ends of most rows.
fn walled_by_comment_marks(lines: &[Line]) -> Measure {
    let Some(mark) = lines[0].text.trim_start().chars().next() else { return (0, Verdict::Text) };
    let is_end = |row: &str| squares(row).all(|symbol| symbol == mark);
    if !is_end(lines[0].text) {
        return (0, Verdict::Text);
    }
    let is_row = |row: &&str| row.trim_start().starts_with(mark);
    let rows = Vec::from_iter(touching(lines).take_while(is_row));
    let end = rows.iter().rposition(|row| is_end(row)).map_or(0, |last| last + 1);
    let is_text = |row: &&&str| {
        let text = row.trim_start().trim_start_matches(mark);
        !row.ends_with(mark) && text.starts_with(|it: char| it == ' ' || it.is_alphanumeric())
    };
    let comments = rows[..end].iter().filter(is_text).count();
    if end < 3 || 4 * comments > end || rows.iter().any(|row| row.contains("###")) {
        return (rows.len(), Verdict::Text);
    }
    (end, outlined(&rows[..end]).min(Verdict::Doubtful))
}

/// A board with a number or a letter beside each row.
fn labelled(lines: &[Line]) -> Measure {
    let rows = layout::labelled_rows(touching(lines));
    if rows.len() < 3 {
        return (0, Verdict::Text);
    } else if open_grid::measure(rows.iter()) == (rows.len(), Verdict::Board) {
        return (rows.len(), Verdict::Board);
    }
    // A frame's top and bottom have no label.
    let edge = lines.get(rows.len()).map(|line| line.text).filter(|row| is_edge(row));
    let framed = edge.map_or(Verdict::Text, |it| outlined(&[&[it], &rows[..], &[it]].concat()));
    (rows.len(), judge(&rows).max(framed))
}

fn open(lines: &[Line]) -> Measure {
    open_grid::measure(touching(lines))
}
