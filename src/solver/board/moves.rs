//! Single pushes and pulls, and macro moves: one box, any distance.

use super::bitboard::{Bitboard, NARROW};
use super::box_search::BoxSearch;
use super::grid::{Sq, SquareMap};
use super::ring::{Ring, Sides};
use super::{Board, Position};
use crate::puzzle::Direction;
use crate::solver::runtime::{Halt, Meter};

/// Past this many macro moves in a position, the remaining boxes get single steps only. That
/// bounds the memory of an expansion, and loses no solution.
const MANY_MOVES: usize = 1 << 14;

/// Moves times words of a bitboard, past which the moves are thinned out.
const RATED_WORDS: usize = 1 << 16;

/// Forward from the start by pushes, or backward from the goals by pulls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Motion {
    #[default]
    Push,
    Pull,
}

impl Motion {
    #[inline(always)]
    pub fn reversed(self) -> Motion {
        if self == Motion::Push { Motion::Pull } else { Motion::Push }
    }

    /// What progress calls a search in this motion.
    pub fn phase(self) -> &'static str {
        if self == Motion::Push { "forward" } else { "backward" }
    }

    /// The way that a box goes with the player on `side` of it, and the other way round.
    #[inline(always)]
    pub fn heading(self, side: Direction) -> Direction {
        if self == Motion::Push { side.opposite() } else { side }
    }
}

/// A value for each [`Motion`], which indexes it.
pub type ByMotion<T> = [T; 2];

impl<T> std::ops::Index<Motion> for ByMotion<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, motion: Motion) -> &T {
        let [push, pull] = self;
        if motion == Motion::Push { push } else { pull }
    }
}

impl<T> std::ops::IndexMut<Motion> for ByMotion<T> {
    #[inline(always)]
    fn index_mut(&mut self, motion: Motion) -> &mut T {
        let [push, pull] = self;
        if motion == Motion::Push { push } else { pull }
    }
}

/// One box taken from a square to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub from: Sq,
    pub to: Sq,
    /// The side of the box on which the player ends. None if the box leaves the board at `to`.
    pub side: Option<Direction>,
}

impl Move {
    /// Whether the box is taken off the board at `to`, as the planner does.
    #[inline(always)]
    pub fn leaves_board(self) -> bool {
        self.side.is_none()
    }

    /// What the move changes in [`Bitboard::key`].
    #[inline(always)]
    pub fn key(self) -> u64 {
        self.from.key() ^ self.to.key()
    }
}

/// A macro move, with what came free of finding it.
#[derive(Clone, Copy, Debug)]
pub struct MacroMove {
    pub mv: Move,
    /// The change in the number of regions.
    pub new_regions: i8,
    /// The sides of the moved box that the player can walk to.
    pub sides: Sides,
    /// The obstacles around the moved box.
    pub ring: Ring,
    pub distance: u16,
}

/// A position with the player's region worked out.
#[derive(Clone, Copy, Debug)]
pub struct State<const N: usize> {
    pub boxes: Bitboard<N>,
    pub reach: Bitboard<N>,
}

impl<const N: usize> State<N> {
    /// The position with the player on the first square of the region.
    #[inline(always)]
    pub fn position(&self) -> Position<N> {
        Position { boxes: self.boxes, player: self.reach.first().unwrap_or_default() }
    }
}

impl<const N: usize> Board<N> {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn state(&self, position: &Position<N>) -> State<N> {
        let open = self.floor - position.boxes;
        debug_assert!(open.contains(position.player));
        State {
            boxes: position.boxes,
            reach: self.grid.flood(Bitboard::single(position.player), &open),
        }
    }

    /// The position after `mv`, with the player where the move ends.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn play(&self, boxes: &Bitboard<N>, mv: Move) -> Position<N> {
        debug_assert!(boxes.contains(mv.from) && self.floor.contains(mv.to));
        let others = boxes.without(mv.from);
        match mv.side {
            Some(side) => {
                Position { boxes: others.with(mv.to), player: self.grid.step(mv.to, side) }
            }
            None => Position { boxes: others, player: mv.to },
        }
    }

    /// The state after a single push or pull.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn step(&self, state: &State<N>, mv: Move) -> State<N> {
        let Position { boxes, player } = self.play(&state.boxes, mv);
        let open = self.floor - boxes;
        let mut seeds = Bitboard::single(player);
        // Unless the box cuts the old region, the fill can start from all of it.
        if N > 1 && !(state.reach.contains(mv.to) && self.grid.ring(&open, mv.to).may_cut()) {
            seeds |= state.reach & open;
        }
        State { boxes, reach: self.grid.flood(seeds, &open) }
    }

    /// The boxes that can be moved one step in `heading`, onto a square of `live`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn movable(
        &self,
        motion: Motion,
        state: &State<N>,
        live: &Bitboard<N>,
        heading: Direction,
    ) -> Bitboard<N> {
        let (grid, back) = (&self.grid, heading.opposite());
        state.boxes
            & match motion {
                Motion::Push => {
                    grid.shift(&state.reach, heading) & grid.shift(&(*live - state.boxes), back)
                }
                Motion::Pull => {
                    grid.shift(&(state.reach & *live & grid.shift(&state.reach, back)), back)
                }
            }
    }

    /// [`Board::movable`] for each of the four headings.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn steps(&self, motion: Motion, state: &State<N>, live: &Bitboard<N>) -> [Bitboard<N>; 4] {
        [
            self.movable(motion, state, live, Direction::Up),
            self.movable(motion, state, live, Direction::Right),
            self.movable(motion, state, live, Direction::Down),
            self.movable(motion, state, live, Direction::Left),
        ]
    }

    /// The boxes that can be moved one step in some heading, onto a square of `live`.
    #[inline(always)]
    pub fn loose(&self, motion: Motion, state: &State<N>, live: &Bitboard<N>) -> Bitboard<N> {
        let [up, right, down, left] = self.steps(motion, state, live);
        up | right | down | left
    }

    #[inline(always)]
    pub fn single_step(&self, motion: Motion, from: Sq, heading: Direction) -> Move {
        Move { from, to: self.grid.step(from, heading), side: Some(motion.heading(heading)) }
    }

    /// On a wide board, where each move is costly to rate, drops long moves evenly until few are
    /// left. Single steps stay, so no solution is lost, and so do moves to goals and start squares.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn thin_out(&self, moves: &mut Vec<MacroMove>) {
        let one_in = moves.len() * N / RATED_WORDS + 1;
        if N > NARROW && one_in > 1 {
            let (landmarks, mut count) = (*self.goals() | self.start.boxes, 0);
            moves.retain(|found| {
                count += 1;
                found.distance == 1 || count % one_in == 0 || landmarks.contains(found.mv.to)
            });
        }
    }

    /// The number of regions into which `boxes` cut the floor.
    pub fn regions(&self, boxes: &Bitboard<N>, meter: &mut Meter) -> Result<u16, Halt> {
        let mut parts = self.grid.components(self.floor - *boxes);
        parts.try_fold(0, |count, _| meter.spend(20 * N).map(|()| count + 1))
    }
}

impl BoxSearch {
    /// Lists the macro moves of the `movers`, box by box and nearest first. There is one for each
    /// square and class of sides in `allowed` that the box can be taken to, within its range.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    #[expect(clippy::too_many_arguments)]
    pub fn macro_moves<const N: usize>(
        &mut self,
        motion: Motion,
        state: &State<N>,
        movers: &Bitboard<N>,
        range_of: impl Fn(Sq) -> u16,
        allowed: &SquareMap<Sides>,
        moves: &mut Vec<MacroMove>,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        moves.clear();
        self.obstacles.set_boxes(&state.boxes.0);
        for from in movers.iter() {
            let sides = Sides::such_that(|side| state.reach.contains(self.grid().step(from, side)));
            self.moves_of_box(motion, from, (sides, range_of(from)), allowed, moves, meter)?;
        }
        Ok(())
    }

    fn moves_of_box(
        &mut self,
        motion: Motion,
        from: Sq,
        (sides, range): (Sides, u16),
        allowed: &SquareMap<Sides>,
        moves: &mut Vec<MacroMove>,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        self.clear();
        self.obstacles.lift(from);
        let classes = self.seed(from, sides);
        let range = if moves.len() < MANY_MOVES { range } else { 1 };
        let finished = self.run(motion, allowed, range, meter);
        moves.extend(self.arrivals().iter().map(|visit| MacroMove {
            mv: Move { from, to: visit.square, side: Some(visit.side) },
            new_regions: visit.classes as i8 - classes as i8,
            sides: visit.sides,
            ring: self.obstacles.ring(visit.square),
            distance: visit.distance,
        }));
        self.obstacles.put_back(from);
        finished
    }
}
