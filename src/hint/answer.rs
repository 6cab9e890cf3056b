//! What a player is told.

use std::ops::Range;

use serde::Serialize;
use utoipa::ToSchema;

use super::floor::{Floor, Walks};
use super::replay::Replay;
use crate::puzzle::{Square, Step};
use crate::solver::explain::{Cause, Deadlock};

// The response to a request for a hint. A doc comment would become part of the schema.
#[derive(Serialize, ToSchema)]
pub struct Hint {
    verdict: HintVerdict,
    /// One box's move. Its `lurd` starts where the player stands.
    #[schema(required)]
    next: Option<Step>,
    /// The whole solution, `next` included.
    #[schema(required)]
    remaining: Option<Remaining>,
    #[schema(required)]
    deadlock: Option<Explanation>,
    /// The fewest moves to take back to reach a position known to be solvable.
    #[schema(required)]
    undo_moves: Option<usize>,
    /// With a deadlock: whether it is proved that fewer will not do, or if null, that none will.
    #[schema(required)]
    undo_proved: Option<bool>,
}

/// `deadlocked` is a proof. `unknown` means that the time ran out: asking again continues the work.
#[derive(PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum HintVerdict {
    Solvable,
    Deadlocked,
    Solved,
    Unknown,
}

#[derive(Serialize, ToSchema)]
struct Remaining {
    moves: usize,
    pushes: usize,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Deadlock)]
struct Explanation {
    kind: Cause,
    /// The boxes at fault.
    boxes: Vec<Square>,
    /// A sentence in English that a game can show.
    message: &'static str,
}

impl Hint {
    pub(super) const UNKNOWN: Hint = Hint {
        verdict: HintVerdict::Unknown,
        next: None,
        remaining: None,
        deadlock: None,
        undo_moves: None,
        undo_proved: None,
    };
    pub(super) const SOLVED: Hint = Hint::plain(HintVerdict::Solved);

    const fn plain(verdict: HintVerdict) -> Hint {
        let mut hint = Hint::UNKNOWN;
        hint.verdict = verdict;
        hint
    }

    /// The pushes of `solution` in `step`, whose first the player can walk to.
    pub(super) fn solvable(
        floor: &Floor,
        solution: &Replay,
        step: Range<usize>,
        walks: &Walks,
    ) -> Hint {
        let (first, last) = (solution.pushes[step.start], solution.pushes[step.end - 1]);
        let Some(mut lurd) = walks.to(first.stand) else { return Hint::UNKNOWN };
        let moves = lurd.len() + solution.lurd.len() - first.moves;
        lurd.push_str(&solution.lurd[first.moves..=last.moves]);
        let (from, to) = solution.ends_of(floor, &step);
        Hint {
            next: Some(Step { from, to, lurd }),
            remaining: Some(Remaining { moves, pushes: solution.pushes.len() - step.start }),
            ..Hint::plain(HintVerdict::Solvable)
        }
    }

    pub(super) fn deadlocked(found: &Deadlock, undo_moves: Option<usize>, proved: bool) -> Hint {
        let (kind, boxes) = (found.cause, found.boxes.clone());
        Hint {
            deadlock: Some(Explanation { kind, message: message(kind, boxes.len()), boxes }),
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
