//! Shortens one fresh solution after another, since a vicinity search seldom leaves the plan that
//! it began with.

use super::improver::Improver;
use super::solution::EditableSolution;
use super::vicinity::Measure;
use crate::solver::board::Push;
use crate::solver::graph::{AnytimeSearch, BoxedSearch, CostModel, Problem, TurnResult};
use crate::solver::runtime::{Halt, Meter};

/// A solution is given up once it has gone without a gain for as long as its last gain took, and
/// this much work.
const PATIENCE: u64 = 80_000_000;
/// After so many solutions in a row that led to nothing better, it stops.
const MOST_FRUITLESS: usize = 100;

/// The search `restarts`.
pub struct Restarts<'a> {
    problem: &'a Problem<'a>,
    costs: CostModel,
    source: BoxedSearch<'a>,
    improver: Option<Improver<'a>>,
    /// The improver's work when it last saved a push, and the work of the earlier ones.
    gained_at: u64,
    past_work: u64,
    fruitless: usize,
}

impl<'a> Restarts<'a> {
    /// `source` gives the fresh solutions.
    pub fn new(problem: &'a Problem<'a>, costs: CostModel, source: BoxedSearch<'a>) -> Self {
        Restarts {
            problem,
            costs,
            source,
            improver: None,
            gained_at: 0,
            past_work: 0,
            fruitless: 0,
        }
    }

    fn give_up_solution(&mut self) {
        self.past_work += self.improver.take().map_or(0, |mut improver| improver.work());
        self.gained_at = 0;
        self.fruitless += 1;
    }
}

impl<'a> AnytimeSearch<'a> for Restarts<'a> {
    fn name(&self) -> &'static str {
        self.source.name()
    }

    fn meter(&mut self) -> &mut Meter<'a> {
        self.source.meter()
    }

    fn work(&mut self) -> u64 {
        self.source.work() + self.past_work + self.improver.as_mut().map_or(0, Improver::work)
    }

    fn flush(&mut self) {
        self.source.flush();
        self.improver.iter_mut().for_each(Improver::flush);
    }

    fn run(&mut self, until: u64, to_beat: i64) -> Result<TurnResult, Halt> {
        let length = until.saturating_sub(self.work());
        let Some(improver) = &mut self.improver else {
            if self.fruitless >= MOST_FRUITLESS {
                return Ok(TurnResult::Exhausted);
            }
            let until = self.source.work() + length;
            let pushes = match self.source.run(until, to_beat)? {
                TurnResult::Found(pushes) => pushes,
                result => return Ok(result),
            };
            if let Some(mut fresh) =
                EditableSolution::new(self.problem, pushes, self.source.meter())?
            {
                fresh.aim(self.costs);
                self.improver = Some(Improver::new(self.problem, fresh, Measure::Pushes)?);
            }
            return Ok(TurnResult::Working);
        };
        let (before, until) = (improver.pushes(), improver.work() + length);
        let result = improver.run(until, to_beat)?;
        if improver.pushes() < before {
            self.gained_at = improver.work();
        }
        if let TurnResult::Found(_) = result {
            // The scheduler's own improvers take it from here.
            self.give_up_solution();
            self.fruitless = 0;
            return Ok(result);
        }
        if improver.work() > 2 * self.gained_at + PATIENCE
            || matches!(result, TurnResult::Exhausted)
        {
            self.give_up_solution();
        }
        Ok(TurnResult::Working)
    }

    fn salvage(&mut self, to_beat: i64) -> Option<Vec<Push>> {
        self.improver.as_mut()?.salvage(to_beat)
    }

    fn bytes(&self) -> usize {
        self.source.bytes() + self.improver.as_ref().map_or(0, Improver::bytes)
    }

    fn release_memory(&mut self) -> Result<(), Halt> {
        self.give_up_solution();
        self.source.release_memory()
    }
}
