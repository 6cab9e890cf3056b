//! Zones: the parts of a level between which no box can pass.

use super::occupancy::Occupancy;
use crate::puzzle::Direction;
use crate::solver::board::{ByMotion, Grid, Motion, Sides, Sq, SquareMap, contains};

/// The zones, and where in them a box can be of use.
pub struct Zones {
    /// For each square, the sides on which the player may stand while a box is there that came
    /// from a start square and can go on to a goal.
    pub allowed: SquareMap<Sides>,
    /// The squares of each zone, in the order in which a walk through the level meets the zones.
    pub squares: Vec<Vec<Sq>>,
    indices: SquareMap<u16>,
}

const NO_ZONE: u16 = u16::MAX;

impl Zones {
    /// `live` has the live sides for each motion, and `ends` the boxes at the start and the goals.
    pub fn new(
        floor: &Occupancy,
        player: Sq,
        live: ByMotion<&SquareMap<Sides>>,
        ends: ByMotion<&[u64]>,
    ) -> Zones {
        let grid = floor.grid;
        let mut zones = Zones {
            allowed: grid.map(Sides::NONE),
            squares: Vec::new(),
            indices: grid.map(NO_ZONE),
        };
        let mut walk = Vec::new();
        let mut is_met = grid.map(false);
        let mut pending = vec![player];
        while let Some(sq) = pending.pop() {
            if floor.is_free(sq) && !std::mem::replace(&mut is_met[sq], true) {
                zones.allowed[sq] = Sides(live[Motion::Push][sq].0 & live[Motion::Pull][sq].0);
                walk.push(sq);
                pending.extend(Direction::ALL.map(|way| grid.step(sq, way)));
            }
        }
        for sq in walk {
            if zones.indices[sq] == NO_ZONE && ends.iter().any(|boxes| contains(boxes, sq)) {
                zones.add(&grid, sq);
            }
        }
        zones
    }

    fn add(&mut self, grid: &Grid, seed: Sq) {
        let zone = self.squares.len() as u16;
        let mut squares = vec![seed];
        self.indices[seed] = zone;
        let mut done = 0;
        while let Some(&sq) = squares.get(done) {
            done += 1;
            for way in Direction::ALL {
                let next = grid.step(sq, way);
                let both = Sides(self.allowed[sq].0 & self.allowed[next].0);
                let is_joined = both.contains(way) || both.contains(way.opposite());
                if is_joined && self.indices[next] == NO_ZONE {
                    self.indices[next] = zone;
                    squares.push(next);
                }
            }
        }
        squares.sort_unstable_by_key(|&sq| sweep_order(grid, sq));
        self.squares.push(squares);
    }

    /// Makes `zone` take in the nearest other zone within a walk of `distance`, and says which.
    pub fn absorb_nearest(
        &mut self,
        floor: &Occupancy,
        zone: usize,
        distance: u32,
    ) -> Option<usize> {
        let mut is_met = floor.grid.map(false);
        let mut edge = self.squares[zone].clone();
        for _ in 0..distance {
            let beside =
                edge.iter().flat_map(|&sq| Direction::ALL.map(|way| floor.grid.step(sq, way)));
            edge = beside
                .filter(|&sq| !floor.is_wall(sq) && !std::mem::replace(&mut is_met[sq], true))
                .collect();
            let mut zones =
                edge.iter().filter(|&&sq| self.indices[sq] != NO_ZONE).map(|&sq| self.of(sq));
            if let Some(other) = zones.find(|&other| other != zone) {
                let taken = std::mem::take(&mut self.squares[other]);
                taken.iter().for_each(|&sq| self.indices[sq] = zone as u16);
                self.squares[zone].extend(taken);
                self.squares[zone].sort_unstable_by_key(|&sq| sweep_order(&floor.grid, sq));
                return Some(other);
            }
        }
        None
    }

    #[inline(always)]
    pub fn of(&self, sq: Sq) -> usize {
        self.indices[sq].into()
    }

    pub fn bytes(&self) -> usize {
        self.allowed.bytes() + 2 * self.indices.bytes() + size_of_val(&*self.squares)
    }
}

/// An order of squares that goes to and fro in bands, so that neighbours in it are near each other.
pub fn sweep_order(grid: &Grid, sq: Sq) -> u16 {
    const BAND: usize = 4;
    let (row, col) = (sq.index() / grid.stride, sq.index() % grid.stride);
    let along = if (row / BAND).is_multiple_of(2) { col } else { grid.stride - 1 - col };
    ((row / BAND * grid.stride + along) * BAND + row % BAND) as u16
}
