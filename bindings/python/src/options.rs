//! Python's arguments as the library's options. Whatever does not fit is a `bad_option`.

use std::str::FromStr;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use sokod::{OptionError, Options};

use crate::error::{bad_option, raise};

const NAMES: &str = "objective, algorithm, time, nodes, memory_mb, threads, heuristic, increment, \
    exploration or seed";

/// A `str`. A lone surrogate becomes U+FFFD, for the reader to point at.
pub struct Text(pub String);

impl FromPyObject<'_, '_> for Text {
    type Error = PyErr;

    fn extract(value: Borrowed<PyAny>) -> PyResult<Text> {
        match value.cast::<PyString>() {
            Ok(text) => Ok(Text(text.to_string_lossy().into_owned())),
            Err(_) => Err(bad_option(format!("expected text, not {}", shown(&value)))),
        }
    }
}

/// `None` stands for the default. The options have not been checked against one another.
pub fn search_options(given: &Bound<PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (name, value) in given.iter().filter(|(_, value)| !value.is_none()) {
        let limits = &mut options.limits;
        match name.extract()? {
            "objective" => options.objective = choice(&value)?,
            "algorithm" => options.algorithm = choice(&value)?,
            "time" => limits.time = seconds(&value)?,
            "nodes" => limits.nodes = Some(count("nodes", &value)?),
            "memory_mb" => limits.memory_bytes = mebibytes("memory_mb", &value)?,
            "threads" => limits.threads = size("threads", &value)?,
            "heuristic" => options.heuristic = Some(choice(&value)?),
            "increment" => options.increment = Some(choice(&value)?),
            "exploration" => options.exploration = Some(value.extract().unwrap_or(f64::NAN)),
            "seed" => options.seed = Some(count("seed", &value)?),
            other => return Err(bad_option(format!("`{other}` is not an option: use {NAMES}"))),
        }
    }
    Ok(options)
}

/// Infinity means no limit.
pub fn seconds(value: &Bound<PyAny>) -> PyResult<Duration> {
    match value.extract::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err(refuse("time", "seconds, more than zero", value)),
    }
}

pub fn mebibytes(name: &str, value: &Bound<PyAny>) -> PyResult<usize> {
    Ok(size(name, value)?.saturating_mul(1 << 20))
}

fn size(name: &str, value: &Bound<PyAny>) -> PyResult<usize> {
    Ok(count(name, value)?.try_into().unwrap_or(usize::MAX))
}

/// A float such as `1e6` counts too.
fn count(name: &str, value: &Bound<PyAny>) -> PyResult<u64> {
    value.extract().or_else(|_| match value.extract::<f64>() {
        Ok(number) if number >= 0.0 && number.fract() == 0.0 => Ok(number as u64),
        _ => Err(refuse(name, "a whole number that is not negative", value)),
    })
}

fn choice<T: FromStr<Err = OptionError>>(value: &Bound<PyAny>) -> PyResult<T> {
    value.str()?.to_string_lossy().parse().map_err(raise)
}

fn refuse(name: &str, wanted: &str, value: &Bound<PyAny>) -> PyErr {
    bad_option(format!("`{name}`: give {wanted}, not {}", shown(value)))
}

fn shown(value: &Bound<PyAny>) -> String {
    format!("{value:?}").chars().take(40).collect()
}
