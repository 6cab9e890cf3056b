//! Solves levels side by side.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use super::improve::Improve;
use super::report::Report;
use crate::cli::inputs::Task;
use crate::jobs::{Fault, STACK_BYTES};
use crate::puzzle::{Entry, Solution};
use crate::solver::{Cell, Objective, Observer, Options, Progress, solve};

const TICK: Duration = Duration::from_millis(250);

pub enum Event<'a> {
    /// Where one of the searches stands.
    Progress(Progress),
    /// The search of the task at this offset has a solution, and looks for a better one.
    Found(usize, Solution),
    /// The task at this offset has ended. Every task ends once, even if cancelled.
    Done(usize, Box<Report<'a>>),
    /// Nothing has happened for a while.
    Tick,
}

/// Solves the tasks at `offsets`, `jobs` at a time, and hands each event to `watch` on the calling
/// thread.
pub fn solve_all<'a>(
    tasks: &[Task<'a>],
    offsets: &[usize],
    options: &Options,
    improve: Option<&Improve>,
    jobs: usize,
    mut watch: impl FnMut(Event<'a>),
) -> io::Result<()> {
    let next = &AtomicUsize::new(0);
    let (sender, events) = mpsc::channel();
    thread::scope(|scope| {
        for started in 0..jobs.min(offsets.len()) {
            let events = sender.clone();
            let work = move || {
                while let Some(&offset) = offsets.get(next.fetch_add(1, Ordering::Relaxed)) {
                    let report = Report::cancelled(&tasks[offset], options);
                    let relay = Relay {
                        offset,
                        optimizes: options.objective != Objective::Any,
                        events: &events,
                    };
                    let report = match tasks[offset].entry {
                        Ok(entry) => solve_one(entry, report, options, improve, relay),
                        Err(error) => report.failed(error.into()),
                    };
                    _ = events.send(Event::Done(offset, Box::new(report)));
                }
            };
            match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
                Err(error) if started == 0 => return Err(error),
                // The threads that did start get through the list.
                Err(_) => break,
                Ok(_) => {}
            }
        }
        drop(sender);
        loop {
            match events.recv_timeout(TICK) {
                Ok(event) => watch(event),
                Err(mpsc::RecvTimeoutError::Timeout) => watch(Event::Tick),
                Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    })
}

fn solve_one<'a>(
    entry: &Entry,
    report: Report<'a>,
    options: &Options,
    improve: Option<&Improve>,
    mut relay: Relay,
) -> Report<'a> {
    // A level that brings a solution keeps it, even if its search is cancelled.
    if options.cancel.is_cancelled() && improve.is_none() && entry.error().is_none() {
        return report;
    }
    let level = match entry.level() {
        Ok(level) => level,
        Err(error) => return report.failed(Fault::from(&error)),
    };
    let given = improve.map(|improve| improve.solution(entry, &level, options.objective));
    let warning = given.as_ref().and_then(|given| given.as_ref().err().cloned());
    let options = Options { improve: given.and_then(Result::ok), ..options.clone() };
    let mut report = match catch_unwind(AssertUnwindSafe(|| solve(&level, &options, &mut relay))) {
        Ok(outcome) => report.searched(outcome),
        Err(_) => report.failed(Fault::of_panic()),
    };
    report.warnings.extend(warning.map(|cause| format!("nothing to improve: {cause}")));
    report
}

struct Relay<'a, 'b> {
    offset: usize,
    optimizes: bool,
    events: &'b Sender<Event<'a>>,
}

impl Observer for Relay<'_, '_> {
    fn progress(&mut self, progress: &Progress, _cells: &[Cell]) {
        // Events pile up behind a stalled pipe, so they do not carry the board.
        let progress = Progress { best: Vec::new(), ..progress.clone() };
        _ = self.events.send(Event::Progress(progress));
    }

    fn solution(&mut self, solution: &Solution) {
        if self.optimizes {
            _ = self.events.send(Event::Found(self.offset, solution.clone()));
        }
    }
}
