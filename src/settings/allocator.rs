//! Keeping glibc's allocator from holding on to freed memory.
//!
//! It gives each thread an arena, and each arena stays as large as the largest file that its thread
//! has read. In the benchmark `small`, one arena took the peak from 375 MB to 217.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "only C functions tune the allocator")]
mod glibc {
    use std::ffi::c_int;

    pub const M_MMAP_THRESHOLD: c_int = -3;
    pub const M_ARENA_MAX: c_int = -8;

    // SAFETY: These are the signatures in <malloc.h>. Neither takes a pointer, any number is
    // allowed, and each locks the arenas that it changes.
    unsafe extern "C" {
        pub safe fn mallopt(parameter: c_int, value: c_int) -> c_int;
        pub safe fn malloc_trim(kept_bytes: usize) -> c_int;
    }
}

/// Makes all threads share one arena, which trades speed for memory. To be called before any starts.
pub fn share_one_arena() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        glibc::mallopt(glibc::M_ARENA_MAX, 1);
        glibc::mallopt(glibc::M_MMAP_THRESHOLD, 256 << 10);
    }
}

/// Gives freed pages back to the system. It can take milliseconds.
pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    glibc::malloc_trim(0);
}
