use super::solution::EditableSolution;
use crate::solver::runtime::Meter;

/// The work that each move or push saved earns.
const REWARD: u64 = 400;

/// The work that tidying may take. It grows with what is saved, so that a meandering solution is
/// tidied through, and little time goes into one that is already good.
#[derive(Clone, Copy)]
pub struct TidyBudget {
    until: u64,
    length: usize,
}

impl TidyBudget {
    pub fn new(work: u64, solution: &EditableSolution, meter: &Meter) -> TidyBudget {
        TidyBudget {
            until: meter.work() + work,
            length: solution.moves() + solution.pushes().len(),
        }
    }

    pub fn is_left(self, solution: &EditableSolution, meter: &Meter) -> bool {
        let saved = self.length.saturating_sub(solution.moves() + solution.pushes().len());
        meter.work() < self.until + REWARD * saved as u64
    }
}
