//! The divisions of the work queue, which workers serve in turn.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Callers are assigned to this many shares. An idle worker keeps a pull open on each lane.
pub const SHARES: usize = 4;

/// One consumer of the queue: a share's single jobs, or its batches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Lane {
    pub share: usize,
    pub batches: bool,
}

impl Lane {
    pub fn all() -> impl Iterator<Item = Lane> {
        (0..SHARES).flat_map(|share| [false, true].map(|batches| Lane { share, batches }))
    }
}

impl fmt::Display for Lane {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}-{}", if self.batches { "batches" } else { "jobs" }, self.share)
    }
}
