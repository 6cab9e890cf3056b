//! Limits on time, nodes and memory, and the count of work that schedules the searches.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use web_time::Instant;

use crate::solver::api::{Cancel, Limits, Reason, Verdict};

/// Work between two looks at the clock.
pub const POLL_INTERVAL: u64 = 50_000;

/// Why work must stop at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Limit(Reason),
    Cancelled,
    /// Another thread has ended the search.
    Finished,
}

/// What one call of the solver may spend, shared by its threads.
pub struct Budget {
    pub limits: Limits,
    pub began: Instant,
    /// The work after which the time counts as up.
    pub work_limit: u64,
    cancel: Cancel,
    finished: AtomicBool,
    nodes: AtomicU64,
    generated: AtomicU64,
    work: AtomicU64,
    memory: AtomicUsize,
    peak_memory: AtomicUsize,
}

impl Budget {
    pub fn new(limits: Limits, cancel: Cancel) -> Budget {
        Budget {
            limits,
            began: Instant::now(),
            work_limit: u64::MAX,
            cancel,
            finished: AtomicBool::new(false),
            nodes: AtomicU64::new(0),
            generated: AtomicU64::new(0),
            work: AtomicU64::new(0),
            memory: AtomicUsize::new(0),
            peak_memory: AtomicUsize::new(0),
        }
    }

    /// For work that must not be halted.
    pub fn unlimited() -> Budget {
        Budget::new(Limits { time: Duration::MAX, ..Limits::default() }, Cancel::default())
    }

    pub fn meter(&self) -> Meter<'_> {
        Meter { budget: self, work: 0, flushed_work: 0, next_poll: 0, nodes: 0, generated: 0 }
    }

    /// Halts every meter, until [`Budget::resume`].
    pub fn finish(&self) {
        self.finished.store(true, Relaxed);
    }

    pub fn resume(&self) {
        self.finished.store(false, Relaxed);
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed).min(self.limits.nodes.unwrap_or(u64::MAX))
    }

    /// The work that the meters have flushed.
    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    pub fn generated(&self) -> u64 {
        self.generated.load(Relaxed)
    }

    /// Records that a holder of `*held` bytes now holds `bytes`.
    pub fn hold(&self, held: &mut usize, bytes: usize) {
        let change = bytes.wrapping_sub(std::mem::replace(held, bytes));
        let total = self.memory.fetch_add(change, Relaxed).wrapping_add(change);
        self.peak_memory.fetch_max(total, Relaxed);
    }

    pub fn memory(&self) -> usize {
        self.memory.load(Relaxed)
    }

    pub fn peak_memory(&self) -> usize {
        self.peak_memory.load(Relaxed)
    }
}

/// One thread's account with the budget.
///
/// Work is an estimate in nanoseconds, made from counts alone, so that a schedule built on it
/// repeats exactly. Every loop that can run long spends on a meter.
pub struct Meter<'a> {
    pub budget: &'a Budget,
    work: u64,
    flushed_work: u64,
    next_poll: u64,
    nodes: u64,
    generated: u64,
}

impl Meter<'_> {
    #[inline(always)]
    pub fn work(&self) -> u64 {
        self.work
    }

    #[inline(always)]
    pub fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.work += work as u64;
        if self.work < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Counts a position that is about to be expanded.
    #[inline(always)]
    pub fn count_node(&mut self) -> Result<(), Halt> {
        match self.budget.limits.nodes {
            None => self.nodes += 1,
            Some(limit) if self.budget.nodes.fetch_add(1, Relaxed) < limit => {}
            Some(_) => return Err(Halt::Limit(Reason::Nodes)),
        }
        Ok(())
    }

    #[inline(always)]
    pub fn count_generated(&mut self, moves: usize) {
        self.generated += moves as u64;
    }

    /// Adds this thread's counts to the budget's.
    pub fn flush(&mut self) {
        self.budget.work.fetch_add(self.work - self.flushed_work, Relaxed);
        self.flushed_work = self.work;
        self.budget.nodes.fetch_add(std::mem::take(&mut self.nodes), Relaxed);
        self.budget.generated.fetch_add(std::mem::take(&mut self.generated), Relaxed);
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Halt> {
        let budget = self.budget;
        let mut stretches = 0..=(self.work - self.next_poll) / POLL_INTERVAL;
        if stretches.any(|_| budget.cancel.checkpoint().is_break()) {
            Err(Halt::Cancelled)
        } else if budget.finished.load(Relaxed) {
            Err(Halt::Finished)
        } else if budget.began.elapsed() >= budget.limits.time
            || budget.work() + (self.work - self.flushed_work) > budget.work_limit
        {
            Err(Halt::Limit(Reason::Time))
        } else {
            self.next_poll = self.work + POLL_INTERVAL;
            Ok(())
        }
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.flush();
    }
}

impl From<Halt> for Verdict {
    fn from(halt: Halt) -> Verdict {
        match halt {
            Halt::Limit(reason) => Verdict::LimitReached(reason),
            Halt::Cancelled => Verdict::Cancelled,
            Halt::Finished => Verdict::Failed("a search thread stopped".into()),
        }
    }
}
