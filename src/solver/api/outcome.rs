use serde::{Deserialize, Serialize};

use super::observer::{Cell, Progress};
use crate::puzzle::{Solution, Square};

/// How a search ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// What is known about the level.
    pub verdict: Verdict,
    /// The best solution found. There is one exactly when the verdict is [`Verdict::Solved`].
    pub solution: Option<Solution>,
    /// What the search cost.
    pub stats: Stats,
    /// Where the search stood when it ended.
    pub progress: Progress,
    /// The feature space when the search ended. Empty if no feature space search ran.
    pub cells: Vec<Cell>,
    /// With [`Verdict::Unsolvable`], goals that cannot all be filled. Empty if the level is dead
    /// for another reason, or if the search was stopped before it had named them.
    pub unfillable_goals: Vec<Square>,
}

/// What a search learned about a level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// A solution was found and replayed.
    Solved,
    /// It is proved that no solution exists.
    Unsolvable,
    /// The search stopped short of either.
    LimitReached(Reason),
    /// The search was cancelled before it had a solution.
    Cancelled,
    /// The search could not run, or its solution failed the replay. The text says why.
    Failed(String),
}

/// Why a search stopped without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reason {
    /// The time ran out.
    Time,
    /// The node budget ran out.
    Nodes,
    /// The memory budget ran out.
    Memory,
    /// The search ran out of moves, but it had skipped some, so that proves nothing.
    Incomplete,
}

/// What a search cost.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(default)]
#[non_exhaustive]
pub struct Stats {
    /// Everything from the parsed level to the checked solution, analysis included.
    pub elapsed_ms: f64,
    /// Positions expanded.
    pub nodes: u64,
    /// Moves generated.
    pub generated: u64,
    /// The most memory that the search held.
    pub peak_memory_bytes: u64,
    /// The search that found the solution or the proof.
    pub search: Option<String>,
}
