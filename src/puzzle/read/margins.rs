//! Rows of written floor above and below a board. They count in its coordinates, but a line of
//! dashes may as well be a ruler.

use std::ops::Range;

use super::board::{Board, MAX_PADDED_SIDE};
use super::line::{Kind, Line};

/// `rows` with the margins that touch them, within `room`.
pub(super) fn around(
    lines: &[Line],
    rows: Range<usize>,
    room: Range<usize>,
    board: &Board,
) -> Range<usize> {
    let is_floor = |at: usize| lines[at].kind == Kind::Floor;
    let above =
        (room.start..rows.start).rev().take_while(|&at| is_floor(at) && lines[at + 1].gap == 0);
    let below = (rows.end..room.end).take_while(|&at| is_floor(at) && lines[at].gap == 0);
    let (above, below) = (above.count(), below.count());
    if above + below == 0 || board.height == 0 {
        return rows;
    }
    let is_alone = above + rows.len() + below == lines.len();
    let drawn = &lines[rows.clone()];
    let is_margin = |at: &usize| is_margin(lines[*at].text, drawn, board, is_alone);
    let above =
        (rows.start - above..rows.start).rev().take(MAX_PADDED_SIDE).take_while(is_margin).count();
    let below = (rows.end..rows.end + below).take(MAX_PADDED_SIDE).take_while(is_margin).count();
    rows.start - above..rows.end + below
}

fn is_margin(text: &str, rows: &[Line], board: &Board, is_alone: bool) -> bool {
    let width = |text: &str| text.chars().count();
    let Some(floor) = text.chars().find(|symbol| !" \t,;|[({".contains(*symbol)) else {
        // Empty cells, as a spreadsheet writes them.
        return rows.iter().all(|row| row.text.contains(','));
    };
    let is_dashes = text.chars().all(|symbol| matches!(symbol, '-' | '_' | ' ' | '\t'));
    if !is_dashes {
        return width(text) >= board.width || rows.iter().any(|row| row.text.contains('|'));
    }
    let is_rectangle = rows.iter().all(|row| width(row.text) == width(text));
    let has_left_margin = rows.iter().all(|row| row.text.trim_ascii_start().starts_with(floor));
    (has_left_margin && width(text) >= board.width)
        || (is_rectangle && (is_alone || rows.iter().any(|row| row.text.contains(floor))))
}
