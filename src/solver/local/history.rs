//! The moves that led to one end, of which any can be taken back.

use super::ends::Ends;
use crate::puzzle::Direction;
use crate::solver::board::{Grid, Motion, Push, Sq};

/// A box moved in a straight line.
#[derive(Clone, Copy)]
pub struct Leg {
    pub from: Sq,
    pub to: Sq,
    /// The side of the box on which the player is.
    pub side: Direction,
}

/// Joins single steps of one box into legs.
pub fn extend_legs(legs: &mut Vec<Leg>, step: Leg) {
    match legs.last_mut() {
        Some(last) if last.side == step.side => last.to = step.to,
        _ => legs.push(step),
    }
}

#[derive(Clone, Copy)]
pub struct Played {
    pub leg: Leg,
    /// Whether it begins a macro move.
    pub is_first: bool,
    player_before: Sq,
}

pub struct History {
    pub motion: Motion,
    /// How many macro moves each zone has had.
    move_counts: Vec<u32>,
    pub played: Vec<Played>,
}

impl History {
    pub fn new(motion: Motion, zones: usize) -> History {
        History { motion, move_counts: vec![0; zones], played: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.played.len()
    }

    pub fn moves_in(&self, zone: usize) -> usize {
        self.move_counts[zone] as usize
    }

    /// Takes note that `zone` has taken in `other`.
    pub fn merge_zones(&mut self, zone: usize, other: usize) {
        self.move_counts[zone] += std::mem::take(&mut self.move_counts[other]);
    }

    /// Makes a macro move, if it is legal.
    pub fn try_play(&mut self, ends: &mut Ends, legs: impl IntoIterator<Item = Leg>) -> bool {
        let before = self.len();
        for leg in legs {
            if !self.is_legal(ends, leg) {
                self.rewind(ends, before);
                return false;
            }
            self.play(ends, leg, self.len() == before);
        }
        true
    }

    /// Makes a leg that is known to be legal.
    pub fn play(&mut self, ends: &mut Ends, leg: Leg, is_first: bool) {
        let player_before = ends.positions[self.motion].player;
        ends.shift(self.motion, leg.from, leg.to, ends.grid().step(leg.to, leg.side));
        debug_assert_eq!(ends.zones.of(leg.from), ends.zones.of(leg.to));
        self.move_counts[ends.zones.of(leg.from)] += u32::from(is_first);
        self.played.push(Played { leg, is_first, player_before });
    }

    fn is_legal(&self, ends: &mut Ends, Leg { from, to, side }: Leg) -> bool {
        let (grid, position) = (ends.grid(), &mut ends.positions[self.motion]);
        let last = if self.motion == Motion::Push { to } else { grid.step(to, side) };
        let mut at = from;
        while at != last {
            at = grid.step(at, self.motion.heading(side));
            position.squares.work += 3;
            if !position.squares.is_free(at) {
                return false;
            }
        }
        position.squares.has_box(from) && position.reaches(grid.step(from, side))
    }

    /// Takes back every leg but the first `len`.
    pub fn rewind(&mut self, ends: &mut Ends, len: usize) {
        for Played { leg, is_first, player_before } in self.played.drain(len..).rev() {
            self.move_counts[ends.zones.of(leg.from)] -= u32::from(is_first);
            ends.shift(self.motion, leg.to, leg.from, player_before);
        }
    }

    /// The pushes, in the order in which a solution makes them.
    pub fn pushes(&self, grid: &Grid) -> Vec<Push> {
        let mut pushes = Vec::new();
        for &Played { leg: Leg { mut from, to, side }, .. } in &self.played {
            while from != to {
                let next = grid.step(from, self.motion.heading(side));
                let pushed = if self.motion == Motion::Push { from } else { next };
                pushes.push(Push { from: pushed, heading: side.opposite() });
                from = next;
            }
        }
        if self.motion == Motion::Pull {
            pushes.reverse();
        }
        pushes
    }
}
