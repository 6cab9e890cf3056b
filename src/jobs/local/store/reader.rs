//! Reading the store.

use std::ops::{Bound, RangeInclusive};

use redb::{ReadTransaction, ReadableTable, TableDefinition};
use serde::de::DeserializeOwned;

use super::tables::*;
use crate::jobs::solved::from_start;
use crate::jobs::{Batch, Id, Idempotency, Job, JobsError, Owner, Status, Target, Task};
use crate::puzzle::{Level, Solution};
use crate::solver::Cell;

/// The store at one moment.
pub struct Reader(pub(super) ReadTransaction);

/// A job that a process left behind.
pub struct Unfinished {
    pub job: Job,
    pub owner: Owner,
    pub lost_runs: u32,
    /// The size of its task.
    pub bytes: usize,
}

type Statuses = Box<dyn Iterator<Item = Result<(Id, Status), StoreError>>>;

impl Reader {
    pub fn owns(&self, owner: Owner, target: Target) -> Result<bool, StoreError> {
        Ok(match target {
            Target::Job(id) => self.0.open_table(STATUSES)?.get((owner.0, id.bits()))?.is_some(),
            Target::Batch(id) => self.0.open_table(BATCHES)?.get((owner.0, id.bits()))?.is_some(),
        })
    }

    pub fn is_unfinished(&self, id: Id) -> Result<bool, StoreError> {
        Ok(self.0.open_table(UNFINISHED)?.get(id.bits())?.is_some())
    }

    fn record<T: DeserializeOwned>(
        &self,
        table: TableDefinition<u128, &[u8]>,
        owner: Owner,
        id: Id,
    ) -> Result<Option<T>, StoreError> {
        if !self.owns(owner, Target::Job(id))? {
            return Ok(None);
        }
        decode(self.0.open_table(table)?.get(id.bits())?)
    }

    pub fn job(&self, owner: Owner, id: Id) -> Result<Option<Job>, StoreError> {
        self.record(JOBS, owner, id)
    }

    pub fn task(&self, owner: Owner, id: Id) -> Result<Option<Task>, StoreError> {
        self.record(TASKS, owner, id)
    }

    /// The levels and solutions of those `jobs` that are the owner's.
    pub fn solutions(
        &self,
        owner: Owner,
        jobs: &[Id],
    ) -> Result<Vec<(Level, Solution)>, StoreError> {
        let mut solutions = Vec::new();
        for &id in jobs {
            if let Some(found) = self.job(owner, id)?.and_then(|job| job.solution)
                && let Some(task) = self.task(owner, id)?
            {
                solutions.extend(from_start(&task, &found.lurd));
            }
        }
        Ok(solutions)
    }

    pub fn cells(&self, owner: Owner, id: Id) -> Result<Option<Vec<Cell>>, StoreError> {
        let none_stored = self.owns(owner, Target::Job(id))?.then(Vec::new);
        Ok(self.record(CELLS, owner, id)?.or(none_stored))
    }

    pub fn batch(&self, owner: Owner, id: Id) -> Result<Option<Batch>, StoreError> {
        let record = decode(self.0.open_table(BATCHES)?.get((owner.0, id.bits()))?)?;
        let Some(BatchRecord { title, levels, created_at, finished_at }) = record else {
            return Ok(None);
        };
        let mut statuses = vec![None; levels];
        for entry in self.statuses(owner, id.member(1)..=id.member(levels), None, false)? {
            let (job, status) = entry?;
            statuses[job.index_in(id) - 1] = Some(status);
        }
        Ok(Some(Batch { id, title, created_at, finished_at, statuses }))
    }

    /// The owner's jobs among `ids` that come after `after` in the order asked for.
    pub fn statuses(
        &self,
        owner: Owner,
        ids: RangeInclusive<Id>,
        after: Option<Id>,
        newest_first: bool,
    ) -> Result<Statuses, StoreError> {
        let key = |id: Id| (owner.0, id.bits());
        let (low, high) = (Bound::Included(key(*ids.start())), Bound::Included(key(*ids.end())));
        let bounds = match after.map(|id| Bound::Excluded(key(id.clamp(*ids.start(), *ids.end()))))
        {
            None => (low, high),
            Some(after) if newest_first => (low, after),
            Some(after) => (after, high),
        };
        let entries = self.0.open_table(STATUSES)?.range_owned(bounds)?.map(|entry| {
            let (key, status) = entry?;
            let status = Status::ALL.get(usize::from(status.value())).ok_or("unknown status")?;
            Ok((Id::from_bits(key.value().1), *status))
        });
        Ok(if newest_first { Box::new(entries.rev()) } else { Box::new(entries) })
    }

    pub fn first_use(
        &self,
        given: Idempotency,
    ) -> Result<Option<Result<Id, JobsError>>, StoreError> {
        first_use(&self.0.open_table(KEYS)?, given)
    }

    pub(super) fn unfinished(&self, mut each: impl FnMut(Unfinished)) -> Result<(), StoreError> {
        let jobs = self.0.open_table(JOBS)?;
        let tasks = self.0.open_table(TASKS)?;
        for entry in self.0.open_table(UNFINISHED)?.iter()? {
            let (id, value) = entry?;
            let job = decode(jobs.get(id.value())?)?.ok_or("an unfinished job has no record")?;
            let (owner, lost_runs) = value.value();
            let bytes = tasks.get(id.value())?.map_or(0, |task| task.value().len());
            each(Unfinished { job, owner: Owner(owner), lost_runs, bytes });
        }
        Ok(())
    }
}

/// The answer to a submission whose key has been used before.
pub(super) fn first_use(
    keys: &impl ReadableTable<u128, (u128, u128)>,
    given: Idempotency,
) -> Result<Option<Result<Id, JobsError>>, StoreError> {
    Ok(keys.get(given.key)?.map(|first| match first.value() {
        (request, id) if request == given.request => Ok(Id::from_bits(id)),
        _ => Err(JobsError::KeyReused),
    }))
}
