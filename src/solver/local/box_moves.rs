//! The nearest squares that one box can be taken to.

use super::ends::Ends;
use super::history::{Leg, extend_legs};
use crate::puzzle::Direction;
use crate::solver::board::{Grid, Motion, Ring, Sides, Sq, SquareMap};

/// The box on a square, with the player in one class of its sides.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub square: Sq,
    /// The side on which the player arrives.
    pub side: Direction,
    pub sides: Sides,
    /// The change in the number of regions.
    pub new_regions: i8,
    /// The obstacles around the box.
    pub ring: Ring,
    /// The index of the arrival before. The first, at 0, is where the box stands.
    pub parent: u32,
}

/// A breadth-first search over arrivals.
pub struct BoxMoves {
    seen: SquareMap<Sides>,
    pub arrivals: Vec<Arrival>,
}

impl BoxMoves {
    pub fn new(grid: &Grid) -> BoxMoves {
        BoxMoves { seen: grid.map(Sides::NONE), arrivals: Vec::new() }
    }

    pub fn bytes(&self) -> usize {
        self.seen.bytes() + self.arrivals.capacity() * size_of::<Arrival>()
    }

    /// Moves the box on `from` until there are about `most` arrivals, or one is wanted. Returns the
    /// index of that one. A walk round the box that takes more than `walk` steps is not found.
    #[inline]
    pub fn search(
        &mut self,
        ends: &mut Ends,
        motion: Motion,
        from: Sq,
        (most, walk): (usize, usize),
        is_wanted: impl Fn(&Arrival) -> bool,
    ) -> Option<usize> {
        self.arrivals.drain(..).for_each(|arrival| self.seen[arrival.square] = Sides::NONE);
        let sides = ends.positions[motion].reached_sides(from);
        let regions = ends.positions[motion].regions_beside(from).count() as i8;
        let (grid, allowed) = (ends.grid(), &ends.zones.allowed);
        let squares = &mut ends.positions[motion].squares;
        self.seen[from] = sides;
        let (side, ring) = (Direction::Up, squares.ring(from));
        self.arrivals.push(Arrival { square: from, side, sides, new_regions: 0, ring, parent: 0 });
        squares.toggle(from);
        let (mut parent, mut found) = (0, None);
        while parent < self.arrivals.len() && self.arrivals.len() < most && found.is_none() {
            let Arrival { square: at, sides, .. } = self.arrivals[parent];
            for side in sides {
                let square = grid.step(at, motion.heading(side));
                let (fresh, ring) =
                    (Sides(allowed[square].0 & !self.seen[square].0), squares.ring(square));
                if fresh.contains(side) && ring.is_open(side) && squares.is_free(square) {
                    let (classes, is_known) = squares.classes_within(square, walk);
                    let (sides, new_regions) = (
                        classes.of(side),
                        if is_known { classes.count() as i8 } else { 1 } - regions,
                    );
                    let arrival =
                        Arrival { square, side, sides, new_regions, ring, parent: parent as u32 };
                    found = found.or(is_wanted(&arrival).then_some(self.arrivals.len()));
                    self.seen[square].0 |= sides.0;
                    self.arrivals.push(arrival);
                }
            }
            parent += 1;
        }
        squares.toggle(from);
        squares.work += 40 + 20 * self.arrivals.len();
        found
    }

    /// The legs that lead to the arrival at `index`.
    pub fn legs(&self, mut index: usize) -> Vec<Leg> {
        let mut steps = Vec::new();
        while index != 0 {
            let Arrival { square: to, side, parent, .. } = self.arrivals[index];
            index = parent as usize;
            steps.push(Leg { from: self.arrivals[index].square, to, side });
        }
        let mut legs = Vec::new();
        steps.into_iter().rev().for_each(|step| extend_legs(&mut legs, step));
        legs
    }
}
