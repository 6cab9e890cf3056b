//! Corrals that can never be opened, found by a search of 6 × 6 squares that fits in one word.
//!
//! The squares around the window are taken to be free and reached, and a box that gets there or
//! fences nothing off is taken away. That only makes the position easier.

use super::ends::Ends;
use crate::puzzle::Direction;
use crate::solver::board::{Bitboard, Motion, Sides, Sq};

const SIDE: usize = 8;
const INNER: u64 = 0x007E_7E7E_7E7E_7E00;
/// A search that meets more positions than this finds nothing.
const MOST_POSITIONS: usize = 40;
const CACHE_SLOTS: usize = 1 << 12;

#[derive(Clone, Copy)]
struct Window {
    motion: Motion,
    floor: u64,
    /// The squares that a box may be moved to.
    live: u64,
    targets: u64,
}

pub struct CorralCheck {
    /// The hash of a window, with whether it is dead in the lowest bit.
    cache: Vec<u64>,
    /// The boxes and the player's region in each position met.
    seen: Vec<(u64, u64)>,
    open: Vec<(u64, u64)>,
}

impl Default for CorralCheck {
    fn default() -> Self {
        CorralCheck { cache: vec![0; CACHE_SLOTS], seen: Vec::new(), open: Vec::new() }
    }
}

fn shift(squares: u64, direction: Direction) -> u64 {
    match direction {
        Direction::Up => squares >> SIDE,
        Direction::Right => squares << 1,
        Direction::Down => squares << SIDE,
        Direction::Left => squares >> 1,
    }
}

fn flood(mut reach: u64, open: u64) -> u64 {
    loop {
        let grown = (reach | reach << 1 | reach >> 1 | reach << SIDE | reach >> SIDE) & open;
        if std::mem::replace(&mut reach, grown) == grown {
            return grown;
        }
    }
}

impl CorralCheck {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cache)
    }

    /// Whether the box on `moved` is part of a corral that keeps the two ends from ever meeting.
    pub fn is_dead(&mut self, ends: &mut Ends, motion: Motion, moved: Sq) -> bool {
        let (grid, position) = (ends.grid(), &ends.positions[motion]);
        let is_closed = |sq| position.squares.is_free(sq) && !position.reaches(sq);
        let closed = (0..8)
            .map(|place| grid.neighbour(moved, place))
            .find(|&sq| is_closed(sq) && ends.is_shut_off(motion, sq));
        let Some(closed) = closed else { return false };
        // The window is centred between the box and the corral.
        let [down, right] = grid.offset(moved, closed).map(|gap| isize::from(gap > 0));
        let top = (moved.index() / grid.stride) as isize + down - 4;
        let left = (moved.index() % grid.stride) as isize + right - 4;
        let mut window = Window { motion, floor: 0, live: 0, targets: 0 };
        let (mut boxes, mut reach) = (0, 0);
        for bit in 0..SIDE * SIDE {
            let (row, col) = (top + (bit / SIDE) as isize, left + (bit % SIDE) as isize);
            let index = row * grid.stride as isize + col;
            if (0..grid.stride as isize).contains(&col) && (0..grid.len as isize).contains(&index) {
                let sq = Sq(index as u16);
                window.floor |= u64::from(!position.squares.is_wall(sq)) << bit;
                window.live |= u64::from(ends.zones.allowed[sq] != Sides::NONE) << bit;
                window.targets |= u64::from(ends.is_target(motion, sq)) << bit;
                boxes |= u64::from(position.squares.has_box(sq)) << bit;
                reach |= u64::from(position.reaches(sq)) << bit;
            }
        }
        let root = window.relaxed(boxes, reach);
        let hash = Bitboard([root.0, root.1, window.targets & INNER, window.floor, window.live])
            .quick_hash(motion as u64)
            & !1;
        let slot = (hash >> 32) as usize % CACHE_SLOTS;
        let mut work = 300;
        if self.cache[slot] & !1 != hash {
            self.cache[slot] = hash | u64::from(self.search(window, root));
            work += 60 * self.seen.len();
        }
        ends.positions[motion].squares.work += work;
        self.cache[slot] & 1 == 1
    }

    /// Whether no line opens the window or settles its boxes.
    fn search(&mut self, window: Window, root: (u64, u64)) -> bool {
        self.seen.clear();
        self.open.clear();
        self.open.push(root);
        let closed = |(boxes, reach): (u64, u64)| window.floor & !boxes & !reach;
        while let Some(next) = (0..self.open.len()).min_by_key(|&at| {
            self.open[at].0.count_ones() * 64 + closed(self.open[at]).count_ones()
        }) {
            let position @ (boxes, reach) = self.open.swap_remove(next);
            let is_settled = boxes & !window.targets == 0 && closed(position) & window.targets == 0;
            if is_settled || self.seen.len() > MOST_POSITIONS {
                return false;
            }
            for side in Direction::ALL {
                let (heading, back) =
                    (window.motion.heading(side), window.motion.heading(side).opposite());
                let mut landing =
                    shift(boxes & shift(reach, side.opposite()), heading) & window.live & !boxes;
                if window.motion == Motion::Pull {
                    landing &= shift(reach, back) | !INNER;
                }
                while landing != 0 {
                    let to = landing & landing.wrapping_neg();
                    landing ^= to;
                    let child = window.relaxed(
                        boxes ^ shift(to, back) ^ to,
                        shift(to & INNER, side) | shift(to & !INNER, back),
                    );
                    if !self.seen.contains(&child) {
                        self.seen.push(child);
                        self.open.push(child);
                    }
                }
            }
        }
        true
    }
}

impl Window {
    /// The boxes that fence something off, and the player's region with only those.
    fn relaxed(self, mut boxes: u64, player: u64) -> (u64, u64) {
        boxes &= INNER;
        let reach = flood((player | !INNER) & self.floor & !boxes, self.floor & !boxes);
        let closed = self.floor & !boxes & !reach;
        let rows = closed | closed << 1 | closed >> 1;
        let near = rows | rows << SIDE | rows >> SIDE;
        // A box beside the fence often holds it in place.
        let fence = boxes & near;
        let kept = boxes & (near | fence << 1 | fence >> 1 | fence << SIDE | fence >> SIDE);
        (kept, flood(reach, self.floor & !kept))
    }
}
