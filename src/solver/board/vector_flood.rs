//! The flood fill for boards of four to sixteen words, in AVX2.
//!
//! Floods are much of a search's work, and the compiler makes poor vector code of them.

use std::arch::x86_64::{
    __m256i, _mm256_add_epi64, _mm256_and_si256, _mm256_andnot_si256, _mm256_blend_epi32,
    _mm256_extract_epi64, _mm256_or_si256, _mm256_permute4x64_epi64, _mm256_set1_epi64x,
    _mm256_setr_epi64x, _mm256_setzero_si256, _mm256_slli_epi64, _mm256_sllv_epi64,
    _mm256_srli_epi64, _mm256_srlv_epi64, _mm256_testz_si256, _mm256_xor_si256,
};

use super::bitboard::{Bitboard, NARROW};

const LANES: usize = 4;

/// The squares of `open` that can be walked to from `seeds`. None if this processor or this width
/// has no vector code.
#[inline(always)]
#[expect(unsafe_code, reason = "it takes about 8% off the time of a search")]
pub fn flood<const N: usize>(
    seeds: &Bitboard<N>,
    open: &Bitboard<N>,
    stride: usize,
) -> Option<Bitboard<N>> {
    let is_supported = (LANES..=NARROW).contains(&N) && is_x86_feature_detected!("avx2");
    // SAFETY: the function needs AVX2 and nothing else, and the processor has just reported it.
    is_supported.then(|| unsafe { fill(seeds, open, stride as i64) })
}

#[target_feature(enable = "avx2")]
fn fill<const N: usize>(seeds: &Bitboard<N>, open: &Bitboard<N>, stride: i64) -> Bitboard<N> {
    let (or, zero) = (|a, b| _mm256_or_si256(a, b), _mm256_setzero_si256());
    let row = _mm256_set1_epi64x(stride);
    let rest = _mm256_set1_epi64x(64 - stride);
    let load = |bits: &Bitboard<N>| {
        let word = |index| bits.word(index) as i64;
        let part = |at| _mm256_setr_epi64x(word(at), word(at + 1), word(at + 2), word(at + 3));
        [part(0), part(LANES), part(2 * LANES), part(3 * LANES)]
    };
    // One step within each word, then a run to the right by the carry of an addition.
    let step = |filled: __m256i, carried: __m256i, open: __m256i| {
        let vertical = or(_mm256_sllv_epi64(filled, row), _mm256_srlv_epi64(filled, row));
        let grown = or(or(or(filled, carried), _mm256_srli_epi64::<1>(filled)), vertical);
        let sum = _mm256_add_epi64(_mm256_and_si256(grown, open), open);
        _mm256_andnot_si256(_mm256_andnot_si256(grown, sum), open)
    };
    let raise = |words| _mm256_permute4x64_epi64::<0b10_01_00_11>(words);
    let lower = |words| _mm256_permute4x64_epi64::<0b00_11_10_01>(words);
    let (mut filled, open) = (load(seeds), load(open));
    loop {
        // Words cross lanes slowly, so that overlaps the first of two steps.
        let up = [raise(filled[0]), raise(filled[1]), raise(filled[2]), raise(filled[3])];
        let down = [lower(filled[0]), lower(filled[1]), lower(filled[2]), lower(filled[3])];
        let mut changed = zero;
        for part in 0..N / LANES {
            let before = _mm256_blend_epi32::<0x03>(up[part], [zero, up[0], up[1], up[2]][part]);
            let after =
                _mm256_blend_epi32::<0xC0>(down[part], [down[1], down[2], down[3], zero][part]);
            let forward = or(_mm256_srli_epi64::<63>(before), _mm256_srlv_epi64(before, rest));
            let backward = or(_mm256_slli_epi64::<63>(after), _mm256_sllv_epi64(after, rest));
            let grown =
                step(step(filled[part], zero, open[part]), or(forward, backward), open[part]);
            changed = or(changed, _mm256_xor_si256(grown, filled[part]));
            filled[part] = grown;
        }
        if _mm256_testz_si256(changed, changed) != 0 {
            break;
        }
    }
    let mut bits = Bitboard::EMPTY;
    for (words, part) in bits.0.chunks_exact_mut(LANES).zip(filled) {
        words[0] = _mm256_extract_epi64::<0>(part) as u64;
        words[1] = _mm256_extract_epi64::<1>(part) as u64;
        words[2] = _mm256_extract_epi64::<2>(part) as u64;
        words[3] = _mm256_extract_epi64::<3>(part) as u64;
    }
    bits
}
