//! Changing the store: what each change does to the tables, within one transaction.

use std::ops::RangeInclusive;
use std::sync::Arc;

use parking_lot::Mutex;
use redb::{ReadableTable, Table, WriteTransaction};
use serde_json::to_vec;

use super::index::{self, Index};
use super::reader::first_use;
use super::tables::*;
use crate::jobs::solved::Solved;
use crate::jobs::{Id, Job, JobsError, Owner, Status, Submission, Target, Timestamp};
use crate::puzzle::Solution;
use crate::solver::Cell;

/// One write to the store.
pub enum Change {
    Submit(Box<Submission>),
    /// Does nothing to a job that has finished or is gone.
    Finish(Arc<Job>, Vec<Cell>),
    /// The best solution so far of an unfinished job, from which its next run starts.
    Improve(Id, Solution),
    LostRuns(Id, u32),
    Forget(Owner, Target),
}

type Records<'t> = Table<'t, u128, &'static [u8]>;

pub(super) struct Tables<'t> {
    meta: Table<'t, &'static str, u64>,
    jobs: Records<'t>,
    tasks: Records<'t>,
    cells: Records<'t>,
    pub batches: Table<'t, (u128, u128), &'static [u8]>,
    pub statuses: Table<'t, (u128, u128), u8>,
    pub unfinished: Table<'t, u128, (u128, u32)>,
    pub expiry: Table<'t, (u64, u128), (u128, u64, u64)>,
    keys: Table<'t, u128, (u128, u128)>,
    key_of: Table<'t, u128, u128>,
    pub index: &'t Mutex<Index>,
}

impl<'t> Tables<'t> {
    pub fn open(
        transaction: &'t WriteTransaction,
        index: &'t Mutex<Index>,
    ) -> Result<Tables<'t>, StoreError> {
        Ok(Tables {
            index,
            meta: transaction.open_table(META)?,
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
        let (jobs, bytes) = self.index.lock().holdings.total();
        self.meta.insert("kept_jobs", jobs)?;
        self.meta.insert("kept_bytes", bytes)?;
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
            Change::Improve(id, ref solution) => self.improve(id, solution).map(|()| id)?,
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
        for (job, task) in submission.jobs() {
            self.put(owner, &job)?;
            self.tasks.insert(job.id.bits(), &*to_vec(&task)?)?;
            if !job.status.is_final() {
                self.unfinished.insert(job.id.bits(), (owner.0, 0))?;
            }
        }
        if submission.is_batch {
            let (levels, created_at) = (submission.job_count(), Timestamp::now());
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

    fn improve(&mut self, id: Id, solution: &Solution) -> Result<(), StoreError> {
        let job = decode::<Job>(self.jobs.get(id.bits())?)?.filter(|job| !job.status.is_final());
        if let Some(job) = job {
            let job = Job { solution: Some(solution.clone()), ..job };
            self.jobs.insert(id.bits(), &*to_vec(&job)?)?;
        }
        Ok(())
    }

    fn finish(&mut self, job: &Job, cells: &[Cell]) -> Result<(), StoreError> {
        let owner = self.unfinished.remove(job.id.bits())?.map(|entry| Owner(entry.value().0));
        let Some(owner) = owner else { return Ok(()) };
        self.put(owner, job)?;
        if job.status == Status::Solved
            && let Some(task) = decode(self.tasks.get(job.id.bits())?)?
            && let Some(solved) = Solved::of(job, &task)
        {
            self.index.lock().solved.insert(owner, job.id, solved);
        }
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
        let (key, entry) = ((at.unix_ms(), id.bits()), (owner.0, jobs, bytes));
        self.expiry.insert(key, entry)?;
        self.index.lock().keep(key, entry);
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
    pub fn remove(
        &mut self,
        owner: Owner,
        id: Id,
        finished_ms: Option<u64>,
    ) -> Result<(), StoreError> {
        let batch = decode::<BatchRecord>(self.batches.remove((owner.0, id.bits()))?)?;
        let members = batch.map_or(0..=0, |batch| 1..=batch.levels);
        for job in members.map(|index| id.member(index).bits()) {
            if let Some(solved) = index::solved(self.jobs.remove(job)?, self.tasks.remove(job)?) {
                self.index.lock().solved.remove(owner, Id::from_bits(job), solved);
            }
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
            self.index.lock().holdings.remove(owner, jobs, bytes);
        }
        Ok(())
    }
}

pub(super) fn bits(ids: RangeInclusive<Id>) -> RangeInclusive<u128> {
    ids.start().bits()..=ids.end().bits()
}
