//! Recognises a board by its shape alone, so that one in unknown symbols is not taken for text.

mod lettering;
mod listed;
mod shape;

use std::ops::Range;

pub(super) use self::shape::looks_like_board;
use self::shape::{Border, could_be_end, is_open_grid, width_of_grid_row};
use super::board::MAX_PADDED_SIDE;
use super::layout;
use super::line::{Kind, Line};
use super::notes::is_comment;
use crate::puzzle::Legend;

/// PuzzleScript draws each object, above its levels, in 5 × 5 digits and dots.
fn is_sprite(lines: &[Line]) -> bool {
    let is_pixel = |byte: u8| byte.is_ascii_digit() || byte == b'.';
    lines.iter().all(|line| line.text.len() == 5 && line.text.bytes().all(is_pixel))
}

/// Whether `rows` are a board, together with any labels and rulers.
pub(super) fn is_board(rows: &[impl AsRef<str>]) -> bool {
    let lines = rows.iter().map(|row| Line { text: row.as_ref(), kind: Kind::Text, gap: 0 });
    let all = 0..rows.len();
    looks_like_board(rows)
        || (rows.len() >= 3 && find(&Vec::from_iter(lines), all.clone(), None, false) == Some(all))
}

/// The first run of lines in `range` that looks like a board. Lists count only `with_lists`, since
/// a text that has nothing else is read again as source code.
pub(super) fn find(
    lines: &[Line],
    range: Range<usize>,
    legend: Option<&Legend>,
    with_lists: bool,
) -> Option<Range<usize>> {
    let has_sprites = legend.is_some_and(|legend| legend.meaning(".") == Some(b' '));
    let (mut start, mut tried_until) = (range.start, 0);
    while start < range.end {
        let rest = &lines[start..range.end.min(start + MAX_PADDED_SIDE)];
        let text = rest[0].text;
        let measures: &[fn(&[Line]) -> Measure] = match rest {
            _ if text.len() < 3 || is_comment(text) => &[],
            _ if with_lists && listed::is_on_one_line(text) => return Some(start..start + 1),
            [_, second, ..] if second.text.len() < 3 => &[],
            [_, second, third, ..] if second.gap == third.gap => match second.gap {
                0 if with_lists => &[labelled, walled, listed::on_lines, open],
                0 => &[labelled, walled, open],
                // Text copied from a web page may have a blank line after every row.
                _ if rest[0].kind != Kind::Floor && !layout::is_surrounding(text, legend) => {
                    &[walled]
                }
                _ => &[],
            },
            _ => &[],
        };
        let mut seen = 0;
        for measure in measures {
            match measure(rest) {
                Ok(rows) if has_sprites && is_sprite(&rest[..rows]) => seen = seen.max(rows),
                Ok(rows) => return Some(with_rulers(lines, start..start + rows, range, legend)),
                Err(rows) => seen = seen.max(rows),
            }
        }
        // The first line may have been a ruler. Trying every line would take quadratic time.
        if seen >= 8 && start + 1 < std::mem::replace(&mut tried_until, start + seen) {
            start += seen - 2;
        }
        start += 1;
    }
    None
}

/// The number of rows of the board that some lines begin with, or else how many were looked at.
type Measure = Result<usize, usize>;

/// The first lines, for as long as they are evenly spaced.
fn touching<'a>(lines: &[Line<'a>]) -> impl Iterator<Item = &'a str> + Clone {
    let below = lines[1..].iter().take_while(|line| line.gap == lines[1].gap);
    lines[..1].iter().chain(below).map(|line| line.text)
}

/// A board with a wall or a frame around it.
fn walled(lines: &[Line]) -> Measure {
    if !could_be_end(lines[0].text) {
        return Err(0);
    }
    let mut border = Border::under(lines[0].text);
    let is_inside = |row: &&str| border.takes_sides(row) || shape::is_rule(row);
    let rows = Vec::from_iter(touching(lines).take_while(is_inside));
    // What follows the bottom row may be a ruler of another kind.
    let ends = (3..=rows.len()).rev().filter(|&end| could_be_end(rows[end - 1]));
    ends.take(2).find(|&end| looks_like_board(&rows[..end])).ok_or(rows.len())
}

/// A board with a number or a letter beside each row.
fn labelled(lines: &[Line]) -> Measure {
    let rows = layout::labelled_rows(touching(lines));
    // A frame's top and bottom have no label.
    let rule = lines.get(rows.len()).map(|line| line.text).filter(|row| shape::is_rule(row));
    let is_framed = || rule.is_some_and(|it| looks_like_board(&[&[it], &rows[..], &[it]].concat()));
    if rows.len() >= 3 && (looks_like_board(&rows) || is_open_grid(&rows) || is_framed()) {
        Ok(rows.len())
    } else {
        Err(if rows.len() < 3 { 0 } else { rows.len() })
    }
}

/// A board without an outer wall.
fn open(lines: &[Line]) -> Measure {
    let mut symbols = Vec::new();
    let width = width_of_grid_row(lines[0].text, &mut symbols).ok_or(0_usize)?;
    let is_as_wide = |row: &&str| width_of_grid_row(row, &mut symbols) == Some(width);
    let rows = Vec::from_iter(touching(lines).take_while(is_as_wide));
    if is_open_grid(&rows) { Ok(rows.len()) } else { Err(rows.len()) }
}

/// `rows` with the rules and column rulers that touch them, so that none is taken for a title.
fn with_rulers(
    lines: &[Line],
    rows: Range<usize>,
    room: Range<usize>,
    legend: Option<&Legend>,
) -> Range<usize> {
    let is_ruler = |at: usize| layout::is_surrounding(lines[at].text, legend);
    let above = (room.start..rows.start).rev().take(2);
    let above = above.take_while(|&at| lines[at + 1].gap == 0 && is_ruler(at)).count();
    let below = (rows.end..room.end).take(2).take_while(|&at| lines[at].gap == 0 && is_ruler(at));
    rows.start - above..rows.end + below.count()
}
