//! How the work on one zone is going, and when to begin it afresh.

use super::ends::Ends;
use super::task::{Subgoal, Task};
use crate::solver::board::Motion;
use crate::solver::runtime::Random;

/// A zone is begun afresh after this many attempts without a gain, and more with each restart,
/// once its work is this many times what it was at the last gain.
const STALLED_ATTEMPTS: u32 = 16;
const STALLED_WORK_FACTOR: u64 = 2;

#[derive(Clone, Copy, Default)]
pub struct ZoneRecord {
    /// Its attempts so far.
    pub attempts: u32,
    /// The end whose boxes begin the more crowded. It does best to fill the targets alone, since
    /// emptying a crowded place is safe and filling one is not.
    crowded_end: Motion,
    /// Attempts since the last that gained anything.
    pub stalled: u32,
    /// What a region that is shut off counts for, against a misplaced box.
    pub region_weight: i32,
    /// See [`Ends::opens_shared`].
    pub opens_shared: bool,
    /// The work since it was last begun afresh, and what that was at the last gain.
    work: u64,
    work_at_gain: u64,
    pub restarts: u32,
}

impl ZoneRecord {
    /// Where most boxes start on goals, the ends have most regions in common, and the work is in
    /// opening those.
    pub fn begin(&mut self, ends: &Ends, zone: usize) {
        let boxes = ends.zones.squares[zone].iter().filter(|&&sq| ends.has_box(Motion::Push, sq));
        let placed = boxes.clone().filter(|&&sq| ends.is_target(Motion::Push, sq));
        self.opens_shared = placed.count() * 4 > boxes.count() * 3;
        self.region_weight = if self.opens_shared { 4 } else { 2 };
        let [start, goals] = ends.positions.each_ref().map(|position| -> u32 {
            let boxes = ends.zones.squares[zone].iter().filter(|&&sq| position.squares.has_box(sq));
            boxes.map(|&sq| position.squares.ring(sq).0.count_ones()).sum()
        });
        self.crowded_end = if goals >= start { Motion::Pull } else { Motion::Push };
    }

    /// The first attempt is made twice, the second time with one end filling the targets.
    pub fn is_early(&self) -> bool {
        self.attempts < 2
    }

    /// The task of the zone's next attempt, in which it may be begun afresh.
    pub fn next_task(&self, zone: usize, restarts: bool, random: &mut Random) -> Task {
        let task = match (self.is_early(), self.opens_shared) {
            (true, true) => Task::first(zone, self.region_weight, Subgoal::Opening),
            (true, false) => Task::first(zone, self.region_weight, Subgoal::Everything),
            (false, _) => Task::random(zone, self.region_weight, self.stalled, random),
        };
        let is_filled_by_one =
            self.attempts > 0 && (self.is_early() || restarts || random.below(2) == 0);
        if is_filled_by_one { task.filled_by(self.crowded_end) } else { task }
    }

    pub fn should_restart(&self) -> bool {
        self.stalled > STALLED_ATTEMPTS + 2 * self.restarts
            && self.work > STALLED_WORK_FACTOR * self.work_at_gain
    }

    pub fn restart(&mut self, random: &mut Random) {
        *self = ZoneRecord {
            attempts: self.attempts,
            crowded_end: self.crowded_end,
            region_weight: random.pick([2, 2, 4, 8]),
            opens_shared: random.pick([false, true]),
            restarts: self.restarts + 1,
            ..ZoneRecord::default()
        };
    }

    /// Takes note of an attempt.
    pub fn note(&mut self, work: u64, has_gained: bool) {
        self.attempts = self.attempts.saturating_add(1);
        self.work += work;
        self.stalled += 1;
        if has_gained {
            self.stalled = 0;
            self.work_at_gain = self.work;
        }
    }
}
