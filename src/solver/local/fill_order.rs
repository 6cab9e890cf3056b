//! Which targets may be filled now without blocking the way to others.
//!
//! A box is imagined to spread from the misplaced boxes, with every target filled. Each target that
//! it comes to is emptied, and the spread goes on through it. A square is needed while it is on
//! the way to a target that still waits for its box. One spread orders all the targets.

use std::collections::VecDeque;

use super::ends::Ends;
use crate::puzzle::Direction;
use crate::solver::board::{Grid, Motion, Sides, Sq, SquareMap};
use crate::solver::runtime::{Halt, Meter};

#[derive(Clone, Copy, Default)]
struct Entry {
    /// The sides on which the player has been while the box was here.
    seen: Sides,
    /// The square that the box first came from, and the other one that the player used for that.
    way: Option<(Sq, Sq)>,
    /// For an emptied target, one more than the number of those before it.
    rank: u16,
    /// The most targets that lie on the way here.
    depth: u16,
    /// How many ways to waiting targets lead to this square or on from it.
    ways: u16,
    /// How many steps of those ways need it free.
    needs: u16,
    /// Whether it is a target that has no box, or one that will have to move.
    is_waiting: bool,
    /// Whether it is a target that had a box when the order was planned.
    began_filled: bool,
}

/// A step of the box onto a target that is still filled.
#[derive(Clone, Copy)]
struct Approach {
    from: Sq,
    target: Sq,
    side: Direction,
}

/// How strictly targets are ordered.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Ordering {
    /// Any may be filled.
    None,
    /// A target waits for those whose way it is on.
    Ways,
    /// It also waits for its deeper neighbours, which leaves the player room to turn.
    WaysAndNeighbours,
}

pub struct FillOrder {
    motion: Motion,
    ordering: Ordering,
    entries: SquareMap<Entry>,
    zone: Option<usize>,
    pending: VecDeque<Sq>,
    /// Approaches to empty targets, to those with a box, and those that the player is kept from.
    approaches: [VecDeque<Approach>; 3],
    emptied: Vec<Sq>,
    changed: Vec<Sq>,
    /// Empty targets that have become ready to fill.
    pub ready: Vec<Sq>,
}

impl FillOrder {
    pub fn new(grid: &Grid) -> FillOrder {
        FillOrder {
            motion: Motion::Push,
            ordering: Ordering::None,
            entries: grid.map(Entry::default()),
            zone: None,
            pending: VecDeque::new(),
            approaches: Default::default(),
            emptied: Vec::new(),
            changed: Vec::new(),
            ready: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.entries.bytes() * 3 / 2
    }

    /// Whether a box on `sq` is where it should be, and in no other's way.
    #[inline(always)]
    pub fn is_final(&self, ends: &Ends, sq: Sq) -> bool {
        ends.is_target(self.motion, sq) && self.entries[sq].needs == 0
    }

    pub fn depth(&self, sq: Sq) -> u16 {
        self.entries[sq].depth
    }

    /// Orders the targets of `zone`.
    pub fn plan(
        &mut self,
        ends: &mut Ends,
        (zone, motion): (usize, Motion),
        ordering: Ordering,
        is_root: &dyn Fn(Sq) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        // The last zone may since have been merged into this one.
        let zones = self.zone.replace(zone).into_iter().chain([zone]);
        zones
            .flat_map(|zone| &ends.zones.squares[zone])
            .for_each(|&sq| self.entries[sq] = Entry::default());
        self.motion = motion;
        self.ordering = ordering;
        self.ready.clear();
        if ordering != Ordering::None {
            self.spread(ends, zone, is_root, meter)?;
        }
        self.changed
            .extend(ends.zones.squares[zone].iter().filter(|&&sq| ends.is_target(motion, sq)));
        self.update(ends, &[]);
        ends.spend(6 * ends.zones.squares[zone].len(), meter)
    }

    fn spread(
        &mut self,
        ends: &mut Ends,
        zone: usize,
        is_root: &dyn Fn(Sq) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let (motion, mut holes) = (self.motion, 0);
        let mut later_roots = Vec::new();
        self.pending.clear();
        self.approaches.iter_mut().for_each(VecDeque::clear);
        for &sq in &ends.zones.squares[zone] {
            if ends.has_box(motion, sq) && !ends.is_target(motion, sq) {
                if is_root(sq) {
                    self.seed(sq)
                } else {
                    later_roots.push(sq)
                }
                holes += 1;
            }
        }
        while holes > 0 {
            while let Some(sq) = self.pending.pop_front() {
                self.spread_from(ends, sq);
                ends.spend(30, meter)?;
            }
            let Some(Approach { from, target, side }) =
                self.next_approach(ends, later_roots.is_empty())
            else {
                if later_roots.is_empty() {
                    break;
                }
                later_roots.drain(..).for_each(|sq| self.seed(sq));
                continue;
            };
            holes -= usize::from(!ends.has_box(motion, target));
            ends.positions[motion.reversed()].take(target);
            self.emptied.push(target);
            self.entries[target].rank = self.emptied.len() as u16;
            self.arrive(ends, from, target, side);
            self.entries[target].depth += 1;
            self.entries[target].began_filled = ends.has_box(motion, target);
            // The box may now have more ways on from the squares around.
            let grid = ends.grid();
            let around = (0..8).map(|place| grid.neighbour(target, place));
            let beyond = Direction::ALL.into_iter().filter(|_| motion == Motion::Pull);
            let beyond = beyond
                .filter(|&way| ends.positions[Motion::Push].squares.ring(target).is_open(way));
            let beyond = beyond.map(|way| grid.step(grid.step(target, way), way));
            self.pending
                .extend(around.chain(beyond).filter(|&sq| self.entries[sq].seen != Sides::NONE));
        }
        for sq in self.emptied.drain(..).rev() {
            ends.positions[motion.reversed()].put(sq);
            ends.spend(40, meter)?;
        }
        Ok(())
    }

    fn seed(&mut self, sq: Sq) {
        self.entries[sq].seen = Sides::ALL;
        self.pending.push_back(sq);
    }

    fn spread_from(&mut self, ends: &mut Ends, from: Sq) {
        let (grid, motion) = (ends.grid(), self.motion);
        let classes = ends.positions[motion.reversed()].squares.classes(from);
        let sides = classes.meeting(self.entries[from].seen);
        self.entries[from].seen.0 |= sides.0;
        for side in Direction::ALL {
            let (to, squares) =
                (grid.step(from, motion.heading(side)), &ends.positions[motion.reversed()].squares);
            let fresh = Sides(
                ends.zones.allowed[to].0 & ends.zones.allowed[from].0 & !self.entries[to].seen.0,
            );
            if !fresh.contains(side) || !squares.ring(to).is_open(side) {
                continue;
            }
            if squares.is_free(to) && sides.contains(side) {
                self.arrive(ends, from, to, side);
            } else if squares.has_box(to) && (sides.contains(side) || motion == Motion::Pull) {
                self.approaches[usize::from(ends.has_box(motion, to))].push_back(Approach {
                    from,
                    target: to,
                    side,
                });
            }
        }
    }

    fn arrive(&mut self, ends: &Ends, from: Sq, to: Sq, side: Direction) {
        let stand = ends.grid().step(if self.motion == Motion::Push { from } else { to }, side);
        let beside = if self.entries[stand].rank > 0 { self.entries[stand].depth } else { 0 };
        let depth = self.entries[from].depth.max(beside);
        let entry = &mut self.entries[to];
        if entry.seen == Sides::NONE {
            entry.way = Some((from, stand));
            entry.depth = depth;
        }
        entry.seen.0 |= 1 << side as u8;
        self.pending.push_back(to);
    }

    /// Empty targets come before those with a box, and last those that the player is kept from.
    fn next_approach(&mut self, ends: &mut Ends, takes_any: bool) -> Option<Approach> {
        let (grid, other) = (ends.grid(), &ends.positions[self.motion.reversed()]);
        let is_open =
            |approach: &Approach| other.reaches(grid.step(approach.target, approach.side));
        let [empty, filled, shut_off] = &mut self.approaches;
        let first_open = |queue: &mut VecDeque<Approach>, shut_off: &mut VecDeque<Approach>| loop {
            let approach = queue.pop_front()?;
            match other.squares.has_box(approach.target) {
                true if is_open(&approach) => return Some(approach),
                true => shut_off.push_back(approach),
                false => {}
            }
        };
        if let found @ Some(_) = first_open(empty, shut_off) {
            return found;
        }
        let work = 6 * shut_off.len();
        shut_off.retain(|approach| {
            if other.squares.has_box(approach.target) && is_open(approach) {
                let queue = if ends.has_box(self.motion, approach.target) {
                    &mut *filled
                } else {
                    &mut *empty
                };
                queue.push_back(*approach);
            }
            other.squares.has_box(approach.target) && !is_open(approach)
        });
        let found = first_open(empty, shut_off).or_else(|| {
            takes_any.then(|| first_open(filled, shut_off).or_else(|| shut_off.pop_front()))?
        });
        ends.positions[self.motion].squares.work += work;
        found
    }

    /// Takes note that the boxes on `squares` have come or gone.
    pub fn update(&mut self, ends: &mut Ends, squares: &[Sq]) {
        self.changed.extend(squares);
        while let Some(sq) = self.changed.pop() {
            ends.positions[self.motion].squares.work += 12;
            if !ends.is_target(self.motion, sq) {
                continue;
            }
            let (has_box, is_needed) = (ends.has_box(self.motion, sq), self.entries[sq].needs > 0);
            if !has_box && !is_needed {
                self.ready.push(sq);
            }
            let is_waiting = !has_box || is_needed;
            if std::mem::replace(&mut self.entries[sq].is_waiting, is_waiting) != is_waiting {
                self.count_way(ends, sq, if is_waiting { 1 } else { -1 });
            }
        }
    }

    /// Counts the way to `target` in, or out.
    fn count_way(&mut self, ends: &mut Ends, target: Sq, change: i16) {
        let flips = |count: &mut u16| {
            *count = count.wrapping_add_signed(change);
            *count == u16::from(change > 0)
        };
        let rank = self.entries[target].rank;
        if self.ordering == Ordering::WaysAndNeighbours {
            for sq in (0..8).map(|place| ends.grid().neighbour(target, place)) {
                let entry = &mut self.entries[sq];
                let is_shallower = entry.rank > 0 && (entry.rank < rank || rank == 0);
                if is_shallower && !entry.began_filled && flips(&mut entry.needs) {
                    self.changed.push(sq);
                }
            }
        }
        let mut at = target;
        while flips(&mut self.entries[at].ways)
            && let Some((from, stand)) = self.entries[at].way
        {
            for sq in [from, stand] {
                if ends.is_target(self.motion, sq)
                    && self.entries[sq].rank > 0
                    && flips(&mut self.entries[sq].needs)
                {
                    self.changed.push(sq);
                }
            }
            at = from;
            ends.positions[self.motion].squares.work += 12;
        }
    }
}
