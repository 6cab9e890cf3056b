//! Recognises a board by its shape alone, so that one in unknown symbols is not taken for text.

mod enclosure;
mod inside;
mod lettering;
mod listed;
mod marks;
mod open_grid;
mod placing;
mod room;
mod runs;
mod shape;
mod spelling;
mod tally;
mod wall;

use std::ops::Range;

pub(super) use self::inside::Verdict;
pub(super) use self::listed::partings;
pub(super) use self::marks::{cut_out, walled_by_markup};
pub(super) use self::placing::{add_boards, warn_of_doubts};
use self::room::Room;
pub(super) use self::shape::could_be_flat_map;
use super::layout;
use super::line::{self, Kind, Line};
use super::notes::is_comment;
use crate::puzzle::Legend;

/// Lines that are a board, or could be one.
struct Found {
    rows: Range<usize>,
    verdict: Verdict,
}

/// What bare rows are, taken as a whole.
pub(super) fn judge(rows: &[impl AsRef<str>]) -> Verdict {
    if rows.len() < 3 {
        return Verdict::Text;
    }
    let rooms = enclosure::find(rows, AsRef::as_ref, |_| true);
    let (measured, respelt) = spelling::measure(rows.iter().map(AsRef::as_ref));
    let respelt = if measured == rows.len() { respelt } else { Verdict::Text };
    rooms.iter().map(|room| room.verdict).fold(shape::outlined(rows).max(respelt), Verdict::max)
}

/// Whether `rows` could be a board, together with any labels and rulers. They come from a list, so
/// they are less likely to be lettering than lines of a text are.
pub(super) fn is_board(rows: &[impl AsRef<str>]) -> bool {
    let lines = rows.iter().map(|row| Line { text: row.as_ref(), kind: Kind::Text, gap: 0 });
    let is_whole = |found: &Found| found.rows.len() == rows.len();
    judge(rows) != Verdict::Text
        || (rows.len() >= 2 && find(&Vec::from_iter(lines), None, false).iter().any(is_whole))
}

/// Whether one line of a text would be taken for a board, or could be.
pub(in crate::puzzle) fn could_be_listed_board(line: &str) -> bool {
    listed::on_one_line(line) != Verdict::Text
}

/// Whether a text without any known board has one in other symbols.
pub(super) fn has_board(text: &str, legend: Option<&Legend>) -> bool {
    let found = find(&Vec::from_iter(line::filled(text)), legend, true);
    found.iter().any(|it| it.verdict == Verdict::Board)
}

/// The boards and the doubtful blocks among `lines`, in order. Those amid code count only
/// `with_code`, since a text that has no other board is read again as source code.
fn find(lines: &[Line], legend: Option<&Legend>, with_code: bool) -> Vec<Found> {
    let mut all = runs::find(lines, legend, with_code);
    let rooms =
        if with_code { enclosure::find(lines, |line| line.text, |_| true) } else { Vec::new() };
    for Room { rows, wall, verdict, .. } in rooms {
        let verdict = verdict.min(most_in_comment(&lines[rows.clone()], wall));
        all.push(Found { rows: with_outer_walls(lines, rows, wall), verdict });
    }
    let has_sprites = legend.is_some_and(|legend| legend.meaning(".") == Some(b' '));
    all.retain(|it| it.verdict != Verdict::Text);
    all.retain(|it| !(has_sprites && is_sprite(&lines[it.rows.clone()])));
    all.sort_by_cached_key(|it| it.rows.start);

    let mut found: Vec<Found> = Vec::new();
    for next in all {
        match found.last_mut().filter(|last| last.rows.end > next.rows.start) {
            Some(last) if last.verdict < next.verdict => *last = next,
            Some(last) if last.verdict > next.verdict => {}
            Some(last) => last.rows.end = last.rows.end.max(next.rows.end),
            None => found.push(next),
        }
    }
    for at in 0..found.len() {
        let start = found[..at].last().map_or(0, |before| before.rows.end);
        let end = found.get(at + 1).map_or(lines.len(), |after| after.rows.start);
        found[at].rows = with_rulers(lines, found[at].rows.clone(), start..end, legend);
    }
    found
}

/// PuzzleScript draws each object, above its levels, in 5 × 5 digits and dots.
fn is_sprite(lines: &[Line]) -> bool {
    let is_pixel = |byte: u8| byte.is_ascii_digit() || byte == b'.';
    lines.iter().all(|line| line.text.len() == 5 && line.text.bytes().all(is_pixel))
}

/// A board that is commented out is text. A wall of comment marks is no comment, unless it frames
/// an XSB board, or SOK itself says that it is one.
fn most_in_comment(lines: &[Line], wall: char) -> Verdict {
    let all_begin = |mark: &str| lines.iter().all(|it| it.text.trim_start().starts_with(mark));
    if wall != ':' && lines.iter().any(|line| line.text.starts_with("::")) {
        Verdict::Text
    } else if !lines.iter().all(|line| is_comment(line.text)) {
        Verdict::Board
    } else if !all_begin(&wall.to_string()) || lines.iter().any(|it| it.text.contains("####")) {
        Verdict::Text
    } else if all_begin("::") {
        Verdict::Doubtful
    } else {
        Verdict::Board
    }
}

/// The rows around a room, with those of a thick wall or of other rooms.
fn with_outer_walls(lines: &[Line], rows: Range<usize>, wall: char) -> Range<usize> {
    /// A wall is seldom thicker, and a limit keeps the time linear.
    const MOST_ROWS: usize = 32;
    let gap = lines[rows.start + 1].gap;
    let is_walled = |at: usize| {
        let text = lines[at].text.trim_start();
        text.len() > 1 && text.starts_with(wall) && text.ends_with(wall)
    };
    // Where a blank line follows each row, it may as well end the board.
    let most = if gap == 0 { MOST_ROWS } else { 0 };
    let above = (0..rows.start).rev().take(most);
    let above = above.take_while(|&at| lines[at + 1].gap == 0 && is_walled(at)).count();
    let below = (rows.end..lines.len()).take(most);
    rows.start - above
        ..rows.end + below.take_while(|&at| lines[at].gap == 0 && is_walled(at)).count()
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
