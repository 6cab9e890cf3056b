use crate::puzzle::MoveError;
use crate::solver::OptionError;

pub(super) const MOST_PUSHES: usize = 100_000;

/// Why a [`Hinter`](super::Hinter) gives no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlayError {
    /// The moves cannot be played, or were given as a solution and are none.
    #[error(transparent)]
    Moves(#[from] MoveError),
    /// An option makes no sense.
    #[error(transparent)]
    Option(#[from] OptionError),
    /// The game is longer than 100,000 pushes.
    #[error("the moves hold more than {MOST_PUSHES} pushes: send the current board instead")]
    TooManyPushes,
    /// The analysis ran out of time, or was cancelled.
    #[error("the analysis was stopped before its end: give it more time")]
    Unfinished,
    /// A fault in sokod. The text says what it is.
    #[error("the search failed: {0}")]
    Failed(String),
}

impl PlayError {
    /// A name for the kind of fault that stays the same in every release, as the HTTP API gives it.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Moves(error) => error.code(),
            Self::Option(error) => error.code(),
            Self::TooManyPushes => "too_many_moves",
            Self::Unfinished => "busy",
            Self::Failed(_) => "internal_error",
        }
    }
}
