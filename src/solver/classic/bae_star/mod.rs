//! A* from both ends, meeting in the middle: the algorithm known as BAE*.
//!
//! Each half orders its positions by twice their cost, plus the estimate ahead, less the estimate
//! back to where it began. A position's two keys then add up to twice the cost of the best solution
//! through it, so the two halves' least keys prove a lower bound together. The estimates must be
//! consistent, which a matching is and linear conflicts are not.

mod half;

use self::half::Half;
use crate::puzzle;
use crate::solver::board::{ByMotion, Motion};
use crate::solver::graph::{
    AnytimeSearch, CostModel, GraphOptions, NO_SOLUTION, Problem, Stride, TurnResult,
};
use crate::solver::runtime::{Halt, Meter};

/// Edges that a half follows before the other is considered.
const BURST: usize = 32;
const LEAST_BYTES: usize = 2 << 20;

/// The search `astar-two-way`.
pub struct BaeStar<'a> {
    halves: ByMotion<Half<'a>>,
    costs: CostModel,
    is_exhausted: bool,
}

impl<'a> BaeStar<'a> {
    /// None if the level is too large for a matching, or the memory too small for two tables.
    pub fn new(
        problem: &'a Problem<'a>,
        options: GraphOptions,
        costs: CostModel,
    ) -> Result<Option<Self>, Halt> {
        if !problem.has_room_for_distances() || problem.budget.limits.memory_bytes < LEAST_BYTES {
            return Ok(None);
        }
        // A tunnel's step could jump over the position in which the halves meet.
        let options = |motion| GraphOptions { motion, stride: Stride::Single, ..options };
        let [forward, backward] =
            [Motion::Push, Motion::Pull].map(|motion| Half::new(problem, options(motion), costs));
        Ok(Some(BaeStar { halves: [forward?, backward?], costs, is_exhausted: false }))
    }
}

impl<'a> AnytimeSearch<'a> for BaeStar<'a> {
    fn name(&self) -> &'static str {
        "astar-two-way"
    }

    fn meter(&mut self) -> &mut Meter<'a> {
        self.halves[0].graph.meter()
    }

    fn best(&self) -> Option<puzzle::Position> {
        Some(self.halves[0].graph.best())
    }

    fn work(&mut self) -> u64 {
        self.halves.iter_mut().map(|half| half.graph.meter().work()).sum()
    }

    fn flush(&mut self) {
        self.halves.iter_mut().for_each(|half| half.graph.meter().flush());
    }

    fn run(&mut self, until: u64, to_beat: i64) -> Result<TurnResult, Halt> {
        let to_beat = self.costs.comparable(to_beat);
        while self.work() < until {
            let [forward, backward] = &mut self.halves;
            if forward.open_root(backward, to_beat)? || backward.open_root(forward, to_beat)? {
                continue;
            }
            let (half, other) = match forward.breadth() <= backward.breadth() {
                true => (forward, backward),
                false => (backward, forward),
            };
            for _ in 0..BURST {
                let Some(edge) = half.next_edge(other, to_beat) else {
                    self.is_exhausted = true;
                    return Ok(TurnResult::Exhausted);
                };
                if let Some(pushes) = half.follow(edge, other, to_beat)? {
                    return Ok(TurnResult::Found(pushes));
                }
            }
        }
        Ok(TurnResult::Working)
    }

    fn lower_bound(&self) -> i64 {
        let [forward, backward] = &self.halves;
        if self.is_exhausted {
            NO_SOLUTION
        } else {
            CostModel::half(forward.lower_bound + backward.lower_bound)
        }
    }

    fn bytes(&self) -> usize {
        self.halves.iter().map(Half::bytes).sum()
    }
}
