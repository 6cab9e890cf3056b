//! Out of plan: boxes that the next steps of the plan would strand.

use crate::solver::board::{Bitboard, BoardContext, Motion};
use crate::solver::portfolio::fess::plan::Plan;
use crate::solver::runtime::Halt;

/// Past this many steps times squares, no box counts as out of plan.
const MAX_SIZE: usize = 400_000;

/// The feature, for one plan.
pub struct OutOfPlan<const N: usize> {
    /// For each value of packed, the squares to be cleared.
    zones: Vec<Bitboard<N>>,
}

impl<const N: usize> OutOfPlan<N> {
    pub fn new(context: &mut BoardContext<N>, plan: &Plan<N>) -> Result<Self, Halt> {
        let board = context.board;
        if (plan.opened() + plan.steps.len()) * board.grid.len > MAX_SIZE {
            return Ok(OutOfPlan { zones: Vec::new() });
        }
        let live = &board.end(Motion::Push).live;
        let mut walls = plan.without_parking().opening;
        let mut stranded = Vec::new();
        for (done, step) in plan.steps.iter().enumerate().take(plan.steps.len().saturating_sub(1)) {
            if step.is_final {
                walls.insert(step.to);
            }
            let wanted: Bitboard<N> = plan.steps[done + 1..].iter().map(|step| step.to).collect();
            let feeding = context.box_search.spread(
                Motion::Pull,
                &wanted,
                &walls,
                &live.sides,
                &mut context.meter,
            )?;
            stranded.push(live.squares - walls - feeding);
        }
        // Looking ahead to the next step that strands more leaves time to clear the squares.
        let mut zones = vec![Bitboard::EMPTY; plan.opened() + stranded.len()];
        let mut ahead = stranded.last().copied().unwrap_or(Bitboard::EMPTY);
        for (done, zone) in stranded.iter().enumerate().rev() {
            zones[plan.opened() + done] = ahead;
            if *zone != done.checked_sub(1).map_or(Bitboard::EMPTY, |before| stranded[before]) {
                ahead = *zone;
            }
        }
        zones[..plan.opened()].fill(ahead);
        Ok(OutOfPlan { zones })
    }

    /// The squares to be cleared at this value of packed.
    #[inline(always)]
    pub fn zone(&self, packed: u16) -> &Bitboard<N> {
        self.zones.get(usize::from(packed)).unwrap_or(&Bitboard::EMPTY)
    }

    #[inline(always)]
    pub fn count(&self, packed: u16, boxes: &Bitboard<N>) -> u16 {
        (*self.zone(packed) & *boxes).len() as u16
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.zones)
    }
}
