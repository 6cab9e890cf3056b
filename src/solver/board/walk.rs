//! The player's shortest walks: to one square, to several, and to all.

use super::bitboard::{Bitboard, NARROW, contains};
use super::grid::{Grid, Sq, SquareMap};
use super::route::Push;
use super::{Board, Position};
use crate::puzzle::Direction;
use crate::solver::runtime::{Halt, Meter};

/// A square that a walk is about to try: the way it came, and the rows and columns still to go.
type Candidate = (Sq, Direction, [i16; 2]);

/// The floor with boxes on it, at any width, for walks between two squares.
#[derive(Clone)]
pub struct WalkBoard {
    pub grid: Grid,
    boxes: Vec<u64>,
    open: Vec<u64>,
    /// For each square, the walk that last came by and the way that leads on to its end.
    came_by: SquareMap<(u32, Direction)>,
    walks: u32,
    candidates: [Vec<Candidate>; 2],
}

impl WalkBoard {
    /// The sets of squares are the words of bitboards.
    pub fn new(grid: Grid, floor: &[u64], boxes: &[u64]) -> WalkBoard {
        WalkBoard {
            grid,
            boxes: boxes.to_vec(),
            open: floor.iter().zip(boxes).map(|(floor, boxes)| floor & !boxes).collect(),
            came_by: grid.map((0, Direction::Up)),
            walks: 0,
            candidates: Default::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.came_by.bytes() + 2 * size_of_val(&*self.boxes)
    }

    pub fn boxes(&self) -> &[u64] {
        &self.boxes
    }

    #[inline]
    pub fn is_open(&self, sq: Sq) -> bool {
        contains(&self.open, sq)
    }

    /// Whether the box is there and has room to move.
    #[inline]
    pub fn allows(&self, push: Push) -> bool {
        contains(&self.boxes, push.from) && self.is_open(push.to(&self.grid))
    }

    /// Puts a box on a floor square, or takes it off.
    #[inline]
    pub fn toggle(&mut self, sq: Sq) {
        let (word, bit) = (sq.index() / 64, 1 << (sq.0 % 64));
        self.boxes[word] ^= bit;
        self.open[word] ^= bit;
    }

    /// Makes `pushes`, or takes them back.
    #[inline]
    pub fn flip(&mut self, pushes: &[Push]) {
        for push in pushes {
            self.toggle(push.from);
            self.toggle(push.to(&self.grid));
        }
    }

    /// The length of the shortest walk between two squares, if it is at most `limit`.
    #[inline]
    pub fn walk(
        &mut self,
        from: Sq,
        to: Sq,
        limit: i64,
        meter: &mut Meter,
    ) -> Result<Option<i64>, Halt> {
        if from == to || limit <= 0 || !self.is_open(to) {
            return Ok((from == to && limit >= 0).then_some(0));
        }
        let (length, is_found) = match self.open.len() {
            4 => self.bfs_distance::<4>(from, to, limit),
            8 => self.bfs_distance::<8>(from, to, limit),
            NARROW => self.bfs_distance::<NARROW>(from, to, limit),
            _ => return self.astar_distance(from, to, limit, meter),
        };
        meter.spend(20 + length as usize * (2 + 2 * self.open.len()))?;
        Ok(is_found.then_some(length))
    }

    /// Spreads a step at a time. Returns the steps taken, and whether they led to `to`.
    fn bfs_distance<const N: usize>(&self, from: Sq, to: Sq, limit: i64) -> (i64, bool) {
        let open = Bitboard::<N>(std::array::from_fn(|index| self.open[index]));
        let mut reached = Bitboard::single(from);
        let end = Bitboard::single(to);
        for length in 1..=limit {
            let grown = self.grid.beside(&reached) & open;
            if grown.meets(&end) || grown == reached {
                return (length, grown != reached);
            }
            reached = grown;
        }
        (limit, false)
    }

    /// A* from `to`, which crosses open floor in time proportional to the walk. Fills `came_by`.
    fn astar_distance(
        &mut self,
        from: Sq,
        to: Sq,
        limit: i64,
        meter: &mut Meter,
    ) -> Result<Option<i64>, Halt> {
        let gap = self.grid.offset(to, from);
        let mut length = i64::from(gap[0].abs() + gap[1].abs());
        self.walks = self.walks.wrapping_add(1);
        let [direct, detours] = &mut self.candidates;
        direct.clear();
        detours.clear();
        direct.push((to, Direction::Up, gap));
        while length <= limit && !direct.is_empty() {
            while let Some((sq, came, [rows, cols])) = direct.pop() {
                if self.came_by[sq].0 == self.walks {
                    continue;
                }
                meter.spend(25)?;
                self.came_by[sq] = (self.walks, came.opposite());
                if sq == from {
                    return Ok(Some(length));
                }
                for (direction, is_direct, gap) in [
                    (Direction::Up, rows < 0, [rows + 1, cols]),
                    (Direction::Right, cols > 0, [rows, cols - 1]),
                    (Direction::Down, rows > 0, [rows - 1, cols]),
                    (Direction::Left, cols < 0, [rows, cols + 1]),
                ] {
                    let next = self.grid.step(sq, direction);
                    if contains(&self.open, next) && self.came_by[next].0 != self.walks {
                        let candidates = if is_direct { &mut *direct } else { &mut *detours };
                        candidates.push((next, direction, gap));
                    }
                }
            }
            std::mem::swap(direct, detours);
            length += 2;
        }
        Ok(None)
    }

    /// Appends the letters of the shortest walk between two squares, if there is one.
    pub fn append_lurd(
        &mut self,
        mut from: Sq,
        to: Sq,
        lurd: &mut String,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        if from != to && self.astar_distance(from, to, i64::MAX, meter)?.is_some() {
            while from != to {
                let direction = self.came_by[from].1;
                lurd.push(direction.letter(false));
                from = self.grid.step(from, direction);
            }
        }
        Ok(())
    }
}

impl<const N: usize> Board<N> {
    /// Tells `found` of each of `wanted` that the player can walk to, with the length of the walk.
    pub fn walks_to(
        &self,
        position: &Position<N>,
        mut wanted: Bitboard<N>,
        meter: &mut Meter,
        found: &mut dyn FnMut(Sq, u16),
    ) -> Result<(), Halt> {
        let mut edge = Bitboard::single(position.player);
        let mut unseen = self.floor - position.boxes;
        for walk in 0..=u16::MAX {
            if edge.meets(&wanted) {
                (edge & wanted).iter().for_each(|sq| found(sq, walk));
                wanted -= edge;
            }
            unseen -= edge;
            edge = self.grid.beside(&edge) & unseen;
            if edge.is_empty() || wanted.is_empty() {
                break;
            }
            meter.spend(4 + 3 * N)?;
        }
        Ok(())
    }

    /// Steps on foot from the nearest of `seeds` to each square of the empty board.
    pub fn walking_distances(
        &self,
        seeds: &Bitboard<N>,
        meter: &mut Meter,
    ) -> Result<SquareMap<u16>, Halt> {
        let mut distances = self.grid.map(u16::MAX);
        let mut queue = Vec::with_capacity(self.grid.len);
        queue.extend(seeds.iter());
        queue.iter().for_each(|&sq| distances[sq] = 0);
        let mut next = 0;
        while let Some(&sq) = queue.get(next) {
            next += 1;
            for direction in Direction::ALL {
                let neighbour = self.grid.step(sq, direction);
                if distances[neighbour] == u16::MAX && self.floor.contains(neighbour) {
                    distances[neighbour] = distances[sq] + 1;
                    queue.push(neighbour);
                }
            }
        }
        meter.spend(12 * queue.len()).map(|()| distances)
    }
}
