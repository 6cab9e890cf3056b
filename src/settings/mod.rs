//! The service's settings. `config/default.toml` lists them, and says what each one means.

pub mod allocator;
mod hints;
mod keys;
pub mod machine;
mod memory;
mod nats;
mod sources;

use std::io::IsTerminal;
use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;
use std::time::Duration;

pub use hints::HintSettings;
use ipnet::IpNet;
use keys::ApiKeys;
pub use sources::{SettingError, Sources};

use crate::jobs::{Capacity, LimitRules, NatsConfig, Owner, Quota, Retention};

/// The bound on counts that have no bound of their own, well clear of any overflow.
const MANY: u64 = 100_000_000;
/// The greatest whole number that every JSON reader keeps exactly.
const MOST_NODES: u64 = 1 << 53;

pub struct Settings {
    pub listen: SocketAddr,
    pub log_level: tracing::Level,
    pub log_json: bool,
    pub drain: Duration,
    pub capacity: Capacity,
    pub limits: LimitRules,
    pub queue: Quota,
    pub batch_queue: Quota,
    pub queue_bytes: Quota,
    pub hints: HintSettings,
    /// `None` keeps jobs in memory only.
    pub data_dir: Option<PathBuf>,
    pub retention: Retention,
    /// `None` runs jobs on this machine.
    pub nats: Option<NatsConfig>,
    pub api_keys: ApiKeys,
    /// The owners that the keys stand for, each once.
    pub keys: Vec<Owner>,
    /// Whose solved jobs answer the hints of callers without a key.
    pub open_owner: Option<Owner>,
    pub rate: Option<Rate>,
    pub open_playing: bool,
    pub open_rate: Rate,
    pub trusted_proxies: Vec<IpNet>,
    pub max_body_bytes: usize,
    pub max_uploads_bytes: usize,
    pub max_answers_bytes: usize,
    /// How many large batches may be read at once.
    pub large_requests: usize,
    pub is_memory_small: bool,
    pub max_connections: usize,
    pub streams: Quota,
    pub max_wait: Duration,
    pub client_timeout: Duration,
}

#[derive(Clone, Copy)]
pub struct Rate {
    pub per_second: u32,
    pub burst: u32,
}

impl Settings {
    pub fn read(from: &Sources) -> Result<Settings, SettingError> {
        let mut sized = from.clone();
        memory::size_defaults(&mut sized)?;
        let from = &sized;
        let api_keys = ApiKeys::read(from)?;
        let keys = api_keys.owners();
        let shared = |name: &str, total: u64| -> Result<Quota, SettingError> {
            let share = if keys.len() > 1 { total.div_ceil(2) } else { u64::from(u32::MAX) };
            let each = from.count_or("auto", &format!("caller_{name}"), MANY)?.unwrap_or(share);
            Ok(Quota { total: total as usize, each: each as usize })
        };
        let quota = |name: &str| shared(name, from.count(name, MANY)?);
        let seconds = |name| from.count(name, 10 * MANY).map(Duration::from_secs);
        let capacity = capacity(from)?;
        let in_memory: bool = from.get("in_memory")?;
        if from.text("data_dir").is_empty() {
            return Err(from.refuse("data_dir", "name a folder, or set in_memory"));
        }
        let queue_mb = quota("queue_mb")?;
        let [total, each] = [queue_mb.total, queue_mb.each].map(|mb| mb.saturating_mul(1 << 20));
        let per_second = from.count_or("none", "rate_per_second", MANY)?;
        Ok(Settings {
            listen: from.get("listen")?,
            log_level: from.get("log_level")?,
            log_json: match from.text("log_format") {
                "auto" => !std::io::stderr().is_terminal(),
                "json" => true,
                "text" => false,
                _ => return Err(from.refuse("log_format", "use auto, json or text")),
            },
            drain: Duration::from_millis(from.get::<u16>("drain_ms")?.into()),
            capacity,
            limits: limits(from, capacity)?,
            queue: quota("queue_size")?,
            batch_queue: quota("batch_queue_size")?,
            hints: HintSettings::read(from, keys.len())?,
            queue_bytes: Quota { total, each },
            streams: quota("max_streams")?,
            data_dir: (!in_memory).then(|| from.text("data_dir").into()),
            retention: Retention {
                age: seconds("keep_seconds")?,
                jobs: from.count("keep_jobs", MANY)?,
                bytes: from.count("keep_mb", MANY)? << 20,
            },
            nats: nats::read(from)?,
            open_owner: api_keys.owner_in(from, "open_playing_key")?,
            api_keys,
            keys,
            rate: per_second.and(Some(rate(from, per_second.unwrap_or(1), "rate_burst")?)),
            open_playing: from.get("open_playing")?,
            open_rate: rate(from, from.count("open_rate_per_second", MANY)?, "open_rate_burst")?,
            trusted_proxies: networks(from, "trusted_proxies")?,
            max_body_bytes: (from.count("max_body_kb", 8192)? as usize) << 10,
            max_uploads_bytes: uploads_bytes(from)?,
            max_answers_bytes: (from.count("max_answers_mb", 2047)? as usize) << 20,
            is_memory_small: memory::total_mb(from)? <= memory::SMALL_MB,
            large_requests: memory::large_requests(memory::total_mb(from)?),
            max_connections: from.count("max_connections", MANY)? as usize,
            max_wait: seconds("max_wait_seconds")?,
            client_timeout: seconds("client_timeout_seconds")?,
        })
    }
}

fn capacity(from: &Sources) -> Result<Capacity, SettingError> {
    let threads = from.count_or("auto", "workers", 4096)?.unwrap_or_else(machine::cores);
    Ok(Capacity { threads, memory_mb: from.count("memory_mb", MANY)? })
}

fn limits(from: &Sources, all: Capacity) -> Result<LimitRules, SettingError> {
    let max_time_ms = from.count("max_time_ms", 10 * MANY)?;
    let max_memory_mb = from.count_or("auto", "max_memory_mb", all.memory_mb)?;
    let max_memory_mb = max_memory_mb.unwrap_or(all.memory_mb);
    let share_mb = (all.memory_mb / all.threads).clamp(1, 1024).min(max_memory_mb);
    // A lowered ceiling takes the built-in default down with it.
    let most_default = if from.is_given("default_time_ms") { max_time_ms } else { u64::MAX };
    Ok(LimitRules {
        time_ms: from.count("default_time_ms", most_default)?.min(max_time_ms),
        memory_mb: from.count_or("auto", "default_memory_mb", max_memory_mb)?.unwrap_or(share_mb),
        max_time_ms,
        max_nodes: from.count_or("none", "max_nodes", MOST_NODES)?,
        max_memory_mb,
        max_threads: from.count_or("auto", "max_threads", all.threads)?.unwrap_or(all.threads),
    })
}

fn rate(from: &Sources, per_second: u64, burst: &str) -> Result<Rate, SettingError> {
    let burst = from.count_or("auto", burst, MANY)?.unwrap_or(2 * per_second);
    Ok(Rate { per_second: per_second as u32, burst: burst as u32 })
}

fn networks(from: &Sources, name: &str) -> Result<Vec<IpNet>, SettingError> {
    let network = |item: &str| match item.parse::<IpAddr>() {
        Ok(address) => Ok(address.into()),
        Err(_) => from.parse(name, item),
    };
    from.list(name).map(network).collect()
}

fn uploads_bytes(from: &Sources) -> Result<usize, SettingError> {
    let megabytes = from.count("max_uploads_mb", 2047)?;
    if megabytes << 10 <= from.count("max_body_kb", MANY)? {
        return Err(from.refuse("max_uploads_mb", "it must be more than max_body_kb"));
    }
    Ok((megabytes as usize) << 20)
}
