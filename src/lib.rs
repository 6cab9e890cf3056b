//! A Sokoban solver. [`solve`] finds solutions, a [`Hinter`] gives hints, and [`verify`] checks moves.
//!
//! ```
//! use sokod::{Level, Options, solve};
//!
//! let level: Level = "#####\n#@$.#\n#####".parse()?;
//! let outcome = solve(&level, &Options::default(), &mut ());
//! assert_eq!(outcome.solution.unwrap().lurd, "R");
//! # Ok::<(), sokod::LevelError>(())
//! ```

#[cfg(feature = "server")]
mod cli;
mod hint;
#[cfg(feature = "server")]
mod http;
#[cfg(feature = "server")]
mod jobs;
mod puzzle;
mod report;
#[cfg(feature = "server")]
mod settings;
mod solver;

#[cfg(feature = "server")]
#[doc(hidden)]
pub use cli::main;
pub use hint::{
    Analysis, AnalyzeOptions, Deadlock, DeadlockKind, Hint, HintOptions, HintVerdict, Hinter,
    IllegalMove, PlayError, Remaining, Verification, verify,
};
pub use puzzle::{
    Collection, Entry, Legend, Level, LevelError, MoveError, Obstacle, SavedGame, SokWriter,
    Solution, Square, Step,
};
pub use report::{Fault, Report};
/// For the project's own benchmarks and tests. It may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::solver::{
        Example, Inputs, Network, POLICY, Policy, Spending, Tuning, Usage, solve_tuned,
        training_examples,
    };
}
pub use solver::{
    Algorithm, Cancel, Cell, Features, Heuristic, Increment, Limits, Objective, Observer,
    OptionError, Options, Outcome, Progress, Reason, Stats, Verdict, Weights, solve,
};
