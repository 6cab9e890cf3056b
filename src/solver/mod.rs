//! The search. No async, no I/O and no globals.
//!
//! There are two engines. The [`portfolio`] finds a first solution, and is compiled for each width
//! of bitboard. The [`anytime`] scheduler runs the [`classic`] searches and the optimizer, which
//! see the level through a [`graph`] and are compiled once. Each module here imports only those
//! before it in this order, which `docs/architecture.md` explains:
//!
//! `api`, `runtime`, `board`, `collections`, `deadlock`, `local`, `progress`, `portfolio`, `graph`,
//! `classic`, `waste`, `optimize`, `anytime`, `explain`.

#[macro_use]
mod runtime;

mod anytime;
mod api;
mod board;
mod classic;
mod collections;
mod deadlock;
pub(crate) mod explain;
mod graph;
mod local;
mod optimize;
mod portfolio;
mod progress;
#[cfg(test)]
mod testing;
mod waste;

pub use api::{
    Algorithm, Cancel, Cell, Features, Heuristic, Increment, Limits, Objective, Observer,
    OptionError, Options, Outcome, Progress, Reason, Stats, Tuning, Verdict, Weights,
};
pub use portfolio::{Example, Inputs, Network, POLICY, Policy, Usage, training_examples};
pub(crate) use runtime::Random;

use self::anytime::{AnytimeScheduler, Incumbent, Makers, unplayable};
use self::board::{Board, Grid, OnBoard, Push, Router, on_board};
use self::deadlock::SharedPatterns;
use self::explain::unfillable_goals;
use self::graph::Problem;
use self::optimize::fresh_solutions;
use self::portfolio::{Answer, Portfolio, strategies};
use self::progress::Reporter;
use self::runtime::{Budget, drop_in_background};
use self::waste::waste_search;
use crate::puzzle::{Level, Square};

/// Searches for a solution of `level` until there is an answer or a limit is reached.
///
/// ```
/// use sokod::{Level, Options, Verdict, solve};
///
/// let cornered: Level = "#####\n#$@.#\n#####".parse()?;
/// assert_eq!(solve(&cornered, &Options::default(), &mut ()).verdict, Verdict::Unsolvable);
/// # Ok::<(), sokod::LevelError>(())
/// ```
pub fn solve(level: &Level, options: &Options, observer: &mut dyn Observer) -> Outcome {
    solve_with(level, options, observer, |level, run| on_board(level, run)).0
}

/// [`solve`] without the work of naming unfillable goals, for hints, which find their own cause.
pub(crate) fn solve_unexplained(
    level: &Level,
    options: &Options,
    observer: &mut dyn Observer,
) -> Outcome {
    solve_with(level, options, observer, |level, run| on_board(level, Run { goals: None, ..run })).0
}

/// What a run spent, as counted.
#[derive(Clone, Debug, Default)]
pub struct Spending {
    /// All the work, in about nanoseconds.
    pub work: u64,
    /// The part of each of the portfolio's strategies.
    pub strategies: Vec<Usage>,
    /// The work of each of the portfolio's threads.
    pub threads: Vec<u64>,
}

/// [`solve`] for an experiment.
pub fn solve_tuned(level: &Level, options: &Options, tuning: &Tuning) -> (Outcome, Spending) {
    let options = Options { tuning: tuning.clone(), ..options.clone() };
    solve_with(level, &options, &mut (), |level, run| on_board(level, run))
}

/// Runs a search at some width.
type AtWidth = fn(&Level, Run) -> Result<(), Verdict>;

fn solve_with(
    level: &Level,
    options: &Options,
    observer: &mut dyn Observer,
    at_width: AtWidth,
) -> (Outcome, Spending) {
    let mut budget = Budget::new(options.limits, options.cancel.clone());
    budget.work_limit = options.tuning.work.unwrap_or(u64::MAX);
    let mut incumbent = Incumbent::new(level, options, Reporter::new(level, &budget, observer));
    let mut spending = Spending::default();
    let mut unfillable_goals = Vec::new();
    let goals = Some(&mut unfillable_goals);
    let ended = Run { budget: &budget, incumbent: &mut incumbent, spending: &mut spending, goals }
        .search(level, at_width);
    incumbent.mark();
    let Incumbent { reporter, solution, search, .. } = incumbent;
    let stats = Stats {
        elapsed_ms: budget.began.elapsed().as_secs_f64() * 1e3,
        nodes: budget.nodes(),
        generated: budget.generated(),
        peak_memory_bytes: budget.peak_memory() as u64,
        search: search.map(str::to_owned),
    };
    let (verdict, solution) = match (ended, solution) {
        (Err(failed @ Verdict::Failed(_)), _) => (failed, None),
        (_, Some(solution)) => (Verdict::Solved, Some(solution)),
        (ended, None) => (ended.err().unwrap_or(Verdict::LimitReached(Reason::Incomplete)), None),
    };
    let (progress, cells) = reporter.finish(solution.as_ref());
    spending.work = budget.work();
    (Outcome { verdict, solution, stats, progress, cells, unfillable_goals }, spending)
}

/// One call of the solver.
struct Run<'a, 'b> {
    budget: &'a Budget,
    incumbent: &'a mut Incumbent<'b>,
    spending: &'a mut Spending,
    /// Where to leave the goals that cannot all be filled, if they are wanted.
    goals: Option<&'a mut Vec<Square>>,
}

impl Run<'_, '_> {
    /// Leaves what it finds with the incumbent. An error says why it stopped, solved or not.
    fn search(self, level: &Level, at_width: AtWidth) -> Result<(), Verdict> {
        self.incumbent.options.check().map_err(|error| Verdict::Failed(error.to_string()))?;
        if level.is_solved(level.start()) {
            return self.incumbent.offer("", None);
        }
        if let Some(given) = &self.incumbent.options.improve {
            self.incumbent.offer(&given.lurd, None)?;
        }
        at_width(level, self)
    }
}

impl OnBoard for Run<'_, '_> {
    type Output = Result<(), Verdict>;

    fn run<const N: usize>(mut self, level: &Level, grid: Grid) -> Self::Output {
        let (budget, goals) = (self.budget, self.goals.take());
        let board = Board::<N>::new(level, grid, &mut budget.meter())?;
        let ended = self.search_board(&board);
        if let (Err(Verdict::Unsolvable), Some(goals)) = (&ended, goals) {
            // The proof stands even if a limit or a cancel cuts this short.
            *goals = unfillable_goals(&board, budget).unwrap_or_default();
        }
        ended
    }
}

impl Run<'_, '_> {
    fn search_board<const N: usize>(self, board: &Board<N>) -> Result<(), Verdict> {
        let Run { budget, incumbent, spending, .. } = self;
        let patterns = SharedPatterns::default();
        let problem = Problem::new(board, &patterns, budget);
        if !matches!(incumbent.options.algorithm, Algorithm::Auto | Algorithm::Fess) {
            return AnytimeScheduler::new(&problem, incumbent).run_classic();
        }
        let (pushes, searched) = match incumbent.pushes(&board.grid) {
            Some(pushes) => (pushes, 0),
            None => run_portfolio(board, budget, incumbent, spending)?,
        };
        let solution =
            incumbent.offer_pushes(&problem, pushes, Some(searched), incumbent.search)?;
        match incumbent.options.objective {
            Objective::Any => Ok(()),
            objective => {
                let waste = &|| waste_search(board, &patterns, &problem, objective);
                let fresh = &|| fresh_solutions(board, &patterns, budget);
                AnytimeScheduler::new(&problem, incumbent)
                    .improve(solution, Makers { waste, fresh })
            }
        }
    }
}

/// The pushes of the first solution that the portfolio finds, and the work that it was waited for.
fn run_portfolio<const N: usize>(
    board: &Board<N>,
    budget: &Budget,
    incumbent: &mut Incumbent,
    spending: &mut Spending,
) -> Result<(Vec<Push>, u64), Verdict> {
    let strategies = strategies(board, incumbent.options).map_err(Verdict::Failed)?;
    let portfolio = Portfolio::new(board, budget, &strategies);
    let conclusion = portfolio.run(&mut incumbent.reporter);
    spending.strategies = portfolio.usage();
    spending.threads = portfolio.thread_work();
    // Shortening runs on one thread, so it is sized by the wait, and not by the work of them all.
    let work: u64 = spending.strategies.iter().map(|usage| usage.work).sum();
    let searched = work.min(spending.threads.iter().copied().max().unwrap_or(0));
    drop_in_background(budget.memory(), portfolio.into_searches());
    budget.hold(&mut budget.memory(), 0);
    let (answer, search) = conclusion?;
    incumbent.search = Some(search);
    let path = match answer {
        Answer::Path(path) => path,
        Answer::Pushes(pushes) => return Ok((pushes, searched)),
        Answer::Unsolvable => return Err(Verdict::Unsolvable),
    };
    // A solution that was found is kept, so nothing halts the work of finding its pushes.
    let pushes = Router::new(board).pushes(&path, &mut Budget::unlimited().meter())?;
    Ok((pushes.ok_or_else(unplayable)?, searched))
}
