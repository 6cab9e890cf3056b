use serde::{Deserialize, Serialize};

use super::owner::digest;
use super::{Id, Job, JobOptions, Owner};
use crate::puzzle::{Collection, Direction, Level, LevelError, MoveError, Solution, until_mark};

/// All that a worker needs to run a job, and that an export needs to write its level.
// This is a stored record: a new field needs a default.
/// What a job is to solve: the level, the moves played and the options.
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

/// A single job or a batch, to be accepted whole or not at all.
pub struct Submission {
    /// The id of the single job, or of the batch.
    pub id: Id,
    pub owner: Owner,
    pub is_batch: bool,
    /// The batch's title.
    pub title: Option<String>,
    /// A level that is not playable comes as a job that has already failed.
    pub jobs: Vec<(Job, Task)>,
    pub idempotency: Option<Idempotency>,
}

/// Digests by which a retried submission is recognised.
#[derive(Clone, Copy)]
pub struct Idempotency {
    /// Of the owner and the `Idempotency-Key`.
    pub key: u128,
    /// Of what was asked.
    pub request: u128,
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

impl Submission {
    pub fn single(owner: Owner, job: Job, task: Task) -> Submission {
        let (id, jobs) = (job.id, vec![(job, task)]);
        Submission { id, owner, is_batch: false, title: None, jobs, idempotency: None }
    }

    /// `jobs` are in their file's order.
    pub fn batch(owner: Owner, title: Option<String>, mut jobs: Vec<(Job, Task)>) -> Submission {
        let id = Id::new();
        for (index, (job, _)) in (1..).zip(&mut jobs) {
            (job.id, job.batch) = (id.member(index), Some(id));
        }
        Submission { id, owner, is_batch: true, title, jobs, idempotency: None }
    }

    /// Makes this a submission that may be retried. `request` is what was asked.
    pub fn under_key(&mut self, key: &[u8], request: &[u8]) {
        let kind: &[u8] = if self.is_batch { b"batch" } else { b"job" };
        self.idempotency = Some(Idempotency {
            key: digest([&self.owner.0.to_be_bytes(), key]),
            request: digest([kind, request]),
        });
    }

    /// The jobs that need a worker.
    pub fn unfinished(&self) -> impl Iterator<Item = &(Job, Task)> {
        self.jobs.iter().filter(|(job, _)| !job.status.is_final())
    }
}
