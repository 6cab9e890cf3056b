//! The board without its width, so that the searches here are compiled only once.

use std::sync::OnceLock;

use super::bitboard_graph::BitboardGraph;
use super::distances::Distances;
use super::state_graph::{GraphOptions, StateGraph};
use crate::solver::board::{Board, BoxSearch, ByMotion, Grid, Motion, Sides, Sq, SquareMap, count};
use crate::solver::deadlock::SharedPatterns;
use crate::solver::runtime::{Budget, Halt, Meter};

/// The most squares times targets for which a table of distances is made.
const MAX_DISTANCES: usize = 1 << 20;

/// The parts of a problem that depend on the width.
trait GraphFactory: Sync {
    fn graph<'a>(
        &'a self,
        options: GraphOptions,
        budget: &'a Budget,
    ) -> Box<dyn StateGraph<'a> + 'a>;

    fn box_search(&self) -> BoxSearch;
}

impl<const N: usize> GraphFactory for (&Board<N>, &SharedPatterns<N>) {
    fn graph<'a>(
        &'a self,
        options: GraphOptions,
        budget: &'a Budget,
    ) -> Box<dyn StateGraph<'a> + 'a> {
        Box::new(BitboardGraph::new(self.0, self.1, options, budget.meter()))
    }

    fn box_search(&self) -> BoxSearch {
        self.0.box_search()
    }
}

/// A level without its width. Sets of squares are the words of their bitboards.
pub struct Problem<'a> {
    pub budget: &'a Budget,
    pub grid: Grid,
    pub floor: &'a [u64],
    /// Where the player starts.
    pub player: Sq,
    pub targets: ByMotion<&'a [u64]>,
    /// Steps from each square to the nearest target.
    pub nearest: ByMotion<&'a SquareMap<u16>>,
    pub anywhere: &'a SquareMap<Sides>,
    board_bytes: usize,
    distances: ByMotion<OnceLock<Option<Distances>>>,
    factory: Box<dyn GraphFactory + 'a>,
}

impl<'a> Problem<'a> {
    pub fn new<const N: usize>(
        board: &'a Board<N>,
        patterns: &'a SharedPatterns<N>,
        budget: &'a Budget,
    ) -> Self {
        let ends = [board.end(Motion::Push), board.end(Motion::Pull)];
        Problem {
            budget,
            grid: board.grid,
            floor: &board.floor.0,
            player: board.start.player,
            targets: ends.map(|end| &end.targets.0[..]),
            nearest: ends.map(|end| &end.distance),
            anywhere: &board.anywhere,
            board_bytes: board.bytes(),
            distances: Default::default(),
            factory: Box::new((board, patterns)),
        }
    }

    /// An empty table of positions, with a meter of its own.
    pub fn graph(&'a self, options: GraphOptions) -> Box<dyn StateGraph<'a> + 'a> {
        self.factory.graph(options, self.budget)
    }

    pub fn box_search(&self) -> BoxSearch {
        self.factory.box_search()
    }

    /// Where the boxes start.
    pub fn boxes(&self) -> &'a [u64] {
        self.targets[Motion::Pull]
    }

    /// Whether the level is small enough for the table of distances.
    pub fn has_room_for_distances(&self) -> bool {
        let [goals, boxes] = self.targets.map(count);
        let size = count(self.floor) * (goals + 4);
        goals == boxes
            && goals > 0
            && size <= MAX_DISTANCES.min(self.budget.limits.memory_bytes / 64)
    }

    /// Worked out on first use. None if the level is too large for the table.
    pub fn distances(&self, motion: Motion, meter: &mut Meter) -> Result<Option<&Distances>, Halt> {
        let cell = &self.distances[motion];
        if cell.get().is_none() {
            let table = self.has_room_for_distances().then(|| {
                Distances::new(
                    self.box_search(),
                    self.floor,
                    self.targets[motion],
                    self.player,
                    motion,
                    meter,
                )
            });
            let _ = cell.set(table.transpose()?);
        }
        Ok(cell.get().and_then(Option::as_ref))
    }

    pub fn bytes(&self) -> usize {
        let tables = self.distances.iter().filter_map(|cell| cell.get()?.as_ref());
        self.board_bytes + tables.map(Distances::bytes).sum::<usize>()
    }
}
