//! Keeps the progress up to date, and tells the observer.

use std::time::Duration;

use web_time::Instant;

use super::api::{Cell, Observer, Progress, Weights};
use super::board::{Board, Position};
use super::runtime::Budget;
use crate::puzzle::{self, Level, Solution, Tile};

const INTERVAL: Duration = Duration::from_millis(100);

/// Where a search stands.
pub struct Report<const N: usize> {
    pub phase: &'static str,
    pub cells: Vec<Cell>,
    /// The best position so far.
    pub best: Option<Position<N>>,
}

impl<const N: usize> Report<N> {
    /// For a search that has no picture to show.
    pub fn of_phase(phase: &'static str) -> Self {
        Report { phase, cells: Vec::new(), best: None }
    }
}

/// Holds the [`Progress`] of one call of the solver.
pub struct Reporter<'a> {
    level: &'a Level,
    budget: &'a Budget,
    observer: &'a mut dyn Observer,
    due: Instant,
    progress: Progress,
    cells: Vec<Cell>,
}

impl<'a> Reporter<'a> {
    pub fn new(level: &'a Level, budget: &'a Budget, observer: &'a mut dyn Observer) -> Self {
        let boxes = &level.start().boxes;
        let progress = Progress {
            phase: "analysis".into(),
            boxes: boxes.len(),
            packed: boxes.iter().filter(|&&at| level.tile(at) == Tile::Goal).count(),
            ..Progress::default()
        };
        let due = budget.began + INTERVAL;
        Reporter { level, budget, observer, due, progress, cells: Vec::new() }
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    /// Notes the search at work, and takes the cells and the best position from `shown`.
    pub fn update<const N: usize>(
        &mut self,
        board: &Board<N>,
        search: &str,
        phase: &str,
        shown: Option<Report<N>>,
    ) {
        self.progress.search = search.into();
        self.progress.phase = phase.into();
        let Some(Report { cells, best, .. }) = shown else { return };
        let heads = cells.iter().filter_map(|cell| cell.weight);
        self.progress.cells = heads.clone().count();
        self.progress.weights =
            Weights { min: heads.clone().min().unwrap_or(0), max: heads.max().unwrap_or(0) };
        self.cells = cells;
        if let Some(best) = best {
            self.progress.packed = (best.boxes & *board.goals()).len() + board.fixed_boxes();
            self.progress.best = self.level.draw(&board.describe(&best));
        }
    }

    /// Notes the search at work, and `best` if it has more boxes in place than any position before.
    pub fn note(&mut self, search: &str, phase: &str, best: Option<puzzle::Position>) {
        self.progress.search = search.into();
        self.progress.phase = phase.into();
        let Some(best) = best else { return };
        let packed = best.boxes.iter().filter(|&&at| self.level.tile(at) == Tile::Goal).count();
        if packed > self.progress.packed {
            self.progress.packed = packed;
            self.progress.best = self.level.draw(&best);
        }
    }

    pub fn set_lower_bound(&mut self, bound: usize) {
        self.progress.lower_bound = Some(bound);
    }

    pub fn send(&mut self) {
        self.refresh();
        self.observer.progress(&self.progress, &self.cells);
        self.due = Instant::now() + INTERVAL;
    }

    pub fn announce(&mut self, solution: &Solution) {
        self.observer.solution(solution);
    }

    /// The last progress and feature space. With a solution, the best position is its end.
    pub fn finish(mut self, solution: Option<&Solution>) -> (Progress, Vec<Cell>) {
        if let Some(end) = solution.and_then(|solution| self.level.after(&solution.lurd).ok()) {
            self.progress.packed = self.progress.boxes;
            self.progress.best = end.rows();
        }
        self.refresh();
        (self.progress, self.cells)
    }

    fn refresh(&mut self) {
        self.progress.nodes = self.budget.nodes();
        if self.progress.best.is_empty() {
            self.progress.best = self.level.rows();
        }
    }
}
