//! A [`Hinter`] for many callers. A request never searches: it waits for a search thread.

mod control;
mod searches;
mod slots;
mod stored;

use std::sync::Arc;
use std::time::Instant;

use control::SearchControl;
use metrics::{Counter, counter, describe_counter, describe_gauge, gauge};
use searches::SearchThreads;
use tokio::sync::{Mutex, Semaphore};

use super::game::{Game, HintTask};
use super::key::Key;
use super::worker::Abort;
use super::{Analysis, Hint, HintOptions, Hinter, PlayError};
use crate::jobs::{Backend, Owner};
use crate::puzzle::{Level, counted};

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

/// Why the service cannot give a hint or an analysis.
#[derive(Debug, thiserror::Error)]
pub enum HintError {
    #[error("{}", PlayError::TooManyPushes)]
    TooManyPushes,
    #[error("every search slot is taken, and this answer is not cached: try again shortly")]
    Busy,
    #[error("a caller may have {} running: wait for one to end", counted(*.0, "search", "searches"))]
    OverShare(usize),
    #[error("the analysis needs more than time_ms: ask again to continue it")]
    Unfinished,
    #[error("the search failed: the service's log has the cause")]
    Failed,
}

/// Gives hints and analyses, from the cache or by a search.
pub struct Hints {
    hinter: Arc<Hinter>,
    searches: SearchThreads,
    waiting_bytes: Semaphore,
    /// Held while a job's solution is cached, so that a burst of requests does that once.
    adopting: Arc<Mutex<()>>,
    hits: Counter,
    misses: Counter,
}

/// A level with moves that are known to be legal, and who asks about it.
pub struct Question {
    game: Arc<Game>,
    asker: Asker,
}

/// Who asks.
#[derive(Clone, Copy)]
pub struct Asker {
    /// Stands for the key or the address, which has a share of the slots.
    pub caller: u64,
    /// Whose jobs may answer.
    pub owner: Option<Owner>,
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
            hinter: Arc::new(Hinter::with_memory(capacity.cache_bytes, capacity.search_bytes)),
            searches: SearchThreads::new(capacity),
            waiting_bytes: Semaphore::new(WAITING_BYTES),
            adopting: Arc::default(),
            hits: counter!("sokod_hint_cache_total", "result" => "hit"),
            misses: counter!("sokod_hint_cache_total", "result" => "miss"),
        }
    }

    /// Replays `moves`, which takes as long as they are.
    pub fn question(&self, level: Level, moves: &str, asker: Asker) -> Result<Question, PlayError> {
        Ok(Question {
            game: Arc::new(self.hinter.game(level, moves, stored::scope(asker.owner))?),
            asker,
        })
    }

    /// Spares the next request with this key its reading.
    pub fn remember(&self, request: Key, question: &Question, options: &HintOptions) {
        self.hinter.cache.remember(request, (question.game.clone(), options.clone()));
    }

    pub fn recall(&self, request: Key, asker: Asker) -> Option<(Question, HintOptions)> {
        let (game, options) = self.hinter.cache.recall(request)?;
        Some((Question { game, asker }, options))
    }

    /// The best hint that can be had in the time allowed.
    pub async fn hint(
        &self,
        mut question: Question,
        options: HintOptions,
        jobs: &dyn Backend,
    ) -> Result<Hint, HintError> {
        let mut deadline = Instant::now() + options.time;
        let (mut hint, mut needed) = question.game.consult(options.whole);
        if needed.is_some() { &self.misses } else { &self.hits }.increment(1);
        if needed.is_some() && self.adopt_stored(&mut question, jobs, deadline).await {
            (hint, needed) = question.game.consult(options.whole);
        }
        // A store that hangs must leave the search some time.
        deadline = deadline.max(Instant::now() + options.time / 2);
        while let Some(task) = needed {
            let attended = self.attend(&question, task, deadline).await;
            (hint, needed) = question.game.consult(options.whole);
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
        Question { game, asker }: &Question,
        task: HintTask,
        deadline: Instant,
    ) -> Result<bool, HintError> {
        let bytes = 2 * (game.played.bytes() + game.level_cache.floor.bytes());
        let reserved = self.waiting_bytes.try_acquire_many(bytes.min(WAITING_BYTES) as u32);
        let _reserved = reserved.map_err(|_| HintError::Busy)?;
        let (own, hinter) = (game.clone(), self.hinter.clone());
        let work = move |control: Arc<SearchControl>| {
            let ended = hinter.run(&own, task, control);
            if let Err(Abort::Failed(cause)) = &ended {
                tracing::error!(cause, "a hint's search failed");
            }
            ended.is_ok()
        };
        self.searches.attend((game.level_cache.serial, task), asker.caller, deadline, work).await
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
        gauge!("sokod_hint_cache_bytes").set(self.hinter.cache.bytes() as f64);
    }
}
