//! What the bucket holds. Every entry has a [`Header`], and replicas follow those alone.

use serde::{Deserialize, Serialize};

use super::lane::Lane;
use crate::jobs::solved::Solved;
use crate::jobs::{Id, Job, Status, Task, Timestamp};
use crate::solver::Cell;

/// A job by its index in a submission. Index 0 is a single job, or a batch as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct JobRef {
    pub submission: Id,
    pub index: usize,
}

impl JobRef {
    pub fn whole(submission: Id) -> JobRef {
        JobRef { submission, index: 0 }
    }

    pub fn id(self) -> Id {
        self.submission.member(self.index)
    }

    pub fn key(self, kind: KeyKind) -> String {
        let kind = match kind {
            KeyKind::Task => "task",
            KeyKind::Run => "run",
            KeyKind::Result => "result",
            KeyKind::Stop => "stop",
            KeyKind::Gone => "gone",
        };
        format!("{kind}.{}", self.id())
    }
}

/// The keys that a job may have.
#[derive(Clone, Copy)]
pub enum KeyKind {
    Task,
    Run,
    Result,
    Stop,
    Gone,
}

/// What an entry says about which job, sent as a NATS header.
///
/// It holds no caller's text: NATS 2.9 looks for the names of its own headers in values too.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Header {
    #[serde(rename = "place")]
    pub job_ref: JobRef,
    #[serde(rename = "fact")]
    pub kind: EntryKind,
}

/// What an entry of the bucket records.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum EntryKind {
    /// The value is a [`SubmittedJob`], whose task counts for this much while it waits.
    Task {
        bytes: usize,
    },
    /// Makes the tasks that were written before it into jobs. The value is a batch's title.
    Accepted(Accepted),
    Run(Run),
    /// The value is an [`Ended`].
    Result {
        status: Status,
        at: Timestamp,
        /// Workers of version 0.1.0 leave it out.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        solved: Option<Solved>,
    },
    /// The job, or every job of the batch, is to be cancelled.
    Stop,
    /// Deleted or expired. Its entries up to the revision `swept` have been removed.
    Gone {
        at: Timestamp,
        swept: u64,
    },
    /// A piece of a value that is too large for one message.
    Part,
}

/// A submission whose jobs may run.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Accepted {
    pub owner: u128,
    pub lane: Lane,
    /// 0 for a single job.
    pub levels: usize,
    pub at: Timestamp,
    /// The digests of the idempotency key and of the request.
    pub idempotency: Option<(u128, u128)>,
}

/// The attempts at one job.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Run {
    /// Runs that began and were not handed back.
    pub begun: u32,
    /// `None` while the job waits again.
    pub since: Option<Timestamp>,
    /// Whether the entry's value is the best solution so far.
    #[serde(default)]
    pub has_solution: bool,
}

impl Accepted {
    /// Under an idempotency key, so that one write both takes the key and accepts the jobs.
    pub fn key(&self, submission: Id) -> String {
        match self.idempotency {
            Some((key, _)) => format!("accepted.{key:032x}"),
            None => format!("accepted.{submission}"),
        }
    }
}

/// A job as it was submitted.
#[derive(Serialize, Deserialize)]
pub struct SubmittedJob {
    pub job: Job,
    pub task: Task,
}

/// A finished job, with its feature space.
#[derive(Serialize, Deserialize)]
pub struct Ended {
    pub job: Job,
    pub cells: Vec<Cell>,
}

/// The job of a [`SubmittedJob`] or an [`Ended`], without the rest.
#[derive(Deserialize)]
pub struct JobOnly {
    pub job: Job,
}
