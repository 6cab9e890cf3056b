//! Mobility: how many sides of boxes the player can get to.

use crate::puzzle::Direction;
use crate::solver::board::{Bitboard, Board, MacroMove, Ring, State};

/// The count for a position with one box lifted.
pub struct Mobility(u16);

impl Mobility {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn of<const N: usize>(board: &Board<N>, State { boxes, reach }: &State<N>) -> Mobility {
        let sides = |heading| -> Bitboard<N> { board.grid.shift(boxes, heading) & *reach };
        let [up, right, down, left] = Direction::ALL;
        Mobility(
            (sides(up).len() + sides(right).len() + sides(down).len() + sides(left).len()) as u16,
        )
    }

    #[inline(always)]
    pub fn value(&self) -> u16 {
        self.0
    }

    /// The count once the box is put down. It leaves out the sides of other boxes that the move
    /// fences off, which connectivity already counts against it.
    #[inline(always)]
    pub fn with(&self, found: &MacroMove, walls: Ring) -> u16 {
        let covered = walls.arcs().open.len() - found.ring.arcs().open.len();
        (self.0 + found.sides.len()).saturating_sub(covered)
    }
}
