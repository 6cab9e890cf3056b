//! Dead squares, rooms, hotspots and the packing plan.

use super::report::{Hotspot, PackingPlan, PackingStep, Room, Survey};
use super::stopping::{Stopped, until};
use crate::puzzle::{Level, Square};
use crate::solver::api::Cancel;
use crate::solver::board::{Board, Grid, Motion, OnBoard, Push, Sq, Squares, on_board};
use crate::solver::deadlock::{MoveGenerator, SharedPatterns};
use crate::solver::local::LocalSearch;
use crate::solver::portfolio::{
    Engine, EngineConfig, FeatureSpace, Hotspots, MeetingTable, PlanStep, Planner, TurnResult,
};
use crate::solver::runtime::{Budget, Halt};

/// The work after which the best plan so far has to do.
const PLANNING_WORK: u64 = 400_000_000;
/// With more boxes or squares than these, the plan is first sought in a solution of the local search.
const LARGE: (usize, usize) = (40, 1000);
const MOST_BLOCKED: usize = 100;

/// Planning also ends when it holds `memory_bytes`.
pub fn survey(level: &Level, memory_bytes: usize, cancel: &Cancel) -> Result<Survey, Stopped> {
    Ok(on_board(level, Surveyor { budget: &until(cancel), memory_bytes })?)
}

struct Surveyor<'a> {
    budget: &'a Budget,
    memory_bytes: usize,
}

impl OnBoard for Surveyor<'_> {
    type Output = Result<Survey, Halt>;

    fn run<const N: usize>(self, level: &Level, grid: Grid) -> Self::Output {
        let board = Board::<N>::new(level, grid, &mut self.budget.meter())?;
        let patterns = SharedPatterns::default();
        let mut generator = MoveGenerator::new(&board, &patterns, self.budget.meter());
        let live = &board.end(Motion::Push).live.squares;

        let mut hotspots = Vec::new();
        let mut table = Hotspots::new(&mut generator.context)?;
        for sq in live.iter() {
            hotspots.extend(hotspot(grid, sq, &table.blocked_by(&mut generator.context, sq)?.0));
        }
        let mut areas = Vec::new();
        for room in &board.rooms().rooms {
            areas.push((&room.squares.0[..], room.doors.iter().fold(0, |all, door| all | door.0)));
        }
        Ok(Survey {
            dead_squares: squares(grid, &(board.floor - *live).0),
            rooms: rooms(grid, &areas),
            hotspots,
            packing_plan: self.plan(&mut generator)?,
        })
    }
}

impl Surveyor<'_> {
    fn plan<const N: usize>(&self, generator: &mut MoveGenerator<N>) -> Result<PackingPlan, Halt> {
        let board = generator.context.board;
        let until = generator.context.meter.work() + PLANNING_WORK;
        if board.goals().len() > LARGE.0 || board.floor.len() > LARGE.1 {
            let mut search = LocalSearch::new(&mut generator.context, 0)?;
            let found = search.run(until - PLANNING_WORK / 2, &mut generator.context.meter)?;
            if let Some(pushes) = found.filter(|pushes| !pushes.is_empty()) {
                return Ok(plan_of_solution(board.grid, &board.goals().0, &pushes));
            }
        }
        let meetings = MeetingTable::new(0);
        let mut engine = Engine::new(Motion::Pull, EngineConfig::PAPER);
        let mut planner = Planner::new(&mut generator.context)?;
        while !planner.is_done()
            && generator.context.meter.work() < until
            && engine.bytes() + planner.bytes() + generator.bytes() < self.memory_bytes
        {
            let result = engine.step(&mut planner, generator, &mut meetings.handle(0))?;
            if matches!(result, TurnResult::Exhausted { .. }) {
                break;
            }
        }
        let plan = planner.plan(board.goals());
        Ok(packing_plan(board.grid, &plan.opening.0, &plan.steps, planner.is_done()))
    }
}

fn squares(grid: Grid, words: &[u64]) -> Vec<Square> {
    Squares::new(words).map(|sq| grid.square(sq)).collect()
}

fn hotspot(grid: Grid, sq: Sq, blocked: &[u64]) -> Option<Hotspot> {
    let square = grid.square(sq);
    let mut blocks = squares(grid, blocked);
    if blocks.len() > MOST_BLOCKED {
        blocks.sort_by_cached_key(|at| at.row.abs_diff(square.row) + at.col.abs_diff(square.col));
        blocks = blocks[..MOST_BLOCKED].to_vec();
        blocks.sort();
    }
    (!blocks.is_empty()).then_some(Hotspot { square, blocks })
}

/// Each area is a room's squares, and its links as bits.
fn rooms(grid: Grid, areas: &[(&[u64], u64)]) -> Vec<Room> {
    let room = |(index, &(words, links)): (usize, &(&[u64], u64))| {
        let is_linked = |&other: &usize| other != index && areas[other].1 & links != 0;
        Room { squares: squares(grid, words), links: (0..areas.len()).filter(is_linked).collect() }
    };
    areas.iter().enumerate().map(room).collect()
}

fn packing_plan(grid: Grid, opening: &[u64], later: &[PlanStep], complete: bool) -> PackingPlan {
    let moved = std::collections::BTreeSet::from_iter(later.iter().filter_map(|step| step.from));
    let first = |to| PlanStep { from: None, to, is_final: !moved.contains(&to) };
    let steps = Squares::new(opening).map(first).chain(later.iter().copied());
    let steps = Vec::from_iter(steps.map(|PlanStep { from, to, is_final }| PackingStep {
        from: from.map(|sq| grid.square(sq)),
        to: grid.square(to),
        parking: !is_final,
    }));
    PackingPlan { complete, unordered: steps.len() - later.len(), steps }
}

/// The goals in the order in which `pushes` bring them their last boxes.
fn plan_of_solution(grid: Grid, goals: &[u64], pushes: &[Push]) -> PackingPlan {
    let mut filled_at = grid.map(0);
    pushes.iter().zip(1..).for_each(|(push, count)| filled_at[push.to(&grid)] = count);
    let mut goals = Vec::from_iter(Squares::new(goals));
    goals.sort_by_cached_key(|&sq| filled_at[sq]);
    let unordered = goals.iter().take_while(|&&sq| filled_at[sq] == 0).count();
    let step = |&sq: &Sq| PackingStep { from: None, to: grid.square(sq), parking: false };
    PackingPlan { complete: true, unordered, steps: goals.iter().map(step).collect() }
}
