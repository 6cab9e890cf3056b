//! Solves levels side by side.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use super::improve::Improve;
use super::report::Report;
use crate::jobs::{Fault, STACK_BYTES};
use crate::puzzle::Entry;
use crate::solver::{Cell, Observer, Options, Progress, solve};

const TICK: Duration = Duration::from_millis(500);

pub enum Event<'a> {
    /// Where the search of the level with this index stands.
    Progress(usize, Progress),
    /// The level at this place in the list has ended. Every level ends once, even if cancelled.
    Done(usize, Report<'a>),
    /// Nothing has happened for a while.
    Tick,
}

/// Solves `entries`, `jobs` at a time, and hands each event to `watch` on the calling thread.
pub fn solve_all<'a>(
    entries: &[&'a Entry],
    options: &Options,
    improve: Option<&Improve>,
    jobs: usize,
    mut watch: impl FnMut(Event<'a>),
) -> io::Result<()> {
    let next = &AtomicUsize::new(0);
    let (sender, events) = mpsc::channel();
    thread::scope(|scope| {
        for started in 0..jobs.min(entries.len()) {
            let events = sender.clone();
            let work = move || {
                let offsets = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                for (offset, entry) in
                    offsets.map_while(|offset| Some((offset, *entries.get(offset)?)))
                {
                    let report = solve_one(entry, options, improve, &events);
                    _ = events.send(Event::Done(offset, report));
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
    entry: &'a Entry,
    options: &Options,
    improve: Option<&Improve>,
    events: &Sender<Event<'a>>,
) -> Report<'a> {
    // A level that brings a solution keeps it, even if its search is cancelled.
    if options.cancel.is_cancelled() && improve.is_none() && entry.error().is_none() {
        return Report::cancelled(entry);
    }
    let level = match entry.level() {
        Ok(level) => level,
        Err(error) => return Report::failed(entry, Fault::from(&error)),
    };
    let mut relay = Relay { index: entry.index, events };
    let given = improve.map(|improve| improve.solution(entry, &level, options.objective));
    let warning = given.as_ref().and_then(|given| given.as_ref().err().cloned());
    let options = Options { improve: given.and_then(Result::ok), ..options.clone() };
    let mut report = match catch_unwind(AssertUnwindSafe(|| solve(&level, &options, &mut relay))) {
        Ok(outcome) => Report::searched(entry, outcome),
        Err(_) => Report::failed(entry, Fault::of_panic()),
    };
    report.warnings.extend(warning.map(|cause| format!("nothing to improve: {cause}")));
    report
}

struct Relay<'a, 'b> {
    index: usize,
    events: &'b Sender<Event<'a>>,
}

impl Observer for Relay<'_, '_> {
    fn progress(&mut self, progress: &Progress, _cells: &[Cell]) {
        // Events pile up behind a stalled pipe, so they do not carry the board.
        let progress = Progress { best: Vec::new(), ..progress.clone() };
        _ = self.events.send(Event::Progress(self.index, progress));
    }
}
