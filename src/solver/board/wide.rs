//! The operations of wide bitboards, on slices of words. They are compiled once and called, since
//! inlining them for each width would cost most of a build and gain nothing.

use multiversion::multiversion;

macro_rules! assign {
    ($name:ident, |$a:ident, $b:ident| $word:expr) => {
        #[inline(never)]
        #[multiversion(targets("x86_64+avx2"))]
        pub fn $name(words: &mut [u64], others: &[u64]) {
            for (word, &$b) in words.iter_mut().zip(others) {
                let $a = *word;
                *word = $word;
            }
        }
    };
}

assign!(bitand_assign, |a, b| a & b);
assign!(bitor_assign, |a, b| a | b);
assign!(bitxor_assign, |a, b| a ^ b);
assign!(sub_assign, |a, b| a & !b);

#[inline(never)]
#[multiversion(targets("x86_64+avx2"))]
pub fn fold_words(words: &[u64]) -> u64 {
    words.iter().fold(0, |all, word| all | word)
}

#[inline(never)]
#[multiversion(targets("x86_64+avx2+popcnt"))]
pub fn count_bits(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

/// Writes `words` shifted up by `by` bits into the empty `shifted`.
#[inline(never)]
#[multiversion(targets("x86_64+avx2"))]
pub fn shift_up(words: &[u64], by: usize, shifted: &mut [u64]) {
    let (shifted, bits) = (&mut shifted[by / 64..], by % 64);
    shifted[0] = words[0] << bits;
    for ((word, low), high) in shifted[1..].iter_mut().zip(words).zip(&words[1..]) {
        *word = high << bits | low >> 1 >> (63 - bits);
    }
}

/// Writes `words` shifted down by `by` bits into the empty `shifted`.
#[inline(never)]
#[multiversion(targets("x86_64+avx2"))]
pub fn shift_down(words: &[u64], by: usize, shifted: &mut [u64]) {
    let (words, bits) = (&words[by / 64..], by % 64);
    shifted[words.len() - 1] = words[words.len() - 1] >> bits;
    for ((word, low), high) in shifted.iter_mut().zip(words).zip(&words[1..]) {
        *word = low >> bits | high << 1 << (63 - bits);
    }
}
