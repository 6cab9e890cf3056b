//! Retrograde analysis: targets that can no longer be filled, seen from the other end.
//!
//! Put a box on every target, and take away each box that can be moved back even one step. Those
//! left can never have been brought there, so they must be there already.

use crate::solver::board::{Bitboard, Board, Motion, State};
use crate::solver::runtime::{Halt, Meter};

/// For each region that the player may end in, the targets that cannot be filled.
pub struct UnfillableTargets<const N: usize>(Vec<Bitboard<N>>);

impl<const N: usize> UnfillableTargets<N> {
    /// `frozen` boxes stand on targets and count as walls.
    pub fn new(
        board: &Board<N>,
        motion: Motion,
        frozen: &Bitboard<N>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let floor = board.floor - *frozen;
        let targets = board.end(motion).targets - *frozen;
        let mut stuck = Vec::new();
        for reach in board.grid.components(floor - targets) {
            meter.spend(20 * N)?;
            if motion == Motion::Pull && !reach.contains(board.start.player) {
                continue;
            }
            let mut state = State { boxes: targets, reach };
            loop {
                meter.spend(30 * N)?;
                let loose = board.loose(motion.reversed(), &state, &floor);
                if loose.is_empty() {
                    break;
                }
                state.boxes -= loose;
                state.reach = board.grid.flood(state.reach, &(floor - state.boxes));
            }
            // The boxes that are stuck whatever the region are a sound stand-in for a long list.
            if state.boxes.is_empty() || stuck.len() == 16 {
                stuck = vec![stuck.iter().fold(state.boxes, |all, other| all & *other)];
            } else if !stuck.contains(&state.boxes) {
                stuck.push(state.boxes);
            }
            if state.boxes.is_empty() {
                break;
            }
        }
        Ok(UnfillableTargets(stuck))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    #[inline(always)]
    pub fn allows(&self, boxes: &Bitboard<N>) -> bool {
        self.0.iter().any(|stuck| stuck.is_subset(boxes))
    }
}
