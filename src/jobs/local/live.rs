//! An unfinished job, as the workers and its watchers share it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use parking_lot::Mutex;
use tokio::sync::watch;
use tokio::time::{MissedTickBehavior, interval};

use super::Updates;
use super::queue::Ticket;
use crate::jobs::run::Reporter;
use crate::jobs::{Job, Status};
use crate::solver::{Cancel, Cell};

/// Watchers look for progress at this pace, each on its own clock. Were they woken together, a
/// thousand streams of one job would hold up other requests ten times a second.
const LOOK_EVERY: Duration = Duration::from_millis(50);

pub struct Live {
    pub ticket: Ticket,
    /// For a job that outlived a process: how many of its reruns ended with the process too.
    pub lost_runs: Option<u32>,
    pub cancel: Cancel,
    /// Its result is on the way to the store, where it can be read before it is published here.
    pub is_ending: AtomicBool,
    /// Shared by a batch's jobs, and signalled when the status of one changes.
    pub batch_changes: Option<watch::Sender<()>>,
    job: watch::Sender<Arc<Job>>,
    cells: Mutex<Vec<Cell>>,
}

impl Live {
    pub fn new(
        job: Job,
        ticket: Ticket,
        lost_runs: Option<u32>,
        batch_changes: Option<watch::Sender<()>>,
    ) -> Live {
        let (job, cancel) = (watch::Sender::new(Arc::new(job)), Cancel::default());
        let (is_ending, cells) = Default::default();
        Live { ticket, lost_runs, cancel, is_ending, batch_changes, job, cells }
    }

    pub fn job(&self) -> Arc<Job> {
        self.job.borrow().clone()
    }

    pub fn status(&self) -> Status {
        self.job.borrow().status
    }

    pub fn cells(&self) -> Vec<Cell> {
        self.cells.lock().clone()
    }

    /// Shows `job` to the watchers at once.
    pub fn publish(&self, job: Arc<Job>) {
        self.job.send_replace(job);
        if let Some(changes) = &self.batch_changes {
            changes.send_replace(());
        }
    }

    pub fn watch(&self) -> Updates<Arc<Job>> {
        let mut looks = interval(LOOK_EVERY);
        looks.set_missed_tick_behavior(MissedTickBehavior::Skip);
        let start = (self.job.subscribe(), looks, None::<Arc<Job>>);
        let next = stream::unfold(start, |(mut changes, mut looks, last)| async move {
            loop {
                let job = changes.borrow_and_update().clone();
                if last.as_ref().is_none_or(|last| !Arc::ptr_eq(last, &job)) {
                    return Some((job.clone(), (changes, looks, Some(job))));
                } else if job.status.is_final() {
                    return None;
                }
                tokio::select! {
                    changed = changes.changed() => changed.ok()?,
                    _ = looks.tick(), if job.status == Status::Running => {}
                }
            }
        });
        next.boxed()
    }
}

impl Reporter for &Live {
    fn progress(&mut self, job: &Job, cells: &[Cell]) {
        cells.clone_into(&mut self.cells.lock());
        let job = Arc::new(job.clone());
        if self.status() == Status::Queued {
            return self.publish(job);
        }
        self.job.send_if_modified(|shown| {
            *shown = job;
            false
        });
    }

    fn solution(&mut self, job: &Job) {
        self.job.send_replace(Arc::new(job.clone()));
    }
}
