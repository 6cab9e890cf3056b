//! The cache: a [`LevelCache`] for each level, bounded by size.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use lru::LruCache;
use parking_lot::Mutex;

use super::HintOptions;
use super::floor::Floor;
use super::game::Game;
use super::key::{Key, key_of};
use super::level_cache::LevelCache;
use crate::puzzle::{Level, Position, Square};

/// One level may fill this part of the cache.
const LEVEL_SHARE: usize = 4;
/// How many requests are remembered, and the most that the game of each may hold.
const REQUESTS: NonZero<usize> = NonZero::new(256).unwrap();
#[cfg(feature = "server")]
const GAME_BYTES: usize = 32 << 10;

/// The caches of all levels, and of recent requests.
pub struct HintCache {
    levels: Mutex<Levels>,
    most_bytes: usize,
    serials: AtomicU64,
}

struct Levels {
    /// Each with its size when it was last measured.
    by_level: LruCache<Key, (Arc<LevelCache>, usize)>,
    bytes: usize,
    /// What recent requests asked, each with its level's key. Each level is in `by_level`.
    by_request: LruCache<Key, (Key, CachedRequest)>,
}

/// A game, and what its hint is asked for.
pub type CachedRequest = (Arc<Game>, HintOptions);

/// Whose cache of a level it is. None is the one that everybody shares.
pub type Scope = Option<u128>;

/// The same for every position on one board.
fn key_of_level(level: &Level) -> Key {
    let player = Square { row: 0, col: 0 };
    key_of(level.starting_at(Position { player, boxes: BTreeSet::new(), pushed: false }))
}

impl HintCache {
    pub fn new(most_bytes: usize) -> HintCache {
        let (by_level, by_request) = (LruCache::unbounded(), LruCache::new(REQUESTS));
        let levels = Mutex::new(Levels { by_level, bytes: 0, by_request });
        HintCache { levels, most_bytes, serials: AtomicU64::new(0) }
    }

    pub fn bytes(&self) -> usize {
        self.levels.lock().bytes
    }

    /// The cache of `level` that is `scope`'s own, or else the shared one, which may be new.
    pub fn open(&self, level: &Level, scope: Scope) -> Arc<LevelCache> {
        let shared = key_of_level(level);
        let own = scope.and_then(|scope| self.get(key_of((shared, scope))));
        own.or_else(|| self.get(shared)).unwrap_or_else(|| self.create(shared, level))
    }

    /// Gives `scope` a cache of `level` that nobody else reads, unless it has one.
    #[cfg(feature = "server")]
    pub fn separate(&self, level: &Level, scope: Scope) {
        let key = scope.map(|scope| key_of((key_of_level(level), scope)));
        if let Some(key) = key.filter(|&key| self.get(key).is_none()) {
            self.create(key, level);
            // Their games are in the shared cache, and two caches could lead in circles.
            self.levels.lock().by_request.clear();
        }
    }

    fn get(&self, key: Key) -> Option<Arc<LevelCache>> {
        self.levels.lock().by_level.get(&key).map(|(level_cache, _)| level_cache.clone())
    }

    fn create(&self, key: Key, level: &Level) -> Arc<LevelCache> {
        let (serial, most_bytes) =
            (self.serials.fetch_add(1, Relaxed), self.most_bytes / LEVEL_SHARE);
        let level_cache = LevelCache::new(key, serial, Floor::new(level), most_bytes);
        let level_cache =
            self.levels.lock().by_level.get_or_insert(key, || (level_cache.into(), 0)).0.clone();
        self.update_size(&level_cache);
        level_cache
    }

    /// Keeps a small game, so that the same request need not be read and replayed again.
    #[cfg(feature = "server")]
    pub fn remember(&self, request: Key, asked: CachedRequest) {
        let Game { level, level_cache, played } = &*asked.0;
        if level.bytes() + played.bytes() > GAME_BYTES {
            return;
        }
        let (key, mut levels) = (level_cache.key, self.levels.lock());
        if levels.by_level.peek(&key).is_some_and(|(cached, _)| Arc::ptr_eq(cached, level_cache)) {
            levels.by_request.put(request, (key, asked));
        }
    }

    #[cfg(feature = "server")]
    pub fn recall(&self, request: Key) -> Option<CachedRequest> {
        let Levels { by_level, by_request, .. } = &mut *self.levels.lock();
        let (level, asked) = by_request.get(&request)?;
        by_level.promote(level);
        Some(asked.clone())
    }

    /// Measures a level's cache again, and evicts the least recently used to stay in bounds.
    pub fn update_size(&self, level_cache: &LevelCache) {
        let (key, mut dropped) = (level_cache.key, Vec::new());
        let Levels { by_level, bytes, by_request } = &mut *self.levels.lock();
        if let Some((level_cache, size)) = by_level.get_mut(&key) {
            *bytes -= std::mem::replace(size, level_cache.bytes());
            *bytes += *size;
        }
        while *bytes > self.most_bytes
            && by_level.len() > 1
            && let Some((_, (level_cache, size))) = by_level.pop_lru()
        {
            *bytes -= size;
            by_request.clear();
            // A large cache is slow to free, so that waits until the lock is released.
            dropped.push(level_cache);
        }
    }
}
