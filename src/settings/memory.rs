//! The defaults that follow the size of the memory, so that they fit in it together.

use super::{MANY, SettingError, Sources, machine};

/// Up to this total, memory counts for more than the speed of allocating it.
pub const SMALL_MB: u64 = 1024;

/// `total_memory_mb`
pub fn total_mb(from: &Sources) -> Result<u64, SettingError> {
    Ok(from.count_or("auto", "total_memory_mb", MANY)?.unwrap_or_else(machine::memory_mb))
}

/// Gives a number to each of these settings that is "auto".
pub fn size_defaults(from: &mut Sources) -> Result<(), SettingError> {
    let total = total_mb(from)?;
    let in_memory: bool = from.get("in_memory")?;
    let stored = |on_disk: u64, share: u64| if in_memory { share } else { on_disk };
    from.replace_auto("max_body_kb", (total * 8).clamp(1024, 8192));
    let body_mb = from.count("max_body_kb", 8192)? >> 10;
    for (name, value) in [
        ("memory_mb", share_for_jobs(total)),
        ("hint_cache_mb", (total / 32).clamp(1, 64)),
        ("max_uploads_mb", (total / 32).clamp(body_mb + 1, 64)),
        ("max_answers_mb", (total / 16).clamp(1, 128)),
        ("max_connections", (total * 4).clamp(256, 16_384)),
        ("max_streams", (total.saturating_sub(170) * 3).clamp(128, 10_000)),
        ("queue_size", stored(10_000, (total * 5).clamp(100, 10_000))),
        ("batch_queue_size", stored(100_000, (total * 25).clamp(500, 100_000))),
        ("queue_mb", stored(1024, (total / 64).clamp(1, 64))),
        ("keep_mb", stored(1024, (total / 64).clamp(1, 64))),
    ] {
        from.replace_auto(name, value);
    }
    // Left to itself, it takes up to an eighth of the machine's memory.
    if total < machine::memory_mb() {
        from.replace_auto("hint_memory_mb", (total / 8).max(1));
    }
    Ok(())
}

/// How many large batches may be read at once. Each takes tens of megabytes.
pub fn large_requests(total_mb: u64) -> usize {
    (total_mb / 1024).clamp(1, 4) as usize
}

/// Hints take up to an eighth, and requests, caches and the store need room however small it is.
fn share_for_jobs(all_mb: u64) -> u64 {
    const SERVICE_MB: u64 = 160;
    let service_mb = SERVICE_MB.max(all_mb / 8).max(all_mb.min(2048) / 4);
    (all_mb * 7 / 8).saturating_sub(service_mb).max(all_mb / 4).max(1)
}
