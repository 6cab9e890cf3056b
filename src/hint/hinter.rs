//! Hints and analyses on the caller's thread.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::cache::{HintCache, Scope};
use super::error::{MOST_PUSHES, PlayError};
use super::game::{Game, HintTask};
use super::replay::Replay;
use super::stopping::{Control, Deadline};
use super::worker::{Abort, TaskRunner};
use super::{Analysis, Hint};
use crate::puzzle::{Level, Solution, until_mark};
use crate::solver::{Cancel, OptionError};

/// Gives hints and analyses. Keep one for a whole game: its cache is what makes each hint lead on
/// from the last. It works on the caller's thread, and threads may share it.
///
/// ```
/// use sokod::{HintOptions, HintVerdict, Hinter, Level};
///
/// let level: Level = "#######\n#@$  .#\n#######".parse()?;
/// let hint = Hinter::new().hint(&level, "R", &HintOptions::default())?;
/// assert_eq!(hint.verdict, HintVerdict::Solvable);
/// assert_eq!(hint.next.unwrap().lurd, "RR");
/// # Ok::<(), sokod::Fault>(())
/// ```
pub struct Hinter {
    pub(super) cache: HintCache,
    search_bytes: usize,
}

/// What [`Hinter::hint`] is asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HintOptions {
    /// How long to search. The default is a second.
    pub time: Duration,
    /// Whether to give the whole solution, as [`Remaining::lurd`](super::Remaining::lurd).
    pub whole: bool,
    /// Ends the search as if its time were up.
    pub cancel: Cancel,
}

/// What [`Hinter::analyze`] is asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AnalyzeOptions {
    /// How long it may take. The default is a minute.
    pub time: Duration,
    /// Whether to give the feature values after each box's move.
    pub trace: bool,
    /// Ends the analysis as if its time were up.
    pub cancel: Cancel,
}

impl Hinter {
    /// One with 64 MiB for its cache, and 128 MiB for each search.
    pub fn new() -> Hinter {
        Hinter::with_memory(64 << 20, 128 << 20)
    }

    /// One with these limits on its cache, and on each search.
    pub fn with_memory(cache_bytes: usize, search_bytes: usize) -> Hinter {
        Hinter { cache: HintCache::new(cache_bytes), search_bytes: search_bytes.max(1) }
    }

    /// What to do once `moves` have been played, or why the level is lost and how far to undo.
    ///
    /// When the time runs out, the answer is the best that is known. What was found stays cached,
    /// but an unfinished search starts over at the next call, so give that more time.
    pub fn hint(
        &self,
        level: &Level,
        moves: &str,
        options: &HintOptions,
    ) -> Result<Hint, PlayError> {
        let deadline = deadline(options.time, &options.cancel)?;
        let game = self.game(level.clone(), moves, None)?;
        let (mut hint, mut needed) = game.consult(options.whole);
        while let Some(task) = needed {
            let ended = self.run(&game, task, deadline.clone());
            (hint, needed) = game.consult(options.whole);
            match ended {
                Ok(()) if needed != Some(task) => {}
                Err(Abort::Failed(cause)) if hint.is_unknown() => {
                    return Err(PlayError::Failed(cause));
                }
                _ => break,
            }
        }
        Ok(hint)
    }

    /// The level's dead squares, rooms, hotspots and packing plan, and the features after `moves`.
    pub fn analyze(
        &self,
        level: &Level,
        moves: &str,
        options: &AnalyzeOptions,
    ) -> Result<Analysis, PlayError> {
        let deadline = deadline(options.time, &options.cancel)?;
        let game = self.game(level.clone(), moves, None)?;
        if let Some(analysis) = game.analysis(options.trace) {
            return Ok(analysis);
        }
        match self.run(&game, HintTask::Analyze(game.key(), options.trace), deadline) {
            Err(Abort::Failed(cause)) => Err(PlayError::Failed(cause)),
            _ => game.analysis(options.trace).ok_or(PlayError::Unfinished),
        }
    }

    /// Replays a solution of `level`, and caches it. Hints along it then need no search, and a
    /// player who strays a little is led back to it.
    pub fn add_solution(&self, level: &Level, lurd: &str) -> Result<(), PlayError> {
        self.give(level, lurd, None)
    }

    pub(super) fn give(&self, level: &Level, lurd: &str, scope: Scope) -> Result<(), PlayError> {
        let game = self.game(level.clone(), &Solution::check(level, lurd)?.lurd, scope)?;
        game.level_cache.insert_given(game.position_key(level.start()), &Arc::new(game.played));
        self.cache.update_size(&game.level_cache);
        Ok(())
    }

    /// Replays `moves`, which takes as long as they are.
    pub(super) fn game(&self, level: Level, moves: &str, scope: Scope) -> Result<Game, PlayError> {
        let level_cache = self.cache.open(&level, scope);
        let played = Replay::new(&level_cache.floor, &level, until_mark(moves), MOST_PUSHES + 1)?;
        if played.pushes.len() > MOST_PUSHES {
            return Err(PlayError::TooManyPushes);
        }
        Ok(Game { level, level_cache, played })
    }

    /// Carries out `task`, which leaves its results in the cache.
    pub(super) fn run(
        &self,
        game: &Game,
        task: HintTask,
        control: Arc<dyn Control>,
    ) -> Result<(), Abort> {
        let ended = TaskRunner::new(game, control, self.search_bytes).run(task);
        self.cache.update_size(&game.level_cache);
        ended
    }
}

fn deadline(time: Duration, cancel: &Cancel) -> Result<Arc<Deadline>, OptionError> {
    if time.is_zero() {
        Err(OptionError::ZeroLimit("time"))
    } else {
        Ok(Deadline::after(time, cancel))
    }
}

impl Default for Hinter {
    fn default() -> Hinter {
        Hinter::new()
    }
}

impl fmt::Debug for Hinter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Hinter").field("cached_bytes", &self.cache.bytes()).finish()
    }
}

impl Default for HintOptions {
    fn default() -> HintOptions {
        HintOptions { time: Duration::from_secs(1), whole: false, cancel: Cancel::default() }
    }
}

impl Default for AnalyzeOptions {
    fn default() -> AnalyzeOptions {
        AnalyzeOptions { time: Duration::from_secs(60), trace: false, cancel: Cancel::default() }
    }
}
