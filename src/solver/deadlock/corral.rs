//! Corrals: floor that the player is fenced out of, and can never open.

use super::prover::{Prover, fence};
use crate::solver::board::{Bitboard, BoardContext, Sq, State};
use crate::solver::runtime::Halt;

/// Searches the fence of each corral, and then of each group of corrals that share boxes.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn deadlock<const N: usize>(
    prover: &mut Prover<N>,
    context: &mut BoardContext<N>,
    state: &State<N>,
) -> Result<Option<Bitboard<N>>, Halt> {
    let board = context.board;
    let grid = &context.board.grid;
    let closed = board.floor - state.boxes - state.reach;
    let mut corrals = 0;
    for area in grid.components(closed) {
        corrals += 1;
        let suspects = fence(board, &state.boxes, &area);
        if let found @ Some(_) = prover.try_prove(context, state, &suspects, &Bitboard::EMPTY)? {
            return Ok(found);
        }
    }
    if corrals > 1 {
        for group in grid.components(closed | fence(board, &state.boxes, &closed)) {
            if let found @ Some(_) =
                prover.try_prove(context, state, &(group - closed), &Bitboard::EMPTY)?
            {
                return Ok(found);
            }
        }
    }
    Ok(None)
}

/// Searches the corrals that touch the `moved` box, alone and then together with those around.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn nearby_deadlock<const N: usize>(
    prover: &mut Prover<N>,
    context: &mut BoardContext<N>,
    state: &State<N>,
    moved: Sq,
) -> Result<Option<Bitboard<N>>, Halt> {
    let (board, grid) = (context.board, &context.board.grid);
    let closed = board.floor - state.boxes - state.reach;
    let beside = grid.around(&Bitboard::single(moved));
    let mut seeds = beside & closed;
    if seeds.is_empty() {
        return Ok(None);
    }
    let near = closed & grid.around(&beside);
    let all = grid.flood(near, &closed);
    loop {
        let area = seeds.first().map_or(all, |seed| grid.flood(Bitboard::single(seed), &closed));
        let found = prover.try_prove(
            context,
            state,
            &fence(board, &state.boxes, &area),
            &Bitboard::EMPTY,
        )?;
        if found.is_some() || area == all {
            return Ok(found);
        }
        seeds -= area;
    }
}
