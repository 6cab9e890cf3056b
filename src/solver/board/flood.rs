//! Shifts and flood fills.

use super::bitboard::{Bitboard, NARROW};
use super::grid::{Grid, Sq};
use super::ring::Ring;
use super::word_flood;
use crate::puzzle::Direction;

impl Grid {
    /// Every square moved one step in `direction`. Some may land on guard squares.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn shift<const N: usize>(&self, bits: &Bitboard<N>, direction: Direction) -> Bitboard<N> {
        match direction {
            Direction::Up => bits.shr(self.stride),
            Direction::Right => bits.shl(1),
            Direction::Down => bits.shl(self.stride),
            Direction::Left => bits.shr(1),
        }
    }

    /// The squares and those that share a side with them.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn beside<const N: usize>(&self, bits: &Bitboard<N>) -> Bitboard<N> {
        if const { word_flood::is_used(N) } {
            return word_flood::beside(bits, self.stride);
        }
        let across = bits.shl(1) | bits.shr(1);
        *bits | across | bits.shl(self.stride) | bits.shr(self.stride)
    }

    /// The squares and those that share a side or a corner with them.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn around<const N: usize>(&self, bits: &Bitboard<N>) -> Bitboard<N> {
        let rows = *bits | bits.shl(1) | bits.shr(1);
        rows | rows.shl(self.stride) | rows.shr(self.stride)
    }

    /// Which neighbours of `sq` are not in `open`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn ring<const N: usize>(&self, open: &Bitboard<N>, sq: Sq) -> Ring {
        let left = sq.index() as isize - 1;
        let stride = self.stride as isize;
        let row = |start: isize| (open.window(start) & 7) as usize;
        Ring::from_open_rows(row(left - stride) | row(left) << 3 | row(left + stride) << 6)
    }

    /// The squares of `open` that can be walked to from `seeds`, which lie in it.
    #[inline(always)]
    pub fn flood<const N: usize>(&self, seeds: Bitboard<N>, open: &Bitboard<N>) -> Bitboard<N> {
        #[cfg(target_arch = "x86_64")]
        if let Some(filled) = super::vector_flood::flood(&seeds, open, self.stride) {
            return filled;
        }
        if const { word_flood::is_used(N) } {
            return word_flood::flood(seeds, open, self.stride);
        }
        self.flood_apart(&seeds, open)
    }

    #[inline(never)]
    fn flood_apart<const N: usize>(&self, seeds: &Bitboard<N>, open: &Bitboard<N>) -> Bitboard<N> {
        if N > NARROW { self.flood_wide(*seeds, open) } else { self.flood_narrow(*seeds, open) }
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn flood_narrow<const N: usize>(
        &self,
        mut filled: Bitboard<N>,
        open: &Bitboard<N>,
    ) -> Bitboard<N> {
        loop {
            let mut grown = self.beside(&filled) & *open;
            for index in 0..N {
                grown.0[index] = run_right(grown.0[index], open.0[index]);
            }
            if grown == filled {
                return filled;
            }
            filled = grown;
        }
    }

    /// Revisits only the words next to one that changed, so a long maze costs its length and not
    /// its length times the board's.
    fn flood_wide<const N: usize>(
        &self,
        mut filled: Bitboard<N>,
        open: &Bitboard<N>,
    ) -> Bitboard<N> {
        let stride = self.stride as isize;
        let used = self.len.div_ceil(64);
        let near = self.stride / 64 + 1;
        let mut stale = Bitboard::<16>::EMPTY;
        let mark_near = |stale: &mut Bitboard<16>, index: usize| {
            for other in index.saturating_sub(near)..used.min(index + near + 1) {
                stale.insert(Sq(other as u16));
            }
        };
        (0..used)
            .filter(|&index| filled.0[index] != 0)
            .for_each(|index| mark_near(&mut stale, index));
        while let Some(next) = stale.first() {
            stale.remove(next);
            let index = next.index();
            let start = next.index() as isize * 64;
            let touched = [-stride, -1, 0, 1, stride].map(|by| filled.window(start + by));
            let mut word = touched.iter().fold(0, |all, word| all | word) & open.0[index];
            loop {
                let grown = run_right(word | word >> 1 & open.0[index], open.0[index]);
                if std::mem::replace(&mut word, grown) == grown {
                    break;
                }
            }
            if std::mem::replace(&mut filled.0[index], word) != word {
                mark_near(&mut stale, index);
            }
        }
        filled
    }

    /// The connected parts of `open`, in the order of their first squares.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn components<const N: usize>(
        &self,
        mut open: Bitboard<N>,
    ) -> impl Iterator<Item = Bitboard<N>> {
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let part = self.flood(Bitboard::single(open.first()?), &open);
                open -= part;
                Some(part)
            },
        )
    }
}

/// Extends each seed to the right end of its run of open squares, by the carry of one addition.
#[inline(always)]
pub(super) fn run_right(seeds: u64, open: u64) -> u64 {
    (open.wrapping_add(seeds) ^ open) & open | seeds
}
