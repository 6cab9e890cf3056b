//! Outcomes and errors in the shape that the HTTP API gives them, for bindings to other languages.

use serde::Serialize;

use crate::hint::PlayError;
use crate::puzzle::{Level, LevelError, MoveError, Solution, Square};
use crate::solver::{OptionError, Outcome, Progress, Reason, Stats, Verdict};

/// An [`Outcome`] that serializes to the fields of a finished job.
///
/// ```
/// use sokod::{Level, Options, Report, solve};
///
/// let level: Level = "#####\n#@$.#\n#####".parse()?;
/// let report = Report::new(&level, solve(&level, &Options::default(), &mut ()));
/// assert_eq!(report.status, "solved");
/// # Ok::<(), sokod::LevelError>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// `solved`, `unsolvable`, `limit_reached`, `cancelled` or `failed`.
    pub status: &'static str,
    /// Which limit was reached.
    pub reason: Option<Reason>,
    /// Why the search failed.
    pub error: Option<Fault>,
    /// What was odd about the level.
    pub warnings: Vec<String>,
    /// Where the search stood when it ended.
    pub progress: Progress,
    /// The best solution found.
    pub solution: Option<Solution>,
    /// What the search cost.
    pub stats: Stats,
    /// For `unsolvable`: goals that cannot all be filled. Left out if none are known.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unfillable_goals: Vec<Square>,
}

impl Report {
    /// The report on a search of `level`.
    pub fn new(level: &Level, outcome: Outcome) -> Report {
        let Outcome { verdict, solution, stats, progress, unfillable_goals, .. } = outcome;
        let (status, reason, error) = match verdict {
            Verdict::Solved => ("solved", None, None),
            Verdict::Unsolvable => ("unsolvable", None, None),
            Verdict::LimitReached(reason) => ("limit_reached", Some(reason), None),
            Verdict::Cancelled => ("cancelled", None, None),
            Verdict::Failed(cause) => ("failed", None, Some(Fault::new("solver_failed", cause))),
        };
        let warnings = level.warnings().to_vec();
        Report { status, reason, error, warnings, progress, solution, stats, unfillable_goals }
    }
}

/// Any of the library's errors, with the fields of the HTTP API's.
///
/// ```
/// let fault = sokod::Fault::from("#####\n#@$x#\n#####".parse::<sokod::Level>().unwrap_err());
/// assert_eq!((fault.code, fault.row, fault.col), ("unknown_character", Some(1), Some(3)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[error("{detail}")]
#[non_exhaustive]
pub struct Fault {
    /// A name for the cause that stays the same in every release.
    pub code: &'static str,
    /// The cause in words, and what to change.
    pub detail: String,
    /// The row of the square at fault, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<usize>,
    /// Its column, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub col: Option<usize>,
    /// The move at fault, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub r#move: Option<usize>,
}

impl Fault {
    /// For an option that is refused before the library sees it, such as a negative time.
    pub fn bad_option(detail: impl ToString) -> Fault {
        Fault::new(BAD_OPTION, detail)
    }

    fn new(code: &'static str, detail: impl ToString) -> Fault {
        Fault { code, detail: detail.to_string(), row: None, col: None, r#move: None }
    }

    fn at(self, square: Option<Square>) -> Fault {
        Fault { row: square.map(|at| at.row), col: square.map(|at| at.col), ..self }
    }
}

const BAD_OPTION: &str = "bad_option";

impl OptionError {
    /// A name for the kind of fault that stays the same in every release.
    pub fn code(&self) -> &'static str {
        BAD_OPTION
    }
}

impl From<LevelError> for Fault {
    fn from(error: LevelError) -> Fault {
        Fault::new(error.code(), &error).at(error.square())
    }
}

impl From<MoveError> for Fault {
    fn from(error: MoveError) -> Fault {
        Fault { r#move: error.index(), ..Fault::new(error.code(), &error).at(error.square()) }
    }
}

impl From<OptionError> for Fault {
    fn from(error: OptionError) -> Fault {
        Fault::new(error.code(), error)
    }
}

impl From<PlayError> for Fault {
    fn from(error: PlayError) -> Fault {
        match error {
            PlayError::Moves(error) => error.into(),
            error => Fault::new(error.code(), error),
        }
    }
}
