//! Changing the store: what each change does to the tables, within one transaction.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use redb::{ReadableTable, ReadableTableMetadata, Table, WriteTransaction};
use serde_json::to_vec;

use super::reader::first_use;
use super::tables::*;
use crate::jobs::{Id, Job, JobsError, Owner, Submission, Target, Timestamp};
use crate::solver::Cell;

/// Keeps a backlog of expired jobs from holding up the submissions in the same commit.
const MOST_EXPIRED_AT_ONCE: u64 = 2000;

/// One write to the store.
pub enum Change {
    Submit(Submission),
    /// Does nothing to a job that has finished or is gone.
    Finish(Arc<Job>, Vec<Cell>),
    LostRuns(Id, u32),
    Forget(Owner, Target),
}

/// How much of what has finished is kept.
#[derive(Clone, Copy)]
pub struct Retention {
    pub age: Duration,
    pub jobs: u64,
    pub bytes: u64,
}

type Records<'t> = Table<'t, u128, &'static [u8]>;

pub(super) struct Tables<'t> {
    meta: Table<'t, &'static str, u64>,
    jobs: Records<'t>,
    tasks: Records<'t>,
    cells: Records<'t>,
    batches: Table<'t, (u128, u128), &'static [u8]>,
    statuses: Table<'t, (u128, u128), u8>,
    unfinished: Table<'t, u128, (u128, u32)>,
    expiry: Table<'t, (u64, u128), (u128, u64, u64)>,
    keys: Table<'t, u128, (u128, u128)>,
    key_of: Table<'t, u128, u128>,
    kept_jobs: u64,
    kept_bytes: u64,
}

impl<'t> Tables<'t> {
    pub fn open(transaction: &'t WriteTransaction) -> Result<Tables<'t>, StoreError> {
        let meta = transaction.open_table(META)?;
        let total = |name| meta.get(name).map(|total| total.map_or(0, |total| total.value()));
        Ok(Tables {
            kept_jobs: total("kept_jobs")?,
            kept_bytes: total("kept_bytes")?,
            meta,
            jobs: transaction.open_table(JOBS)?,
            tasks: transaction.open_table(TASKS)?,
            cells: transaction.open_table(CELLS)?,
            batches: transaction.open_table(BATCHES)?,
            statuses: transaction.open_table(STATUSES)?,
            unfinished: transaction.open_table(UNFINISHED)?,
            expiry: transaction.open_table(EXPIRY)?,
            keys: transaction.open_table(KEYS)?,
            key_of: transaction.open_table(KEY_OF)?,
        })
    }

    pub fn close(mut self) -> Result<(), StoreError> {
        self.meta.insert("kept_jobs", self.kept_jobs)?;
        self.meta.insert("kept_bytes", self.kept_bytes)?;
        Ok(())
    }

    /// The inner result is the caller's answer: the id of what was changed, or a refusal.
    pub fn apply(&mut self, change: &Change) -> Result<Result<Id, JobsError>, StoreError> {
        Ok(Ok(match *change {
            Change::Submit(ref submission) => return self.submit(submission),
            Change::Finish(ref job, ref cells) => self.finish(job, cells).map(|()| job.id)?,
            Change::Forget(owner, target @ (Target::Job(id) | Target::Batch(id))) => {
                self.forget(owner, target).map(|()| id)?
            }
            Change::LostRuns(id, runs) => {
                let owner = self.unfinished.get(id.bits())?.map(|entry| entry.value().0);
                if let Some(owner) = owner {
                    self.unfinished.insert(id.bits(), (owner, runs))?;
                }
                id
            }
        }))
    }

    fn submit(&mut self, submission: &Submission) -> Result<Result<Id, JobsError>, StoreError> {
        let Submission { id, owner, .. } = *submission;
        if let Some(idempotency) = submission.idempotency {
            if let Some(answer) = first_use(&self.keys, idempotency)? {
                return Ok(answer);
            }
            self.keys.insert(idempotency.key, (idempotency.request, id.bits()))?;
            self.key_of.insert(id.bits(), idempotency.key)?;
        }
        for (job, task) in &submission.jobs {
            self.put(owner, job)?;
            self.tasks.insert(job.id.bits(), &*to_vec(task)?)?;
            if !job.status.is_final() {
                self.unfinished.insert(job.id.bits(), (owner.0, 0))?;
            }
        }
        if submission.is_batch {
            let (levels, created_at) = (submission.jobs.len(), Timestamp::now());
            let title = submission.title.clone();
            let record = BatchRecord { title, levels, created_at, finished_at: None };
            self.batches.insert((owner.0, id.bits()), &*to_vec(&record)?)?;
            self.finish_batch_if_done(owner, id)?;
        }
        Ok(Ok(id))
    }

    fn put(&mut self, owner: Owner, job: &Job) -> Result<(), StoreError> {
        self.jobs.insert(job.id.bits(), &*to_vec(job)?)?;
        self.statuses.insert((owner.0, job.id.bits()), job.status as u8)?;
        Ok(())
    }

    fn finish(&mut self, job: &Job, cells: &[Cell]) -> Result<(), StoreError> {
        let owner = self.unfinished.remove(job.id.bits())?.map(|entry| Owner(entry.value().0));
        let Some(owner) = owner else { return Ok(()) };
        self.put(owner, job)?;
        if !cells.is_empty() {
            self.cells.insert(job.id.bits(), &*to_vec(cells)?)?;
        }
        match job.batch {
            Some(batch) => self.finish_batch_if_done(owner, batch),
            None => {
                self.keep(owner, Target::Job(job.id), job.finished_at.unwrap_or(job.created_at))
            }
        }
    }

    fn finish_batch_if_done(&mut self, owner: Owner, id: Id) -> Result<(), StoreError> {
        if self.unfinished.range(bits(id.members()))?.next().is_some() {
            return Ok(());
        }
        let record = decode::<BatchRecord>(self.batches.get((owner.0, id.bits()))?)?;
        let Some(mut record) = record.filter(|record| record.finished_at.is_none()) else {
            return Ok(());
        };
        let now = *record.finished_at.insert(Timestamp::now());
        self.batches.insert((owner.0, id.bits()), &*to_vec(&record)?)?;
        self.keep(owner, Target::Batch(id), now)
    }

    /// Enters a finished single job or batch for expiry.
    fn keep(&mut self, owner: Owner, target: Target, at: Timestamp) -> Result<(), StoreError> {
        let (Target::Job(id) | Target::Batch(id)) = target;
        let weigh = |table: &Records| -> Result<(u64, u64), StoreError> {
            table.range(bits(target.jobs()))?.try_fold((0, 0), |(records, bytes), entry| {
                Ok((records + 1, bytes + entry?.1.value().len() as u64))
            })
        };
        let (jobs, bytes) = weigh(&self.jobs)?;
        let bytes = bytes + weigh(&self.tasks)?.1 + weigh(&self.cells)?.1;
        self.expiry.insert((at.unix_ms(), id.bits()), (owner.0, jobs, bytes))?;
        self.kept_jobs += jobs;
        self.kept_bytes += bytes;
        Ok(())
    }

    fn forget(&mut self, owner: Owner, target: Target) -> Result<(), StoreError> {
        let (id, finished_at, batch) = match target {
            Target::Job(id) => match decode::<Job>(self.jobs.get(id.bits())?)? {
                Some(job) => (id, job.finished_at, job.batch),
                None => return Ok(()),
            },
            Target::Batch(id) => {
                match decode::<BatchRecord>(self.batches.get((owner.0, id.bits()))?)? {
                    Some(record) => (id, record.finished_at, None),
                    None => return Ok(()),
                }
            }
        };
        self.remove(owner, id, finished_at.map(Timestamp::unix_ms))?;
        batch.map_or(Ok(()), |batch| self.finish_batch_if_done(owner, batch))
    }

    /// Removes every trace of a job, or of a batch and its jobs.
    fn remove(&mut self, owner: Owner, id: Id, finished_ms: Option<u64>) -> Result<(), StoreError> {
        let batch = decode::<BatchRecord>(self.batches.remove((owner.0, id.bits()))?)?;
        let members = batch.map_or(0..=0, |batch| 1..=batch.levels);
        for job in members.map(|index| id.member(index).bits()) {
            self.jobs.remove(job)?;
            self.tasks.remove(job)?;
            self.cells.remove(job)?;
            self.unfinished.remove(job)?;
            self.statuses.remove((owner.0, job))?;
        }
        if let Some(key) = self.key_of.remove(id.bits())? {
            self.keys.remove(key.value())?;
        }
        if let Some(finished_ms) = finished_ms
            && let Some(entry) = self.expiry.remove((finished_ms, id.bits()))?
        {
            let (_, jobs, bytes) = entry.value();
            self.kept_jobs -= jobs;
            self.kept_bytes -= bytes;
        }
        Ok(())
    }

    /// Forgets the oldest finished jobs while there are too many, and says whether it did.
    pub fn expire(&mut self, retention: Retention) -> Result<bool, StoreError> {
        let oldest_kept =
            Timestamp::now().unix_ms().saturating_sub(retention.age.as_millis() as u64);
        let mut expired = 0;
        while expired < MOST_EXPIRED_AT_ONCE {
            let first = self.expiry.first()?.map(|(key, value)| (key.value(), value.value()));
            let Some(((finished_ms, id), (owner, jobs, _))) = first else { break };
            // The newest stays whatever its size, or a large batch would go the moment it ended.
            let is_over = self.kept_jobs > retention.jobs || self.kept_bytes > retention.bytes;
            if finished_ms >= oldest_kept && !(is_over && self.expiry.len()? > 1) {
                break;
            }
            self.remove(Owner(owner), Id::from_bits(id), Some(finished_ms))?;
            expired += jobs.max(1);
        }
        Ok(expired > 0)
    }
}

fn bits(ids: RangeInclusive<Id>) -> RangeInclusive<u128> {
    ids.start().bits()..=ids.end().bits()
}
