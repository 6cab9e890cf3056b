//! How much work goes into a solution. Work is counted, in about nanoseconds, and never timed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use web_time::Instant;

use crate::hint::stopping::Control;
use crate::puzzle::Solution;
use crate::solver::Observer;
use crate::solver::explain::{Pace, WORK_PER_STRETCH};

const LONG_POLISH: u64 = 250_000_000;
const SHORT_POLISH: u64 = 30_000_000;
/// With more boxes than this, a long polish seldom ends in a proof that would cut it short.
const FEW_BOXES: usize = 16;

/// The limits on work for finding a solution and for shortening it.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The most work for finding a solution. With none, there is no limit, but shortening the
    /// solution ends when the answer is due. With one, no clock affects the result.
    finding: Option<u64>,
    /// The most work for shortening it.
    polish: u64,
    /// Whether more than a short polish needs a search that took as much.
    is_proportional: bool,
}

impl Effort {
    /// For the position that a player asks about.
    pub const FULL: Effort = Effort { finding: None, polish: LONG_POLISH, is_proportional: false };
    /// For a solution that every server must come to alike.
    pub const ANCHOR: Effort = Effort { finding: Some(400_000_000), ..Effort::FULL };
    /// For the deadlock rules that come before the search of a large level.
    pub const QUICK_RULES: Effort = Effort { finding: Some(15_000_000), ..Effort::FULL };

    /// For a position that a player may go back to.
    pub fn probe(work: u64) -> Effort {
        Effort { finding: Some(work), ..Effort::FULL.touch_up() }
    }

    /// For a solution of which most has been shortened before.
    pub fn touch_up(self) -> Effort {
        Effort { polish: SHORT_POLISH, ..self }
    }

    /// For a level with this many boxes.
    pub fn for_boxes(self, boxes: usize) -> Effort {
        Effort { is_proportional: boxes > FEW_BOXES, ..self }
    }
}

/// The work that a solution is worth when up to `gap` of its pushes might be saved.
pub fn polish_work(gap: usize) -> u64 {
    8_000_000 + 150_000 * (gap as u64).min(1000).pow(2)
}

/// Holds one call of the solver to an effort.
#[derive(Debug)]
pub struct EffortMeter {
    control: Arc<dyn Control>,
    effort: Effort,
    work_left: AtomicU64,
    has_solution: AtomicBool,
}

impl EffortMeter {
    pub fn new(control: Arc<dyn Control>, effort: Effort) -> EffortMeter {
        let work_left = effort.finding.unwrap_or(u64::MAX).into();
        EffortMeter { control, effort, work_left, has_solution: false.into() }
    }
}

impl Pace for EffortMeter {
    fn may_go_on(&self) -> bool {
        let Some(due) = self.control.due() else { return false };
        let left = self.work_left.load(Relaxed).saturating_sub(WORK_PER_STRETCH);
        self.work_left.store(left, Relaxed);
        let may_hurry = self.effort.finding.is_none() && self.has_solution.load(Relaxed);
        left > 0 && !(may_hurry && Instant::now() > due)
    }
}

impl Observer for &EffortMeter {
    fn solution(&mut self, _: &Solution) {
        if !self.has_solution.swap(true, Relaxed) {
            let Effort { finding, polish, is_proportional } = self.effort;
            let spent = finding.unwrap_or(u64::MAX) - self.work_left.load(Relaxed);
            let earned = if is_proportional { spent.max(SHORT_POLISH) } else { polish };
            self.work_left.store(polish.min(earned), Relaxed);
        }
    }
}
