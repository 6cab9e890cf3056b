//! How the work of an explanation is stopped.

use crate::solver::api::{Cancel, Limits};
use crate::solver::runtime::{Budget, Halt};

/// The work was cancelled before it had a result.
#[derive(Clone, Copy, Debug)]
pub struct Stopped;

impl From<Halt> for Stopped {
    fn from(_: Halt) -> Stopped {
        Stopped
    }
}

/// A budget that only `cancel` ends. Whatever uses it bounds its own work.
pub fn until(cancel: &Cancel) -> Budget {
    Budget::new(Limits { time: std::time::Duration::MAX, ..Limits::default() }, cancel.clone())
}
