//! The life of a job on one machine: accepted, queued, stopped or finished.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use metrics::{counter, gauge};
use parking_lot::{Condvar, Mutex};

use super::live::Live;
use super::queue::Queue;
use super::signals::Signals;
use super::store::{Change, Store};
use super::ticket::{Terms, Ticket};
use crate::jobs::run::record_finish;
use crate::jobs::{Capacity, Id, Job, JobsError, Owner, Submission, Target};
use crate::solver::{Cancel, Cell};

pub struct Pool {
    pub store: Store,
    pub signals: Signals,
    pub state: Mutex<State>,
    pub work_or_stop: Condvar,
    capacity: Capacity,
    stopping: AtomicBool,
}

pub struct State {
    pub queue: Queue,
    /// Jobs that have left the queue for a worker. One stays until its result is in the store.
    pub started: BTreeMap<Id, Started>,
}

pub struct Started {
    pub owner: Owner,
    pub cancel: Cancel,
    /// `None` until the worker has read the job.
    pub live: Option<Arc<Live>>,
}

impl Pool {
    pub fn new(store: Store, queue: Queue, capacity: Capacity) -> Pool {
        Pool {
            store,
            signals: Signals::default(),
            state: Mutex::new(State { queue, started: BTreeMap::new() }),
            work_or_stop: Condvar::new(),
            capacity,
            stopping: AtomicBool::new(false),
        }
    }

    /// Stores and queues `submission`, then calls `done`.
    pub fn accept(
        self: &Arc<Self>,
        submission: Submission,
        done: impl FnOnce(Result<Id, JobsError>) + Send + 'static,
    ) -> Result<(), JobsError> {
        let Submission { id, owner, is_batch, .. } = submission;
        let (batch, need) = (is_batch.then_some(id), submission.search.limits.need(self.capacity));
        let ticket =
            |(id, bytes)| Ticket { id, owner, batch, terms: Terms::new(need, bytes, None) };
        let (tickets, load) =
            (Vec::from_iter(submission.unfinished().map(ticket)), submission.load());
        self.state.lock().queue.reserve(owner, load)?;
        let pool = self.clone();
        self.store.write(Change::Submit(submission.into()), move |stored| {
            let mut state = pool.state.lock();
            state.queue.unreserve(owner, load);
            if stored == Ok(id) {
                counter!("sokod_jobs_accepted_total").increment(tickets.len() as u64);
                tickets.into_iter().for_each(|ticket| state.queue.push(ticket));
            }
            drop(state);
            pool.work_or_stop.notify_one();
            done(stored);
        });
        Ok(())
    }

    /// The owner's jobs among `ids` that have started, and whose results are not stored.
    pub fn live(&self, owner: Owner, ids: RangeInclusive<Id>) -> Vec<Arc<Live>> {
        let state = self.state.lock();
        let own = state.started.range(ids).map(|(_, job)| job).filter(|job| job.owner == owner);
        own.filter_map(|job| job.live.clone()).collect()
    }

    /// May wait for the disk.
    pub fn cancel(self: &Arc<Self>, owner: Owner, target: Target) -> Result<(), JobsError> {
        self.end_waiting(&self.withdraw(owner, target), Job::cancel)
    }

    /// Stops the jobs and forgets them, then calls `done`.
    pub fn delete(
        self: &Arc<Self>,
        owner: Owner,
        target: Target,
        done: impl FnOnce(Result<Id, JobsError>) + Send + 'static,
    ) {
        let (pool, waiting) = (self.clone(), self.withdraw(owner, target));
        self.store.write(Change::Forget(owner, target), move |stored| {
            let (first, last) = target.jobs().into_inner();
            if stored.is_ok() {
                let mut state = pool.state.lock();
                while let Some((&id, _)) = state.started.range(first..=last).next() {
                    state.started.remove(&id);
                }
                drop(state);
                pool.work_or_stop.notify_one();
                pool.signals.changed(*first.batches().start()..=last);
            } else {
                pool.queue_again(&waiting);
            }
            done(stored);
        });
    }

    /// Stops those of the jobs that run, and returns those that were waiting.
    fn withdraw(&self, owner: Owner, target: Target) -> Vec<Ticket> {
        let mut state = self.state.lock();
        let waiting = state.queue.remove(owner, target.jobs());
        let running = state.started.range(target.jobs()).filter(|(_, job)| job.owner == owner);
        running.for_each(|(_, job)| job.cancel.cancel());
        self.work_or_stop.notify_one();
        waiting
    }

    fn queue_again(&self, tickets: &[Ticket]) {
        let mut state = self.state.lock();
        tickets.iter().for_each(|&ticket| state.queue.push(ticket));
        self.work_or_stop.notify_one();
    }

    /// Finishes jobs that are out of the queue and have not started. May wait for the disk.
    pub fn end_waiting(
        self: &Arc<Self>,
        tickets: &[Ticket],
        end: impl Fn(&mut Job),
    ) -> Result<(), JobsError> {
        for (at, ticket) in tickets.iter().enumerate() {
            let job = self.store.read(|tables| tables.job(ticket.owner, ticket.id));
            if let Some(mut job) = job.inspect_err(|_| self.queue_again(&tickets[at..]))? {
                end(&mut job);
                self.finish(None, job, Vec::new());
            }
        }
        Ok(())
    }

    pub fn finish(self: &Arc<Self>, live: Option<Arc<Live>>, job: Job, cells: Vec<Cell>) {
        let (pool, job) = (self.clone(), Arc::new(job));
        live.iter().for_each(|live| live.is_ending.store(true, Ordering::SeqCst));
        self.store.write(Change::Finish(job.clone(), cells), move |stored| {
            if stored.is_ok() {
                record_finish(&job);
                live.iter().for_each(|live| live.publish(job.clone()));
                pool.forget_started(job.id);
                [job.id].into_iter().chain(job.batch).for_each(|id| pool.signals.changed(id..=id));
            }
        });
    }

    fn forget_started(&self, id: Id) {
        let mut state = self.state.lock();
        if state.has_too_many_unstored() {
            self.work_or_stop.notify_one();
        }
        state.started.remove(&id);
    }

    /// Ends the searches without finishing their jobs, which stay in the store as queued.
    pub fn stop(&self) {
        let state = self.state.lock();
        self.stopping.store(true, Ordering::SeqCst);
        state.started.values().for_each(|job| job.cancel.cancel());
        self.work_or_stop.notify_all();
    }

    pub fn is_stopping(&self) -> bool {
        self.stopping.load(Ordering::SeqCst)
    }

    pub fn measure(&self) {
        let state = self.state.lock();
        gauge!("sokod_queue_depth").set(state.queue.waiting() as f64);
        self.capacity.measure(state.queue.free());
    }
}

impl State {
    /// Results wait in memory while the disk is full. There is room for those of the largest
    /// batch, which can then expire.
    pub fn has_too_many_unstored(&self) -> bool {
        self.started.len() >= 25_000
    }
}
