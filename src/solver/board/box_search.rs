//! Everywhere that one box can be taken while the other boxes stand still.

use super::bitboard::Bitboard;
use super::grid::{Grid, Sq, SquareMap};
use super::moves::Motion;
use super::obstacles::Obstacles;
use super::ring::Sides;
use crate::puzzle::Direction;
use crate::solver::runtime::{Halt, Meter};

/// The box on a square, with the player in one class of its sides.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub square: Sq,
    /// The side on which the player arrives.
    pub side: Direction,
    /// The sides that the player can walk to from there.
    pub sides: Sides,
    /// How many classes of sides the square has.
    pub classes: u8,
    /// The fewest pushes or pulls that lead here.
    pub distance: u16,
}

/// A breadth-first search over [`Visit`]s.
#[derive(Clone)]
pub struct BoxSearch {
    pub obstacles: Obstacles,
    grid: Grid,
    seen: SquareMap<Sides>,
    visits: Vec<Visit>,
    seeds: usize,
}

impl BoxSearch {
    pub fn new(grid: Grid, floor: &[u64]) -> BoxSearch {
        let obstacles = Obstacles::new(grid, floor);
        BoxSearch { obstacles, grid, seen: grid.map(Sides::NONE), visits: Vec::new(), seeds: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.obstacles.bytes() + self.seen.bytes() + self.visits.capacity() * size_of::<Visit>()
    }

    #[inline(always)]
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Forgets the last search.
    #[inline]
    pub fn clear(&mut self) {
        for visit in self.visits.drain(..) {
            self.seen[visit.square] = Sides::NONE;
        }
    }

    /// Starts the box on the free `square`, with the player on any of `sides`. Returns the number
    /// of classes there.
    pub fn seed(&mut self, square: Sq, sides: Sides) -> u8 {
        let classes = self.obstacles.classes(square);
        let reached = classes.iter().filter(|class| class.0 & sides.0 != 0);
        let sides = Sides(reached.fold(0, |all, class| all | class.0));
        self.seen[square] = sides;
        let classes = classes.count();
        self.visits.push(Visit { square, side: Direction::Up, sides, classes, distance: 0 });
        classes
    }

    /// Moves the box from the seeds at most `range` times, through `allowed` states only.
    pub fn run(
        &mut self,
        motion: Motion,
        allowed: &SquareMap<Sides>,
        range: u16,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        self.seeds = self.visits.len();
        let mut next = 0;
        while let Some(&Visit { square, mut sides, distance, .. }) = self.visits.get(next) {
            if distance >= range {
                break;
            }
            next += 1;
            if motion == Motion::Push {
                sides.0 &= self.obstacles.ring(square).arcs().open.opposite().0;
            }
            for side in sides {
                let square = self.grid.step(square, motion.heading(side));
                let fresh = Sides(allowed[square].0 & !self.seen[square].0);
                if fresh.contains(side) && self.obstacles.ring(square).is_open(side) {
                    let (sides, classes) = self.obstacles.class(square, side);
                    self.seen[square].0 |= sides.0;
                    let distance = distance.saturating_add(1).min(u16::MAX - 1);
                    self.visits.push(Visit { square, side, sides, classes, distance });
                }
            }
        }
        meter.spend(30 + 18 * self.visits.len() + std::mem::take(&mut self.obstacles.work))
    }

    /// Searches from all of `seeds` at once, with the player on any side and `walls` in the way.
    pub fn spread<const N: usize>(
        &mut self,
        motion: Motion,
        seeds: &Bitboard<N>,
        walls: &Bitboard<N>,
        allowed: &SquareMap<Sides>,
        meter: &mut Meter,
    ) -> Result<Bitboard<N>, Halt> {
        self.obstacles.set_boxes(&walls.0);
        self.clear();
        for square in seeds.iter() {
            self.seed(square, Sides::ALL);
        }
        self.run(motion, allowed, u16::MAX, meter)?;
        Ok(self.visits.iter().map(|visit| visit.square).collect())
    }

    /// The visits of the last search, nearest first, seeds included.
    #[inline]
    pub fn visits(&self) -> &[Visit] {
        &self.visits
    }

    /// The same without the seeds.
    #[inline]
    pub fn arrivals(&self) -> &[Visit] {
        &self.visits[self.seeds..]
    }

    /// The distance of every square from the seeds of the last search, or `u16::MAX`.
    pub fn distances(&self) -> SquareMap<u16> {
        let mut distances = self.grid.map(u16::MAX);
        self.visits.iter().rev().for_each(|visit| distances[visit.square] = visit.distance);
        distances
    }

    /// The sides from which the last search came to each square.
    pub fn sides(&self) -> SquareMap<Sides> {
        self.seen.clone()
    }
}
