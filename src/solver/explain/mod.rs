//! What a player's questions need of the solver's insides.

mod deadlock_cause;
mod feature_trace;
mod rejoin;
mod report;
mod stopping;
mod subset_proof;
mod survey;

pub(super) use deadlock_cause::unfillable_goals;
pub use deadlock_cause::{Deadlock, deadlock_cause};
pub use feature_trace::feature_trace;
pub use rejoin::{Junction, KnownSolution, rejoin};
pub use report::Survey;
pub use stopping::Stopped;
pub use subset_proof::Cause;
pub use survey::survey;

pub(crate) use super::api::Pace;
pub use super::runtime::POLL_INTERVAL as WORK_PER_STRETCH;
