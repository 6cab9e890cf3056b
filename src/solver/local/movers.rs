//! The boxes that a lookahead tries.

use super::ends::Ends;
use crate::puzzle::Direction;
use crate::solver::board::{Grid, Motion, Sq, SquareMap};

/// The squares that are looked at for each box that is wanted.
const SQUARES_PER_MOVER: usize = 16;

pub struct Movers {
    pub found: Vec<Sq>,
    nearby: Vec<Sq>,
    is_nearby: SquareMap<bool>,
}

impl Movers {
    pub fn new(grid: &Grid) -> Movers {
        Movers { found: Vec::new(), nearby: Vec::new(), is_nearby: grid.map(false) }
    }

    pub fn bytes(&self) -> usize {
        self.is_nearby.bytes()
    }

    /// Lists the `count` boxes nearest the `seeds` that the player can move, in the zone of the first.
    pub fn find(&mut self, ends: &mut Ends, motion: Motion, seeds: [Sq; 3], count: usize) {
        let (grid, position, zone) =
            (ends.grid(), &ends.positions[motion], ends.zones.of(seeds[0]));
        self.found.clear();
        for sq in seeds {
            if !std::mem::replace(&mut self.is_nearby[sq], true) {
                self.nearby.push(sq);
            }
        }
        let mut done = 0;
        while self.found.len() < count
            && done < SQUARES_PER_MOVER * count
            && let Some(&sq) = self.nearby.get(done)
        {
            done += 1;
            let can_step = |side| {
                let to = grid.step(sq, motion.heading(side));
                let has_room = motion == Motion::Push || position.squares.ring(to).is_open(side);
                has_room && position.squares.is_free(to) && ends.zones.allowed[to].contains(side)
            };
            if position.squares.has_box(sq)
                && ends.zones.of(sq) == zone
                && position.reached_sides(sq).any(can_step)
            {
                self.found.push(sq);
            }
            for next in Direction::ALL.map(|way| grid.step(sq, way)) {
                if !position.squares.is_wall(next)
                    && !std::mem::replace(&mut self.is_nearby[next], true)
                {
                    self.nearby.push(next);
                }
            }
        }
        self.nearby.drain(..).for_each(|sq| self.is_nearby[sq] = false);
        ends.positions[motion].squares.work += 16 * done;
    }
}
