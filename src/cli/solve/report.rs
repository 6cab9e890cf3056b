//! How one level ended.

use serde::Serialize;

use crate::jobs::{Fault, Status, reason_name};
use crate::puzzle::{CsvRow, Entry, Solution};
use crate::solver::{Outcome, Reason, Stats};

/// A line of `--json`. The fields that a job has too mean the same.
#[derive(Serialize)]
pub struct Report<'a> {
    pub index: usize,
    pub title: Option<&'a str>,
    pub author: Option<&'a str>,
    pub status: Status,
    pub reason: Option<Reason>,
    pub solution: Option<Solution>,
    pub stats: Stats,
    pub warnings: Vec<String>,
    pub error: Option<Fault>,
}

impl<'a> Report<'a> {
    /// For a level that no search has finished.
    pub fn cancelled(entry: &'a Entry) -> Report<'a> {
        Report {
            index: entry.index,
            title: entry.title.as_deref(),
            author: entry.author.as_deref(),
            status: Status::Cancelled,
            reason: None,
            solution: None,
            stats: Stats::default(),
            warnings: entry.warnings.clone(),
            error: None,
        }
    }

    pub fn failed(entry: &'a Entry, fault: Fault) -> Report<'a> {
        Report { status: Status::Failed, error: Some(fault), ..Report::cancelled(entry) }
    }

    pub fn searched(entry: &'a Entry, outcome: Outcome) -> Report<'a> {
        let (status, reason, error) = Status::of_verdict(outcome.verdict);
        let (solution, stats) = (outcome.solution, outcome.stats);
        Report { status, reason, solution, stats, error, ..Report::cancelled(entry) }
    }

    pub fn csv_row(&self) -> CsvRow<'_> {
        CsvRow {
            index: self.index,
            title: self.title,
            author: self.author,
            status: self.status.name(),
            reason: self.reason.map(reason_name).or(self.error.as_ref().map(|fault| &*fault.code)),
            solution: self.solution.as_ref(),
            elapsed_ms: Some(self.stats.elapsed_ms),
            nodes: Some(self.stats.nodes),
        }
    }
}
