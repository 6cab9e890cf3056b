//! Chooses instructions by the processor.

/// Runs a closure, on bitboards of `N` words, compiled for the best instructions that this
/// processor has. Only code that is inlined into the closure gains, so the hot functions under it
/// are marked `#[inline(always)]`.
///
/// It is a macro so that each use is compiled with its own module, not all in one unit.
macro_rules! accelerated {
    ($N:ident, || $work:expr) => {{
        #[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
        fn dispatch<R, F: FnOnce() -> R>(work: F) -> R {
            work()
        }
        fn call<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // Wider bitboards spend their time in functions that choose for themselves.
        if const { $N <= $crate::solver::board::MOST_INLINED } {
            dispatch(
                #[inline(always)]
                || $work,
            )
        } else {
            call(|| $work)
        }
    }};
}

/// Starts fetching `item` into the cache, and does not wait for it.
#[inline(always)]
#[cfg_attr(
    target_arch = "x86_64",
    expect(unsafe_code, reason = "it takes about 6% off a long search")
)]
pub fn prefetch<T>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch changes nothing that a program sees.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = item;
}
