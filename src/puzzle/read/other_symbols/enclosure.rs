//! A closed wall of any one symbol. What stands outside it does not matter, so labels, quotes,
//! comment marks and blank lines need no rules of their own.

use super::lettering::is_wordy;
use super::room::{Room, rooms};
use super::wall::{Wall, could_hold_wall};
use crate::puzzle::limits::MAX_SIDE;
use crate::puzzle::read::notes::is_moves;

/// How many symbols are tried as the wall of one line. This keeps the time linear.
const MOST_WALLS: usize = 4;
/// The rows that are searched at once.
const MOST_ROWS: usize = 4 * MAX_SIDE;
/// The top rows of a rounded board have no three walls side by side.
const MOST_ROWS_ABOVE: usize = 8;

/// Each room that could be a level. `could_be_wall` may single out some ASCII symbols.
pub(super) fn find<T>(
    lines: &[T],
    text: impl Fn(&T) -> &str,
    could_be_wall: impl Fn(char) -> bool,
) -> Vec<Room> {
    let mut found = Vec::new();
    // Each wall that has been tried, and the line up to which.
    let mut tried: Vec<(Wall, usize)> = Vec::new();
    let line = |at: usize| lines.get(at).map_or("", &text);
    // The last line that was found to be wordy, so that it is not tested twice.
    let mut last_wordy = None;
    for at in (0..lines.len()).filter(|_| lines.len() >= 3) {
        let (before, row, next) = (line(at.wrapping_sub(1)), line(at), line(at + 1));
        let are_moves = || is_moves(row) && (next.is_empty() || is_moves(next));
        if before.len().max(next.len()) < 3 || are_moves() {
            continue;
        } else if (last_wordy == Some(at) || is_wordy(row)) && (next.is_empty() || is_wordy(next)) {
            last_wordy = Some(at + 1);
            continue;
        } else if !could_hold_wall(row, &could_be_wall) {
            continue;
        }
        tried.retain(|&(_, end)| end > at);
        for wall in Wall::all_in(row).filter(|wall| could_be_wall(wall.symbol)) {
            if tried.len() == MOST_WALLS {
                break;
            } else if tried.iter().any(|it| it.0 == wall) {
                continue;
            }
            let has_wall = |line: &&T| text(line).contains(wall.symbol);
            let start =
                at - lines[..at].iter().rev().take(MOST_ROWS_ABOVE).take_while(has_wall).count();
            let end = at + lines[at..].iter().take(MOST_ROWS).take_while(has_wall).count();
            // A board may lie across the end of a run that was cut short.
            tried.push((wall, if end - at == MOST_ROWS { end - MAX_SIDE } else { end }));
            if end - start < 3 {
                continue;
            }
            let mut rows = Vec::from_iter(lines[start..end].iter().map(&text));
            let mut new = rooms(&rows, start, wall);
            if new.is_empty()
                && let Some(top) = after_opening_quote(row)
            {
                rows[at - start] = top;
                new = rooms(&rows, start, wall);
                new.iter_mut().for_each(|room| room.is_top_shifted = room.rows.start == at);
            }
            found.append(&mut new);
        }
    }
    found
}

/// The top row of a string of several lines, which the code before it has moved out of line.
pub(super) fn after_opening_quote(line: &str) -> Option<&str> {
    let string = &line[line.find(['"', '\'', '`'])?..];
    let openers = ["\"\"\"", "'''", "\"(", "`", "\"", "'"];
    openers.into_iter().find_map(|opener| string.strip_prefix(opener))
}
