use serde::{Deserialize, Serialize};

use super::JobOptions;
use crate::puzzle::{Collection, Direction, Level, LevelError, MoveError, Solution, until_mark};

/// What a job is to solve: the level, the moves played and the options.
// This is a stored record: a new field needs a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub title: Option<String>,
    pub author: Option<String>,
    /// The board as it was sent, in plain XSB.
    pub rows: Vec<String>,
    /// LURD that was already played on it.
    pub moves: String,
    pub search: JobOptions,
}

impl Task {
    /// Its size as a stored record.
    pub fn bytes(&self) -> usize {
        serde_json::to_vec(self).map_or(0, |record| record.len())
    }

    /// The level as it was sent, before [`Task::moves`].
    pub fn level(&self) -> Result<Level, LevelError> {
        Collection::from_rows(&self.rows, None)?.select(None)?.level()
    }

    /// The solution to improve, from where [`Task::moves`] lead on `level`. It may be given from
    /// there, or from the start with those moves first.
    pub fn solution_to_improve(&self, level: &Level) -> Result<Option<Solution>, MoveError> {
        let Some(given) = &self.search.improve else { return Ok(None) };
        let onward = level.after(&self.moves)?;
        let mut played = String::new();
        let spell = |direction: Direction, pushed, _| played.push(direction.letter(pushed));
        level.replay(until_mark(&self.moves), spell)?;
        let checked = Solution::check(&onward, given).or_else(|error| {
            let whole = Solution::check(level, given).ok();
            let rest = whole.as_ref().and_then(|whole| whole.lurd.strip_prefix(&played));
            Solution::check(&onward, rest.ok_or(error)?)
        });
        checked.map(Some)
    }
}
