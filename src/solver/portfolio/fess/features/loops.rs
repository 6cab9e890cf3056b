//! Loops: the groups of boxes and walls that the player can walk round.
//!
//! A box in a loop can be got behind, so more loops make a looser position. They are the regions
//! less the Euler number of the free floor, and one box changes that by what is around it alone.

use crate::solver::board::{Bitboard, Board, Ring};

/// The Euler number of the free floor.
#[derive(Clone, Copy)]
pub struct Loops(i32);

impl Loops {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn of<const N: usize>(board: &Board<N>, boxes: &Bitboard<N>) -> Loops {
        let (open, stride) = (board.floor - *boxes, board.grid.stride);
        let (across, down) = (open & open.shl(1), open & open.shl(stride));
        let blocks = across & across.shl(stride);
        Loops((open.len() + blocks.len()) as i32 - (across.len() + down.len()) as i32)
    }

    /// Once the box that has `ring` around it is lifted.
    #[inline(always)]
    pub fn without(self, ring: Ring) -> Loops {
        Loops(self.0 - euler_change(ring))
    }

    /// Once a box is put down within `ring`.
    #[inline(always)]
    pub fn with(self, ring: Ring) -> Loops {
        Loops(self.0 + euler_change(ring))
    }

    #[inline(always)]
    pub fn value(self, regions: u16) -> u16 {
        (i32::from(regions) - self.0) as u16
    }
}

/// What a box that is put down within `ring` adds to the Euler number.
#[inline(always)]
pub fn euler_change(ring: Ring) -> i32 {
    if ring.0 == 0 { -1 } else { i32::from(ring.arcs().count) - 1 }
}
