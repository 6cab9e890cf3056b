//! Deciding one position: by rejoining a known solution, or by the solver.

use std::sync::Arc;
use std::time::Duration;

use super::effort::{Effort, EffortMeter, polish_work};
use super::{Abort, Past, TaskRunner};
use crate::hint::replay::Replay;
use crate::puzzle::{Level, Position, Solution};
use crate::solver::{Cancel, Limits, Objective, Options, Outcome, Verdict, solve_unexplained};

/// What the search of one position found.
pub enum Finding {
    Solvable(Arc<Replay>),
    Dead,
    /// The effort was spent.
    OutOfWork,
    /// The solver gave up, and would again.
    GaveUp,
}

impl Finding {
    pub fn into_solution(self) -> Option<Arc<Replay>> {
        if let Finding::Solvable(solution) = self { Some(solution) } else { None }
    }
}

impl TaskRunner<'_> {
    pub(super) fn decide(
        &self,
        position: Position,
        past: &Past,
        effort: Effort,
    ) -> Result<Finding, Abort> {
        let rejoin = self.rejoin(&self.game.level.starting_at(position.clone()), past)?;
        let effort = if rejoin.is_some() { effort.touch_up() } else { effort };
        self.solve(position, rejoin, effort)
    }

    /// Finds a short solution, from `initial` if there is one, and caches what it learns.
    pub(super) fn solve(
        &self,
        position: Position,
        initial: Option<Solution>,
        effort: Effort,
    ) -> Result<Finding, Abort> {
        // With `pushed`, a position that has every box on a goal is solved.
        let level = self.game.level.starting_at(Position { pushed: true, ..position });
        let (solution, verdict) = match initial {
            Some(solution) if self.game.is_large() => (Some(solution), Verdict::Solved),
            initial => {
                let Outcome { solution, verdict, .. } = self.search(&level, initial, effort);
                (solution, verdict)
            }
        };
        let (level_cache, floor) = (&self.game.level_cache, &self.game.level_cache.floor);
        let finding = match (solution, verdict) {
            (Some(solution), _) => {
                let solution = Replay::new(floor, &level, &solution.lurd, usize::MAX);
                let solution =
                    Arc::new(solution.map_err(|error| Abort::Failed(error.to_string()))?);
                level_cache.insert_solution(&solution);
                Finding::Solvable(solution)
            }
            (None, Verdict::Unsolvable) => {
                let position_key =
                    (floor.key_of_boxes(level.start()), floor.walks(level.start()).region);
                level_cache.write(0).dead.entry(position_key).or_default();
                Finding::Dead
            }
            (None, Verdict::Failed(cause)) => return Err(Abort::Failed(cause)),
            (None, Verdict::Cancelled) => Finding::OutOfWork,
            (None, _) => Finding::GaveUp,
        };
        // What was found is cached even so, but a search that was cut short would not repeat.
        self.check_stop()?;
        Ok(finding)
    }

    fn search(&self, level: &Level, initial: Option<Solution>, effort: Effort) -> Outcome {
        let effort = effort.for_boxes(level.start().boxes.len());
        let meter = Arc::new(EffortMeter::new(self.control.clone(), effort));
        let memory_bytes = self.memory_bytes;
        let options = Options {
            // The solver shortens every solution a little, and on a large level that has to do.
            objective: if self.game.is_large() { Objective::Any } else { Objective::Pushes },
            limits: Limits { time: Duration::MAX, memory_bytes, ..Limits::default() },
            cancel: Cancel::paced(meter.clone()),
            improve: initial,
            improving_work: Some(polish_work),
            ..Options::default()
        };
        solve_unexplained(level, &options, &mut &*meter)
    }
}
