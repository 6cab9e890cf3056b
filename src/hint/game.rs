//! A level with the moves played, and what its cache says about it.

use std::sync::Arc;

use super::answer::{Hint, HintVerdict};
use super::floor::Walks;
use super::key::{Key, key_of};
use super::level_cache::{LevelCache, PositionKey, SolutionSuffix};
use super::replay::{Repeats, Replay};
use crate::puzzle::{Level, Position, Tile};

/// With more boxes than this, whatever rates every box costs more than finding a solution does.
const LARGE_BOXES: usize = 40;

/// A level, the moves played on it, and the level's cache.
pub struct Game {
    pub level: Level,
    pub level_cache: Arc<LevelCache>,
    pub played: Replay,
}

/// Work for a search thread. Requests that need the same share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum HintTask {
    /// Finds out whether this position can be won.
    Settle(PositionKey),
    /// Solves the game's anchor, which is this position.
    Anchor(PositionKey),
    /// Shortens the cached solution from the start, which is this position.
    #[cfg_attr(not(feature = "server"), expect(dead_code, reason = "it is for jobs' solutions"))]
    Shorten(PositionKey),
    /// Finds how far the game with this key must be taken back.
    Undo(Key),
    /// Analyzes the level, and reads the features of the game with this key: all along, or at its end.
    Analyze(Key, bool),
}

impl Game {
    pub fn is_large(&self) -> bool {
        self.level.start().boxes.len() > LARGE_BOXES
    }

    /// Stands for the start and the pushes. The walks between them do not count.
    pub fn key(&self) -> Key {
        let pushes = self.played.pushes.iter().map(|push| push.stand << 2 | push.direction as u32);
        key_of((self.position_key(self.level.start()), Vec::from_iter(pushes)))
    }

    /// The boxes, and the player's very square.
    pub fn position_key(&self, position: &Position) -> PositionKey {
        (
            self.level_cache.floor.key_of_boxes(position),
            self.level_cache.floor.index(position.player),
        )
    }

    /// Unlike the rules, this takes a board that starts so as solved: it may be a game's last.
    pub fn is_solved(&self, position: &Position) -> bool {
        position.boxes.iter().all(|&at| self.level.tile(at) == Tile::Goal)
    }

    /// The best hint that is known, and the work that would improve on it.
    pub fn consult(&self, is_whole: bool) -> (Hint, Option<HintTask>) {
        let (hint, task) = self.look_up(is_whole);
        (Hint { warnings: self.level.warnings().to_vec(), ..hint }, task)
    }

    fn look_up(&self, is_whole: bool) -> (Hint, Option<HintTask>) {
        if self.is_solved(&self.played.end) {
            return (Hint::plain(HintVerdict::Solved), None);
        }
        let walks = self.level_cache.floor.walks(&self.played.end);
        let position_key = (self.played.end_boxes, walks.region);
        let entries = self.level_cache.read();
        let (suffix, dead) =
            (entries.suffix(position_key.0, &walks), entries.dead.get(&position_key).cloned());
        drop(entries);
        match (suffix, dead.flatten()) {
            (Some(suffix), _) => self.follow_suffix(suffix, &walks, is_whole),
            (None, Some(deadlock)) => {
                let key = self.key();
                let undo = self.level_cache.read().undos.get(&key).copied().unwrap_or_default();
                let kept = undo.solvable_after.map(|pushes| self.played.pushes[pushes].moves);
                let moves = kept.map(|kept| self.played.lurd.len() - kept);
                let is_plain = self.played.pushes.is_empty();
                let hint = Hint::deadlocked(&deadlock, moves, undo.is_proved || is_plain);
                (hint, (!undo.is_final && !is_plain).then_some(HintTask::Undo(key)))
            }
            (None, None) => {
                (Hint::plain(HintVerdict::Unknown), Some(HintTask::Settle(position_key)))
            }
        }
    }

    /// The position just after the push that set the anchor, if the game has repeated any push.
    ///
    /// Caches that disagree could send a player to and fro for ever. The anchor depends on the moves
    /// alone, and so does its solution, so whoever is on that solution is kept on it. Following it
    /// repeats no push often enough to move the anchor, and any loop moves the anchor to itself.
    pub fn anchor(&self) -> (Option<Position>, Repeats) {
        let (floor, pushes) = (&self.level_cache.floor, &self.played.pushes);
        let (mut repeats, mut last) = (Repeats::new(pushes.len()), None);
        for (index, push) in pushes.iter().enumerate() {
            last = repeats.sets_anchor(push).then_some(index).or(last);
        }
        let after = |index: usize| Position {
            player: floor.square(pushes[index].ends(floor).0),
            ..self.played.before(floor, index + 1)
        };
        (last.map(after), repeats)
    }

    fn follow_suffix(
        &self,
        mut suffix: SolutionSuffix,
        walks: &Walks,
        is_whole: bool,
    ) -> (Hint, Option<HintTask>) {
        let ((anchor, mut repeats), mut task) = (self.anchor(), None);
        if let Some(position_key) = anchor.map(|anchor| self.position_key(&anchor)) {
            let known = self.level_cache.read().anchors.get(&position_key).cloned();
            task = known.is_none().then_some(HintTask::Anchor(position_key));
            if let Some(solution) = known.flatten()
                && let Some(next) = (solution.pushes.iter()).rposition(|push| {
                    push.boxes == self.played.end_boxes && walks.reaches(push.stand)
                })
            {
                suffix = SolutionSuffix { solution, next };
            }
        }
        let mut step = suffix.solution.step_from(&self.level_cache.floor, suffix.next);
        // The next request must start on the new anchor, to be sure of being on its solution.
        if let Some(last) =
            step.clone().find(|&at| repeats.sets_anchor(&suffix.solution.pushes[at]))
        {
            step.end = last + 1;
        }
        (Hint::solvable(&self.level_cache.floor, &suffix.solution, step, walks, is_whole), task)
    }
}
