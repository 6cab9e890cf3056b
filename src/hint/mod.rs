//! What a player is told, and the cache behind it.
//!
//! A request only reads its level's cache. When that lacks the answer, the request waits for a
//! search thread to write it, and reads again.

mod analysis;
mod answer;
mod cache;
mod control;
mod floor;
mod game;
mod key;
mod level_cache;
mod replay;
mod searches;
mod slots;
mod worker;

use std::sync::Arc;
use std::time::Instant;

pub use analysis::Analysis;
pub use answer::Hint;
use cache::HintCache;
use game::{Game, HintTask};
use key::Key;
pub use key::key_of;
use metrics::{Counter, counter, describe_counter, describe_gauge, gauge};
use replay::Replay;
use searches::SearchThreads;
use tokio::sync::Semaphore;
use worker::{Abort, TaskRunner};

use crate::puzzle::{Level, MoveError, until_mark};

const MOST_PUSHES: usize = 100_000;
/// What the games of all waiting requests may hold together.
const WAITING_BYTES: usize = 64 << 20;

/// The limits on the threads and the memory of hints.
#[derive(Clone, Copy)]
pub struct HintCapacity {
    /// Searches that may run at once.
    pub running: usize,
    /// One caller's share of them.
    pub each: usize,
    /// Searches that are kept while nobody waits for them.
    pub paused: usize,
    /// What each of them may hold.
    pub search_bytes: usize,
    pub cache_bytes: usize,
}

/// Why a hint or an analysis cannot be given.
#[derive(Debug, thiserror::Error)]
pub enum HintError {
    #[error("the moves hold more than {MOST_PUSHES} pushes: send the current board instead")]
    TooManyPushes,
    #[error("every search slot is taken, and this answer is not cached: try again shortly")]
    Busy,
    #[error("a caller may have {0} searches running: wait for one to end")]
    OverShare(usize),
    #[error("the analysis needs more than time_ms: ask again to continue it")]
    Unfinished,
    #[error("the search failed: the service's log has the cause")]
    Failed,
}

/// Gives hints and analyses, from the cache or by a search.
pub struct Hints {
    cache: Arc<HintCache>,
    searches: SearchThreads,
    search_bytes: usize,
    waiting_bytes: Semaphore,
    hits: Counter,
    misses: Counter,
}

/// A level with moves that are known to be legal, and who asks about it.
pub struct Question {
    game: Arc<Game>,
    caller: u64,
}

impl Hints {
    pub fn new(capacity: HintCapacity) -> Hints {
        describe_counter!(
            "sokod_hint_cache_total",
            "Hints and analyses, by whether they were cached"
        );
        describe_counter!("sokod_hint_searches_total", "Waits for a search, by how it was come by");
        describe_gauge!("sokod_hint_searches", "Searches for hints and analyses, by state");
        describe_gauge!("sokod_hint_cache_bytes", "The size of the hint cache");
        for how in ["started", "shared", "resumed"] {
            counter!("sokod_hint_searches_total", "how" => how).increment(0);
        }
        Hints {
            cache: Arc::new(HintCache::new(capacity.cache_bytes)),
            searches: SearchThreads::new(capacity),
            search_bytes: capacity.search_bytes,
            waiting_bytes: Semaphore::new(WAITING_BYTES),
            hits: counter!("sokod_hint_cache_total", "result" => "hit"),
            misses: counter!("sokod_hint_cache_total", "result" => "miss"),
        }
    }

    /// Replays `moves`, which takes as long as they are.
    pub fn question<E>(&self, level: Level, moves: &str, caller: u64) -> Result<Question, E>
    where
        E: From<MoveError> + From<HintError>,
    {
        let level_cache = self.cache.open(&level);
        let played = Replay::new(&level_cache.floor, &level, until_mark(moves), MOST_PUSHES + 1)?;
        if played.pushes.len() > MOST_PUSHES {
            return Err(HintError::TooManyPushes.into());
        }
        Ok(Question { game: Arc::new(Game { level, level_cache, played }), caller })
    }

    /// Spares the next request with this key its reading. `time_ms` is what it allows.
    pub fn remember(&self, request: Key, question: &Question, time_ms: u64) {
        self.cache.remember(request, (question.game.clone(), time_ms));
    }

    pub fn recall(&self, request: Key, caller: u64) -> Option<(Question, u64)> {
        self.cache.recall(request).map(|(game, time_ms)| (Question { game, caller }, time_ms))
    }

    /// The best hint that can be had by `deadline`.
    pub async fn hint(&self, question: Question, deadline: Instant) -> Result<Hint, HintError> {
        let game = &question.game;
        let (mut hint, mut needed) = game.consult();
        if needed.is_some() { &self.misses } else { &self.hits }.increment(1);
        while let Some(task) = needed {
            let attended = self.attend(&question, task, deadline).await;
            (hint, needed) = game.consult();
            match attended {
                Ok(true) if needed != Some(task) => {}
                Err(error) if hint.is_unknown() => return Err(error),
                _ => break,
            }
        }
        Ok(hint)
    }

    /// With `traces`, the feature values all along the moves too.
    pub async fn analyze(
        &self,
        question: Question,
        traces: bool,
        deadline: Instant,
    ) -> Result<Analysis, HintError> {
        let game = &question.game;
        if let Some(analysis) = game.analysis(traces) {
            self.hits.increment(1);
            return Ok(analysis);
        }
        self.misses.increment(1);
        self.attend(&question, HintTask::Analyze(game.key(), traces), deadline).await?;
        game.analysis(traces).ok_or(HintError::Unfinished)
    }

    /// Whether `task` was done by `deadline`.
    async fn attend(
        &self,
        Question { game, caller }: &Question,
        task: HintTask,
        deadline: Instant,
    ) -> Result<bool, HintError> {
        let bytes = 2 * (game.played.bytes() + game.level_cache.floor.bytes());
        let reserved = self.waiting_bytes.try_acquire_many(bytes.min(WAITING_BYTES) as u32);
        let _reserved = reserved.map_err(|_| HintError::Busy)?;
        let (own, cache, search_bytes) = (game.clone(), self.cache.clone(), self.search_bytes);
        let work = move |control| {
            let ended = TaskRunner::new(&own, control, search_bytes).run(task);
            cache.update_size(&own.level);
            if let Err(Abort::Failed(cause)) = &ended {
                tracing::error!(cause, "a hint's search failed");
            }
            ended.is_ok()
        };
        self.searches.attend((game.level_cache.serial, task), *caller, deadline, work).await
    }

    /// Ends the searches that have been paused for long.
    pub fn forget_idle(&self) {
        self.searches.forget_idle();
    }

    /// Sets the gauges.
    pub fn measure(&self) {
        let (running, paused) = self.searches.count();
        gauge!("sokod_hint_searches", "state" => "running").set(running as f64);
        gauge!("sokod_hint_searches", "state" => "paused").set(paused as f64);
        gauge!("sokod_hint_cache_bytes").set(self.cache.bytes() as f64);
    }
}
