use multiversion::multiversion;

const MOST_ACCELERATED_WORDS: usize = 8;

/// Runs `work`, on bitboards of `N` words, compiled for the best instructions that this processor has.
///
/// Only code that is inlined into the closure gains, so the closure and the hot functions under it
/// are marked `#[inline(always)]`.
#[inline(always)]
pub fn accelerated<const N: usize, R>(work: impl FnOnce() -> R) -> R {
    // Wider bitboards spend their time in functions that choose for themselves.
    if const { N <= MOST_ACCELERATED_WORDS } { dispatch(work) } else { work() }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn dispatch<R, F: FnOnce() -> R>(work: F) -> R {
    work()
}
