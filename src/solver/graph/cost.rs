//! What makes one solution cheaper than another.

use super::state_graph::Action;
use crate::solver::api::Objective;

/// A cost holds the objective's measure above this bit, and the tie-break below it.
const MEASURE_SHIFT: u32 = 32;
const MEASURE: i64 = 1 << MEASURE_SHIFT;

/// More than any solution costs.
pub const NO_SOLUTION: i64 = i64::MAX;

/// What a step on foot and a push each cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CostModel {
    pub walk: i64,
    pub push: i64,
}

impl CostModel {
    /// Shortens both measures.
    pub const BALANCED: CostModel = CostModel { walk: 1, push: 5 };

    /// The objective's measure, with the other as the tie-break. Any solution is ranked by pushes.
    pub fn of_objective(objective: Objective) -> CostModel {
        CostModel {
            walk: if objective == Objective::Moves { MEASURE } else { 1 },
            push: MEASURE + 1,
        }
    }

    pub fn without_tie_break(self) -> CostModel {
        CostModel { walk: self.walk & -MEASURE, push: self.push & -MEASURE }
    }

    /// A cost that has a tie-break, as this model would count it.
    pub fn comparable(self, cost: i64) -> i64 {
        if self == self.without_tie_break() && cost != NO_SOLUTION { cost & -MEASURE } else { cost }
    }

    /// The pushes or the moves in a cost that has them as its objective.
    pub fn measure(cost: i64) -> usize {
        (cost >> MEASURE_SHIFT) as usize
    }

    /// The least cost whose double is `doubled` or more.
    pub fn half(doubled: i64) -> i64 {
        if doubled & MEASURE == 0 { doubled / 2 } else { ((doubled & -MEASURE) + MEASURE) / 2 }
    }

    #[inline]
    pub fn of(self, action: Action) -> i64 {
        i64::from(action.walk) * self.walk + i64::from(action.pushes) * self.push
    }

    pub fn total(self, moves: usize, pushes: usize) -> i64 {
        (moves - pushes) as i64 * self.walk + pushes as i64 * self.push
    }
}
