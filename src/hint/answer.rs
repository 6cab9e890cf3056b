//! What a player is told.

use std::ops::Range;

use serde::Serialize;

use super::floor::{Floor, Walks};
use super::replay::Replay;
use crate::puzzle::{Square, Step};
use crate::solver::explain::{self, Cause};

/// What to do next, or why the level is lost.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Hint {
    /// Whether the level can still be won.
    pub verdict: HintVerdict,
    /// One box's move. Its `lurd` starts where the player stands.
    #[cfg_attr(feature = "server", schema(required))]
    pub next: Option<Step>,
    /// The whole solution, `next` included.
    #[cfg_attr(feature = "server", schema(required))]
    pub remaining: Option<Remaining>,
    /// Why the level is lost.
    #[cfg_attr(feature = "server", schema(required))]
    pub deadlock: Option<Deadlock>,
    /// The fewest moves to take back to reach a position known to be solvable.
    #[cfg_attr(feature = "server", schema(required))]
    pub undo_moves: Option<usize>,
    /// With a deadlock: whether it is proved that fewer will not do, or if null, that none will.
    #[cfg_attr(feature = "server", schema(required))]
    pub undo_proved: Option<bool>,
    /// What was odd about the level.
    pub warnings: Vec<String>,
}

/// `deadlocked` is a proof. `unknown` means that the time ran out: asking again continues the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
#[serde(rename_all = "snake_case")]
pub enum HintVerdict {
    /// A solution was found and replayed.
    Solvable,
    /// It is proved that the level can no longer be won.
    Deadlocked,
    /// Every box is on a goal.
    Solved,
    /// The time ran out. The service continues its search when it is asked again, and a
    /// [`Hinter`](super::Hinter) needs more time.
    Unknown,
}

/// What is left of a solution.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Remaining {
    /// How many moves, pushes included.
    pub moves: usize,
    /// How many pushes.
    pub pushes: usize,
    /// With `whole`: all the moves, from where the player stands.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub lurd: Option<String>,
}

/// Why a level can no longer be won.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Deadlock {
    /// The plainest rule that shows it.
    pub kind: Cause,
    /// The boxes at fault.
    pub boxes: Vec<Square>,
    /// Goals that cannot all be filled, when no box is at fault.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "server", schema(required = false))]
    pub goals: Vec<Square>,
    /// A sentence in English that a game can show.
    pub message: &'static str,
}

impl Hint {
    pub(super) fn plain(verdict: HintVerdict) -> Hint {
        Hint {
            verdict,
            next: None,
            remaining: None,
            deadlock: None,
            undo_moves: None,
            undo_proved: None,
            warnings: Vec::new(),
        }
    }

    /// The pushes of `solution` in `step`, whose first the player can walk to.
    pub(super) fn solvable(
        floor: &Floor,
        solution: &Replay,
        step: Range<usize>,
        walks: &Walks,
        is_whole: bool,
    ) -> Hint {
        let (first, last) = (solution.pushes[step.start], solution.pushes[step.end - 1]);
        let Some(mut lurd) = walks.to(first.stand) else {
            return Hint::plain(HintVerdict::Unknown);
        };
        let moves = lurd.len() + solution.lurd.len() - first.moves;
        let whole = is_whole.then(|| lurd.clone() + &solution.lurd[first.moves..]);
        lurd.push_str(&solution.lurd[first.moves..=last.moves]);
        let (from, to) = solution.ends_of(floor, &step);
        Hint {
            next: Some(Step { from, to, lurd }),
            remaining: Some(Remaining {
                moves,
                pushes: solution.pushes.len() - step.start,
                lurd: whole,
            }),
            ..Hint::plain(HintVerdict::Solvable)
        }
    }

    pub(super) fn deadlocked(
        found: &explain::Deadlock,
        undo_moves: Option<usize>,
        proved: bool,
    ) -> Hint {
        let explain::Deadlock { cause: kind, boxes, goals } = found.clone();
        let message = match goals.len() {
            0 => message(kind, boxes.len()),
            1 => "This goal can never be filled.",
            _ => "These goals can never all be filled.",
        };
        Hint {
            deadlock: Some(Deadlock { kind, boxes, goals, message }),
            undo_moves,
            undo_proved: Some(proved),
            ..Hint::plain(HintVerdict::Deadlocked)
        }
    }

    pub(super) fn is_unknown(&self) -> bool {
        self.verdict == HintVerdict::Unknown
    }
}

fn message(cause: Cause, boxes: usize) -> &'static str {
    match (cause, boxes) {
        (Cause::DeadSquare, 1) => "This box can never reach a goal.",
        (Cause::DeadSquare, _) => "One of these boxes can never reach a goal.",
        (Cause::Freeze, 1) => "This box is stuck off the goals.",
        (Cause::Freeze, _) => "These boxes hold one another in place, and not all are on goals.",
        (Cause::BlockedGoal, 1) => "This box is stuck, and blocks the way to another goal.",
        (Cause::BlockedGoal, _) => "These boxes are stuck, and block the way to another goal.",
        (Cause::Corral, 1) => "This box closes off an area that you can never get into.",
        (Cause::Corral, _) => "These boxes close off an area that you can never open safely.",
        (Cause::Matching | Cause::Search, 1) => "You can no longer get this box to a goal.",
        (Cause::Matching, _) => "These boxes cannot all reach goals of their own.",
        (Cause::Search, _) => "There is no way left to get all of these boxes to goals.",
    }
}
