//! The best that is known of a level: a checked solution, and a proved lower bound.

use crate::puzzle::{Level, Solution};
use crate::solver::api::{Objective, Options, Verdict};
use crate::solver::board::{Grid, Push};
use crate::solver::graph::{CostModel, NO_SOLUTION, Problem};
use crate::solver::optimize::{EditableSolution, shorten};
use crate::solver::progress::Reporter;
use crate::solver::runtime::Budget;

/// The best solution so far, and the bound that is proved.
pub struct Incumbent<'a> {
    pub options: &'a Options,
    pub reporter: Reporter<'a>,
    level: &'a Level,
    pub solution: Option<Solution>,
    /// The search that gave the solution or the proof.
    pub search: Option<&'static str>,
    /// In the objective's measure.
    lower_bound: usize,
}

impl<'a> Incumbent<'a> {
    pub fn new(level: &'a Level, options: &'a Options, reporter: Reporter<'a>) -> Self {
        Incumbent { options, reporter, level, solution: None, search: None, lower_bound: 0 }
    }

    pub fn costs(&self) -> CostModel {
        CostModel::of_objective(self.options.objective)
    }

    /// The cost to beat.
    pub fn cost(&self) -> i64 {
        let cost = |solution: &Solution| self.costs().total(solution.moves, solution.pushes);
        self.solution.as_ref().map_or(NO_SOLUTION, cost)
    }

    /// Whether no solution is better in the objective's measure.
    pub fn is_proved(&self) -> bool {
        self.solution.is_some() && self.lower_bound >= CostModel::measure(self.cost())
    }

    /// Whether `work` has used up what the options allow for improving.
    pub fn is_good_enough(&self, work: u64) -> bool {
        let gap = CostModel::measure(self.cost()).saturating_sub(self.lower_bound);
        self.options.improving_work.is_some_and(|allowed| work > allowed(gap))
    }

    /// Takes a search's proof that no solution is cheaper than both `cost` and the best so far.
    pub fn raise_bound(&mut self, cost: i64) {
        if self.options.objective != Objective::Any && cost.min(self.cost()) != NO_SOLUTION {
            let mut bound = CostModel::measure(cost.min(self.cost()));
            // Each push changes the colour of a box's square, so all solutions have one parity.
            if let (Objective::Pushes, Some(solution)) = (self.options.objective, &self.solution) {
                bound += (solution.pushes - bound) % 2;
            }
            self.lower_bound = self.lower_bound.max(bound);
            debug_assert!(self.lower_bound <= CostModel::measure(self.cost()));
            self.reporter.set_lower_bound(self.lower_bound);
        }
    }

    /// Replays `lurd`, and keeps and announces it if it is the best so far.
    pub fn offer(&mut self, lurd: &str, search: Option<&'static str>) -> Result<(), Verdict> {
        let which = if search.is_none() { "the solution to improve" } else { "the solution" };
        let failed = |error| Verdict::Failed(format!("{which} failed its replay: {error}"));
        let solution = Solution::check(self.level, lurd).map_err(failed)?;
        if self.costs().total(solution.moves, solution.pushes) < self.cost() {
            self.solution = Some(solution);
            self.search = search;
            self.mark();
            self.solution.iter().for_each(|solution| self.reporter.announce(solution));
        }
        Ok(())
    }

    /// Offers the solution that makes `pushes`, shortened first if `searched` is the work that
    /// finding it took. A solution that was found is kept, so only the shortening can be halted.
    pub fn offer_pushes<'s>(
        &mut self,
        problem: &'s Problem<'s>,
        pushes: Vec<Push>,
        searched: Option<u64>,
        search: Option<&'static str>,
    ) -> Result<EditableSolution, Verdict> {
        let unlimited = Budget::unlimited();
        let mut edited = EditableSolution::new(problem, pushes, &mut unlimited.meter())?
            .ok_or_else(unplayable)?;
        if let Some(searched) = searched {
            let _ = shorten(problem, &mut edited, searched);
        }
        edited.aim(self.costs());
        self.offer(&edited.lurd(&mut unlimited.meter())?, search)?;
        Ok(edited)
    }

    /// The pushes of the solution, if there is one.
    pub fn pushes(&self, grid: &Grid) -> Option<Vec<Push>> {
        let mut pushes = Vec::new();
        let replayed =
            self.level.replay(&self.solution.as_ref()?.lurd, |heading, pushed, player| {
                pushes.extend(pushed.then(|| Push { from: grid.number(player), heading }));
            });
        replayed.ok().map(|_| pushes)
    }

    /// Writes what is proved on the solution.
    pub fn mark(&mut self) {
        let is_optimal = self.is_proved() && self.options.can_prove();
        if let Some(solution) = &mut self.solution
            && self.options.objective != Objective::Any
        {
            solution.optimal = is_optimal;
            solution.lower_bound = Some(self.lower_bound);
        }
    }
}

pub fn unplayable() -> Verdict {
    Verdict::Failed("the search's path cannot be played".into())
}
