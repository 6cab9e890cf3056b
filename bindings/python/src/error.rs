//! The library's errors as `sokod.SokodError`.

use pyo3::prelude::*;
use sokod::Fault;

pyo3::import_exception!(sokod._errors, SokodError);

/// The arguments of `SokodError`: code, detail, row, col and move.
pub type ErrorFields = (&'static str, String, Option<usize>, Option<usize>, Option<usize>);

pub fn fields(error: impl Into<Fault>) -> ErrorFields {
    let Fault { code, detail, row, col, r#move, .. } = error.into();
    (code, detail, row, col, r#move)
}

pub fn raise(error: impl Into<Fault>) -> PyErr {
    SokodError::new_err(fields(error))
}

pub fn bad_option(detail: String) -> PyErr {
    raise(Fault::bad_option(detail))
}
