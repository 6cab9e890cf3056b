//! How a task is hurried and stopped.

use std::fmt::{self, Debug};
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use web_time::Instant;

use crate::solver::Cancel;
use crate::solver::explain::Pace;

/// The most time that is kept back for passing a solution on.
const MARGIN: Duration = Duration::from_millis(25);
/// Stands for any longer time, which the clock might not hold.
const LONGEST: Duration = Duration::from_secs(365 * 24 * 60 * 60);

/// Paces a task, and tells it when an answer is due.
pub trait Control: Pace {
    /// When any solution is wanted by, or none to stop. It blocks while the task is paused.
    fn due(&self) -> Option<Instant>;

    /// A stricter control for work that the answer can do without, which is then tried only once.
    /// None if the task is paused between requests, so that all its work gets done in the end.
    fn for_optional_work(&self) -> Option<Arc<dyn Control>> {
        None
    }
}

/// When a solution is wanted by, for an answer by `deadline`.
pub fn due_before(deadline: Instant) -> Instant {
    deadline - MARGIN.min(deadline.saturating_duration_since(Instant::now()) / 4)
}

/// Stops a task on its caller's thread, where it cannot be paused.
#[derive(Debug)]
pub struct Deadline {
    due: Instant,
    end: Instant,
    cancel: Cancel,
}

impl Deadline {
    pub fn after(time: Duration, cancel: &Cancel) -> Arc<Deadline> {
        let end = Instant::now() + time.min(LONGEST);
        Arc::new(Deadline { due: due_before(end), end, cancel: cancel.clone() })
    }
}

impl Pace for Deadline {
    fn may_go_on(&self) -> bool {
        self.cancel.checkpoint().is_continue() && Instant::now() < self.end
    }
}

impl Control for Deadline {
    fn due(&self) -> Option<Instant> {
        self.may_go_on().then_some(self.due)
    }

    fn for_optional_work(&self) -> Option<Arc<dyn Control>> {
        Some(Deadline::after(self.end.saturating_duration_since(Instant::now()) / 2, &self.cancel))
    }
}

struct Condition<F> {
    should_stop: F,
    has_held: AtomicBool,
}

impl<F> Debug for Condition<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Condition").field(&self.has_held).finish()
    }
}

impl<F: Fn() -> bool + Send + Sync + RefUnwindSafe> Pace for Condition<F> {
    fn may_go_on(&self) -> bool {
        if !self.has_held.load(Relaxed) && (self.should_stop)() {
            self.has_held.store(true, Relaxed);
        }
        !self.has_held.load(Relaxed)
    }
}

impl Cancel {
    /// A switch that also stops its searches once `should_stop` has been true, for a program that
    /// has no other thread to cancel from. Searches call it about 20,000 times a second.
    ///
    /// ```
    /// use sokod::{Cancel, Level, Options, Verdict, solve};
    ///
    /// let level: Level = "######\n#@$ .#\n######".parse()?;
    /// let mut options = Options::default();
    /// options.cancel = Cancel::when(|| true);
    /// assert_eq!(solve(&level, &options, &mut ()).verdict, Verdict::Cancelled);
    /// # Ok::<(), sokod::LevelError>(())
    /// ```
    pub fn when(should_stop: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static) -> Cancel {
        Cancel::paced(Arc::new(Condition { should_stop, has_held: false.into() }))
    }
}
