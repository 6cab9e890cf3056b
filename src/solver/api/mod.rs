//! What a caller gives the solver, and gets back.

mod choices;
mod observer;
mod options;
mod outcome;

pub use choices::{Algorithm, Heuristic, Increment, Objective};
pub use observer::{Cell, Features, Observer, Progress, Weights};
pub use options::{Cancel, Limits, OptionError, Options, Pace, Tuning};
pub use outcome::{Outcome, Reason, Stats, Verdict};
