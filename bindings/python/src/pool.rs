//! Threads that solve levels side by side, and never take the GIL.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use parking_lot::Mutex;
use pyo3::prelude::*;
use sokod::{Cancel, Level, Options};

use crate::board::Board;
use crate::interrupt::{SIGNAL_INTERVAL, search_thread};
use crate::search::{ResultFields, Search, solve};

/// The caller numbers the levels, and bounds how many it submits.
#[pyclass(module = "sokod._native")]
pub struct Pool {
    worker: Worker,
    /// Threads start as levels arrive. This many more may.
    unstarted: usize,
    has_thread: bool,
    levels: Sender<(usize, Level)>,
    results: Mutex<Receiver<(usize, ResultFields)>>,
}

#[derive(Clone)]
struct Worker {
    options: Options,
    levels: Arc<Mutex<Receiver<(usize, Level)>>>,
    results: Sender<(usize, ResultFields)>,
}

#[pymethods]
impl Pool {
    #[new]
    fn new(search: &Search, jobs: usize) -> Pool {
        let (levels, queued) = mpsc::channel();
        let (solved, results) = mpsc::channel();
        let mut options = search.0.clone();
        options.cancel = Cancel::default();
        let worker = Worker { options, levels: Arc::new(Mutex::new(queued)), results: solved };
        Pool { worker, unstarted: jobs, has_thread: false, levels, results: Mutex::new(results) }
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

    /// Waits for a result, and gives all that are ready.
    fn wait(&self, py: Python) -> PyResult<Vec<(usize, ResultFields)>> {
        let mut ready = Vec::from_iter(self.results.lock().try_iter());
        while ready.is_empty() {
            ready.extend(py.detach(|| self.results.lock().recv_timeout(SIGNAL_INTERVAL).ok()));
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
            _ = self.results.send((number, solve(&level, &self.options)));
        }
    }
}
