//! Improves a solution for as long as it is given turns, by ever wider vicinity searches.

use super::quick_pass::tidy;
use super::solution::EditableSolution;
use super::vicinity::{Beam, MOST_NOISE, Measure, Vicinity};
use super::window::MAX_STRAYS;
use crate::solver::board::Push;
use crate::solver::graph::{AnytimeSearch, CostModel, Problem, TurnResult};
use crate::solver::runtime::{Budget, Halt, Meter, Random};

/// It gives up after this many sweeps in vain at the greatest width that the memory allows.
const LAST_SWEEPS: usize = 8;
/// What a push less ahead is worth beyond its cost, in half steps.
const PROGRESS: [i64; 5] = [4, 9, 2, 14, 6];
/// The thirty-seconds of the width for each count of boxes astray.
const STRAYS: [[usize; MAX_STRAYS]; 3] = [[32, 8, 1, 0], [32, 8, 1, 0], [32, 16, 4, 1]];
const STRAYS_BY_PUSHES: [[usize; MAX_STRAYS]; 2] = [[32, 8, 1, 0], [32, 32, 16, 8]];
/// The work for each push that it may spend on tidying after a gain.
const TIDY_WORK: u64 = 10_000;

/// The first sweep's width, and the greatest.
const FIRST_WIDTH: usize = 2;
const MAX_WIDTH: usize = 1 << 20;
/// A sweep that gains less than one part in this many makes the next wider.
const SMALL_GAIN: i64 = 200;

/// The search that shortens the best solution.
pub struct Improver<'a> {
    problem: &'a Problem<'a>,
    solution: EditableSolution,
    /// What the last sweep found. The next goes along it, if it has as few pushes.
    drifted: Option<Vec<Push>>,
    vicinity: Vicinity<'a>,
    is_sweeping: bool,
    is_tidy: bool,
    sweeps: usize,
    /// Sweeps since the last that gained anything.
    fruitless_sweeps: usize,
    width: usize,
    max_width: usize,
}

impl<'a> Improver<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        solution: EditableSolution,
        measure: Measure,
    ) -> Result<Self, Halt> {
        Ok(Improver {
            problem,
            drifted: None,
            solution,
            vicinity: Vicinity::new(problem, measure)?,
            is_sweeping: false,
            is_tidy: false,
            sweeps: 0,
            fruitless_sweeps: 0,
            width: FIRST_WIDTH,
            max_width: MAX_WIDTH,
        })
    }

    /// The pushes in its best solution.
    pub fn pushes(&self) -> usize {
        self.solution.pushes().len()
    }

    pub fn measure(&self) -> Measure {
        self.vicinity.measure
    }

    /// Goes on from `better`, if it is.
    pub fn learn(&mut self, better: &EditableSolution) {
        if better.cost() >= self.solution.cost() {
            return;
        }
        if self.measure() == Measure::Moves || better.pushes().len() < self.pushes() {
            (self.drifted, self.is_sweeping, self.is_tidy) = (None, false, false);
        }
        self.solution = better.clone();
    }

    /// Each sweep weighs progress and strays differently, and so keeps other positions.
    fn beam(&self) -> Beam {
        let (mut costs, sweep) = (self.solution.costs, self.sweeps);
        let (parts, lead, seed) = match self.measure() {
            Measure::Pushes => {
                costs = costs.without_tie_break();
                let lead = MOST_NOISE * Random(sweep as u64).pick([1, 2, 3, 8]) / 4;
                let seed = Random::nth(0, sweep as u64 + 1) | 1;
                (STRAYS_BY_PUSHES[sweep % STRAYS_BY_PUSHES.len()], lead, seed)
            }
            Measure::Moves => {
                (STRAYS[sweep % STRAYS.len()], costs.walk * PROGRESS[sweep % PROGRESS.len()] / 2, 0)
            }
        };
        let widths = parts.map(|part| self.width * part / 32);
        Beam { costs, widths, progress: costs.push + lead, counts_nodes: true, seed }
    }

    /// Takes what the sweep has found, and sets the width of the next.
    fn conclude(&mut self) -> Result<(), Halt> {
        let before = self.solution.cost();
        let pushes = self.vicinity.best_pushes();
        self.solution.adopt(&pushes, self.vicinity.graph.meter())?;
        self.drifted = (self.measure() == Measure::Pushes).then_some(pushes);
        let gain = CostModel::measure(before) - CostModel::measure(self.solution.cost());
        self.is_tidy = self.solution.cost() == before;
        self.fruitless_sweeps = if self.is_tidy { self.fruitless_sweeps + 1 } else { 0 };
        if gain > 0 && self.measure() == Measure::Pushes {
            // Narrow sweeps often carry a gain further.
            self.width = FIRST_WIDTH.max(self.width / 3);
        } else if gain as i64 * SMALL_GAIN < CostModel::measure(before) as i64 {
            self.width = self.max_width.min(self.width * 3 / 2 + 1);
        }
        self.is_sweeping = false;
        self.sweeps += 1;
        Ok(())
    }
}

impl<'a> AnytimeSearch<'a> for Improver<'a> {
    fn name(&self) -> &'static str {
        "vicinity"
    }

    fn meter(&mut self) -> &mut Meter<'a> {
        self.vicinity.graph.meter()
    }

    fn run(&mut self, until: u64, to_beat: i64) -> Result<TurnResult, Halt> {
        if self.is_sweeping {
            if self.vicinity.run(until)? {
                self.conclude()?;
            }
        } else if !self.is_tidy {
            let allowance = TIDY_WORK * self.solution.pushes().len() as u64;
            tidy(self.problem, &mut self.solution, allowance, self.vicinity.graph.meter())?;
            self.is_tidy = true;
        } else if self.width == self.max_width && self.fruitless_sweeps >= LAST_SWEEPS {
            return Ok(TurnResult::Exhausted);
        } else {
            let drifted = self.drifted.as_deref().filter(|pushes| pushes.len() == self.pushes());
            self.vicinity.begin(drifted.unwrap_or(self.solution.pushes()), self.beam())?;
            self.is_sweeping = true;
        }
        let is_better = self.solution.cost() < to_beat;
        Ok(if is_better {
            TurnResult::Found(self.solution.pushes().to_vec())
        } else {
            TurnResult::Working
        })
    }

    fn salvage(&mut self, to_beat: i64) -> Option<Vec<Push>> {
        if self.is_sweeping {
            self.solution
                .adopt(&self.vicinity.best_pushes(), &mut Budget::unlimited().meter())
                .ok()?;
        }
        (self.solution.cost() < to_beat).then(|| self.solution.pushes().to_vec())
    }

    fn bytes(&self) -> usize {
        self.vicinity.bytes() + self.solution.bytes()
    }

    fn release_memory(&mut self) -> Result<(), Halt> {
        if self.is_sweeping {
            self.max_width = (self.width / 2).max(1);
            self.conclude()?;
            self.width = self.max_width;
        }
        self.vicinity.end()
    }
}
