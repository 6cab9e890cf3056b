//! A board on which boxes are pushed in place, and a walk costs only the squares that it searches.

use super::floor::{BLOCKED, Floor, START, SquareIndex, UNSEEN};
use crate::puzzle::{Direction, Position};

/// A position that is cheap to change.
pub struct Walker<'a> {
    floor: &'a Floor,
    /// `UNSEEN` or `BLOCKED`, except during a walk.
    cells: Vec<u8>,
    queue: Vec<SquareIndex>,
    pub player: SquareIndex,
    /// The squares that all its walks have searched.
    pub searched: usize,
}

impl<'a> Walker<'a> {
    pub fn new(floor: &'a Floor, position: &Position) -> Walker<'a> {
        let (cells, player) = (floor.cells_with(position), floor.index(position.player));
        Walker { floor, cells, queue: Vec::new(), player, searched: 0 }
    }

    /// Whether it has neither a wall nor a box.
    pub fn is_free(&self, index: SquareIndex) -> bool {
        self.cells[index as usize] == UNSEEN
    }

    pub fn move_box(&mut self, from: SquareIndex, to: SquareIndex) {
        self.cells.swap(from as usize, to as usize);
    }

    /// Takes a shortest walk to `target`, if there is one, and gives it as LURD.
    pub fn walk(&mut self, target: SquareIndex) -> Option<String> {
        if !self.is_free(target) {
            return None;
        }
        self.queue.push(self.player);
        self.cells[self.player as usize] = START;
        let mut done = 0;
        while self.is_free(target) && done < self.queue.len() {
            self.floor.enter_neighbours(self.queue[done], &mut self.cells, &mut self.queue);
            done += 1;
        }
        let lurd = self.floor.walk_to(target, &self.cells);
        self.searched += self.queue.len();
        self.queue.drain(..).for_each(|index| self.cells[index as usize] = UNSEEN);
        lurd.inspect(|_| self.player = target)
    }

    /// Walks to the box on `from` and pushes it, if that is legal, and gives the moves as LURD.
    pub fn push(&mut self, from: SquareIndex, direction: Direction) -> Option<String> {
        debug_assert_eq!(self.cells[from as usize], BLOCKED);
        let to = Some(self.floor.neighbour(from, direction)).filter(|&to| self.is_free(to))?;
        let mut lurd = self.walk(self.floor.neighbour(from, direction.opposite()))?;
        lurd.push(direction.letter(true));
        self.move_box(from, to);
        self.player = from;
        Some(lurd)
    }
}
