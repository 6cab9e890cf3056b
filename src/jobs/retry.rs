//! The retry rule of every back end. A run is lost when its process ends before it does.

use super::Fault;

/// A job fails when this many of its runs have been lost.
const MOST_LOST_RUNS: u32 = 4;

/// What happens next to an unfinished job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NextRun {
    Normal,
    /// The last attempt runs alone, so that no job fails for a crash that another caused.
    Alone,
    /// The job fails with [`too_many_attempts`].
    Never,
}

impl NextRun {
    pub fn after(lost_runs: u32) -> NextRun {
        match MOST_LOST_RUNS.saturating_sub(lost_runs) {
            0 => NextRun::Never,
            1 => NextRun::Alone,
            _ => NextRun::Normal,
        }
    }
}

/// `process` names what ran the job, such as "a worker".
pub fn too_many_attempts(process: &str) -> Fault {
    let cause = format!("{process} went down each time that it ran this job: try lower limits");
    Fault::new("too_many_attempts", cause)
}
