//! What a player is told, and the cache behind it.
//!
//! An answer is only read from its level's cache. When that lacks it, a task is run to write it, and
//! the cache is read again. A [`Hinter`] runs tasks on its caller's thread, and [`service`] on
//! threads that requests share.

mod analysis;
mod answer;
mod cache;
mod error;
mod floor;
mod game;
mod hinter;
mod key;
mod level_cache;
mod replay;
#[cfg(feature = "server")]
mod service;
mod stopping;
mod verify;
mod walker;
mod worker;

pub use analysis::Analysis;
pub use answer::{Deadlock, Hint, HintVerdict, Remaining};
pub use error::PlayError;
pub use hinter::{AnalyzeOptions, HintOptions, Hinter};
#[cfg(feature = "server")]
pub use key::key_of;
#[cfg(feature = "server")]
pub use service::{Asker, HintCapacity, HintError, Hints, Question};
pub use verify::{IllegalMove, Verification, verify};

pub use crate::solver::explain::Cause as DeadlockKind;
