//! Hints, analyses and replays. Their answers cross as the HTTP API's JSON.

use pyo3::prelude::*;
use serde::Serialize;
use sokod::{AnalyzeOptions, Fault, HintOptions};

use crate::board::Board;
use crate::error::raise;
use crate::interrupt::interruptible;
use crate::options::{Text, mebibytes, seconds};

#[pyclass(frozen, module = "sokod._native")]
pub struct Hinter(sokod::Hinter);

#[pymethods]
impl Hinter {
    #[new]
    fn new(cache_mb: &Bound<PyAny>, memory_mb: &Bound<PyAny>) -> PyResult<Hinter> {
        let (cache, search) =
            (mebibytes("cache_mb", cache_mb)?, mebibytes("memory_mb", memory_mb)?);
        if search == 0 {
            return Err(raise(sokod::OptionError::ZeroLimit("memory")));
        }
        Ok(Hinter(sokod::Hinter::with_memory(cache, search)))
    }

    fn hint(
        &self,
        board: &Board,
        moves: Text,
        time: &Bound<PyAny>,
        whole: bool,
    ) -> PyResult<String> {
        let mut options = HintOptions::default();
        options.time = seconds(time)?;
        options.whole = whole;
        json(interruptible(time.py(), |cancel| {
            let mut options = options.clone();
            options.cancel = cancel;
            self.0.hint(&board.0, &moves.0, &options)
        })?)
    }

    fn analyze(
        &self,
        board: &Board,
        moves: Text,
        time: &Bound<PyAny>,
        trace: bool,
    ) -> PyResult<String> {
        let mut options = AnalyzeOptions::default();
        options.time = seconds(time)?;
        options.trace = trace;
        json(interruptible(time.py(), |cancel| {
            let mut options = options.clone();
            options.cancel = cancel;
            self.0.analyze(&board.0, &moves.0, &options)
        })?)
    }
}

#[pyfunction]
pub fn verify(board: &Board, moves: Text) -> PyResult<String> {
    json(sokod::verify(&board.0, &moves.0))
}

fn json(answer: Result<impl Serialize, impl Into<Fault>>) -> PyResult<String> {
    Ok(serde_json::to_string(&answer.map_err(raise)?).expect("answers have only strings as keys"))
}
