//! Finding an owner's solved jobs by their level.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::owner::digest;
use super::{Id, Job, Owner, Status, Task};
use crate::puzzle::{Level, Solution, until_mark};

/// How many of a level's jobs a lookup reads. The first will do, unless it has just been deleted.
const MOST_CANDIDATES: usize = 4;

/// Which level a job solved, and in how many pushes and moves from the level's start.
// It is stored in NATS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Solved {
    level: u64,
    pushes: u32,
    moves: u32,
}

/// Solved jobs by owner and level, the best first.
#[derive(Default)]
pub struct SolvedIndex(BTreeSet<(u64, u32, u32, Id)>);

impl Solved {
    /// `None` unless the job ended `solved`.
    pub fn of(job: &Job, task: &Task) -> Option<Solved> {
        let found = job.solution.as_ref().filter(|_| job.status == Status::Solved)?;
        Solved::new(task, &found.lurd)
    }

    /// `lurd` follows the task's moves.
    pub fn new(task: &Task, lurd: &str) -> Option<Solved> {
        let (pushes, moves) = if task.moves.is_empty() {
            (lurd.bytes().filter(u8::is_ascii_uppercase).count(), lurd.len())
        } else {
            let whole = from_start(&task.level().ok()?, task, lurd)?;
            (whole.pushes, whole.moves)
        };
        Some(Solved { level: level_digest(&task.rows), pushes: pushes as u32, moves: moves as u32 })
    }
}

impl SolvedIndex {
    pub fn insert(&mut self, owner: Owner, id: Id, solved: Solved) {
        self.0.insert((owned(owner, solved.level), solved.pushes, solved.moves, id));
    }

    pub fn remove(&mut self, owner: Owner, id: Id, solved: Solved) {
        self.0.remove(&(owned(owner, solved.level), solved.pushes, solved.moves, id));
    }

    /// Digests can collide, so the caller checks each job's owner, and replays its solution.
    pub fn candidates(&self, owner: Owner, level: &Level) -> Vec<Id> {
        let key = owned(owner, level_digest(&level.rows()));
        let from_best = self.0.range((key, 0, 0, Id::from_bits(0))..);
        let same_level = from_best.take_while(|entry| entry.0 == key);
        same_level.take(MOST_CANDIDATES).map(|entry| entry.3).collect()
    }
}

/// The task's moves and then `lurd`, replayed on `level`.
pub fn from_start(level: &Level, task: &Task, lurd: &str) -> Option<Solution> {
    Solution::check(level, &format!("{}\n{lurd}", until_mark(&task.moves))).ok()
}

fn owned(owner: Owner, level: u64) -> u64 {
    level ^ owner.0 as u64
}

/// Margins do not count, since the same moves solve a level wherever it is drawn.
fn level_digest(rows: &[String]) -> u64 {
    let rows = rows.iter().map(|row| row.trim_end()).filter(|row| !row.is_empty());
    let indent = |row: &str| row.bytes().take_while(|&symbol| symbol == b' ').count();
    let margin = rows.clone().map(indent).min().unwrap_or(0);
    digest(rows.map(|row| &row.as_bytes()[margin..])) as u64
}
