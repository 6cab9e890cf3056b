//! A job that has started, as its worker and its watchers share it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use parking_lot::Mutex;
use tokio::sync::watch;
use tokio::time::{MissedTickBehavior, interval};

use super::Updates;
use crate::jobs::{Job, Status};
use crate::puzzle::Solution;
use crate::solver::Cell;

/// Watchers look for progress at this pace, each on its own clock. Were they woken together, a
/// thousand streams of one job would hold up other requests ten times a second.
const LOOK_EVERY: Duration = Duration::from_millis(50);

pub struct Live {
    /// Its result is on the way to the store, where it can be read before it is published here.
    pub is_ending: AtomicBool,
    job: watch::Sender<Arc<Job>>,
    cells: Mutex<Vec<Cell>>,
}

impl Live {
    pub fn new(job: Job) -> Live {
        let (is_ending, cells) = Default::default();
        Live { is_ending, job: watch::Sender::new(Arc::new(job)), cells }
    }

    pub fn job(&self) -> Arc<Job> {
        self.job.borrow().clone()
    }

    pub fn cells(&self) -> Vec<Cell> {
        self.cells.lock().clone()
    }

    /// Shows `job` to the watchers at once.
    pub fn publish(&self, job: Arc<Job>) {
        self.job.send_replace(job);
    }

    /// Returns whether the job has just started. Only that wakes the watchers.
    pub fn show_progress(&self, job: &Job, cells: &[Cell]) -> bool {
        cells.clone_into(&mut self.cells.lock());
        self.job.send_if_modified(|shown| {
            let has_started = shown.status == Status::Queued;
            *shown = Arc::new(Job { solution: shown.solution.clone(), ..job.clone() });
            has_started
        })
    }

    pub fn show_solution(&self, solution: Solution) {
        self.job.send_if_modified(|shown| {
            let goes_on = !shown.status.is_final();
            if goes_on {
                Arc::make_mut(shown).solution = Some(solution);
            }
            goes_on
        });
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
