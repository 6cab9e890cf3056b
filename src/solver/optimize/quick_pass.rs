//! The shortening that every solution gets.

use super::loops::cut_loops;
use super::reorder::reorder;
use super::repark::Reparker;
use super::solution::EditableSolution;
use super::tidy_budget::TidyBudget;
use super::vicinity::{Beam, Measure, Vicinity};
use crate::solver::board::{Push, count};
use crate::solver::graph::{CostModel, Problem};
use crate::solver::runtime::{Halt, Meter};

/// The quick pass may take this much work for each push, and the search's work divided by this.
const WORK_PER_PUSH: u64 = 100;
const PART_OF_SEARCH: u64 = 20;
/// It may also match what the search took beyond this, so the quickest answers stay quick. That is
/// limited for each push and in all, so the time for a large level stays near that of its search.
const QUICK_SEARCH: u64 = 1_000_000;
const MATCHED_WORK_PER_PUSH: u64 = 8_000;
const MOST_MATCHED_WORK: u64 = 6_000_000;
/// A narrower sweep gains too little, and a wider one little more.
const WIDTHS: (u64, u64) = (2, 64);

/// What a push less ahead is worth in that sweep, in the balanced costs.
const PROGRESS: i64 = 7;
/// For each unit of effort: the pushes between two moves of a box that is parked anew, the squares
/// tried for it, and the runs in a stretch that is swapped.
const PARKING_SPAN: usize = 64;
const PARKING_TRIES: usize = 4;
const SWAP_SPAN: usize = 4;
/// Tidying makes a unit of effort, and then this much.
const MOST_EFFORT: usize = 4;
/// A round that gains less than one part in this many ends an effort.
const SMALL_GAIN: i64 = 30;

/// The pass that every solution gets. It makes neither measure worse, and its effort follows
/// `searched`, the work that finding the solution took.
pub fn shorten<'a>(
    problem: &'a Problem<'a>,
    solution: &mut EditableSolution,
    searched: u64,
) -> Result<(), Halt> {
    let meter = &mut problem.budget.meter();
    let pushes = solution.pushes().len() as u64;
    let most = (MATCHED_WORK_PER_PUSH * pushes).min(MOST_MATCHED_WORK);
    let matched = searched.saturating_sub(QUICK_SEARCH).min(most);
    let allowed = matched + WORK_PER_PUSH * pushes + searched / PART_OF_SEARCH;
    solution.cap();
    tidy(problem, solution, allowed, meter)?;
    if let Some(pushes) = sweep(problem, solution, allowed.saturating_sub(meter.work()))?
        && solution.adopt(&pushes, meter)?
    {
        tidy(problem, solution, meter.work(), meter)?;
    }
    Ok(())
}

/// One vicinity search, if `allowed` pays for it.
fn sweep<'a>(
    problem: &'a Problem<'a>,
    solution: &EditableSolution,
    allowed: u64,
) -> Result<Option<Vec<Push>>, Halt> {
    // A nanosecond of work fills a byte at most.
    let allowed = allowed.min(problem.budget.limits.memory_bytes as u64 / 4);
    let squares = count(problem.floor) as u64;
    let boxes = count(problem.boxes()) as u64;
    let set_up = 60 * squares * boxes + boxes.pow(3);
    let per_width = (600 + 200 * problem.floor.len() as u64) * solution.pushes().len() as u64;
    let width = (allowed.saturating_sub(set_up) / per_width.max(1)).min(WIDTHS.1);
    if width < WIDTHS.0 {
        return Ok(None);
    }
    let widths = [width as usize, 0, 0, 0];
    let beam = Beam {
        costs: CostModel::BALANCED,
        widths,
        progress: PROGRESS,
        counts_nodes: false,
        seed: 0,
    };
    let mut vicinity = Vicinity::new(problem, Measure::Moves)?;
    let mut held = 0;
    vicinity.begin(solution.pushes(), beam)?;
    vicinity.run(2 * allowed)?;
    problem.budget.hold(&mut held, vicinity.bytes());
    problem.budget.hold(&mut held, 0);
    Ok(Some(vicinity.best_pushes()))
}

/// Cuts loops, swaps stretches and reparks boxes, until little is gained or `work` is spent.
pub fn tidy(
    problem: &Problem,
    solution: &mut EditableSolution,
    work: u64,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let allowance = TidyBudget::new(work, solution, meter);
    let mut reparker = None;
    cut_loops(solution, meter)?;
    let mut effort = 1;
    while allowance.is_left(solution, meter) && effort <= MOST_EFFORT {
        let before = solution.cost();
        let reparker =
            reparker.get_or_insert_with(|| Reparker::new(problem.box_search(), problem.anywhere));
        reparker.sweep(
            solution,
            (PARKING_SPAN * effort, PARKING_TRIES * effort),
            allowance,
            meter,
        )?;
        reorder(solution, SWAP_SPAN * effort, allowance, meter)?;
        if (before - solution.cost()) * SMALL_GAIN < before {
            effort *= MOST_EFFORT;
        }
    }
    Ok(())
}
