//! A position whose regions are kept up to date as its boxes move.

use super::occupancy::Occupancy;
use crate::puzzle::Direction;
use crate::solver::board::{Classes, Grid, Sides, Sq, SquareMap, Squares};

/// The label of a square that is not free.
const BLOCKED: u16 = 0;

#[derive(Clone, Copy, Default)]
struct Region {
    size: u32,
    /// The XOR of its squares' keys.
    hash: u64,
}

/// Boxes, the player, and the regions. When regions join or part, only the smaller are relabelled.
#[derive(Clone)]
pub struct Arrangement {
    pub squares: Occupancy,
    pub player: Sq,
    /// The XOR of the boxes' keys.
    pub hash: u64,
    labels: SquareMap<u16>,
    regions: Vec<Region>,
    spare_labels: Vec<u16>,
    fills: [Vec<Sq>; 4],
}

impl Arrangement {
    pub fn new(mut squares: Occupancy, floor: &[u64], boxes: &[u64], player: Sq) -> Arrangement {
        Squares::new(boxes).for_each(|sq| squares.toggle(sq));
        let mut labels = squares.grid.map(BLOCKED);
        let free = Vec::from_iter(Squares::new(floor).filter(|&sq| squares.is_free(sq)));
        free.iter().for_each(|&sq| labels[sq] = u16::MAX);
        let mut this = Arrangement {
            squares,
            player,
            hash: Squares::new(boxes).fold(0, |hash, sq| hash ^ sq.key()),
            labels,
            regions: vec![Region::default()],
            spare_labels: Vec::new(),
            fills: Default::default(),
        };
        for sq in free {
            if this.labels[sq] == u16::MAX {
                let label = this.new_label();
                this.regions[usize::from(label)] = this.relabel(sq, label);
            }
        }
        this
    }

    pub fn bytes(&self) -> usize {
        let fills: usize = self.fills.iter().map(Vec::capacity).sum();
        self.squares.bytes() + self.labels.bytes() + 16 * self.regions.capacity() + 2 * fills
    }

    pub fn region_count(&self) -> i32 {
        (self.regions.len() - 1 - self.spare_labels.len()) as i32
    }

    /// Whether the player can walk to `sq`.
    #[inline(always)]
    pub fn reaches(&self, sq: Sq) -> bool {
        self.labels[sq] == self.labels[self.player]
    }

    /// The sides of `sq` that the player can walk to.
    #[inline(always)]
    pub fn reached_sides(&self, sq: Sq) -> Sides {
        Sides::such_that(|side| self.reaches(self.squares.grid.step(sq, side)))
    }

    /// The number of squares in the region of `sq`. Zero if it is not free.
    #[inline(always)]
    pub fn region_size(&self, sq: Sq) -> u32 {
        self.regions[usize::from(self.labels[sq])].size
    }

    /// A hash of the squares in the region of `sq`. Zero if it is not free.
    #[inline(always)]
    pub fn region_hash(&self, sq: Sq) -> u64 {
        self.regions[usize::from(self.labels[sq])].hash
    }

    /// One square from each region beside `sq`.
    #[inline(always)]
    pub fn regions_beside(&self, sq: Sq) -> impl Iterator<Item = Sq> + use<> {
        let beside = Direction::ALL.map(|side| self.squares.grid.step(sq, side));
        let labels = beside.map(|sq| self.labels[sq]);
        let is_first = move |&side: &usize| {
            labels[side] != BLOCKED && (0..side).all(|earlier| labels[earlier] != labels[side])
        };
        (0..4).filter(is_first).map(move |side| beside[side])
    }

    /// Takes the box off `sq`.
    pub fn take(&mut self, sq: Sq) {
        debug_assert!(self.squares.has_box(sq));
        self.squares.toggle(sq);
        self.hash ^= sq.key();
        let label = match self.regions_beside(sq).max_by_key(|&other| self.region_size(other)) {
            Some(largest) => self.labels[largest],
            None => self.new_label(),
        };
        let mut joined = Region { size: 1, hash: sq.key() };
        for other in self.regions_beside(sq) {
            if self.labels[other] != label {
                self.spare_labels.push(self.labels[other]);
                let region = self.relabel(other, label);
                joined =
                    Region { size: joined.size + region.size, hash: joined.hash ^ region.hash };
            }
        }
        self.labels[sq] = label;
        let region = &mut self.regions[usize::from(label)];
        region.size += joined.size;
        region.hash ^= joined.hash;
        self.squares.work += 30;
    }

    /// Puts a box on the free `sq`.
    pub fn put(&mut self, sq: Sq) {
        debug_assert!(self.squares.is_free(sq));
        let classes = self.squares.classes(sq);
        self.squares.toggle(sq);
        self.hash ^= sq.key();
        let label = std::mem::replace(&mut self.labels[sq], BLOCKED);
        let region = &mut self.regions[usize::from(label)];
        region.size -= 1;
        region.hash ^= sq.key();
        match classes.count() {
            0 => self.spare_labels.push(label),
            1 => {}
            _ => self.split(sq, classes, label),
        }
        self.squares.work += 20;
    }

    /// Fills the parts around `sq` side by side, until one is left. That one keeps the `old` label.
    fn split(&mut self, sq: Sq, classes: Classes, old: u16) {
        let grid = self.squares.grid;
        // For each part: its label, and how many of its squares have been spread from.
        let mut parts = [(BLOCKED, 0); 4];
        let mut left = 0;
        for side in classes.iter().filter_map(|mut class| class.next()) {
            let seed = grid.step(sq, side);
            parts[left].0 = self.new_label();
            self.labels[seed] = parts[left].0;
            self.fills[left].clear();
            self.fills[left].push(seed);
            left += 1;
        }
        let mut index = 0;
        while left > 1 {
            index = if index + 1 < left { index + 1 } else { 0 };
            let ((label, done), fill) = (&mut parts[index], &mut self.fills[index]);
            if let Some(&at) = fill.get(*done) {
                *done += 1;
                spread(&mut self.labels, &grid, at, (old, *label), fill);
                self.squares.work += 9;
                continue;
            }
            let region = Region::of(fill);
            self.regions[usize::from(*label)] = region;
            self.regions[usize::from(old)].size -= region.size;
            self.regions[usize::from(old)].hash ^= region.hash;
            left -= 1;
            parts.swap(index, left);
            self.fills.swap(index, left);
        }
        self.fills[0].iter().for_each(|&at| self.labels[at] = old);
        self.spare_labels.push(parts[0].0);
    }

    /// Gives the region of `seed` another label.
    fn relabel(&mut self, seed: Sq, label: u16) -> Region {
        let old = std::mem::replace(&mut self.labels[seed], label);
        let fill = &mut self.fills[0];
        fill.clear();
        fill.push(seed);
        let mut done = 0;
        while let Some(&at) = fill.get(done) {
            done += 1;
            spread(&mut self.labels, &self.squares.grid, at, (old, label), fill);
        }
        self.squares.work += 10 + 9 * done;
        Region::of(fill)
    }

    fn new_label(&mut self) -> u16 {
        let label = self.spare_labels.pop().unwrap_or_else(|| {
            self.regions.push(Region::default());
            self.regions.len() as u16 - 1
        });
        self.regions[usize::from(label)] = Region::default();
        label
    }
}

impl Region {
    fn of(squares: &[Sq]) -> Region {
        let hash = squares.iter().fold(0, |hash, sq| hash ^ sq.key());
        Region { size: squares.len() as u32, hash }
    }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn spread(
    labels: &mut SquareMap<u16>,
    grid: &Grid,
    at: Sq,
    (old, new): (u16, u16),
    fill: &mut Vec<Sq>,
) {
    for direction in Direction::ALL {
        let next = grid.step(at, direction);
        if labels[next] == old {
            labels[next] = new;
            fill.push(next);
        }
    }
}
