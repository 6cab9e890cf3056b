//! A board as it was read, before it is validated.

use crate::puzzle::grid::Grid;
use crate::puzzle::limits::MAX_SIDE;
use crate::puzzle::validate::validate;
use crate::puzzle::{Level, LevelError, Solution, Square, run_length};

/// The most rows, and columns, of a board together with its margins.
pub(super) const MAX_PADDED_SIDE: usize = 2 * MAX_SIDE;

/// A board without margins, not yet known to be playable.
#[derive(Debug)]
pub(super) struct Board {
    /// Plain XSB with a line feed after each row, and `?` for an unknown symbol.
    pub rows: String,
    pub width: usize,
    pub height: usize,
    /// Where its top left square was written.
    pub corner: Square,
    /// How much of `corner` is a margin of written floor, and not just indentation.
    pub written_margin: Square,
    /// Its square counts in `rows`.
    pub fault: Option<LevelError>,
    pub warnings: Vec<String>,
    /// Whether it was written with SOK's letter squares, which other programs use otherwise.
    pub has_letters: bool,
    /// Whether digits among plain rows were read as run lengths.
    pub has_stray_digits: bool,
    /// Whether only its shape shows that it is a board: not even its walls are known.
    pub is_in_other_symbols: bool,
}

impl Board {
    pub fn refused(fault: LevelError) -> Board {
        let (rows, warnings) = (String::new(), Vec::new());
        Board {
            rows,
            width: 0,
            height: 0,
            corner: Square::ORIGIN,
            fault: Some(fault),
            warnings,
            has_letters: false,
            has_stray_digits: false,
            written_margin: Square::ORIGIN,
            is_in_other_symbols: false,
        }
    }

    /// Such a board is refused even if XSB has a meaning for each of its symbols.
    pub fn in_other_symbols(mut self) -> Board {
        self.fault.get_or_insert_with(|| LevelError::Ambiguous {
            first: "as XSB".into(),
            second: "with other symbols for its walls".into(),
        });
        Board { is_in_other_symbols: !self.rows.contains('#'), ..self }
    }

    /// Whether either of two symbols is on the board.
    pub fn has(&self, [one, other]: &[u8; 2]) -> bool {
        memchr::memchr2(*one, *other, self.rows.as_bytes()).is_some()
    }

    pub fn players(&self) -> usize {
        memchr::memchr2_iter(b'@', b'+', self.rows.as_bytes()).count()
    }

    /// Whether a few moves solve it. Counts that stand for many are not replayed.
    pub fn is_solved_by(&self, moves: &str) -> bool {
        let solves =
            |board| Solution::check(&Level::new(board, Square::ORIGIN, &[]), moves).is_ok();
        run_length::expand(moves.as_bytes(), MAX_PADDED_SIDE, &mut Vec::new()).is_ok()
            && validate(&self.rows, Square::ORIGIN, &mut Vec::new()).is_ok_and(solves)
    }

    /// The squares at which the player's area is open. `None` if there is no player.
    pub fn gaps(&self) -> Option<Vec<Square>> {
        let mut grid = Grid::new(&self.rows);
        let player = grid.players().next()?;
        Some(grid.flood(player).gaps)
    }
}
