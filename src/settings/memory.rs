//! The defaults that follow the size of the memory, so that they fit in it together.

use super::{MANY, SettingError, Sources, machine};

/// `total_memory_mb`
pub fn total_mb(from: &Sources) -> Result<u64, SettingError> {
    Ok(from.count_or("auto", "total_memory_mb", MANY)?.unwrap_or_else(machine::memory_mb))
}

/// Gives a number to each of these settings that is "auto".
pub fn size_defaults(from: &mut Sources) -> Result<(), SettingError> {
    let total = total_mb(from)?;
    let in_memory: bool = from.get("in_memory")?;
    let stored = |on_disk: u64, share: u64| if in_memory { share } else { on_disk };
    from.replace_auto("max_body_kb", (total * 16).clamp(1024, 8192));
    let body_mb = from.count("max_body_kb", 8192)? >> 10;
    for (name, value) in [
        ("memory_mb", share_for_jobs(total)),
        ("hint_cache_mb", (total / 32).clamp(1, 64)),
        ("max_uploads_mb", (total / 32).clamp(body_mb + 1, 64)),
        ("max_answers_mb", (total / 16).clamp(1, 128)),
        ("max_connections", (total * 4).clamp(256, 16_384)),
        ("max_streams", (total * 3).clamp(192, 10_000)),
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

/// How many batches may be stored at once, and how many read. Each can take about 50 MB.
pub fn large_requests(total_mb: u64) -> usize {
    (total_mb / 1024).clamp(1, 4) as usize
}

/// Hints take up to an eighth, and requests, caches and the store need room however small it is.
fn share_for_jobs(all_mb: u64) -> u64 {
    const SERVICE_MB: u64 = 160;
    let service_mb = SERVICE_MB.max(all_mb / 8).max(all_mb.min(2048) / 4);
    (all_mb * 7 / 8).saturating_sub(service_mb).max(all_mb / 4).max(1)
}
