//! Rooms: boxes in a room and its corridors that can neither leave it nor settle in it.

use std::ops::RangeInclusive;

use super::prover::Prover;
use crate::solver::board::{Bitboard, BoardContext, Rooms, Sq, State};
use crate::solver::runtime::Halt;

/// With more boxes than these, the search would only reach its cap.
const BOXES: RangeInclusive<usize> = 2..=8;

/// Searches each room that holds `sq`, in itself or in a corridor.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn deadlock<const N: usize>(
    prover: &mut Prover<N>,
    context: &mut BoardContext<N>,
    state: &State<N>,
    sq: Sq,
) -> Result<Option<Bitboard<N>>, Halt> {
    let rooms = context.board.rooms();
    let targets = &context.board.end(prover.motion).targets;
    for index in Rooms::<N>::indices(rooms.zones_at[sq]) {
        let zone = &rooms.rooms[index].zone;
        let suspects = state.boxes & *zone;
        // Where the targets are, the boxes need not leave, and the main search does this work.
        if BOXES.contains(&suspects.len())
            && (*zone & *targets).len() < suspects.len()
            && let found @ Some(_) = prover.try_prove(context, state, &suspects, zone)?
        {
            return Ok(found);
        }
    }
    Ok(None)
}
