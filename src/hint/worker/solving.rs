//! Deciding one position: by rejoining a known solution, or by the solver.

use std::sync::Arc;
use std::time::Duration;

use super::effort::{Effort, EffortMeter, polish_work};
use super::{Abort, Past, TaskRunner};
use crate::hint::floor::Floor;
use crate::hint::replay::Replay;
use crate::puzzle::{Level, Position, Solution};
use crate::solver::explain::{self, Junction, KnownSolution};
use crate::solver::{Cancel, Limits, Objective, Options, Verdict, solve};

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
        let last_solution =
            past.solvable.iter().filter_map(|(_, suffix)| Some(suffix.as_ref()?.solution.clone()));
        let mut solutions = Vec::from_iter(last_solution);
        solutions.extend(self.game.level_cache.read().recent.iter().cloned());
        let rejoin = self.rejoin(&self.game.level.starting_at(position.clone()), &solutions)?;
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
        let meter = Arc::new(EffortMeter::new(self.control.clone(), effort));
        let memory_bytes = self.memory_bytes;
        let options = Options {
            objective: Objective::Pushes,
            limits: Limits { time: Duration::MAX, memory_bytes, ..Limits::default() },
            cancel: Cancel::paced(meter.clone()),
            improve: initial,
            improving_work: Some(polish_work),
            ..Options::default()
        };
        let outcome = solve(&level, &options, &mut &*meter);
        let (level_cache, floor) = (&self.game.level_cache, &self.game.level_cache.floor);
        let finding = match (outcome.solution, outcome.verdict) {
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

    /// A solution of `level` that ends as one of `solutions` does, if a short search finds one.
    fn rejoin(&self, level: &Level, solutions: &[Arc<Replay>]) -> Result<Option<Solution>, Abort> {
        if solutions.is_empty() {
            return Ok(None);
        }
        let floor = &self.game.level_cache.floor;
        let routes =
            Vec::from_iter(
                solutions.iter().map(|solution| KnownSolution {
                    boxes: solution.before(floor, 0).boxes.into_iter().collect(),
                    steps: solution
                        .steps(floor)
                        .iter()
                        .map(|step| solution.ends_of(floor, step))
                        .collect(),
                }),
            );
        let mut found = None;
        explain::rejoin(level, &routes, &self.cancel, &mut |junction| {
            let lurd =
                lurd_through(floor, level.start().clone(), junction, &solutions[junction.route]);
            found = lurd.and_then(|lurd| Solution::check(level, &lurd).ok());
            found.is_some()
        })?;
        Ok(found)
    }
}

/// The moves through `junction` and on along `solution`, if the player can walk to every push.
fn lurd_through(
    floor: &Floor,
    mut position: Position,
    junction: &Junction,
    solution: &Replay,
) -> Option<String> {
    let mut lurd = String::new();
    for &(from, direction) in &junction.pushes {
        lurd +=
            &floor.walks(&position).to(floor.neighbour(floor.index(from), direction.opposite()))?;
        lurd.push(direction.letter(true));
        position.boxes.remove(&from);
        position.boxes.insert(from.step(direction)?);
        position.player = from;
    }
    if let Some(step) = solution.steps(floor).get(junction.steps) {
        let next = solution.pushes[step.start];
        lurd += &floor.walks(&position).to(next.stand)?;
        lurd += &solution.lurd[next.moves..];
    }
    Some(lurd)
}
