//! What is derived from the tables and kept in memory. It is built whenever the store is opened,
//! which a failed commit also leads to.

use std::collections::HashMap;

use redb::{ReadTransaction, ReadableTable};
use serde::Deserialize;

use super::tables::*;
use crate::jobs::retention::Holdings;
use crate::jobs::solved::{Solved, SolvedIndex};
use crate::jobs::{Id, Owner, Status};

#[derive(Default)]
pub struct Index {
    pub solved: SolvedIndex,
    pub holdings: Holdings,
    /// For each owner, a key of [`EXPIRY`] that none of its entries comes before.
    pub oldest: HashMap<Owner, (u64, u128)>,
}

/// As much of a job's record as the index needs.
#[derive(Deserialize)]
struct JobGist {
    status: Status,
    solution: Option<SolutionGist>,
}

#[derive(Deserialize)]
struct SolutionGist {
    lurd: String,
}

impl Index {
    pub fn build(transaction: &ReadTransaction) -> Result<Index, StoreError> {
        let mut index = Index::default();
        for entry in transaction.open_table(EXPIRY)?.iter()? {
            let (key, value) = entry?;
            index.keep(key.value(), value.value());
        }
        let (jobs, tasks) = (transaction.open_table(JOBS)?, transaction.open_table(TASKS)?);
        for entry in transaction.open_table(STATUSES)?.iter()? {
            let (key, status) = entry?;
            let (owner, id) = key.value();
            if status.value() == Status::Solved as u8
                && let Some(solved) = solved(jobs.get(id)?, tasks.get(id)?)
            {
                index.solved.insert(Owner(owner), Id::from_bits(id), solved);
            }
        }
        Ok(index)
    }

    /// Counts an entry of [`EXPIRY`].
    pub fn keep(&mut self, key: (u64, u128), (owner, jobs, bytes): (u128, u64, u64)) {
        self.holdings.add(Owner(owner), jobs, bytes);
        let oldest = self.oldest.entry(Owner(owner)).or_insert(key);
        *oldest = key.min(*oldest);
    }
}

/// What a job's two records say that it solved.
pub fn solved(job: Option<Record>, task: Option<Record>) -> Option<Solved> {
    let job: JobGist = decode(job).ok()??;
    let solution = job.solution.filter(|_| job.status == Status::Solved)?;
    Solved::new(&decode(task).ok()??, &solution.lurd)
}
