//! Finding an owner's solved jobs by their level.

use std::collections::BTreeSet;
use std::iter::successors;

use serde::{Deserialize, Serialize};

use super::owner::digest;
use super::{Id, Job, Owner, Status, Task};
use crate::puzzle::{Level, Solution, until_mark};

/// How many jobs a lookup reads.
const MOST_CANDIDATES: usize = 4;

/// Which level a job solved, and in how many pushes and moves from the level's start.
// It is stored in NATS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Solved {
    /// A digest of the walls and goals.
    board: u64,
    /// A digest that has the boxes and the player too.
    start: u32,
    pushes: u16,
    moves: u16,
}

/// Solved jobs by owner and level, the best first.
#[derive(Default)]
pub struct SolvedIndex(BTreeSet<(Solved, Id)>);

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
            let (_, whole) = from_start(task, lurd)?;
            (whole.pushes, whole.moves)
        };
        let [pushes, moves] = [pushes, moves].map(|count| count.try_into().unwrap_or(u16::MAX));
        Some(Solved { pushes, moves, ..Solved::level(&task.rows) })
    }

    /// Margins do not count, since the same moves solve a level wherever it is drawn.
    fn level(rows: &[String]) -> Solved {
        let rows = rows.iter().map(|row| row.trim_end()).filter(|row| !row.is_empty());
        let indent = |row: &str| row.bytes().take_while(|&symbol| symbol == b' ').count();
        let margin = rows.clone().map(indent).min().unwrap_or(0);
        let start = Vec::from_iter(rows.map(|row| &row.as_bytes()[margin..])).join(&b'\n');
        let board = Vec::from_iter(start.iter().map(|&symbol| match symbol {
            b'$' | b'@' => b' ',
            b'*' | b'+' => b'.',
            fixed => fixed,
        }));
        Solved {
            board: digest([&*board]) as u64,
            start: digest([&*start]) as u32,
            ..Solved::default()
        }
    }

    fn owned_by(self, owner: Owner) -> Solved {
        Solved { board: self.board ^ owner.0 as u64, ..self }
    }
}

impl SolvedIndex {
    pub fn insert(&mut self, owner: Owner, id: Id, solved: Solved) {
        self.0.insert((solved.owned_by(owner), id));
    }

    pub fn remove(&mut self, owner: Owner, id: Id, solved: Solved) {
        self.0.remove(&(solved.owned_by(owner), id));
    }

    /// The best job for each start on the board of `level`, its own start first. Digests can
    /// collide, so the caller checks each job's owner.
    pub fn candidates(&self, owner: Owner, level: &Level) -> Vec<Id> {
        let own = Solved::level(&level.rows()).owned_by(owner);
        let best_from = |start: u32| {
            let next = self.0.range((Solved { start, ..own }, Id::from_bits(0))..).next();
            next.filter(|(solved, _)| solved.board == own.board)
        };
        let is_own = |(solved, _): &&(Solved, Id)| solved.start == own.start;
        let all = successors(best_from(0), |(last, _)| best_from(last.start.checked_add(1)?));
        let ordered =
            best_from(own.start).filter(is_own).into_iter().chain(all.filter(|job| !is_own(job)));
        ordered.take(MOST_CANDIDATES).map(|&(_, id)| id).collect()
    }
}

/// The task's level, with its moves and then `lurd` replayed on it.
pub fn from_start(task: &Task, lurd: &str) -> Option<(Level, Solution)> {
    let level = task.level().ok()?;
    let whole = Solution::check(&level, &format!("{}\n{lurd}", until_mark(&task.moves))).ok()?;
    Some((level, whole))
}
