//! Answering hints from the solutions of an owner's jobs.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::task::spawn_blocking;
use tokio::time::timeout;

use super::{Hints, Question};
use crate::hint::cache::Scope;
use crate::hint::game::{Game, HintTask};
use crate::hint::{Hinter, PlayError};
use crate::jobs::{Backend, Owner};
use crate::puzzle::{Level, Position, Solution, Square, Tile};

/// A store that hangs may take half of a hint's time, or this much if that is more.
const LEAST_WAIT: Duration = Duration::from_millis(250);

impl Hints {
    /// Caches the solutions that the asker's jobs have for the level, and says whether there are any.
    /// They go into a cache of the owner's own, and so does `question`.
    pub(super) async fn adopt_stored(
        &self,
        question: &mut Question,
        jobs: &dyn Backend,
        deadline: Instant,
    ) -> bool {
        let game = question.game.clone();
        let start = game.position_key(game.level.start());
        let is_new = !game.level_cache.read().has_given(start);
        let Some(owner) = question.asker.owner.filter(|_| is_new) else { return false };
        let wait = LEAST_WAIT.max(deadline.saturating_duration_since(Instant::now()) / 2);
        // Without the store, a search can still answer.
        let stored = timeout(wait, jobs.solutions(owner, &game.level)).await;
        let solutions = stored.ok().and_then(Result::ok).unwrap_or_default();
        if solutions.is_empty() {
            return false;
        }
        let (hinter, turn) = (self.hinter.clone(), self.adopting.clone().lock_owned().await);
        let adopted = spawn_blocking(move || {
            let _turn = turn;
            adopt(&hinter, &game, scope(Some(owner)), &solutions)
        });
        let Ok(Ok((game, is_any_new))) = adopted.await else { return false };
        question.game = Arc::new(game);
        if is_any_new && !question.game.is_large() {
            // The job's own solution will do, if there is no slot or no time.
            let _ = self.attend(question, HintTask::Shorten(start), deadline).await;
        }
        true
    }
}

/// The same game in the owner's cache, and whether any of `solutions` was new to that.
fn adopt(
    hinter: &Hinter,
    game: &Game,
    scope: Scope,
    solutions: &[(Level, Solution)],
) -> Result<(Game, bool), PlayError> {
    hinter.cache.separate(&game.level, scope);
    let game = hinter.game(game.level.clone(), &game.played.lurd, scope)?;
    let mut is_any_new = false;
    // The best comes first, and the newest is what the cache keeps longest.
    for (solved, solution) in solutions.iter().rev() {
        let Some(start) = start_on(&game.level, solved) else { continue };
        if !game.level_cache.read().has_given(game.position_key(&start)) {
            let level = game.level.starting_at(start);
            is_any_new |= hinter.give(&level, &solution.lurd, scope).is_ok();
        }
    }
    Ok((game, is_any_new))
}

/// The start of `solved` on the board of `level`, if the two differ only in their margins.
fn start_on(level: &Level, solved: &Level) -> Option<Position> {
    let (from, to) = (solved.floor().next()?.0, level.floor().next()?.0);
    let shift = |at: Square| {
        let row = (at.row + to.row).checked_sub(from.row)?;
        let at = Square { row, col: (at.col + to.col).checked_sub(from.col)? };
        (!matches!(level.tile(at), Tile::Solid(_))).then_some(at)
    };
    let boxes = solved.boxes().map(shift).collect::<Option<_>>()?;
    Some(Position { player: shift(solved.player())?, boxes, pushed: false })
}

/// On a service without keys, everybody may see every job.
pub(super) fn scope(owner: Option<Owner>) -> Scope {
    owner.filter(|&owner| owner != Owner::ANYONE).map(|owner| owner.0)
}
