//! `sokod._native`: the library's calls, with the GIL released. `python/sokod` makes Python's
//! objects of their answers, and `_native.pyi` there has the signatures.

mod board;
mod error;
mod inbox;
mod interrupt;
mod options;
mod play;
mod pool;
mod search;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::board::{Board, read};
    #[pymodule_export]
    use crate::play::{Hinter, verify};
    #[pymodule_export]
    use crate::pool::Pool;
    #[pymodule_export]
    use crate::search::Search;

    #[pymodule_export]
    const MAX_BYTES: usize = sokod::Collection::MAX_BYTES;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
