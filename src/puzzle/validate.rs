//! Decides whether a board is a playable level.

use super::grid::{self, Area, Grid};
use super::limits::MAX_SIDE;
use super::{LevelError, Square};

/// A playable board.
pub(super) struct ValidBoard {
    /// With the player's area marked.
    pub grid: Grid,
    pub player: Square,
    /// Whether the board's edge stands in for a part of the wall.
    pub is_open: bool,
}

/// Validates plain XSB rows. Messages give squares as if the top left one were at `corner`.
/// `warnings` gets what is odd even about a board that is refused, as it may explain why.
pub(super) fn validate(
    board: &str,
    corner: Square,
    warnings: &mut Vec<String>,
) -> Result<ValidBoard, LevelError> {
    let fault = |mut error: LevelError| {
        if let Some(at) = error.square_mut() {
            *at = at.offset_by(corner);
        }
        error
    };
    let mut grid = Grid::new(board);
    let player = grid.players().next().ok_or(LevelError::NoPlayer)?;
    if let Some(second) = grid.players().nth(1) {
        return Err(fault(LevelError::SecondPlayer(second)));
    }
    let area = grid.flood(player);
    if let Some(&gap) = area.gaps.first() {
        let cause = explain_gap(board, &grid, player, &area).map_err(fault)?;
        warnings.push(format!("the outer wall is open at {}: {cause}", gap.offset_by(corner)));
    }
    if !area.gaps.is_empty() && span(&grid) + 2 > MAX_SIDE {
        return Err(LevelError::TooLarge);
    }
    if area.boxes == 0 {
        return Err(fault(LevelError::NoBoxes(player)));
    }
    if area.boxes != area.goals {
        let kinds: &[u8] = if area.boxes > area.goals { b"$" } else { b".+" };
        let spares = grid.reached().filter(|(_, symbol)| kinds.contains(symbol));
        let spare = spares.last().map_or(player, |(at, _)| at);
        return Err(fault(LevelError::Unequal { boxes: area.boxes, goals: area.goals, spare }));
    }
    warnings.extend(grid.stranded().map(|at| {
        let at = at.offset_by(corner);
        format!("the player can never reach {at}: boxes and goals out there are decoration")
    }));
    Ok(ValidBoard { grid, player, is_open: !area.gaps.is_empty() })
}

/// The longer side of the player's area.
fn span(grid: &Grid) -> usize {
    let extent = |of: fn(Square) -> usize| {
        let places = || grid.reached().map(|(at, _)| of(at));
        places().max().unwrap_or(0) + 1 - places().min().unwrap_or(0)
    };
    extent(|at| at.row).max(extent(|at| at.col))
}

/// Says what an open wall probably means, or refuses a board that would be played wrongly.
fn explain_gap(
    board: &str,
    grid: &Grid,
    player: Square,
    area: &Area,
) -> Result<&'static str, LevelError> {
    match area_with_first_row_moved(board, player) {
        Some(squares) if squares == area.squares => {
            Ok("the first row has probably lost its leading spaces; the board's edge closes it")
        }
        Some(_) => Err(LevelError::FirstRowShifted(area.gaps[0])),
        None if is_hexagonal(grid) => Err(LevelError::OtherGame("Hexoban")),
        None if area.gaps.len() > 2 && !board.contains("  ") => {
            Ok("runs of spaces may have been lost in pasting; the board's edge closes it")
        }
        None if area.gaps.len() > 1 && is_ragged_without_indent(board) => {
            Ok("rows may have lost their leading spaces in pasting; the board's edge closes it")
        }
        None => Ok("the board's edge closes it"),
    }
}

fn is_ragged_without_indent(board: &str) -> bool {
    let (width, _) = grid::measure(board);
    board.lines().all(|row| !row.starts_with(' ')) && board.lines().any(|row| row.len() < width)
}

/// Hexoban is drawn on the squares of one colour of a chessboard, give or take a slip.
fn is_hexagonal(grid: &Grid) -> bool {
    let mut colours = [0_usize; 2];
    grid.find(|symbol| symbol != b' ').for_each(|at| colours[(at.row + at.col) % 2] += 1);
    let [even, odd] = colours;
    grid.height() >= 3 && even.max(odd) >= 10 * even.min(odd).max(1)
}

/// The size of the player's area, if moving the first row to the right closes the wall.
fn area_with_first_row_moved(board: &str, player: Square) -> Option<usize> {
    let (first, rest) = board.split_once('\n').filter(|(first, _)| first.starts_with('#'))?;
    if player.row == 0 {
        return None;
    }
    let (width, _) = grid::measure(rest);
    let lid = "#".repeat(width);
    let mut closed = Grid::new(&format!("{lid}\n{rest}"));
    let area = closed.flood(player);
    let below_lid = closed.reached().take_while(|(at, _)| at.row == 1);
    let open: Vec<usize> = below_lid.map(|(at, _)| at.col).collect();
    let covers =
        |shift| open.iter().rev().all(|col| first.as_bytes().get(col - shift) == Some(&b'#'));
    (area.gaps.is_empty() && (1..=*open.first()?).any(covers)).then_some(area.squares)
}
