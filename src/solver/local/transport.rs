//! Fills an empty target in one macro move, by searching backward from it for a box.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::distance_field::DistanceField;
use super::ends::Ends;
use super::fill_order::FillOrder;
use super::history::{Leg, extend_legs};
use crate::puzzle::Direction;
use crate::solver::board::{Grid, Motion, Sides, Sq, SquareMap};
use crate::solver::runtime::{Halt, Meter};

/// What a step, a turn and a step of the estimate weigh. The estimate weighs most, so that the
/// search takes about as long as the way that it finds.
const STEP: u32 = 2;
const TURN: u32 = 1;
const ESTIMATE: u32 = 5;

#[derive(Clone, Copy)]
struct Node {
    square: Sq,
    /// The side on which the player is for the step from here toward the target.
    side: Direction,
    cost: u32,
    /// The next node toward the target. The target is its own.
    next: u32,
}

/// The search, with what it remembers between targets.
pub struct Transport {
    /// The sides with which a box has been found to lead to an empty target, and when.
    feeding: SquareMap<(u32, Sides)>,
    epoch: u32,
    /// Steps from the nearest box that may move. It is measured again when it misleads too much.
    supply: DistanceField,
    wasted: usize,
    nodes: Vec<Node>,
    open: BinaryHeap<(Reverse<u32>, u32)>,
    /// Ways that were found and not yet given.
    found: Vec<Vec<Leg>>,
}

impl Transport {
    pub fn new(grid: &Grid) -> Transport {
        Transport {
            feeding: grid.map((0, Sides::NONE)),
            epoch: 1,
            supply: DistanceField::new(grid),
            wasted: 0,
            nodes: Vec::new(),
            open: BinaryHeap::new(),
            found: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.feeding.bytes() + self.supply.bytes() + self.nodes.capacity() * (size_of::<Node>() + 8)
    }

    /// Forgets what failed searches found out, since a box has moved.
    pub fn forget_failures(&mut self) {
        self.epoch = self.epoch.wrapping_add(1);
    }

    /// Forgets everything, for other targets.
    pub fn reset(&mut self) {
        self.forget_failures();
        self.wasted = usize::MAX;
    }

    /// The sides with which a box on `sq` could go on to a target that no box was found for.
    #[inline(always)]
    pub fn feeding(&self, sq: Sq) -> Sides {
        let (epoch, sides) = self.feeding[sq];
        if epoch == self.epoch { sides } else { Sides::NONE }
    }

    /// Begins a search from `target`. It skips what failed searches have covered.
    pub fn begin(&mut self, ends: &mut Ends, order: &FillOrder, motion: Motion, target: Sq) {
        let zone = ends.zones.of(target);
        if self.wasted > ends.zones.squares[zone].len() / 2 {
            let may_move = |sq| ends.has_box(motion, sq) && !order.is_final(ends, sq);
            let work = self.supply.measure(ends, zone, motion, may_move);
            ends.positions[motion].squares.work += work;
            self.wasted = 0;
        }
        self.nodes.clear();
        self.found.clear();
        self.open.clear();
        self.nodes.push(Node { square: target, side: Direction::Up, cost: 0, next: 0 });
        self.open.push((Reverse(0), 0));
    }

    /// The next way for a box to the target. It may turn out to be illegal at its first turn.
    pub fn next(
        &mut self,
        ends: &mut Ends,
        order: &FillOrder,
        motion: Motion,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Leg>>, Halt> {
        let mut expanded = 0;
        while self.found.is_empty()
            && let Some((_, id)) = self.open.pop()
        {
            self.expand(ends, order, motion, id);
            expanded += 1;
            ends.spend(45, meter)?;
        }
        if let Some(legs) = self.found.last() {
            let length: i64 = legs.iter().map(|leg| ends.grid().manhattan(leg.from, leg.to)).sum();
            self.wasted += usize::saturating_sub(expanded, length as usize);
        }
        Ok(self.found.pop())
    }

    fn expand(&mut self, ends: &mut Ends, order: &FillOrder, motion: Motion, id: u32) {
        let (grid, node) = (ends.grid(), self.nodes[id as usize]);
        let (at, known) = (node.square, self.feeding(node.square));
        if id != 0 && known.contains(node.side) {
            return;
        }
        let classes = ends.positions[motion].squares.classes(at);
        let sides = if id == 0 { classes.meeting(Sides::ALL) } else { classes.of(node.side) };
        self.feeding[at] = (self.epoch, Sides(known.0 | sides.0));
        let position = &ends.positions[motion];
        for side in Direction::ALL {
            let from = grid.step(at, motion.reversed().heading(side));
            if !ends.zones.allowed[from].contains(side)
                || !position.squares.ring(from).is_open(side)
            {
                continue;
            }
            if position.squares.has_box(from) {
                let can_go_on = sides.contains(side) || motion == Motion::Push;
                if can_go_on
                    && position.reaches(grid.step(from, side))
                    && !order.is_final(ends, from)
                {
                    self.found.push(self.legs(Leg { from, to: at, side }, id));
                }
            } else if sides.contains(side) && !self.feeding(from).contains(side) {
                let cost = node.cost + STEP + if id != 0 && side != node.side { TURN } else { 0 };
                let key = cost + ESTIMATE * u32::from(self.supply.at(from));
                self.open.push((Reverse(key), self.nodes.len() as u32));
                self.nodes.push(Node { square: from, side, cost, next: id });
            }
        }
    }

    fn legs(&self, first: Leg, mut id: u32) -> Vec<Leg> {
        let mut legs = vec![first];
        while id != 0 {
            let Node { square: from, side, next, .. } = self.nodes[id as usize];
            extend_legs(&mut legs, Leg { from, to: self.nodes[next as usize].square, side });
            id = next;
        }
        legs
    }
}
