//! 4 × 4 patterns: boxes in a small window that can neither leave it nor settle in it.
//!
//! No table is built ahead. Each pattern is searched when it is first met, and remembered.

use super::prover::Prover;
use crate::solver::board::{Bitboard, BoardContext, Sq, State};
use crate::solver::runtime::Halt;

/// Fewer boxes than this that are dead together nearly always freeze or form a corral.
const FEWEST_BOXES: usize = 3;

/// Searches the fullest of the four windows that have `sq` among their middle squares.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn deadlock<const N: usize>(
    prover: &mut Prover<N>,
    context: &mut BoardContext<N>,
    state: &State<N>,
    sq: Sq,
) -> Result<Option<Bitboard<N>>, Halt> {
    let grid = &context.board.grid;
    context.meter.spend(10 * N)?;
    let middle = grid.around(&Bitboard::single(sq));
    let mut fullest = Bitboard::EMPTY;
    let mut most = FEWEST_BOXES - 1;
    for wide in [middle | middle.shr(1), middle | middle.shl(1)] {
        for window in [wide | wide.shr(grid.stride), wide | wide.shl(grid.stride)] {
            let boxes = (window & state.boxes).len();
            if boxes > most {
                fullest = window;
                most = boxes;
            }
        }
    }
    if fullest.is_empty() {
        return Ok(None);
    }
    prover.try_prove(context, state, &(fullest & state.boxes), &fullest)
}
