//! A choice among the moves of a position that has many.

use super::bitboard::Bitboard;
use super::grid::Sq;
use super::moves::MacroMove;

/// The most steps for a box that has no landmark to go to.
const SHORT_RANGE: u16 = 8;
/// Every move up to this length is kept.
const ALWAYS_KEPT: u16 = 3;

/// The moves that a search makes first, in a position that has many.
pub struct Focus<const N: usize> {
    /// Where the boxes that move are.
    pub area: Bitboard<N>,
    /// The squares that are worth a long move.
    pub landmarks: Bitboard<N>,
}

impl<const N: usize> Focus<N> {
    /// The most steps that the box on `from` is moved.
    #[inline(always)]
    pub fn range(&self, from: Sq) -> u16 {
        if self.landmarks.contains(from) || self.landmarks.is_empty() {
            SHORT_RANGE
        } else {
            u16::MAX
        }
    }

    /// Keeps the short moves and those to landmarks, and ever fewer of the others as they get longer.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn thin_out(&self, moves: &mut Vec<MacroMove>) {
        let mut credit = 0_u16;
        moves.retain(|found| {
            credit = credit.min(u16::MAX / ALWAYS_KEPT - 1) + 1;
            found.distance <= ALWAYS_KEPT
                || self.landmarks.contains(found.mv.to)
                || credit * ALWAYS_KEPT > found.distance && std::mem::take(&mut credit) > 0
        });
    }
}
