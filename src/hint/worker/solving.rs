//! Deciding one position: by a way back to a known solution, or by the solver.

use std::sync::Arc;
use std::time::Duration;

use super::effort::{Allowance, Effort, patience};
use super::{Abort, Past, Worker};
use crate::hint::floor::Floor;
use crate::hint::trail::Trail;
use crate::puzzle::{Level, Position, Solution};
use crate::solver::advice::{self, Junction, Route};
use crate::solver::{Cancel, Limits, Objective, Options, Verdict, solve};

pub enum Finding {
    Solvable(Arc<Trail>),
    Dead,
    /// The effort was spent.
    Tired,
    /// The solver gave up, and would again.
    Beyond,
}

impl Finding {
    pub fn into_line(self) -> Option<Arc<Trail>> {
        if let Finding::Solvable(line) = self { Some(line) } else { None }
    }
}

impl Worker<'_> {
    pub(super) fn decide(
        &self,
        position: Position,
        past: &Past,
        effort: Effort,
    ) -> Result<Finding, Abort> {
        let last_way = past.solvable.iter().filter_map(|(_, way)| Some(way.as_ref()?.line.clone()));
        let mut lines = Vec::from_iter(last_way);
        lines.extend(self.game.book.read().recent.iter().cloned());
        let way_back = self.way_back(&self.game.level.starting_at(position.clone()), &lines)?;
        let effort = if way_back.is_some() { effort.touch_up() } else { effort };
        self.solve(position, way_back, effort)
    }

    /// Finds a short solution, from `draft` if there is one, and files what it learns.
    pub(super) fn solve(
        &self,
        position: Position,
        draft: Option<Solution>,
        effort: Effort,
    ) -> Result<Finding, Abort> {
        // With `pushed`, a position that has every box on a goal is solved.
        let level = self.game.level.starting_at(Position { pushed: true, ..position });
        let allowance = Arc::new(Allowance::new(self.gate.clone(), effort));
        let memory_bytes = self.memory_bytes;
        let options = Options {
            objective: Objective::Pushes,
            limits: Limits { time: Duration::MAX, memory_bytes, ..Limits::default() },
            cancel: Cancel::paced(allowance.clone()),
            improve: draft,
            patience: Some(patience),
            ..Options::default()
        };
        let outcome = solve(&level, &options, &mut &*allowance);
        self.check_stop()?;
        let (book, floor) = (&self.game.book, &self.game.book.floor);
        Ok(match (outcome.solution, outcome.verdict) {
            (Some(solution), _) => {
                let line = Trail::new(floor, &level, &solution.lurd, usize::MAX);
                let line = Arc::new(line.map_err(|error| Abort::Failed(error.to_string()))?);
                book.file_solution(&line);
                Finding::Solvable(line)
            }
            (None, Verdict::Unsolvable) => {
                let place = (floor.key_of_boxes(level.start()), floor.walks(level.start()).region);
                book.write(0).dead.entry(place).or_default();
                Finding::Dead
            }
            (None, Verdict::Failed(cause)) => return Err(Abort::Failed(cause)),
            (None, Verdict::Cancelled) => Finding::Tired,
            (None, _) => Finding::Beyond,
        })
    }

    /// A solution of `level` that ends as one of `lines` does, if a short search finds one.
    fn way_back(&self, level: &Level, lines: &[Arc<Trail>]) -> Result<Option<Solution>, Abort> {
        if lines.is_empty() {
            return Ok(None);
        }
        let floor = &self.game.book.floor;
        let routes = Vec::from_iter(lines.iter().map(|line| Route {
            boxes: line.before(floor, 0).boxes.into_iter().collect(),
            steps: line.steps(floor).iter().map(|step| line.ends_of(floor, step)).collect(),
        }));
        let mut found = None;
        advice::rejoin(level, &routes, &self.cancel, &mut |junction| {
            let lurd = spell(floor, level.start().clone(), junction, &lines[junction.route]);
            found = lurd.and_then(|lurd| Solution::check(level, &lurd).ok());
            found.is_some()
        })?;
        Ok(found)
    }
}

/// The moves through `junction` and on along `line`, if the player can walk to every push.
fn spell(
    floor: &Floor,
    mut position: Position,
    junction: &Junction,
    line: &Trail,
) -> Option<String> {
    let mut lurd = String::new();
    for &(from, heading) in &junction.pushes {
        lurd += &floor.walks(&position).to(floor.neighbour(floor.spot(from), heading.opposite()))?;
        lurd.push(heading.letter(true));
        position.boxes.remove(&from);
        position.boxes.insert(from.step(heading)?);
        position.player = from;
    }
    if let Some(step) = line.steps(floor).get(junction.steps) {
        let next = line.pushes[step.start];
        lurd += &floor.walks(&position).to(next.stand)?;
        lurd += &line.lurd[next.moves..];
    }
    Some(lurd)
}
