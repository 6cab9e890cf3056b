//! `--improve`: the solution that each level starts from.

use crate::cli::inputs::Task;
use crate::puzzle::{Entry, Level, SavedGame, Solution};
use crate::solver::Objective;

#[derive(Clone)]
pub enum Improve {
    /// The best of those that follow each board in the file.
    Saved,
    Moves(String),
}

impl From<String> for Improve {
    fn from(text: String) -> Improve {
        if text == "saved" { Improve::Saved } else { Improve::Moves(text) }
    }
}

impl Improve {
    /// Refuses, before any search, a run in which no level has a solution to start from.
    pub fn check(&self, tasks: &[Task]) -> Result<(), String> {
        if matches!(self, Improve::Moves(_)) && tasks.len() > 1 {
            return Err("--improve with moves is for one level: choose it with --levels, or use \
                --improve saved for the solutions in the file"
                .into());
        }
        let mut first_fault = None;
        for entry in tasks.iter().flat_map(|task| task.entry) {
            let Ok(level) = entry.level() else { continue };
            let Err(cause) = self.solution(entry, &level, Objective::Any) else { return Ok(()) };
            first_fault
                .get_or_insert(format!("nothing to improve: level {}: {cause}", entry.index));
        }
        first_fault.map_or(Ok(()), Err)
    }

    /// The solution for `entry`, or why there is none.
    pub fn solution(
        &self,
        entry: &Entry,
        level: &Level,
        objective: Objective,
    ) -> Result<Solution, String> {
        let check = |moves: &str| Solution::check(level, moves).map_err(|error| error.to_string());
        if let Improve::Moves(moves) = self {
            return check(moves);
        }
        let rank = |checked: &Result<Solution, String>| match checked {
            Ok(solution) if objective == Objective::Moves => (solution.moves, solution.pushes),
            Ok(solution) => (solution.pushes, solution.moves),
            Err(_) => (usize::MAX, usize::MAX),
        };
        let saved = entry.saved_games.iter().map(|SavedGame { moves, .. }| check(moves));
        saved.min_by_key(rank).unwrap_or_else(|| Err("no solution follows its board".into()))
    }
}
