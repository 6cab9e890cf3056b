//! Solving. Results cross as tuples, since JSON would cost more than a small level's search.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::Value;
use sokod::{Level, Options, Report, Solution, Stats, Step};

use crate::board::{Board, Pair, pair};
use crate::error::{ErrorFields, fields, raise};
use crate::interrupt::interruptible;
use crate::options::{Text, search_options};

/// The arguments of `Solution`.
type SolutionFields = (String, usize, usize, bool, Option<usize>, Vec<(Pair, Pair, String)>);
/// The arguments of `Stats`.
type StatsFields = (f64, u64, u64, u64, Option<String>);
/// Status, reason, error, solution, lower bound, stats and unfillable goals.
pub type ResultFields = (
    &'static str,
    Option<String>,
    Option<ErrorFields>,
    Option<SolutionFields>,
    Option<usize>,
    StatsFields,
    Vec<Pair>,
);

/// Options that have been checked.
#[pyclass(frozen, module = "sokod._native")]
pub struct Search(pub Options);

#[pymethods]
impl Search {
    /// `improve` is a level, and a solution of it to start from.
    #[new]
    fn new(options: &Bound<PyDict>, improve: Option<(PyRef<Board>, Text)>) -> PyResult<Search> {
        let mut options = search_options(options)?;
        let improve = improve.map(|(board, lurd)| Solution::check(&board.0, &lurd.0));
        options.improve = improve.transpose().map_err(raise)?;
        options.check().map_err(raise)?;
        Ok(Search(options))
    }

    #[getter]
    fn threads(&self) -> usize {
        self.0.limits.threads
    }

    fn run(&self, py: Python, board: &Board) -> PyResult<ResultFields> {
        interruptible(py, |cancel| {
            let mut options = self.0.clone();
            options.cancel = cancel;
            solve(&board.0, &options)
        })
    }
}

/// A panic is that level's failure, so that the others go on.
pub fn solve(level: &Level, options: &Options) -> ResultFields {
    let Ok(outcome) = catch_unwind(AssertUnwindSafe(|| sokod::solve(level, options, &mut ())))
    else {
        let error = ("solver_failed", "the solver panicked".into(), None, None, None);
        return (
            "failed",
            None,
            Some(error),
            None,
            None,
            stats_fields(Stats::default()),
            Vec::new(),
        );
    };
    let Report { status, reason, error, progress, solution, stats, unfillable_goals, .. } =
        Report::new(level, outcome);
    let reason = match serde_json::to_value(reason) {
        Ok(Value::String(name)) => Some(name),
        _ => None,
    };
    let solution = solution.map(solution_fields);
    let goals = unfillable_goals.into_iter().map(pair).collect();
    (status, reason, error.map(fields), solution, progress.lower_bound, stats_fields(stats), goals)
}

fn solution_fields(solution: Solution) -> SolutionFields {
    let Solution { lurd, moves, pushes, optimal, lower_bound, steps, .. } = solution;
    let steps = steps.into_iter().map(|Step { from, to, lurd, .. }| (pair(from), pair(to), lurd));
    (lurd, moves, pushes, optimal, lower_bound, steps.collect())
}

fn stats_fields(stats: Stats) -> StatsFields {
    (stats.elapsed_ms, stats.nodes, stats.generated, stats.peak_memory_bytes, stats.search)
}
