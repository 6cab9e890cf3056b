//! A level's floor: where the player can walk, and a key for each set of boxes.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use super::key::Key;
use crate::puzzle::{Direction, Level, Numbering, Position, Square};
use crate::solver::Random;

/// A square's index in the level's [`Numbering`].
pub type SquareIndex = u32;

/// What [`Walks`] holds for a square, besides the direction of the step that first enters it.
pub const UNSEEN: u8 = 4;
pub const BLOCKED: u8 = 5;
pub const START: u8 = 6;

/// The squares of the player's area, with a random key for a box on each.
pub struct Floor {
    numbering: Numbering,
    /// `UNSEEN` for each square of the floor, and `BLOCKED` for the rest.
    cells: Vec<u8>,
    secrets: [u64; 2],
}

/// The shortest walks from where the player stands.
pub struct Walks<'a> {
    floor: &'a Floor,
    cells: Vec<u8>,
    /// The first square of the player's region, which stands for all of it.
    pub region: SquareIndex,
}

impl Floor {
    pub fn new(level: &Level) -> Floor {
        let cells = level.floor_mask().map(|is_floor| if is_floor { UNSEEN } else { BLOCKED });
        let secrets = [0, 1].map(|half| RandomState::new().hash_one(half));
        Floor { numbering: level.numbering(), cells: cells.collect(), secrets }
    }

    pub fn bytes(&self) -> usize {
        self.cells.len()
    }

    pub fn index(&self, at: Square) -> SquareIndex {
        self.numbering.index(at) as SquareIndex
    }

    pub fn square(&self, index: SquareIndex) -> Square {
        self.numbering.square(index as usize)
    }

    pub fn neighbour(&self, index: SquareIndex, direction: Direction) -> SquareIndex {
        self.numbering.neighbour(index as usize, direction) as SquareIndex
    }

    /// The key of one box. That of several is the XOR of theirs.
    pub fn key(&self, index: SquareIndex) -> Key {
        let [high, low] = self.secrets.map(|secret| Random::nth(secret, index.into()));
        Key::from(high) << 64 | Key::from(low)
    }

    pub fn key_of_boxes(&self, position: &Position) -> Key {
        position.boxes.iter().fold(0, |key, &at| key ^ self.key(self.index(at)))
    }

    /// For each square, `BLOCKED` if it has a wall or a box, and otherwise `UNSEEN`.
    pub fn cells_with(&self, position: &Position) -> Vec<u8> {
        let mut cells = self.cells.clone();
        position.boxes.iter().for_each(|&at| cells[self.index(at) as usize] = BLOCKED);
        cells
    }

    /// The squares that are blocked in `cells`, and have no wall.
    pub fn boxes_in(&self, cells: &[u8]) -> BTreeSet<Square> {
        let boxes = (0..).zip(cells.iter().zip(&self.cells)).filter(|(_, (now, bare))| now != bare);
        boxes.map(|(index, _)| self.square(index)).collect()
    }

    pub fn walks(&self, position: &Position) -> Walks<'_> {
        self.walks_in(self.cells_with(position), self.index(position.player))
    }

    pub fn walks_in(&self, mut cells: Vec<u8>, player: SquareIndex) -> Walks<'_> {
        let mut queue = Vec::with_capacity(cells.len());
        queue.push(player);
        cells[player as usize] = START;
        let mut done = 0;
        while let Some(&index) = queue.get(done) {
            done += 1;
            self.enter_neighbours(index, &mut cells, &mut queue);
        }
        Walks { floor: self, cells, region: queue.into_iter().min().unwrap_or_default() }
    }

    /// One step of a breadth-first search.
    #[inline]
    pub fn enter_neighbours(
        &self,
        index: SquareIndex,
        cells: &mut [u8],
        queue: &mut Vec<SquareIndex>,
    ) {
        for direction in Direction::ALL {
            let next = self.neighbour(index, direction);
            if cells[next as usize] == UNSEEN {
                cells[next as usize] = direction as u8;
                queue.push(next);
            }
        }
    }

    /// The walk to `index` as LURD, if the search that marked `cells` got there.
    pub fn walk_to(&self, mut index: SquareIndex, cells: &[u8]) -> Option<String> {
        let mut steps = Vec::new();
        while let Some(&direction) = Direction::ALL.get(usize::from(cells[index as usize])) {
            steps.push(direction.letter(false));
            index = self.neighbour(index, direction.opposite());
        }
        (cells[index as usize] == START).then(|| steps.into_iter().rev().collect())
    }
}

impl Walks<'_> {
    pub fn reaches(&self, index: SquareIndex) -> bool {
        !matches!(self.cells[index as usize], UNSEEN | BLOCKED)
    }

    /// The walk to `index` as LURD, if there is one.
    pub fn to(&self, index: SquareIndex) -> Option<String> {
        self.floor.walk_to(index, &self.cells)
    }
}
