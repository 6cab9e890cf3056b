//! Chooses among the readings of one board.

use super::board::Board;
use crate::puzzle::LevelError;
use crate::puzzle::grid::Grid;

/// How well a reading accounts for what was written, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// A character has no meaning.
    Unexplained,
    Open,
    OpenAndPlayable,
    Closed,
    ClosedAndPlayable,
}

/// A board as one reading has it.
pub(super) struct Candidate {
    pub board: Board,
    /// The reading in words, such as "as it stands".
    pub name: String,
    /// Whether it counts only if it closes the wall.
    pub is_unlikely: bool,
}

/// The squares of the player's area with their symbols, counted from the player.
type PlayArea = Vec<(isize, isize, u8)>;

pub(super) fn weigh(board: &Board) -> (Evidence, PlayArea) {
    if board.fault.is_some() {
        return (Evidence::Unexplained, Vec::new());
    }
    let mut grid = Grid::new(&board.rows);
    let Some(player) = grid.players().next().filter(|_| board.players() == 1) else {
        return (Evidence::Open, Vec::new());
    };
    let area = grid.flood(player);
    let evidence = match (area.gaps.is_empty(), area.boxes > 0 && area.boxes == area.goals) {
        (false, false) => Evidence::Open,
        (false, true) => Evidence::OpenAndPlayable,
        (true, false) => Evidence::Closed,
        (true, true) => Evidence::ClosedAndPlayable,
    };
    let offset = |of: usize, from: usize| of as isize - from as isize;
    let squares = grid
        .reached()
        .map(|(at, symbol)| (offset(at.row, player.row), offset(at.col, player.col), symbol));
    (evidence, squares.collect())
}

/// The board with the best evidence, the earlier of equals. It is refused if an equal reading
/// gives another playable level.
pub(super) fn choose(candidates: Vec<Candidate>) -> Board {
    let mut weighed: Vec<_> = candidates.into_iter().map(|it| (weigh(&it.board), it)).collect();
    weighed.retain(|((evidence, _), it)| !it.is_unlikely || *evidence >= Evidence::Closed);
    let best = weighed.iter().map(|((evidence, _), _)| *evidence).max();
    let mut equals = weighed.into_iter().filter(|((evidence, _), _)| Some(*evidence) == best);
    let Some(((evidence, area), Candidate { mut board, name, .. })) = equals.next() else {
        return Board::refused(LevelError::NoPlayer);
    };
    if matches!(evidence, Evidence::OpenAndPlayable | Evidence::ClosedAndPlayable)
        && let Some((_, rival)) = equals.find(|((_, other), _)| *other != area)
    {
        board.fault = Some(LevelError::Ambiguous { first: name, second: rival.name });
        board.warnings.clear();
    }
    board
}
