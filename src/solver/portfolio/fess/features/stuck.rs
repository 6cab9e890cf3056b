//! Stuck: the boxes that must move and have no room to.

use crate::solver::board::{Bitboard, Board, Motion};

/// How many of the `boxes` off the `targets` cannot be moved onto a `live` square, wherever the
/// player stands.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn stuck<const N: usize>(
    board: &Board<N>,
    motion: Motion,
    boxes: &Bitboard<N>,
    (live, targets): (&Bitboard<N>, &Bitboard<N>),
) -> u16 {
    let free = board.grid.unblocked(motion, &(board.floor - *boxes), &(*live - *boxes));
    (*boxes - free - *targets).len() as u16
}
