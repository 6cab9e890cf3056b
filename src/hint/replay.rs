//! Moves that were replayed, push by push: a player's game, or a solution.

use std::collections::HashMap;
use std::ops::Range;

use super::floor::{Floor, SquareIndex, Walks};
use super::key::Key;
use super::walker::Walker;
use crate::puzzle::{Direction, Level, MoveError, Position, Square};

/// One push of a [`Replay`].
#[derive(Clone, Copy)]
pub struct Push {
    /// The boxes before it.
    pub boxes: Key,
    /// Where the player stands before it.
    pub stand: SquareIndex,
    pub direction: Direction,
    /// The moves before it.
    pub moves: usize,
}

/// Legal moves from some start, with their pushes and the position they end in.
pub struct Replay {
    /// The moves, with capitals for pushes.
    pub lurd: String,
    pub pushes: Vec<Push>,
    pub end: Position,
    pub end_boxes: Key,
}

impl Push {
    /// Where the box stands before and after.
    pub fn ends(&self, floor: &Floor) -> (SquareIndex, SquareIndex) {
        let from = floor.neighbour(self.stand, self.direction);
        (from, floor.neighbour(from, self.direction))
    }

    /// The same for every time that this push is made in this position.
    fn identity(&self) -> u64 {
        self.boxes as u64 ^ (u64::from(self.stand) << 2 | self.direction as u64)
    }
}

impl Replay {
    /// Replays `lurd`. Pushes past the first `most` are not kept, and make the replay unusable.
    pub fn new(floor: &Floor, level: &Level, lurd: &str, most: usize) -> Result<Replay, MoveError> {
        let (mut letters, mut pushes) = (String::with_capacity(lurd.len()), Vec::new());
        let mut boxes = floor.key_of_boxes(level.start());
        let end = level.replay(lurd, |direction, pushed, player| {
            if pushed && pushes.len() < most {
                let stand = floor.neighbour(floor.index(player), direction.opposite());
                let push = Push { boxes, stand, direction, moves: letters.len() };
                let (from, to) = push.ends(floor);
                boxes ^= floor.key(from) ^ floor.key(to);
                pushes.push(push);
            }
            letters.push(direction.letter(pushed));
        })?;
        pushes.shrink_to_fit();
        Ok(Replay { lurd: letters, pushes, end, end_boxes: boxes })
    }

    pub fn bytes(&self) -> usize {
        let pushes = self.pushes.capacity() * size_of::<Push>();
        // A tree's nodes are about half full.
        300 + self.lurd.capacity() + pushes + self.end.boxes.len() * 2 * size_of::<Square>()
    }

    /// The boxes after this many pushes.
    pub fn boxes_after(&self, pushes: usize) -> Key {
        self.pushes.get(pushes).map_or(self.end_boxes, |push| push.boxes)
    }

    /// The position just before the push at `index`, or the last one if there is no such push.
    pub fn before(&self, floor: &Floor, index: usize) -> Position {
        let mut cursor = Cursor::new(floor, self);
        let player = floor.square(cursor.seek(index));
        Position { player, boxes: floor.boxes_in(&cursor.cells), pushed: self.end.pushed }
    }

    /// The walk to the push at `index` and all the moves from there, if the player can get to it.
    pub fn resume(&self, walker: &mut Walker, index: usize) -> Option<String> {
        let Some(next) = self.pushes.get(index) else { return Some(String::new()) };
        Some(walker.walk(next.stand)? + &self.lurd[next.moves..])
    }

    /// The pushes from `first` on that move the same box.
    pub fn step_from(&self, floor: &Floor, first: usize) -> Range<usize> {
        let pairs = self.pushes[first..].windows(2);
        let same = pairs.take_while(|pair| pair[0].ends(floor).1 == pair[1].ends(floor).0);
        first..first + 1 + same.count()
    }

    /// The macro moves: one box, any distance.
    pub fn steps(&self, floor: &Floor) -> Vec<Range<usize>> {
        let from = |first: usize| (first < self.pushes.len()).then(|| self.step_from(floor, first));
        std::iter::successors(from(0), |step| from(step.end)).collect()
    }

    /// Where the box of `step` stands before and after.
    pub fn ends_of(&self, floor: &Floor, step: &Range<usize>) -> (Square, Square) {
        let (first, last) = (self.pushes[step.start], self.pushes[step.end - 1]);
        (floor.square(first.ends(floor).0), floor.square(last.ends(floor).1))
    }
}

/// Goes to and fro along a [`Replay`], at a cost of one swap for each push that it passes.
pub struct Cursor<'a> {
    floor: &'a Floor,
    replay: &'a Replay,
    cells: Vec<u8>,
    /// The pushes that are made in `cells`.
    made: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(floor: &'a Floor, replay: &'a Replay) -> Cursor<'a> {
        Cursor { floor, replay, cells: floor.cells_with(&replay.end), made: replay.pushes.len() }
    }

    /// The player's walks in [`Replay::before`] that push.
    pub fn walks(&mut self, index: usize) -> Walks<'a> {
        let player = self.seek(index);
        self.floor.walks_in(self.cells.clone(), player)
    }

    /// Goes to just before the push at `index`, and says where the player stands.
    fn seek(&mut self, index: usize) -> SquareIndex {
        let Cursor { floor, replay, .. } = *self;
        while self.made != index.min(replay.pushes.len()) {
            let is_back = index < self.made;
            let passed = self.made - usize::from(is_back);
            let (from, to) = replay.pushes[passed].ends(floor);
            self.cells.swap(from as usize, to as usize);
            self.made = passed + usize::from(!is_back);
        }
        replay.pushes.get(index).map_or(floor.index(replay.end.player), |push| push.stand)
    }
}

/// Counts how often each push has been made, to tell when a game goes in circles.
pub struct Repeats {
    counts: HashMap<u64, u32>,
    /// The count that sets the next anchor. It doubles each time.
    next: u32,
}

impl Repeats {
    pub fn new(pushes: usize) -> Repeats {
        Repeats { counts: HashMap::with_capacity(pushes), next: 2 }
    }

    /// Counts `push`, and says whether the position after it is the new anchor.
    pub fn sets_anchor(&mut self, push: &Push) -> bool {
        let count = self.counts.entry(push.identity()).or_default();
        *count += 1;
        let is_reached = *count == self.next;
        self.next <<= u32::from(is_reached);
        is_reached
    }
}
