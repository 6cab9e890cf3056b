//! Bitboards.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Sub, SubAssign};

use super::grid::Sq;
use super::wide;

/// The widest bitboard whose operations are inlined. Wider ones would double the build. A
/// WebAssembly module has to be small, and a build for tests has to be quick.
pub const MOST_INLINED: usize = if cfg!(target_family = "wasm") {
    4
} else if cfg!(debug_assertions) {
    8
} else {
    NARROW
};
/// The widest bitboard that is flooded in registers. Up to it, a row is shorter than a word.
pub const NARROW: usize = 16;

/// A set of squares in `N` words. `-` is set difference.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Bitboard<const N: usize>(pub [u64; N]);

impl<const N: usize> Bitboard<N> {
    pub const EMPTY: Self = Bitboard([0; N]);

    #[inline(always)]
    fn from_fn(word: impl Fn(usize) -> u64) -> Self {
        let mut bits = Self::EMPTY;
        for index in 0..N {
            bits.0[index] = word(index);
        }
        bits
    }

    #[inline(always)]
    pub fn single(sq: Sq) -> Self {
        if const { N > MOST_INLINED } {
            return Self::EMPTY.with(sq);
        }
        Self::from_fn(|index| u64::from(N == 1 || sq.index() / 64 == index) << (sq.0 % 64))
    }

    /// False for a square off the grid.
    #[inline(always)]
    pub fn contains(&self, sq: Sq) -> bool {
        self.word(sq.index() / 64) >> (sq.0 % 64) & 1 != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, sq: Sq) {
        debug_assert!(sq.index() < 64 * N);
        self.0[sq.index() / 64 % N] |= 1 << (sq.0 % 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, sq: Sq) {
        debug_assert!(sq.index() < 64 * N);
        self.0[sq.index() / 64 % N] &= !(1 << (sq.0 % 64));
    }

    #[inline(always)]
    pub fn with(mut self, sq: Sq) -> Self {
        if const { N > MOST_INLINED } {
            self.insert(sq);
            return self;
        }
        self | Self::single(sq)
    }

    #[inline(always)]
    pub fn without(mut self, sq: Sq) -> Self {
        if const { N > MOST_INLINED } {
            self.remove(sq);
            return self;
        }
        self - Self::single(sq)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.folded() == 0
    }

    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        !(*self & *other).is_empty()
    }

    #[inline(always)]
    pub fn is_subset(&self, other: &Self) -> bool {
        (*self - *other).is_empty()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        if const { N > MOST_INLINED } {
            return wide::count_bits(&self.0);
        }
        let mut count = 0;
        for word in &self.0 {
            count += word.count_ones() as usize;
        }
        count
    }

    #[inline(always)]
    pub fn first(&self) -> Option<Sq> {
        self.iter().next()
    }

    #[inline(always)]
    pub fn iter(&self) -> Squares<'_> {
        Squares::new(&self.0)
    }

    /// All the words laid over one another. A subset folds to a subset.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn folded(&self) -> u64 {
        if const { N > MOST_INLINED } {
            return wide::fold_words(&self.0);
        }
        let mut all = 0;
        for word in &self.0 {
            all |= word;
        }
        all
    }

    /// The XOR of the squares' keys, which a move updates in two steps.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn key(&self) -> u64 {
        let mut key = 0;
        for sq in self.iter() {
            key ^= sq.key();
        }
        key
    }

    /// A hash that is quicker than [`Bitboard::key`] but cannot be updated.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn quick_hash(&self, seed: u64) -> u64 {
        let mix = |value: u64| {
            let product = u128::from(value) * 0x9E37_79B9_7F4A_7C15;
            product as u64 ^ (product >> 64) as u64
        };
        let mut hash = mix(seed ^ 0x2545_F491_4F6C_DD1D);
        for word in &self.0 {
            hash = mix(hash ^ word);
        }
        mix(hash)
    }

    /// The word at `index`, or none of its squares if there is no such word.
    #[inline(always)]
    pub fn word(&self, index: usize) -> u64 {
        if index < N { self.0[index] } else { 0 }
    }

    /// The 64 squares from `start` on, which may lie before the first.
    #[inline(always)]
    pub fn window(&self, start: isize) -> u64 {
        let index = (start >> 6) as usize;
        let pair =
            u128::from(self.word(index.wrapping_add(1))) << 64 | u128::from(self.word(index));
        (pair >> (start & 63)) as u64
    }

    /// Every square's number raised by `by`, which is not zero.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn shl(&self, by: usize) -> Self {
        if const { N > MOST_INLINED } {
            let mut shifted = Self::EMPTY;
            wide::shift_up(&self.0, by, &mut shifted.0);
            return shifted;
        }
        let (by, back) = (by as u32, (by as u32).wrapping_neg());
        Self::from_fn(|index| {
            self.0[index].wrapping_shl(by) | self.word(index.wrapping_sub(1)).wrapping_shr(back)
        })
    }

    /// Every square's number lowered by `by`, which is not zero.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn shr(&self, by: usize) -> Self {
        if const { N > MOST_INLINED } {
            let mut shifted = Self::EMPTY;
            wide::shift_down(&self.0, by, &mut shifted.0);
            return shifted;
        }
        let (by, back) = (by as u32, (by as u32).wrapping_neg());
        Self::from_fn(|index| {
            self.0[index].wrapping_shr(by) | self.word(index + 1).wrapping_shl(back)
        })
    }
}

impl<const N: usize> PartialEq for Bitboard<N> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        (*self ^ *other).is_empty()
    }
}

impl<const N: usize> FromIterator<Sq> for Bitboard<N> {
    fn from_iter<I: IntoIterator<Item = Sq>>(squares: I) -> Self {
        let mut bits = Self::EMPTY;
        squares.into_iter().for_each(|sq| bits.insert(sq));
        bits
    }
}

macro_rules! operator {
    ($Op:ident, $op:ident, $Assign:ident, $assign:ident, |$a:ident, $b:ident| $word:expr) => {
        impl<const N: usize> $Op for Bitboard<N> {
            type Output = Self;

            #[inline(always)]
            fn $op(mut self, other: Self) -> Self {
                self.$assign(other);
                self
            }
        }

        impl<const N: usize> $Assign for Bitboard<N> {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                if const { N > MOST_INLINED } {
                    return wide::$assign(&mut self.0, &other.0);
                }
                for index in 0..N {
                    let ($a, $b) = (self.0[index], other.0[index]);
                    self.0[index] = $word;
                }
            }
        }
    };
}

operator!(BitAnd, bitand, BitAndAssign, bitand_assign, |a, b| a & b);
operator!(BitOr, bitor, BitOrAssign, bitor_assign, |a, b| a | b);
operator!(BitXor, bitxor, BitXorAssign, bitxor_assign, |a, b| a ^ b);
operator!(Sub, sub, SubAssign, sub_assign, |a, b| a & !b);

/// The squares of a bitboard of any width, lowest first.
pub struct Squares<'a> {
    words: &'a [u64],
    index: usize,
    word: u64,
}

impl Squares<'_> {
    #[inline(always)]
    pub fn new(words: &[u64]) -> Squares<'_> {
        Squares { words, index: 0, word: words[0] }
    }
}

impl Iterator for Squares<'_> {
    type Item = Sq;

    #[inline(always)]
    fn next(&mut self) -> Option<Sq> {
        while self.word == 0 {
            self.index += 1;
            self.word = *self.words.get(self.index)?;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(Sq((self.index * 64 + bit) as u16))
    }
}

/// Whether a bitboard's words hold `sq`. False for a square off the grid.
#[inline]
pub fn contains(words: &[u64], sq: Sq) -> bool {
    words.get(sq.index() / 64).is_some_and(|word| word >> (sq.0 % 64) & 1 != 0)
}

/// The number of squares in a bitboard's words.
pub fn count(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}
