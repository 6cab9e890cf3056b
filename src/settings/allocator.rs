//! Keeping glibc's allocator from holding on to freed memory.
//!
//! It gives each thread an arena. Once a large block has been freed, it serves blocks of that size
//! from the arenas too, and lets each keep twice as much unused. So the peak would depend on which
//! threads happened to read large files.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "only C functions tune the allocator")]
mod glibc {
    use std::ffi::c_int;

    pub const M_TRIM_THRESHOLD: c_int = -1;
    pub const M_MMAP_THRESHOLD: c_int = -3;
    pub const M_ARENA_MAX: c_int = -8;

    // SAFETY: These are the signatures in <malloc.h>. Neither takes a pointer, any number is
    // allowed, and each locks the arenas that it changes.
    unsafe extern "C" {
        pub safe fn mallopt(parameter: c_int, value: c_int) -> c_int;
        pub safe fn malloc_trim(kept_bytes: usize) -> c_int;
    }
}

/// Makes large blocks go back to the system when they are freed. In a small memory all threads also
/// share one arena, which trades speed for memory. To be called before any thread starts.
pub fn tune(is_memory_small: bool) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if is_memory_small {
        glibc::mallopt(glibc::M_ARENA_MAX, 1);
        glibc::mallopt(glibc::M_MMAP_THRESHOLD, 256 << 10);
    } else {
        // Any lower, and short searches pay for it in page faults.
        glibc::mallopt(glibc::M_MMAP_THRESHOLD, 1 << 20);
        glibc::mallopt(glibc::M_TRIM_THRESHOLD, 2 << 20);
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    let _ = is_memory_small;
}

/// Gives freed pages back to the system. It can take milliseconds.
pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    glibc::malloc_trim(0);
}
