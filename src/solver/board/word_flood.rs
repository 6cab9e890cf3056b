//! The flood fill for WebAssembly, a word at a time.
//!
//! That build inlines no shifts, to stay small. A flood made of calls took a third of a search.

use super::bitboard::{Bitboard, NARROW};
use super::flood::run_right;

pub const fn is_used(words: usize) -> bool {
    cfg!(target_family = "wasm") && words <= NARROW
}

/// The squares and those that share a side with them.
pub fn beside<const N: usize>(bits: &Bitboard<N>, stride: usize) -> Bitboard<N> {
    let mut grown = Bitboard::EMPTY;
    for index in 0..N {
        grown.0[index] = word_beside(bits, index, stride);
    }
    grown
}

/// The squares of `open` that can be walked to from `filled`, which lies in it.
#[inline(never)]
pub fn flood<const N: usize>(
    mut filled: Bitboard<N>,
    open: &Bitboard<N>,
    stride: usize,
) -> Bitboard<N> {
    loop {
        let mut changed = 0;
        for index in 0..N {
            let open = open.0[index];
            let grown = run_right(word_beside(&filled, index, stride) & open, open);
            changed |= grown ^ filled.0[index];
            filled.0[index] = grown;
        }
        if changed == 0 {
            return filled;
        }
    }
}

/// One word of [`beside`]. A row is shorter than a word.
#[inline(always)]
fn word_beside<const N: usize>(bits: &Bitboard<N>, index: usize, stride: usize) -> u64 {
    let (before, after) = (bits.word(index.wrapping_sub(1)), bits.word(index + 1));
    let (word, rest) = (bits.0[index], 64 - stride);
    let across = word << 1 | before >> 63 | word >> 1 | after << 63;
    word | across | word << stride | before >> rest | word >> stride | after << rest
}
