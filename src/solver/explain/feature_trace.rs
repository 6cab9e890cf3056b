//! The feature values of the positions that a game passes through.

use super::report::PackingPlan;
use super::stopping::{Stopped, until};
use crate::puzzle::{Level, Square};
use crate::solver::api::{Cancel, Features};
use crate::solver::board::{Bitboard, Board, BoardContext, Grid, OnBoard, on_board};
use crate::solver::portfolio::{OutOfPlan, Packed, Plan, PlanStep, RoomLinks};
use crate::solver::runtime::{Budget, Halt};

/// The values after each number of `steps`, from `first` to all of them. A step is the two ends of
/// a box's move. `plan` is the one that was made for `level`.
pub fn feature_trace(
    level: &Level,
    plan: &PackingPlan,
    steps: &[(Square, Square)],
    first: usize,
    cancel: &Cancel,
) -> Result<Vec<Features>, Stopped> {
    Ok(on_board(level, Tracer { budget: &until(cancel), plan, steps, first })?)
}

struct Tracer<'a> {
    budget: &'a Budget,
    plan: &'a PackingPlan,
    steps: &'a [(Square, Square)],
    first: usize,
}

impl OnBoard for Tracer<'_> {
    type Output = Result<Vec<Features>, Halt>;

    fn run<const N: usize>(self, level: &Level, grid: Grid) -> Self::Output {
        let board = Board::<N>::new(level, grid, &mut self.budget.meter())?;
        let mut context = BoardContext {
            board: &board,
            meter: self.budget.meter(),
            box_search: board.box_search(),
        };
        let mut plan = Plan { opening: Bitboard::EMPTY, steps: self.plan_steps(grid) };
        plan.opening = plan.steps.drain(..self.plan.unordered).map(|step| step.to).collect();
        let out_of_plan = OutOfPlan::new(&mut context, &plan)?;
        let mut boxes = board.start.boxes;
        let mut trace = Vec::new();
        for done in 0..=self.steps.len() {
            if done >= self.first {
                let packed = Packed::default().set(&plan, &boxes);
                let mut work = plan.steps.len();
                trace.push(Features {
                    packed: packed.into(),
                    connectivity: board.regions(&boxes, &mut context.meter)?.into(),
                    room_connectivity: RoomLinks::of(&board, &boxes, &mut work).value().into(),
                    out_of_plan: out_of_plan.count(packed, &boxes).into(),
                });
                context.meter.spend(work)?;
            }
            if let Some(&(from, to)) = self.steps.get(done) {
                boxes.remove(grid.number(from));
                boxes.insert(grid.number(to));
            }
        }
        Ok(trace)
    }
}

impl Tracer<'_> {
    fn plan_steps(&self, grid: Grid) -> Vec<PlanStep> {
        let steps = self.plan.steps.iter().map(|step| PlanStep {
            from: step.from.map(|at| grid.number(at)),
            to: grid.number(step.to),
            is_final: !step.parking,
        });
        steps.collect()
    }
}
