//! The life of a job on one machine: accepted, queued, run, and finished.

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};

use metrics::{counter, gauge};
use parking_lot::{Condvar, Mutex, MutexGuard};
use tokio::sync::watch;

use super::LocalConfig;
use super::live::Live;
use super::queue::{Queue, Ticket};
use super::store::{Change, Store, Unfinished};
use crate::jobs::retry::{NextRun, too_many_attempts};
use crate::jobs::run::{record_finish, run};
use crate::jobs::{Capacity, Id, Job, JobsError, Load, Owner, Status, Submission};
use crate::solver::Cell;

/// The store counts lost reruns only, which saves every first run a commit. So a job that was
/// recovered is taken to have lost its first run too.
fn next_run(lost_reruns: u32) -> NextRun {
    NextRun::after(lost_reruns + 1)
}

pub struct Pool {
    pub store: Store,
    capacity: Capacity,
    queue: Mutex<Queue>,
    work_or_stop: Condvar,
    /// Every unfinished job. One leaves only after its result is in the store.
    live: Mutex<BTreeMap<Id, Arc<Live>>>,
    stopping: AtomicBool,
}

impl Pool {
    pub fn new(store: Store, config: &LocalConfig) -> Pool {
        Pool {
            store,
            capacity: config.capacity,
            queue: Mutex::new(Queue::new(
                config.capacity,
                config.queue,
                config.batch_queue,
                config.queue_bytes,
            )),
            work_or_stop: Condvar::new(),
            live: Mutex::default(),
            stopping: AtomicBool::new(false),
        }
    }

    /// Queues again what the last process left.
    pub fn recover(self: &Arc<Self>, jobs: Vec<Unfinished>) {
        let mut batches: HashMap<Id, watch::Sender<()>> = HashMap::new();
        for Unfinished { job, owner, lost_runs, bytes } in jobs {
            let changes = job.batch.map(|batch| batches.entry(batch).or_default().clone());
            let live = self.make_live(job, owner, bytes, Some(lost_runs), changes);
            if next_run(lost_runs) != NextRun::Never {
                self.queue.lock().push(live.ticket);
                continue;
            }
            let mut job = Job::clone(&live.job());
            job.fail(too_many_attempts("the service"));
            self.finish(live, job, Vec::new());
        }
    }

    /// Stores and queues `submission`, then calls `done`.
    pub fn accept(
        self: &Arc<Self>,
        submission: Submission,
        done: impl FnOnce(Result<Id, JobsError>) + Send + 'static,
    ) -> Result<(), JobsError> {
        let Submission { id, owner, is_batch, .. } = submission;
        let waiting =
            Vec::from_iter(submission.unfinished().map(|(job, task)| (job, task.bytes())));
        let bytes = waiting.iter().map(|(_, bytes)| bytes).sum();
        let load = Load { in_batch: is_batch, jobs: waiting.len(), bytes };
        self.queue.lock().reserve(owner, load)?;
        let changes = is_batch.then(watch::Sender::default);
        let ticket = |(job, bytes): (&Job, usize)| {
            self.make_live(job.clone(), owner, bytes, None, changes.clone()).ticket
        };
        let tickets = Vec::from_iter(waiting.into_iter().map(ticket));
        let pool = self.clone();
        self.store.write(Change::Submit(submission), move |stored| {
            let mut queue = pool.queue.lock();
            queue.unreserve(owner, load);
            if stored == Ok(id) {
                counter!("sokod_jobs_accepted_total").increment(tickets.len() as u64);
                tickets.iter().for_each(|&ticket| queue.push(ticket));
                drop(queue);
                pool.work_or_stop.notify_one();
            } else {
                drop(queue);
                tickets.iter().for_each(|ticket| pool.forget(ticket.id..=ticket.id));
            }
            done(stored);
        });
        Ok(())
    }

    fn make_live(
        &self,
        job: Job,
        owner: Owner,
        bytes: usize,
        lost_runs: Option<u32>,
        batch_changes: Option<watch::Sender<()>>,
    ) -> Arc<Live> {
        // The last attempt runs alone, so that no job fails for what its neighbour did.
        let is_last = lost_runs.map(next_run) == Some(NextRun::Alone);
        let need = if is_last { self.capacity } else { job.limits.need(self.capacity) };
        let ticket = Ticket { id: job.id, owner, batch: job.batch, need, bytes };
        let live = Arc::new(Live::new(job, ticket, lost_runs, batch_changes));
        self.live.lock().insert(ticket.id, live.clone());
        live
    }

    /// The owner's unfinished jobs among `ids`.
    pub fn live<T>(
        &self,
        owner: Owner,
        ids: RangeInclusive<Id>,
        read: impl FnOnce(&mut dyn Iterator<Item = &Arc<Live>>) -> T,
    ) -> T {
        let live = self.live.lock();
        read(&mut live.range(ids).map(|(_, live)| live).filter(|live| live.ticket.owner == owner))
    }

    pub fn forget(&self, ids: RangeInclusive<Id>) {
        let mut live = self.live.lock();
        while let Some((&id, _)) = live.range(ids.clone()).next() {
            live.remove(&id);
        }
    }

    pub fn cancel(self: &Arc<Self>, jobs: Vec<Arc<Live>>) {
        // Those that wait go first, or the workers that the others free would start them.
        let mut queue = self.queue.lock();
        let (waiting, running): (Vec<_>, Vec<_>) =
            jobs.into_iter().partition(|live| queue.remove(&live.ticket));
        drop(queue);
        running.iter().for_each(|live| live.cancel.cancel());
        self.work_or_stop.notify_one();
        for live in waiting {
            let mut job = Job::clone(&live.job());
            job.finish(Status::Cancelled);
            self.finish(live, job, Vec::new());
        }
    }

    /// A worker thread's whole life.
    pub fn work(self: &Arc<Self>) {
        let mut queue = self.queue.lock();
        while !self.is_stopping() {
            let Some(ticket) = queue.start() else {
                self.work_or_stop.wait(&mut queue);
                continue;
            };
            self.wake_another(queue);
            let live = self.live.lock().get(&ticket.id).cloned();
            let is_settled = live.is_none_or(|live| self.run(live).is_ok());
            queue = self.queue.lock();
            queue.finish(&ticket);
            if !is_settled {
                queue.push(ticket);
                drop(queue);
                std::thread::sleep(Store::RETRY_EVERY);
                queue = self.queue.lock();
            }
        }
    }

    /// Each worker that starts a job wakes the next, so one signal is enough for any number.
    fn wake_another(&self, queue: MutexGuard<Queue>) {
        let could_start = queue.waiting() > 0 && queue.free().threads > 0;
        drop(queue);
        if could_start {
            self.work_or_stop.notify_one();
        }
    }

    /// Fails only when the store does, and then the job has not started.
    fn run(self: &Arc<Self>, live: Arc<Live>) -> Result<(), JobsError> {
        let Ticket { id, owner, need, .. } = live.ticket;
        let Some(task) = self.store.read(|tables| tables.task(owner, id))? else { return Ok(()) };
        if let Some(lost_runs) = live.lost_runs {
            let (done, counted) = mpsc::channel();
            self.store
                .write(Change::LostRuns(id, lost_runs + 1), move |stored| _ = done.send(stored));
            counted.recv().unwrap_or(Err(JobsError::ShuttingDown))?;
        }
        let (job, cells) = run(Job::clone(&live.job()), &task, need, &live.cancel, &mut &*live);
        if !self.is_stopping() {
            self.finish(live, job, cells);
        } else if let Some(lost_runs) = live.lost_runs {
            self.store.write(Change::LostRuns(id, lost_runs), drop);
        }
        Ok(())
    }

    fn finish(self: &Arc<Self>, live: Arc<Live>, job: Job, cells: Vec<Cell>) {
        let (pool, job) = (self.clone(), Arc::new(job));
        live.is_ending.store(true, Ordering::SeqCst);
        self.store.write(Change::Finish(job.clone(), cells), move |stored| {
            if stored.is_ok() {
                record_finish(&job);
                live.publish(job);
                pool.forget(live.ticket.id..=live.ticket.id);
            }
        });
    }

    /// Ends the searches without finishing their jobs, which stay in the store as queued.
    pub fn stop(&self) {
        let queue = self.queue.lock();
        self.stopping.store(true, Ordering::SeqCst);
        drop(queue);
        self.live.lock().values().for_each(|live| live.cancel.cancel());
        self.work_or_stop.notify_all();
    }

    pub fn is_stopping(&self) -> bool {
        self.stopping.load(Ordering::SeqCst)
    }

    pub fn measure(&self) {
        let queue = self.queue.lock();
        gauge!("sokod_queue_depth").set(queue.waiting() as f64);
        self.capacity.measure(queue.free());
    }
}
