//! A worker thread: it takes a ticket, reads its job from the store, and runs it.

use std::sync::{Arc, mpsc};

use parking_lot::MutexGuard;

use super::live::Live;
use super::pool::{Pool, Started, State};
use super::store::{Change, Store};
use super::ticket::Ticket;
use crate::jobs::run::{Reporter, run, was_cut_short};
use crate::jobs::{Id, Job, JobsError};
use crate::puzzle::Solution;
use crate::solver::{Cancel, Cell};

impl Pool {
    /// A worker thread's whole life.
    pub fn work(self: &Arc<Self>) {
        let mut state = self.state.lock();
        while !self.is_stopping() {
            // On a full disk only a batch that ends can expire and make room, so one goes first.
            let oldest_first = self.store.health().is_err();
            let next = (!state.has_too_many_unstored()).then(|| state.queue.start(oldest_first));
            let Some(ticket) = next.flatten() else {
                self.work_or_stop.wait(&mut state);
                continue;
            };
            let cancel = Cancel::default();
            let started = Started { owner: ticket.owner, cancel: cancel.clone(), live: None };
            state.started.insert(ticket.id, started);
            self.wake_another(state);
            while self.run(&ticket, &cancel).is_err() && !self.is_stopping() {
                std::thread::sleep(Store::RETRY_EVERY);
            }
            state = self.state.lock();
            state.queue.finish(&ticket);
        }
    }

    /// Each worker that starts a job wakes the next, so one signal is enough for any number.
    fn wake_another(&self, state: MutexGuard<State>) {
        let could_start = state.queue.waiting() > 0 && state.queue.free().threads > 0;
        drop(state);
        if could_start {
            self.work_or_stop.notify_one();
        }
    }

    /// Fails only when the store cannot be read, and then the job has not started.
    fn run(self: &Arc<Self>, ticket: &Ticket, cancel: &Cancel) -> Result<(), JobsError> {
        let Ticket { id, owner, .. } = *ticket;
        let stored =
            self.store.read(|tables| Ok(tables.job(owner, id)?.zip(tables.task(owner, id)?)))?;
        let Some((job, task)) = stored else {
            self.state.lock().started.remove(&id);
            return Ok(());
        };
        let lost_runs = ticket.terms.lost_runs.map(u32::from);
        if let Some(lost_runs) = lost_runs {
            // On a full disk the run goes uncounted.
            let (done, counted) = mpsc::channel();
            self.store.write(Change::LostRuns(id, lost_runs + 1), move |_| _ = done.send(()));
            let _ = counted.recv();
        }
        let live = Arc::new(Live::new(job.clone()));
        match self.state.lock().started.get_mut(&id) {
            Some(started) => started.live = Some(live.clone()),
            None => return Ok(()),
        }
        self.signals.started(id, &live);
        let mut reporter = LiveReporter { pool: self, id, live: &live };
        let (job, cells) = run(job, &task, ticket.need(), cancel, &mut reporter);
        if !(self.is_stopping() && was_cut_short(&job)) {
            self.finish(Some(live), job, cells);
        } else if let Some(lost_runs) = lost_runs {
            self.store.write(Change::LostRuns(id, lost_runs), drop);
        }
        Ok(())
    }
}

struct LiveReporter<'a> {
    pool: &'a Pool,
    id: Id,
    live: &'a Arc<Live>,
}

impl Reporter for LiveReporter<'_> {
    fn progress(&mut self, job: &Job, cells: &[Cell]) {
        if self.live.show_progress(job, cells)
            && let Some(batch) = job.batch
        {
            self.pool.signals.changed(batch..=batch);
        }
    }

    fn solution(&mut self, solution: &Solution) {
        let (live, shown) = (self.live.clone(), solution.clone());
        self.pool.store.write(Change::Improve(self.id, solution.clone()), move |stored| {
            if stored.is_ok() {
                live.show_solution(shown);
            }
        });
    }
}
