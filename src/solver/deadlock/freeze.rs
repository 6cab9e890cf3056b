//! Freezes: boxes that hold one another still for ever.

use crate::solver::board::{Bitboard, Board, MacroMove, Motion};
use crate::solver::runtime::{Halt, Meter};

/// The boxes that no solution can move. The position is dead if one is off its targets.
#[inline(always)]
pub fn frozen<const N: usize>(
    board: &Board<N>,
    motion: Motion,
    boxes: &Bitboard<N>,
    meter: &mut Meter,
) -> Result<Bitboard<N>, Halt> {
    board.grid.immovable(motion, &board.floor, &board.end(motion).live.squares, *boxes, meter)
}

/// False when the moved box can plainly move on, so that the move froze nothing. `open` is the
/// free floor before the move.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn may_freeze<const N: usize>(
    board: &Board<N>,
    motion: Motion,
    open: &Bitboard<N>,
    found: &MacroMove,
) -> bool {
    let live = &board.end(motion).live.squares;
    for side in found.ring.arcs().open {
        let next = board.grid.step(found.mv.to, side);
        let has_room = match motion {
            Motion::Push => found.ring.is_open(side.opposite()),
            Motion::Pull => open.contains(board.grid.step(next, side)),
        };
        if has_room && live.contains(next) {
            return false;
        }
    }
    true
}
