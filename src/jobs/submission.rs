//! What a caller has submitted, on its way to a back end.

use super::owner::digest;
use super::{Fault, Id, Job, JobOptions, Load, Owner, Task, Timestamp};
use crate::puzzle::{Collection, Entry, Level};

/// A single job or a batch, to be accepted whole or not at all.
///
/// A [`Job`] with its [`Task`] takes over a kilobyte, so they are made one at a time, as they are
/// stored.
pub struct Submission {
    /// The id of the single job, or of the batch.
    pub id: Id,
    pub owner: Owner,
    pub is_batch: bool,
    /// The batch's title.
    pub title: Option<String>,
    pub search: JobOptions,
    pub idempotency: Option<Idempotency>,
    moves: String,
    created_at: Timestamp,
    levels: Vec<SubmittedLevel>,
}

/// What differs between the jobs of a submission.
struct SubmittedLevel {
    index: usize,
    title: Option<String>,
    author: Option<String>,
    /// With a line feed after each row.
    board: String,
    warnings: Vec<String>,
    /// Why it is not playable.
    fault: Option<Box<Fault>>,
    /// The size of its stored task.
    bytes: usize,
}

/// Digests by which a retried submission is recognised.
#[derive(Clone, Copy)]
pub struct Idempotency {
    /// Of the owner and the `Idempotency-Key`.
    pub key: u128,
    /// Of what was asked.
    pub request: u128,
}

impl Submission {
    /// `moves` have been played on `level`, which is that of `entry`.
    pub fn single(
        owner: Owner,
        entry: Entry,
        level: &Level,
        moves: String,
        search: JobOptions,
    ) -> Submission {
        let mut submission = Submission { moves, ..Submission::empty(owner, search) };
        submission.push(entry, Ok(level));
        submission
    }

    /// A level that is not playable becomes a job that has already failed.
    pub fn batch(owner: Owner, collection: Collection, search: JobOptions) -> Submission {
        let (title, levels) = (collection.title, Vec::with_capacity(collection.entries.len()));
        let mut submission =
            Submission { is_batch: true, title, levels, ..Submission::empty(owner, search) };
        for entry in collection.entries {
            let level = entry.level();
            submission.push(entry, level.as_ref().map_err(Fault::from));
        }
        submission
    }

    fn empty(owner: Owner, search: JobOptions) -> Submission {
        let (is_batch, title, idempotency, moves, levels) = Default::default();
        let (id, created_at) = (Id::new(), Timestamp::now());
        Submission { id, owner, is_batch, title, search, idempotency, moves, created_at, levels }
    }

    fn push(&mut self, entry: Entry, level: Result<&Level, Fault>) {
        let rows = level.as_ref().map_or_else(|_| entry.rows(), |level| level.rows());
        let board = Vec::from_iter(rows.iter().flat_map(|row| [row, "\n"])).concat();
        let Entry { index, title, author, warnings, .. } = entry;
        let fault = level.err().map(Box::new);
        let level = SubmittedLevel { index, title, author, board, warnings, fault, bytes: 0 };
        self.levels.push(SubmittedLevel { bytes: self.task(&level).bytes(), ..level });
    }

    /// Makes this a submission that may be retried. A retry is known by what it asks, so that a
    /// form's new boundary does not make it another request. `asked` lacks the server's defaults,
    /// as they may change between the two.
    pub fn under_key(&mut self, key: &[u8], asked: &JobOptions) {
        let levels = self.levels.iter();
        let levels = levels.map(|level| (&level.title, Vec::from_iter(level.rows()), &self.moves));
        let request = serde_json::to_vec(&(asked, Vec::from_iter(levels))).unwrap_or_default();
        let kind: &[u8] = if self.is_batch { b"batch" } else { b"job" };
        self.idempotency = Some(Idempotency {
            key: digest([&self.owner.0.to_be_bytes(), key]),
            request: digest([kind, &request]),
        });
    }

    pub fn job_count(&self) -> usize {
        self.levels.len()
    }

    /// In their file's order.
    pub fn jobs(&self) -> impl Iterator<Item = (Job, Task)> + Send {
        self.levels_by_id().map(|(id, level)| {
            let (task, created_at) = (self.task(level), self.created_at);
            let queued = Job::new(id, &task, level.index, level.warnings.clone());
            let mut job = Job { batch: self.is_batch.then_some(self.id), created_at, ..queued };
            if let Some(fault) = &level.fault {
                job.fail(Fault::clone(fault));
                job.finished_at = Some(created_at);
            }
            (job, task)
        })
    }

    /// The jobs that need a worker, each with the size of its stored task.
    pub fn unfinished(&self) -> impl Iterator<Item = (Id, usize)> {
        let playable = self.levels_by_id().filter(|(_, level)| level.fault.is_none());
        playable.map(|(id, level)| (id, level.bytes))
    }

    /// What it adds to the queue.
    pub fn load(&self) -> Load {
        let bytes = self.unfinished().map(|(_, bytes)| bytes).sum();
        Load { in_batch: self.is_batch, jobs: self.unfinished().count(), bytes }
    }

    fn levels_by_id(&self) -> impl Iterator<Item = (Id, &SubmittedLevel)> + Send {
        (usize::from(self.is_batch)..).map(|index| self.id.member(index)).zip(&self.levels)
    }

    fn task(&self, level: &SubmittedLevel) -> Task {
        Task {
            title: level.title.clone(),
            author: level.author.clone(),
            rows: level.rows().map(str::to_owned).collect(),
            moves: self.moves.clone(),
            search: self.search.clone(),
        }
    }
}

impl SubmittedLevel {
    fn rows(&self) -> impl Iterator<Item = &str> {
        self.board.split_terminator('\n')
    }
}
