use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Id, JobLimits, Task, Timestamp};
use crate::puzzle::{LevelError, Solution, Square};
use crate::solver::{Progress, Reason, Stats, Verdict};

/// One level being solved.
// This is also the stored record: a new field needs a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Job {
    pub id: Id,
    pub status: Status,
    /// Which limit was reached.
    pub reason: Option<Reason>,
    /// Why the job failed.
    pub error: Option<Fault>,
    /// What was odd about the level.
    pub warnings: Vec<String>,
    pub title: Option<String>,
    /// The level's place in its file, from 1.
    pub index: usize,
    /// The batch that the job is part of.
    pub batch: Option<Id>,
    pub algorithm: String,
    pub objective: String,
    /// The limits in force, the server's defaults included.
    pub limits: JobLimits,
    pub created_at: Timestamp,
    pub started_at: Option<Timestamp>,
    pub finished_at: Option<Timestamp>,
    pub progress: Progress,
    /// The best solution so far.
    pub solution: Option<Solution>,
    pub stats: Stats,
    /// For `unsolvable`: goals that cannot all be filled. Left out if none are known.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unfillable_goals: Vec<Square>,
}

/// A job is `queued`, then `running`, then one of the others for good.
// The numbers are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Queued = 0,
    Running = 1,
    Solved = 2,
    Unsolvable = 3,
    LimitReached = 4,
    Cancelled = 5,
    Failed = 6,
}

/// What is wrong with a level, or what went wrong with its job.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Fault {
    /// A stable name for the cause.
    pub code: String,
    /// The cause in words, and what to change.
    pub detail: String,
    /// The row of the square at fault, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<usize>,
    /// Its column, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub col: Option<usize>,
}

impl Job {
    /// A job that waits to solve `task`.
    pub fn new(id: Id, task: &Task, index: usize, warnings: Vec<String>) -> Job {
        Job {
            id,
            status: Status::Queued,
            reason: None,
            error: None,
            warnings,
            title: task.title.clone(),
            index,
            batch: None,
            algorithm: task.search.algorithm.clone(),
            objective: task.search.objective.clone(),
            limits: task.search.limits,
            created_at: Timestamp::now(),
            started_at: None,
            finished_at: None,
            progress: Progress { phase: "queued".into(), ..Progress::default() },
            solution: None,
            stats: Stats::default(),
            unfillable_goals: Vec::new(),
        }
    }

    pub fn finish(&mut self, status: Status) {
        self.status = status;
        self.finished_at = Some(Timestamp::now());
    }

    /// Ends a job that is not running. It may hold the best solution of an earlier run.
    pub fn cancel(&mut self) {
        self.finish(if self.solution.is_some() { Status::Solved } else { Status::Cancelled });
    }

    pub fn fail(&mut self, fault: Fault) {
        self.error = Some(fault);
        self.finish(Status::Failed);
    }
}

impl Status {
    pub const ALL: [Status; 7] = [
        Status::Queued,
        Status::Running,
        Status::Solved,
        Status::Unsolvable,
        Status::LimitReached,
        Status::Cancelled,
        Status::Failed,
    ];

    /// The final status for a verdict, with the limit that was reached or the fault.
    pub fn of_verdict(verdict: Verdict) -> (Status, Option<Reason>, Option<Fault>) {
        match verdict {
            Verdict::Solved => (Status::Solved, None, None),
            Verdict::Unsolvable => (Status::Unsolvable, None, None),
            Verdict::LimitReached(reason) => (Status::LimitReached, Some(reason), None),
            Verdict::Cancelled => (Status::Cancelled, None, None),
            Verdict::Failed(cause) => (Status::Failed, None, Some(Fault::of_solver(cause))),
        }
    }

    pub fn is_final(self) -> bool {
        !matches!(self, Status::Queued | Status::Running)
    }

    pub fn name(self) -> &'static str {
        match self {
            Status::Queued => "queued",
            Status::Running => "running",
            Status::Solved => "solved",
            Status::Unsolvable => "unsolvable",
            Status::LimitReached => "limit_reached",
            Status::Cancelled => "cancelled",
            Status::Failed => "failed",
        }
    }
}

pub fn reason_name(reason: Reason) -> &'static str {
    match reason {
        Reason::Time => "time",
        Reason::Nodes => "nodes",
        Reason::Memory => "memory",
        Reason::Incomplete => "incomplete",
    }
}

impl Fault {
    pub fn new(code: &str, detail: impl ToString) -> Fault {
        Fault { code: code.to_owned(), detail: detail.to_string(), row: None, col: None }
    }

    pub fn of_solver(cause: impl ToString) -> Fault {
        Fault::new("solver_failed", cause)
    }

    pub fn of_panic() -> Fault {
        Fault::of_solver("the search panicked: please report it")
    }

    pub fn at(self, square: Option<Square>) -> Fault {
        Fault { row: square.map(|at| at.row), col: square.map(|at| at.col), ..self }
    }
}

impl From<&LevelError> for Fault {
    fn from(error: &LevelError) -> Fault {
        Fault::new(error.code(), error).at(error.square())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It takes serde_json's `float_roundtrip` feature.
    #[test]
    fn a_stored_time_reads_back_to_the_last_digit() {
        for nanoseconds in 30_000..40_000 {
            let elapsed_ms = std::time::Duration::from_nanos(nanoseconds).as_secs_f64() * 1e3;
            let stats = Stats { elapsed_ms, ..Stats::default() };
            let stored = serde_json::to_vec(&stats).unwrap();
            assert_eq!(serde_json::from_slice::<Stats>(&stored).unwrap(), stats);
        }
    }
}
