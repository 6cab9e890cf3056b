//! What the policy remembers of the way to a node.

use crate::solver::board::{Move, Sq};
use crate::solver::portfolio::fess::feature_space::FeatureValues;

/// A set of moves, by hash alone. A box counts as a move to its own square.
#[derive(Clone, Copy, Default)]
pub struct MoveSet([u64; 4]);

impl MoveSet {
    #[inline(always)]
    pub fn insert(&mut self, from: Sq, to: Sq) {
        let bit = bit(from, to);
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    #[inline(always)]
    pub fn contains(&self, from: Sq, to: Sq) -> bool {
        let bit = bit(from, to);
        self.0[bit / 64] >> (bit % 64) & 1 != 0
    }
}

#[inline(always)]
fn bit(from: Sq, to: Sq) -> usize {
    ((u32::from(from.0) << 16 | u32::from(to.0)).wrapping_mul(0x9E37_79B1) >> 24) as usize
}

#[derive(Clone, Copy, Default)]
pub struct Trail {
    /// The two ends of the last moves, the latest first, and how many of those there are.
    pub(super) recent: [[Sq; 2]; 3],
    pub(super) known: u8,
    /// The moves since the path entered its cell.
    pub(super) depth: u8,
    /// What the last move did to connectivity, packed and distance, as one of 18 cases.
    pub(super) change: u8,
    /// The node's own connectivity, packed and distance.
    values: (u16, u16, u32),
    /// The part of the path's cost that the node's moves inherit.
    pub cost: u16,
    /// The node's own moves.
    pub moves: MoveSet,
}

impl Trail {
    pub fn of_root(values: &FeatureValues) -> Trail {
        Trail { values: (values.connectivity, values.packed, values.distance), ..Trail::default() }
    }

    /// The trail after `mv`, which leads to `values`.
    pub fn after(&self, mv: Move, values: &FeatureValues, is_new_cell: bool, cost: u16) -> Trail {
        let (connectivity, packed, distance) = self.values;
        let order = |now: u16, before: u16| (now.cmp(&before) as i8 + 1) as u8;
        let change = order(values.connectivity, connectivity) * 3 + order(values.packed, packed);
        Trail {
            recent: [[mv.from, mv.to], self.recent[0], self.recent[1]],
            known: (self.known + 1).min(self.recent.len() as u8),
            depth: if is_new_cell { 0 } else { self.depth.saturating_add(1) },
            change: change * 2 + u8::from(values.distance < distance),
            cost,
            ..Trail::of_root(values)
        }
    }
}
