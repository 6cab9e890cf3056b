//! PI-corral pruning, by Matthias Meger and Brian Damgaard.
//!
//! A corral is floor that the player cannot reach, with the boxes around it. Suppose it holds
//! unfinished work, every first push of its boxes leads inward, and the player can make all those
//! pushes now. One of them must come sooner or later, and making it now hinders nothing outside.
//! So no other push needs trying, and the fewest pushes are kept.

use crate::puzzle::Direction;
use crate::solver::board::{Bitboard, Board, State};
use crate::solver::runtime::{Halt, Meter};

/// The boxes worth pushing: those of the PI-corral with the fewest pushes, or else all.
/// `unfinished` holds the boxes off goals, and the empty goals that must be filled.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn pi_corral<const N: usize>(
    board: &Board<N>,
    state: &State<N>,
    live: &Bitboard<N>,
    unfinished: &Bitboard<N>,
    meter: &mut Meter,
) -> Result<Bitboard<N>, Halt> {
    pi_corral_within(board, state, live, unfinished, &state.boxes, meter)
}

/// The same, of the corrals that a box in `near` can be pushed into.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn pi_corral_within<const N: usize>(
    board: &Board<N>,
    state: &State<N>,
    live: &Bitboard<N>,
    unfinished: &Bitboard<N>,
    near: &Bitboard<N>,
    meter: &mut Meter,
) -> Result<Bitboard<N>, Halt> {
    let grid = &board.grid;
    let closed = board.floor - state.boxes - state.reach;
    let (mut best, mut fewest) = (state.boxes, usize::MAX);
    // Only a corral that some box can be pushed into can be the one.
    let mut entries = Bitboard::EMPTY;
    for heading in Direction::ALL {
        entries |= grid.shift(&(grid.shift(&state.reach, heading) & state.boxes & *near), heading);
    }
    entries &= closed & *live;
    'corrals: while let Some(entry) = entries.first() {
        let mut area = grid.flood(Bitboard::single(entry), &closed);
        entries -= area;
        let mut boxes = grid.beside(&area) & state.boxes;
        let pushes = loop {
            meter.spend(15 + 15 * N)?;
            let outside = board.floor - area - boxes;
            let landing = *live - boxes;
            let (mut needed, mut pushes) = (Bitboard::EMPTY, 0);
            for heading in Direction::ALL {
                let back = heading.opposite();
                let pushable = boxes & grid.shift(&landing, back);
                let now = grid.shift(&(pushable & grid.shift(&state.reach, heading)), heading);
                if now.meets(&state.reach) {
                    continue 'corrals;
                }
                needed |= (now - area) | (grid.shift(&pushable, back) & (outside - state.reach));
                pushes += now.len();
            }
            if needed.is_empty() {
                break pushes;
            }
            // What stands in the way joins the corral.
            area = grid.flood(area | (needed & closed), &closed);
            boxes |= (needed | grid.beside(&area)) & state.boxes;
        };
        if pushes < fewest && (area | boxes).meets(unfinished) {
            best = boxes;
            fewest = pushes;
        }
    }
    Ok(best)
}
