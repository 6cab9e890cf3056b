//! From a path of positions to single pushes.

use super::bitboard::Bitboard;
use super::box_search::BoxSearch;
use super::grid::{Grid, Sq};
use super::moves::{Motion, State};
use super::ring::Sides;
use super::{Board, Position};
use crate::puzzle::Direction;
use crate::solver::runtime::{Halt, Meter};

/// The box on `from`, pushed one square.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Push {
    pub from: Sq,
    pub heading: Direction,
}

impl Push {
    /// Where the box ends.
    #[inline(always)]
    pub fn to(self, grid: &Grid) -> Sq {
        grid.step(self.from, self.heading)
    }

    /// Where the player stands to make it.
    #[inline(always)]
    pub fn behind(self, grid: &Grid) -> Sq {
        grid.step(self.from, self.heading.opposite())
    }
}

/// Finds the pushes that the searches leave out.
pub struct Router<'a, const N: usize> {
    pub board: &'a Board<N>,
    box_search: BoxSearch,
}

impl<'a, const N: usize> Router<'a, N> {
    pub fn new(board: &'a Board<N>) -> Self {
        Router { board, box_search: board.box_search() }
    }

    /// The pushes along `path`, in which each position is one macro move from the one before.
    pub fn pushes(
        &mut self,
        path: &[Position<N>],
        meter: &mut Meter,
    ) -> Result<Option<Vec<Push>>, Halt> {
        let mut pushes = Vec::new();
        for pair in path.windows(2) {
            meter.spend(60 * N)?;
            let before = self.board.state(&pair[0]);
            let after = self.board.state(&pair[1]);
            if !self.connect(&before, &after, &mut pushes, meter)? {
                return Ok(None);
            }
        }
        Ok(Some(pushes))
    }

    /// Appends the fewest pushes of one box that turn `before` into `after`, if there are any.
    pub fn connect(
        &mut self,
        before: &State<N>,
        after: &State<N>,
        pushes: &mut Vec<Push>,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let left = before.boxes - after.boxes;
        let entered = after.boxes - before.boxes;
        if let (Some(from), Some(to)) = (left.first(), entered.first()) {
            return Ok(
                left.len() == 1 && self.carry(before, from, to, &after.reach, pushes, meter)?
            );
        }
        // A box went out and came back, to let the player through.
        let doors = before.boxes & self.board.grid.beside(&after.reach);
        for door in doors.iter() {
            if self.carry(before, door, door, &after.reach, pushes, meter)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Appends the fewest pushes that take the box on `from` to `to` and leave the player in `end`.
    pub fn carry(
        &mut self,
        state: &State<N>,
        from: Sq,
        to: Sq,
        end: &Bitboard<N>,
        pushes: &mut Vec<Push>,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let grid = &self.board.grid;
        let sides_in = |region: &Bitboard<N>, sq: Sq| {
            Sides::such_that(|side| region.contains(grid.step(sq, side)))
        };
        // Pulling from the end gives each state its distance, which the pushes then descend.
        self.box_search.obstacles.set_boxes(&state.boxes.without(from).0);
        let start = sides_in(&state.reach, from);
        let mut found = None;
        // Most moves are short, and a short search costs little on a large board.
        for range in [1, 8, u16::MAX] {
            self.box_search.clear();
            self.box_search.seed(to, sides_in(end, to));
            self.box_search.run(Motion::Pull, &self.board.anywhere, range, meter)?;
            let mut visits = self.box_search.visits().iter();
            found = visits.position(|visit| visit.square == from && visit.sides.0 & start.0 != 0);
            if found.is_some() {
                break;
            }
        }
        Ok(found.map(|index| self.box_search.route(Motion::Pull, index, pushes)).is_some())
    }
}

impl BoxSearch {
    /// Appends the pushes between a seed of the last search, which was in `motion`, and its visit
    /// at `index`: from the seed if it pushed, and to the seed if it pulled.
    pub fn route(&self, motion: Motion, mut index: usize, pushes: &mut Vec<Push>) {
        let grid = self.grid();
        let visits = self.visits();
        let first = pushes.len();
        let mut last_side = None;
        while visits[index].distance > 0 {
            let here = visits[index];
            let nearer = (0..index).rev().skip_while(|&at| visits[at].distance == here.distance);
            let layer = nearer.take_while(|&at| visits[at].distance + 1 == here.distance);
            let steps = layer.filter_map(|at| {
                let mut sides = Sides(here.sides.0 & visits[at].sides.0);
                let leads_here = |side| grid.step(visits[at].square, motion.heading(side));
                Some((at, sides.find(|&side| leads_here(side) == here.square)?))
            });
            // Going straight on saves the walk around the box.
            let Some((at, side)) = steps.min_by_key(|&(_, side)| Some(side) != last_side) else {
                break;
            };
            let from = if motion == Motion::Push { visits[at].square } else { here.square };
            pushes.push(Push { from, heading: side.opposite() });
            index = at;
            last_side = Some(side);
        }
        if motion == Motion::Push {
            pushes[first..].reverse();
        }
    }
}
