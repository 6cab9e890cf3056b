//! Which sides of a square the player can walk between while a box stands on it.
//!
//! No walk is needed to tell. Two arcs around a square are parted exactly when a chain of
//! obstacles, touching at sides or corners, leads from one gap between them to another. So the
//! obstacles are grouped once, and each question compares a few labels.

use super::bitboard::Squares;
use super::grid::{Grid, Sq, SquareMap};
use super::ring::{Arcs, Ring, Sides};
use crate::puzzle::Direction;

/// The neighbours that come before a square in reading order.
const EARLIER: u8 = 0b1100_0011;

/// The open sides of a square, grouped by which can be walked between.
#[derive(Clone, Copy, Debug)]
pub struct Classes([Sides; 4]);

impl Classes {
    /// The `open` sides in one class.
    #[inline(always)]
    pub fn one(open: Sides) -> Classes {
        Classes(Direction::ALL.map(|side| if open.contains(side) { open } else { Sides::NONE }))
    }

    /// Each arc in a class of its own.
    #[inline(always)]
    pub fn of_arcs(arcs: &Arcs) -> Classes {
        let mut classes = [Sides::NONE; 4];
        for arc in arcs.sides {
            arc.for_each(|side| classes[side as usize] = arc);
        }
        Classes(classes)
    }

    /// Makes one class of those of two sides.
    #[inline(always)]
    pub fn join(&mut self, side: Direction, other: Direction) {
        let joined = Sides(self.of(side).0 | self.of(other).0);
        joined.for_each(|side| self.0[side as usize] = joined);
    }

    /// The sides that can be walked to from any of `sides`.
    #[inline(always)]
    pub fn meeting(self, sides: Sides) -> Sides {
        Sides(sides.fold(0, |all, side| all | self.of(side).0))
    }

    /// The sides that can be walked to from `side`. None if it is blocked.
    #[inline(always)]
    pub fn of(self, side: Direction) -> Sides {
        self.0[side as usize]
    }

    /// Each class, once.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = Sides> {
        (0..4).filter(move |&side| self.leads(side)).map(move |side| self.0[side])
    }

    #[inline(always)]
    pub fn count(self) -> u8 {
        (0..4).map(|side| u8::from(self.leads(side))).sum()
    }

    #[inline(always)]
    fn leads(self, side: usize) -> bool {
        self.0[side].0 & ((2 << side) - 1) == 1 << side
    }
}

/// The walls and a set of boxes.
#[derive(Clone)]
pub struct Obstacles {
    grid: Grid,
    boxes: Vec<u64>,
    rings: SquareMap<Ring>,
    wall_rings: SquareMap<Ring>,
    /// A union-find forest over the blocked squares. Each wall points at one of `wall_roots`.
    labels: SquareMap<Sq>,
    wall_roots: Vec<Sq>,
    labelled: bool,
    /// Work done since it was last taken.
    pub work: usize,
}

impl Obstacles {
    pub fn new(grid: Grid, floor: &[u64]) -> Obstacles {
        let mut is_wall = grid.map(true);
        let mut rings = grid.map(Ring(u8::MAX));
        for sq in Squares::new(floor) {
            is_wall[sq] = false;
            (0..8).for_each(|place| rings[grid.neighbour(sq, place + 4)].0 ^= 1 << place);
        }
        let mut labels = grid.map(Sq(0));
        let mut wall_roots = Vec::new();
        let mut pending = Vec::new();
        for root in labels.squares() {
            if std::mem::take(&mut is_wall[root]) {
                wall_roots.push(root);
                pending.push(root);
            }
            while let Some(sq) = pending.pop() {
                labels[sq] = root;
                let neighbours = (0..8).map(|place| labels.wrap(grid.neighbour(sq, place)));
                pending.extend(neighbours.filter(|&next| std::mem::take(&mut is_wall[next])));
            }
        }
        let (boxes, wall_rings) = (vec![0; floor.len()], rings.clone());
        Obstacles { grid, boxes, rings, wall_rings, labels, wall_roots, labelled: false, work: 0 }
    }

    pub fn bytes(&self) -> usize {
        2 * self.rings.bytes() + self.labels.bytes() + size_of_val(&*self.boxes)
    }

    /// For each wall, a square that stands for all the walls that it touches, however far on.
    pub fn wall_groups(&self) -> SquareMap<Option<Sq>> {
        let mut groups = self.grid.map(None);
        self.labels.squares().for_each(|sq| groups[sq] = Some(self.labels[sq]));
        self.wall_roots.iter().for_each(|&root| groups[root] = Some(root));
        groups
    }

    /// Makes `boxes` the only boxes.
    pub fn set_boxes(&mut self, boxes: &[u64]) {
        self.work += boxes.len();
        for (index, &word) in boxes.iter().enumerate() {
            for sq in Squares::new(&[word ^ self.boxes[index]]) {
                self.toggle(Sq(sq.0 + index as u16 * 64));
                self.labelled = false;
            }
        }
    }

    /// Takes the box off `sq` until [`Obstacles::put_back`].
    #[inline]
    pub fn lift(&mut self, sq: Sq) {
        // A box that cannot cut holds no groups together, so labels made with it serve without it.
        if self.rings[sq].may_cut() {
            self.labelled = false;
        } else if !self.labelled {
            self.label();
        }
        self.toggle(sq);
    }

    #[inline]
    pub fn put_back(&mut self, sq: Sq) {
        self.toggle(sq);
        self.labelled &= !self.rings[sq].may_cut();
    }

    #[inline(always)]
    pub fn ring(&self, sq: Sq) -> Ring {
        self.rings[sq]
    }

    #[inline(always)]
    pub fn wall_ring(&self, sq: Sq) -> Ring {
        self.wall_rings[sq]
    }

    /// The sides that can be walked to from `side` around a box on the free square `sq`, and the
    /// number of classes that its sides fall into.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn class(&mut self, sq: Sq, side: Direction) -> (Sides, u8) {
        let arcs = self.rings[sq].arcs();
        match arcs.count {
            0 | 1 => (arcs.open, 1),
            2 if self.gap_label(sq, arcs.gaps[0]) != self.gap_label(sq, arcs.gaps[1]) => {
                (arcs.open, 1)
            }
            2 => (arcs.sides[usize::from(arcs.sides[1].contains(side))], 2),
            _ => {
                let classes = self.classes(sq);
                (classes.of(side), classes.count())
            }
        }
    }

    /// The classes of sides around a box on the free square `sq`.
    pub fn classes(&mut self, sq: Sq) -> Classes {
        let arcs = self.rings[sq].arcs();
        let count = usize::from(arcs.count);
        if count <= 1 {
            return Classes::one(arcs.open);
        }
        let mut gaps = [Sq(0); 4];
        (0..count).for_each(|arc| gaps[arc] = self.gap_label(sq, arcs.gaps[arc]));
        let mut classes = [arcs.open; 4];
        for first in 0..count {
            let mut between = 0;
            for second in first + 1..count {
                between |= arcs.sides[second].0;
                if gaps[first] == gaps[second] {
                    for (side, class) in classes.iter_mut().enumerate() {
                        class.0 &= if between >> side & 1 != 0 { between } else { !between };
                    }
                }
            }
        }
        Sides(!arcs.open.0 & 15).for_each(|side| classes[side as usize] = Sides::NONE);
        Classes(classes)
    }

    #[inline(always)]
    fn gap_label(&mut self, sq: Sq, place: u8) -> Sq {
        if !self.labelled {
            self.label();
        }
        self.root(self.grid.neighbour(sq, usize::from(place)))
    }

    #[inline(always)]
    fn root(&self, mut sq: Sq) -> Sq {
        sq = self.labels[sq];
        while self.labels[sq] != sq {
            sq = self.labels[sq];
        }
        sq
    }

    /// Adds the boxes in reading order, joining each to the groups that it touches so far.
    #[inline(never)]
    fn label(&mut self) {
        for &root in &self.wall_roots {
            self.labels[root] = root;
        }
        self.work += self.wall_roots.len() + self.boxes.len();
        for sq in Squares::new(&self.boxes) {
            let present = Ring(self.wall_rings[sq].0 | self.rings[sq].0 & EARLIER);
            let mut groups = present.arcs().groups;
            let mut joined = None;
            while groups != 0 {
                let root = self.root(self.grid.neighbour(sq, groups.trailing_zeros() as usize));
                // The lower square stays the root, which keeps the paths short.
                let other = joined.unwrap_or(root);
                self.labels[root.max(other)] = root.min(other);
                joined = Some(root.min(other));
                groups &= groups - 1;
            }
            self.labels[sq] = joined.unwrap_or(sq);
            self.work += 10;
        }
        self.labelled = true;
    }

    #[inline(always)]
    fn toggle(&mut self, sq: Sq) {
        self.boxes[sq.index() / 64] ^= 1 << (sq.0 % 64);
        for place in 0..8 {
            self.rings[self.grid.neighbour(sq, place + 4)].0 ^= 1 << place;
        }
        self.work += 10;
    }
}
