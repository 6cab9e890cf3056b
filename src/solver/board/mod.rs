//! The level as the searches see it: bitboards, and the moves on them.

mod bitboard;
mod box_search;
mod context;
mod flood;
mod focus;
mod grid;
mod moves;
mod obstacles;
mod ring;
mod rooms;
mod route;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod vector_flood;
mod walk;
mod wide;
mod width;
mod word_flood;

use std::sync::OnceLock;

pub use bitboard::{Bitboard, MOST_INLINED, NARROW, Squares, contains, count};
pub use box_search::BoxSearch;
pub use context::{BoardContext, Sources};
pub use focus::Focus;
pub use grid::{Grid, Sq, SquareMap};
pub use moves::{ByMotion, MacroMove, Motion, Move, State};
pub use obstacles::{Classes, Obstacles};
pub use ring::{Arcs, Ring, Sides};
pub use rooms::{MAX_ROOMS, Rooms};
pub use route::{Push, Router};
pub use walk::WalkBoard;
pub use width::{OnBoard, on_board};

use super::runtime::{Halt, Meter};
use crate::puzzle::{self, Level, Tile};

/// The boxes, and a square of the player's region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position<const N: usize> {
    pub boxes: Bitboard<N>,
    pub player: Sq,
}

/// Where a lone box can still be taken to a target from.
#[derive(Clone)]
pub struct Live<const N: usize> {
    pub squares: Bitboard<N>,
    /// The sides on which the player may stand.
    pub sides: SquareMap<Sides>,
}

/// Where a search in one motion is heading.
pub struct End<const N: usize> {
    /// The goals for pushes, and the boxes' start squares for pulls.
    pub targets: Bitboard<N>,
    pub live: Live<N>,
    /// Steps from each square to the nearest target, on the empty board.
    pub distance: SquareMap<u16>,
}

/// A level, prepared. Boxes that start on a goal and can never move count as walls.
pub struct Board<const N: usize> {
    pub grid: Grid,
    pub floor: Bitboard<N>,
    pub start: Position<N>,
    /// Every side of every square: no restriction on a [`BoxSearch`].
    pub anywhere: SquareMap<Sides>,
    /// The boxes that count as walls.
    fixed: Bitboard<N>,
    ends: ByMotion<End<N>>,
    box_search: BoxSearch,
    rooms: OnceLock<Rooms<N>>,
}

impl<const N: usize> Board<N> {
    pub fn new(level: &Level, grid: Grid, meter: &mut Meter) -> Result<Board<N>, Halt> {
        let mut floor = Bitboard::EMPTY;
        let mut goals = Bitboard::EMPTY;
        for (at, tile) in level.floor() {
            floor.insert(grid.number(at));
            if tile == Tile::Goal {
                goals.insert(grid.number(at));
            }
        }
        let boxes: Bitboard<N> = level.start().boxes.iter().map(|&at| grid.number(at)).collect();
        let player = grid.number(level.start().player);

        let stuck = grid.immovable(Motion::Push, &floor, &floor, boxes & goals, meter)?;
        let area = grid.flood(Bitboard::single(player), &(floor - stuck));
        if (boxes ^ goals).is_subset(&area) {
            floor = area;
        }
        let fixed = boxes - floor;
        let boxes = boxes & floor;
        let goals = goals & floor;

        let anywhere = grid.map(Sides::ALL);
        let mut box_search = BoxSearch::new(grid, &floor.0);
        let mut end = |motion: Motion, targets: Bitboard<N>| {
            let live = box_search.live(motion, &targets, &Bitboard::EMPTY, &anywhere, meter)?;
            Ok(End { targets, live, distance: box_search.distances() })
        };
        let ends = [end(Motion::Push, goals)?, end(Motion::Pull, boxes)?];
        let start = Position { boxes, player };
        Ok(Board { grid, floor, start, anywhere, fixed, ends, box_search, rooms: OnceLock::new() })
    }

    #[inline(always)]
    pub fn end(&self, motion: Motion) -> &End<N> {
        &self.ends[motion]
    }

    #[inline(always)]
    pub fn goals(&self) -> &Bitboard<N> {
        &self.end(Motion::Push).targets
    }

    /// A search for the moves of one box on this board.
    pub fn box_search(&self) -> BoxSearch {
        self.box_search.clone()
    }

    pub fn rooms(&self) -> &Rooms<N> {
        self.rooms.get_or_init(|| Rooms::new(&self.grid, &self.floor))
    }

    pub fn bytes(&self) -> usize {
        let maps = self.anywhere.bytes() * 7 + self.rooms.get().map_or(0, Rooms::bytes);
        size_of::<Self>() + maps + self.box_search.bytes()
    }

    /// Whether a search in `motion` has arrived.
    #[inline(always)]
    pub fn is_end(&self, motion: Motion, position: &Position<N>) -> bool {
        position.boxes == self.end(motion).targets
            && (motion == Motion::Push || self.state(position).reach.contains(self.start.player))
    }

    /// Where a search in `motion` begins. Backward, the player may end in any region that has a
    /// box to pull.
    pub fn roots(&self, motion: Motion, meter: &mut Meter) -> Result<Vec<Position<N>>, Halt> {
        if motion == Motion::Push {
            return Ok(vec![self.state(&self.start).position()]);
        }
        let (boxes, mut roots) = (*self.goals(), Vec::new());
        for reach in self.grid.components(self.floor - boxes) {
            meter.spend(60 * N)?;
            let state = State { boxes, reach };
            if !self.loose(motion, &state, &self.end(motion).live.squares).is_empty() {
                roots.push(state.position());
            }
        }
        Ok(roots)
    }

    /// Boxes that count as walls. They are all on goals.
    pub fn fixed_boxes(&self) -> usize {
        self.fixed.len()
    }

    /// `position` in the level's own terms.
    pub fn describe(&self, position: &Position<N>) -> puzzle::Position {
        let boxes = (position.boxes | self.fixed).iter().map(|sq| self.grid.square(sq)).collect();
        puzzle::Position { player: self.grid.square(position.player), boxes, pushed: true }
    }
}

impl BoxSearch {
    /// Where a lone box can be taken to one of `targets` from, with `walls` in the way.
    pub fn live<const N: usize>(
        &mut self,
        motion: Motion,
        targets: &Bitboard<N>,
        walls: &Bitboard<N>,
        allowed: &SquareMap<Sides>,
        meter: &mut Meter,
    ) -> Result<Live<N>, Halt> {
        let squares = self.spread(motion.reversed(), targets, walls, allowed, meter)?;
        Ok(Live { squares, sides: self.sides() })
    }
}

impl Grid {
    /// The largest set among `boxes` of which none can move onto `live` while the others stand,
    /// wherever the player is.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn immovable<const N: usize>(
        &self,
        motion: Motion,
        floor: &Bitboard<N>,
        live: &Bitboard<N>,
        mut boxes: Bitboard<N>,
        meter: &mut Meter,
    ) -> Result<Bitboard<N>, Halt> {
        loop {
            meter.spend(4 + 5 * N)?;
            let (open, landing) = (*floor - boxes, *live - boxes);
            let free = boxes & self.unblocked(motion, &open, &landing);
            boxes -= free;
            if free.is_empty() || boxes.is_empty() {
                return Ok(boxes);
            }
        }
    }

    /// The squares from which a box can be moved onto `landing`, if the player can be anywhere in
    /// `open`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn unblocked<const N: usize>(
        &self,
        motion: Motion,
        open: &Bitboard<N>,
        landing: &Bitboard<N>,
    ) -> Bitboard<N> {
        let mut free = Bitboard::EMPTY;
        for by in [1, self.stride] {
            free |= match motion {
                Motion::Push => open.shl(by) & landing.shr(by) | open.shr(by) & landing.shl(by),
                Motion::Pull => {
                    (*landing & open.shl(by)).shl(by) | (*landing & open.shr(by)).shr(by)
                }
            };
        }
        free
    }
}
