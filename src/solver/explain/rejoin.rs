//! A short search from a position near a known solution back onto it.
//!
//! The gap to a position on a route counts the boxes that stand elsewhere. The search tries only
//! macro moves that put such a box in place, for the nearest position or one next to it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::stopping::{Stopped, until};
use crate::puzzle::{Direction, Level, Square};
use crate::solver::api::Cancel;
use crate::solver::board::{Board, Grid, Motion, OnBoard, Sq, Squares, on_board};
use crate::solver::deadlock::SharedPatterns;
use crate::solver::graph::{Edge, GraphOptions, Problem, Stride};
use crate::solver::runtime::{Budget, Halt};

/// A position with a wider gap than this to every route is left to a full search.
const WIDEST_GAP: usize = 4;
const MOST_WORK: u64 = 10_000_000;

/// A known solution: where its boxes start, and each macro move's two ends.
pub struct KnownSolution {
    pub boxes: Vec<Square>,
    pub steps: Vec<(Square, Square)>,
}

/// Pushes that leave the boxes as they stand on a route after some of its steps.
pub struct Junction {
    pub route: usize,
    pub steps: usize,
    /// Where the box stands before each, and which way it goes.
    pub pushes: Vec<(Square, Direction)>,
}

type Accept<'a> = dyn FnMut(&Junction) -> bool + Send + 'a;

/// Offers junctions until one is accepted. The player may be on the wrong side of a box in them.
pub fn rejoin(
    level: &Level,
    routes: &[KnownSolution],
    cancel: &Cancel,
    accept: &mut Accept,
) -> Result<(), Stopped> {
    Ok(on_board(level, Rejoin { budget: &until(cancel), routes, accept })?)
}

struct Rejoin<'a, 'b> {
    budget: &'a Budget,
    routes: &'a [KnownSolution],
    accept: &'a mut Accept<'b>,
}

impl OnBoard for Rejoin<'_, '_> {
    type Output = Result<(), Halt>;

    fn run<const N: usize>(self, level: &Level, grid: Grid) -> Self::Output {
        let board = Board::<N>::new(level, grid, &mut self.budget.meter())?;
        let patterns = SharedPatterns::default();
        let problem = Problem::new(&board, &patterns, self.budget);
        self.search(level, &problem)
    }
}

impl KnownSolution {
    /// The gap to the position after each number of steps, from none to all.
    fn gaps(&self, boxes: &BTreeSet<Square>) -> Vec<usize> {
        let is_empty = |at: &Square| usize::from(!boxes.contains(at));
        let mut gaps = vec![self.boxes.iter().map(is_empty).sum()];
        for (done, (from, to)) in self.steps.iter().enumerate() {
            gaps.push(gaps[done] + is_empty(to) - is_empty(from));
        }
        gaps
    }

    fn boxes_after(&self, steps: usize) -> BTreeSet<Square> {
        let mut boxes = BTreeSet::from_iter(self.boxes.iter().copied());
        for (from, to) in &self.steps[..steps] {
            boxes.remove(from);
            boxes.insert(*to);
        }
        boxes
    }

    fn work(&self) -> usize {
        200 * (self.boxes.len() + self.steps.len())
    }
}

/// The least gap, and the last number of steps that has it.
fn nearest(gaps: &[usize]) -> (usize, Reverse<usize>) {
    gaps.iter().copied().zip((0..).map(Reverse)).min().unwrap_or_default()
}

impl Rejoin<'_, '_> {
    fn search<'a>(self, level: &Level, problem: &'a Problem<'a>) -> Result<(), Halt> {
        let grid = problem.grid;
        let start = &level.start().boxes;
        let gaps = self.routes.iter().map(|route| nearest(&route.gaps(start)).0).zip(0..);
        let Some((_, chosen)) = gaps.min().filter(|&(gap, _)| gap <= WIDEST_GAP) else {
            return Ok(());
        };
        let route: &KnownSolution = &self.routes[chosen];
        let squares = |words: &[u64]| Vec::from_iter(Squares::new(words).map(|sq| grid.square(sq)));
        let frozen = start - &BTreeSet::from_iter(squares(problem.boxes()));
        let options = GraphOptions {
            motion: Motion::Push,
            stride: Stride::Macro,
            walks: false,
            corrals: false,
        };
        let mut graph = problem.graph(options);
        graph.restart()?;
        graph.focus(0)?;
        // For each position, the edge that it was entered by. Edges wait in `open` by number.
        let mut entered_by = vec![None::<Edge>];
        let mut edges = Vec::new();
        let mut open = BinaryHeap::new();
        let mut actions = Vec::new();
        while graph.meter().work() < MOST_WORK {
            graph.meter().spend(route.work())?;
            let id = entered_by.len() - 1;
            let mut boxes = frozen.clone();
            boxes.extend(squares(graph.view().boxes));
            let gaps = route.gaps(&boxes);
            let (gap, Reverse(done)) = nearest(&gaps);
            if gap == 0 {
                let before = |edge: &Edge| entered_by[edge.parent as usize];
                let mut path = Vec::from_iter(std::iter::successors(entered_by[id], before));
                path.reverse();
                let pushes = graph.pushes(&path, &mut self.budget.meter())?.unwrap_or_default();
                let pushes = pushes.iter().map(|push| (grid.square(push.from), push.heading));
                if (self.accept)(&Junction { route: chosen, steps: done, pushes: pushes.collect() })
                {
                    return Ok(());
                }
            }
            graph.actions(&mut actions)?;
            for (done, &gap) in gaps.iter().enumerate().take(done + 2).skip(done.saturating_sub(1))
            {
                let wanted = route.boxes_after(done);
                let is_wanted = |sq: Sq| wanted.contains(&grid.square(sq));
                for &action in
                    actions.iter().filter(|s| is_wanted(s.mv.to) && !is_wanted(s.mv.from))
                {
                    open.push((Reverse(gap), done, Reverse(action.pushes), edges.len()));
                    edges.push(Edge { parent: id as u32, action });
                }
            }
            let edge = loop {
                let Some((.., edge)) = open.pop() else { return Ok(()) };
                if graph.enter(edges[edge])? == Some(entered_by.len() as u32) {
                    break edges[edge];
                }
            };
            entered_by.push(Some(edge));
        }
        Ok(())
    }
}
