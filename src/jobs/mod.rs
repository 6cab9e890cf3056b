//! Jobs: what they are, how one is run, and the back ends that queue and keep them.

mod batch;
mod cluster;
mod id;
mod job;
pub mod json_integer;
mod local;
mod options;
mod owner;
mod quota;
mod retention;
mod retry;
mod run;
mod solved;
mod submission;
mod task;
mod time;
mod waiting;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub use batch::{Batch, Counts};
pub use cluster::{NatsAuth, NatsConfig, Replica, Worker};
use futures_util::stream::BoxStream;
pub use id::Id;
pub use job::{Fault, Job, Status, reason_name};
pub use local::{Local, LocalConfig, back_up};
pub use options::{JobLimits, JobOptions, JobOptionsError, LimitRules, RequestedOptions};
pub use owner::{Owner, Transfer};
pub use quota::{Capacity, Over, Quota, Tally};
pub use retention::Retention;
pub use run::STACK_BYTES;
pub use solved::from_start;
pub use submission::{Idempotency, Submission};
pub use task::Task;
pub use time::Timestamp;
pub use waiting::{Load, Waiting};

use crate::puzzle::{Level, Solution, counted};
use crate::solver::Cell;

/// Queues jobs and keeps them. Whatever belongs to another owner is [`JobsError::NotFound`].
#[async_trait::async_trait]
pub trait Backend: Send + Sync {
    /// Returns once the submission is durable. For a repeated idempotency key, the id is that of
    /// the first submission. Dropping the future never leaves a submission half made.
    async fn submit(&self, submission: Submission) -> Result<Id, JobsError>;

    /// The job as it stands, then as it changes. The stream ends after the finished job, which
    /// is durable by then. A slow reader skips to the newest.
    async fn watch(&self, owner: Owner, id: Id) -> Result<Updates<Arc<Job>>, JobsError>;

    /// The same for a batch.
    async fn watch_batch(&self, owner: Owner, id: Id) -> Result<Updates<Batch>, JobsError>;

    /// Single jobs and those of batches, newest first. One batch's jobs are in their file's order.
    async fn list(&self, owner: Owner, filter: Filter) -> Result<Vec<Arc<Job>>, JobsError>;

    /// What each job was asked to solve. `None` where there is no such job.
    async fn tasks(&self, owner: Owner, ids: Vec<Id>) -> Result<Vec<Option<Task>>, JobsError>;

    async fn task(&self, owner: Owner, id: Id) -> Result<Task, JobsError> {
        self.tasks(owner, vec![id]).await?.pop().flatten().ok_or(JobsError::NotFound)
    }

    /// The feature space as last reported.
    async fn cells(&self, owner: Owner, id: Id) -> Result<Vec<Cell>, JobsError>;

    /// A few of the owner's solved jobs that have the walls and goals of `level`: for each start,
    /// the one with the fewest pushes, then moves, and that of `level` first. Each comes as its
    /// level and a solution that leads from there, through any moves that the job was given.
    /// Finding none takes a lookup in memory, and in a cluster one call to NATS.
    async fn solutions(
        &self,
        owner: Owner,
        level: &Level,
    ) -> Result<Vec<(Level, Solution)>, JobsError>;

    /// Asks unfinished jobs to stop. A watch shows when they have.
    async fn cancel(&self, owner: Owner, target: Target) -> Result<(), JobsError>;

    /// Stops the jobs and forgets them.
    async fn delete(&self, owner: Owner, target: Target) -> Result<(), JobsError>;

    /// Whether submissions can be kept just now.
    fn ready(&self) -> Result<(), JobsError>;

    /// Brings the back end's gauges up to date, before the metrics are read.
    fn measure(&self);

    /// Stops work within three seconds, and keeps unfinished jobs for whoever comes next.
    async fn shut_down(&self);
}

/// The successive states of a job or a batch.
pub type Updates<T> = BoxStream<'static, T>;

/// The job or batch that a request is about.
#[derive(Clone, Copy)]
pub enum Target {
    Job(Id),
    Batch(Id),
}

impl Target {
    /// The ids that its jobs may have.
    pub fn jobs(self) -> RangeInclusive<Id> {
        match self {
            Target::Job(id) => id..=id,
            Target::Batch(id) => id.members(),
        }
    }
}

/// One page of a listing.
#[derive(Clone, Copy, Default)]
pub struct Filter {
    pub status: Option<Status>,
    pub batch: Option<Id>,
    /// The last job of the page before.
    pub after: Option<Id>,
    pub limit: usize,
}

/// Why a back end refuses a request.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JobsError {
    #[error("there is no such job or batch: it may have expired, or belong to another key")]
    NotFound,
    #[error("the queue has no room for this (it holds {}): try again later", counted(*.0, "level", "levels"))]
    QueueFull(usize),
    #[error("a caller may have {} waiting: let some finish, or cancel some", counted(*.0, "level", "levels"))]
    OverQuota(usize),
    #[error("the queue has no room for this (it holds {} MiB of levels): try again later", .0 >> 20)]
    QueueBytesFull(usize),
    #[error("a caller may have {} MiB of levels waiting: let some finish, or cancel some", .0 >> 20)]
    OverBytesQuota(usize),
    #[error("this Idempotency-Key was used for another request: use a new key")]
    KeyReused,
    /// The cause is logged where it happens, and is not for callers.
    #[error(
        "jobs cannot be stored or read just now, as when the disk is full or NATS is down: try again later"
    )]
    Unavailable,
    #[error("the service is shutting down: try again shortly")]
    ShuttingDown,
}
