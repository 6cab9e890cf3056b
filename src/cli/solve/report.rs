//! How one level ended.

use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::cli::inputs::Task;
use crate::jobs::{Fault, Status};
use crate::puzzle::{Entry, Solution, Square, unindented, written_rows};
use crate::solver::{Options, Outcome, Reason, Stats};

/// A line of `--json`. The fields that a job has too mean the same.
#[derive(Serialize)]
pub struct Report<'a> {
    /// `None` for a file that could not be read.
    pub index: Option<usize>,
    pub title: Option<&'a str>,
    pub author: Option<&'a str>,
    pub status: Status,
    pub reason: Option<Reason>,
    pub solution: Option<Solution>,
    pub stats: Stats,
    pub warnings: Vec<String>,
    pub error: Option<Fault>,
    pub file: &'a str,
    pub algorithm: Option<String>,
    pub objective: Option<String>,
    /// Whether the solution is an earlier run's.
    pub kept: bool,
    pub level_hash: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unfillable_goals: Vec<Square>,
}

impl<'a> Report<'a> {
    /// For a level that no search has finished.
    pub fn cancelled(task: &Task<'a>, options: &Options) -> Report<'a> {
        let entry = task.entry.ok();
        Report {
            index: entry.map(|entry| entry.index),
            title: entry.and_then(|entry| entry.title.as_deref()),
            author: entry.and_then(|entry| entry.author.as_deref()),
            status: Status::Cancelled,
            reason: None,
            solution: None,
            stats: Stats::default(),
            warnings: entry.map(|entry| entry.warnings.clone()).unwrap_or_default(),
            error: None,
            file: &task.source.name,
            algorithm: Some(options.algorithm.to_string()),
            objective: Some(options.objective.to_string()),
            kept: false,
            level_hash: entry.map(level_hash),
            unfillable_goals: Vec::new(),
        }
    }

    pub fn failed(self, fault: Fault) -> Report<'a> {
        Report { status: Status::Failed, error: Some(fault), ..self }
    }

    pub fn solved(self, solution: Solution) -> Report<'a> {
        Report { status: Status::Solved, solution: Some(solution), ..self }
    }

    pub fn searched(self, outcome: Outcome) -> Report<'a> {
        let Outcome { verdict, solution, stats, unfillable_goals, .. } = outcome;
        let (status, reason, error) = Status::of_verdict(verdict);
        Report { status, reason, solution, stats, error, unfillable_goals, ..self }
    }

    pub fn json(&self) -> String {
        serde_json::to_string(self).expect("a report is plain data")
    }
}

/// Tells a board from others, whatever its file, place, title and margins. Saved results hold it,
/// so it must stay the same in every release.
pub fn level_hash(entry: &Entry) -> String {
    let rows = entry.rows();
    // Even a board in unknown symbols has the same hash as its copy in a `.sok` file.
    let rows = written_rows(&rows);
    let mut hasher = Sha256::new();
    for row in unindented(&rows) {
        hasher.update(row);
        hasher.update("\n");
    }
    hasher.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}
