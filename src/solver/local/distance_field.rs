use super::ends::Ends;
use crate::puzzle::Direction;
use crate::solver::board::{Grid, Motion, Sides, Sq, SquareMap};

/// How many steps a lone box is from the nearest of some squares, within one zone.
pub struct DistanceField {
    distances: SquareMap<u16>,
    reached: Vec<Sq>,
}

/// The distance of a square that was not reached.
pub const UNREACHED: u16 = u16::MAX;

impl DistanceField {
    pub fn new(grid: &Grid) -> DistanceField {
        DistanceField { distances: grid.map(UNREACHED), reached: Vec::new() }
    }

    pub fn bytes(&self) -> usize {
        self.distances.bytes() + 2 * self.reached.capacity()
    }

    #[inline(always)]
    pub fn at(&self, sq: Sq) -> u16 {
        self.distances[sq]
    }

    /// Spreads in `motion` from the squares of `zone` that are seeds, and returns the work.
    pub fn measure(
        &mut self,
        ends: &Ends,
        zone: usize,
        motion: Motion,
        is_seed: impl Fn(Sq) -> bool,
    ) -> usize {
        let (grid, allowed) = (ends.grid(), &ends.zones.allowed);
        self.reached.drain(..).for_each(|sq| self.distances[sq] = UNREACHED);
        self.reached.extend(ends.zones.squares[zone].iter().filter(|&&sq| is_seed(sq)));
        self.reached.iter().for_each(|&sq| self.distances[sq] = 0);
        let mut done = 0;
        while let Some(&sq) = self.reached.get(done) {
            done += 1;
            for side in Direction::ALL {
                let next = grid.step(sq, motion.heading(side));
                if self.distances[next] == UNREACHED
                    && Sides(allowed[sq].0 & allowed[next].0).contains(side)
                {
                    self.distances[next] = self.distances[sq] + 1;
                    self.reached.push(next);
                }
            }
        }
        3 * ends.zones.squares[zone].len() + 12 * done
    }
}
