//! Lets Ctrl-C stop a search. Only Python's main thread can see a signal, so the caller has to look.

use std::panic::{AssertUnwindSafe, resume_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use pyo3::prelude::*;
use sokod::Cancel;

/// The time between two looks at Python's signals, each of which needs the GIL.
pub const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);
/// As much as a main thread has on Linux.
const STACK_BYTES: usize = 8 << 20;

pub fn search_thread() -> thread::Builder {
    thread::Builder::new().name("sokod".into()).stack_size(STACK_BYTES)
}

/// Runs `work` without the GIL. If a signal's handler raises, `work` is cancelled and so does this.
///
/// A thread would cost more than a small level's search, so the caller does the work itself, and
/// looks for signals from within. But the solver moves to other threads for a large board or for
/// `threads`. Once that shows, the work starts over on a thread of its own while the caller looks.
pub fn interruptible<T: Send>(py: Python, work: impl Fn(Cancel) -> T + Sync) -> PyResult<T> {
    let watch = Arc::new(Mutex::new(Watch::new()));
    let polled = AssertUnwindSafe(watch.clone());
    let cancel = Cancel::when(move || polled.lock().should_stop());
    let answer = py.detach(|| work(cancel));
    let stop = watch.lock().stop.take();
    match stop {
        None => Ok(answer),
        Some(Stop::Raised(error)) => Err(error),
        Some(Stop::Moved) => py.detach(|| on_own_thread(&work)),
    }
}

fn on_own_thread<T: Send>(work: &(impl Fn(Cancel) -> T + Sync)) -> PyResult<T> {
    let (cancel, mut watch) = (Cancel::default(), Watch::new());
    // Nothing is sent: the wait ends when the thread drops the sender.
    let (running, ended) = mpsc::channel::<()>();
    let answer = thread::scope(|scope| {
        let thread = search_thread().spawn_scoped(scope, || {
            let _running = running;
            work(cancel.clone())
        })?;
        while ended.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if watch.should_stop() {
                cancel.cancel();
            }
        }
        PyResult::Ok(thread.join().unwrap_or_else(|panic| resume_unwind(panic)))
    });
    match watch.stop {
        Some(Stop::Raised(error)) => Err(error),
        _ => answer,
    }
}

enum Stop {
    Raised(PyErr),
    /// The search runs on another thread than the caller's.
    Moved,
}

struct Watch {
    caller: ThreadId,
    /// None once the caller is known not to be the main thread.
    due: Option<Instant>,
    stop: Option<Stop>,
}

impl Watch {
    fn new() -> Watch {
        let due = Some(Instant::now() + SIGNAL_INTERVAL);
        Watch { caller: thread::current().id(), due, stop: None }
    }

    fn should_stop(&mut self) -> bool {
        let Some(due) = self.due.filter(|_| self.stop.is_none()) else {
            return self.stop.is_some();
        };
        if thread::current().id() != self.caller {
            self.stop = Some(Stop::Moved);
        } else if Instant::now() >= due {
            match Python::try_attach(|py| py.check_signals().and_then(|()| is_main_thread(py))) {
                Some(Ok(true)) => self.due = Some(Instant::now() + SIGNAL_INTERVAL),
                Some(Ok(false)) | None => self.due = None,
                Some(Err(error)) => self.stop = Some(Stop::Raised(error)),
            }
        }
        self.stop.is_some()
    }
}

fn is_main_thread(py: Python) -> PyResult<bool> {
    let threading = py.import("threading")?;
    Ok(threading.call_method0("current_thread")?.is(threading.call_method0("main_thread")?))
}
