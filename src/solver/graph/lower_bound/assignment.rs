//! The cheapest way to give each box a target of its own, by shortest augmenting paths.
//!
//! One position is much like the last, so the matching and its dual variables are kept, and only the boxes
//! that moved are matched again. It is exact and knows the side on which the player stands, so it
//! proves bounds. The portfolio has a quicker assignment of its own, which is neither.

use crate::puzzle::Direction;
use crate::solver::board::{Sq, SquareMap, Squares};
use crate::solver::graph::distances::{Distances, FAR};
use crate::solver::runtime::{Halt, Meter};

const NOWHERE: usize = usize::MAX;
/// Dual variables only fall. Past this they start over, long before they could be mistaken for [`FAR`].
const LOWEST_DUAL: i32 = -(1 << 24);

#[derive(Clone, Copy, Default)]
struct Holder {
    square: Sq,
    /// The box's row of distances, or 0 if the target is free.
    row: u32,
}

pub struct AssignmentBound<'a> {
    pub distances: &'a Distances,
    /// For each target, its box.
    holders: Vec<Holder>,
    /// Each box holds a target for which distance less dual is least.
    duals: Vec<i32>,
    /// For a square with a box, its target.
    target_of: SquareMap<u16>,
    waiting: Vec<Holder>,
    /// For each target in the search for a path: the cost so far, and the target before it.
    costs: Vec<(i32, usize)>,
    is_marked: Vec<bool>,
}

impl<'a> AssignmentBound<'a> {
    pub fn new(distances: &'a Distances) -> Self {
        let targets = distances.targets;
        AssignmentBound {
            distances,
            holders: vec![Holder::default(); targets],
            duals: vec![0; targets],
            target_of: distances.grid.map(0),
            waiting: Vec::new(),
            costs: vec![(0, NOWHERE); targets],
            is_marked: vec![false; targets],
        }
    }

    /// The least sum of distances. None if the boxes cannot all have a target.
    pub fn solve(
        &mut self,
        boxes: &[u64],
        player: Sq,
        meter: &mut Meter,
    ) -> Result<Option<i32>, Halt> {
        meter.spend(20 + boxes.len() + 10 * self.holders.len())?;
        if self.duals.iter().any(|&dual| dual < LOWEST_DUAL) {
            self.duals.fill(0);
            self.holders.fill(Holder::default());
        }
        self.waiting.clear();
        self.is_marked.fill(false);
        for square in Squares::new(boxes) {
            let row = self.distances.row(square, self.distances.side(square, player));
            let target = usize::from(self.target_of[square]);
            match self.holders[target].row == row {
                true => self.is_marked[target] = true,
                false => self.waiting.push(Holder { square, row }),
            }
        }
        for (holder, &is_kept) in self.holders.iter_mut().zip(&self.is_marked) {
            holder.row *= u32::from(is_kept);
        }
        while let Some(holder) = self.waiting.pop() {
            if !self.augment(holder, meter)? {
                return Ok(None);
            }
        }
        let held = self.holders.iter().enumerate();
        Ok(Some(held.map(|(target, holder)| self.distances.of(holder.row)[target]).sum()))
    }

    fn augment(&mut self, newcomer: Holder, meter: &mut Meter) -> Result<bool, Halt> {
        self.costs.fill((i32::MAX, NOWHERE));
        self.is_marked.fill(false);
        let mut row = newcomer.row;
        let mut base = 0;
        let mut last = NOWHERE;
        let total = loop {
            meter.spend(10 + 3 * self.holders.len())?;
            let (mut least, mut nearest) = (FAR / 2, NOWHERE);
            for (target, &distance) in self.distances.of(row).iter().enumerate() {
                if self.is_marked[target] {
                    continue;
                }
                let cost = base + distance - self.duals[target];
                if cost < self.costs[target].0 {
                    self.costs[target] = (cost, last);
                }
                let cost = self.costs[target].0;
                if cost < least || cost == least && self.holders[target].row == 0 {
                    least = cost;
                    nearest = target;
                }
            }
            if nearest == NOWHERE {
                return Ok(false);
            }
            row = self.holders[nearest].row;
            last = nearest;
            if row == 0 {
                break least;
            }
            self.is_marked[last] = true;
            base = least - (self.distances.of(row)[last] - self.duals[last]);
        };
        for target in (0..self.duals.len()).filter(|&target| self.is_marked[target]) {
            self.duals[target] += self.costs[target].0 - total;
        }
        while last != NOWHERE {
            let before = self.costs[last].1;
            self.holders[last] = self.holders.get(before).copied().unwrap_or(newcomer);
            self.target_of[self.holders[last].square] = last as u16;
            last = before;
        }
        Ok(true)
    }

    /// What a box in `row` adds to the bound at today's dual variables. A push lowers it by one at most.
    #[inline]
    pub fn potential(&self, row: u32) -> i32 {
        let costs = self.distances.of(row).iter().zip(&self.duals);
        costs.fold(FAR, |least, (distance, dual)| least.min(distance - dual))
    }

    /// The row of the box on `sq`, in the position last solved.
    #[inline]
    pub fn row(&self, sq: Sq) -> u32 {
        self.holders[usize::from(self.target_of[sq])].row
    }

    /// The least that the sum rises when the box on `from` goes to `to` and the player to `side`.
    #[inline]
    pub fn rise(&self, from: Sq, to: Sq, side: Direction) -> i32 {
        let target = usize::from(self.target_of[from]);
        let held = self.distances.of(self.holders[target].row)[target] - self.duals[target];
        self.potential(self.distances.row(to, side)) - held
    }
}
