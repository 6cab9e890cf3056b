//! Threads that solve levels side by side, and never take the GIL.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use parking_lot::Mutex;
use pyo3::prelude::*;
use sokod::{Cancel, Level, Options};

use crate::board::Board;
use crate::inbox::Inbox;
use crate::interrupt::{SIGNAL_INTERVAL, search_thread};
use crate::search::{ResultFields, Search, solve};

/// The longest that a result is held for others to join it.
const BATCH_INTERVAL: Duration = Duration::from_millis(20);

/// The caller numbers the levels, and bounds how many it submits.
#[pyclass(module = "sokod._native")]
pub struct Pool {
    worker: Worker,
    /// Threads start as levels arrive. This many more may.
    unstarted: usize,
    has_thread: bool,
    levels: Sender<(usize, Level)>,
}

#[derive(Clone)]
struct Worker {
    options: Options,
    levels: Arc<Mutex<Receiver<(usize, Level)>>>,
    results: Arc<Inbox<(usize, ResultFields)>>,
}

#[pymethods]
impl Pool {
    #[new]
    fn new(search: &Search, jobs: usize) -> Pool {
        let (levels, queued) = mpsc::channel();
        let results = Arc::new(Inbox::new());
        let mut options = search.0.clone();
        options.cancel = Cancel::default();
        let worker = Worker { options, levels: Arc::new(Mutex::new(queued)), results };
        Pool { worker, unstarted: jobs, has_thread: false, levels }
    }

    fn submit(&mut self, number: usize, board: &Board) -> PyResult<()> {
        if self.unstarted > 0 {
            self.unstarted -= 1;
            let worker = self.worker.clone();
            match search_thread().spawn(move || worker.run()) {
                Ok(_) => self.has_thread = true,
                // The threads that did start get through the levels.
                Err(_) if self.has_thread => self.unstarted = 0,
                Err(error) => return Err(error.into()),
            }
        }
        _ = self.levels.send((number, board.0.clone()));
        Ok(())
    }

    /// Waits briefly for `wanted` results, or else for one, and gives all that are ready.
    fn wait(&self, py: Python, wanted: usize) -> PyResult<Vec<(usize, ResultFields)>> {
        let results = &self.worker.results;
        let mut ready = py.detach(|| results.take(wanted, BATCH_INTERVAL));
        while ready.is_empty() {
            ready = py.detach(|| results.take(1, SIGNAL_INTERVAL));
            py.check_signals()?;
        }
        Ok(ready)
    }

    /// Stops the searches. The threads end when the pool is freed.
    fn cancel(&self) {
        self.worker.options.cancel.cancel();
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl Worker {
    fn run(self) {
        while !self.options.cancel.is_cancelled() {
            let Ok((number, level)) = self.levels.lock().recv() else { return };
            self.results.put((number, solve(&level, &self.options)));
        }
    }
}
