//! Says why a position is dead, and cuts its boxes down to those at fault.

use super::stopping::{Stopped, until};
use super::subset_proof::{BoardSubsetProof, Cause, SubsetProof};
use crate::puzzle::{Level, Position, Square};
use crate::solver::api::Cancel;
use crate::solver::board::{Board, Grid, OnBoard, Sq, on_board};
use crate::solver::deadlock::{Rule, SharedPatterns};
use crate::solver::runtime::{Budget, Halt};

/// The work after which no more boxes are left out of the cause.
const MOST_WORK: u64 = 40_000_000;

/// Why a position is dead.
#[derive(Clone, Debug)]
pub struct Deadlock {
    pub cause: Cause,
    /// In reading order.
    pub boxes: Vec<Square>,
}

/// Why the start of `level` is dead, if the deadlock rules show that or it `is_proved` already.
pub fn deadlock_cause(
    level: &Level,
    is_proved: bool,
    cancel: &Cancel,
) -> Result<Option<Deadlock>, Stopped> {
    Ok(on_board(level, CauseSearch { budget: &until(cancel), is_proved })?)
}

struct CauseSearch<'a> {
    budget: &'a Budget,
    is_proved: bool,
}

impl OnBoard for CauseSearch<'_> {
    type Output = Result<Option<Deadlock>, Halt>;

    fn run<const N: usize>(self, level: &Level, grid: Grid) -> Self::Output {
        // A board turns frozen boxes into walls, and then they could not be named.
        let bare =
            Position { boxes: Default::default(), player: level.start().player, pushed: true };
        let board = Board::<N>::new(&level.starting_at(bare), grid, &mut self.budget.meter())?;
        let patterns = SharedPatterns::default();
        let boxes = Vec::from_iter(level.start().boxes.iter().map(|&at| grid.number(at)));
        let mut proof = BoardSubsetProof::new(&board, &patterns, self.budget.meter(), &boxes);
        self.question(&mut proof, grid, &boxes)
    }
}

impl CauseSearch<'_> {
    fn question(
        &self,
        proof: &mut dyn SubsetProof,
        grid: Grid,
        all: &[Sq],
    ) -> Result<Option<Deadlock>, Halt> {
        let ruled = proof.rule()?;
        if ruled.is_none() && !self.is_proved {
            return Ok(None);
        }
        let found = |cause, boxes: Vec<Sq>| {
            let boxes = boxes.into_iter().map(|sq| grid.square(sq)).collect();
            Ok(Some(Deadlock { cause, boxes }))
        };
        // The plainest cause comes first. One that holds with no boxes at all explains nothing.
        for cause in [Cause::DeadSquare, Cause::Freeze, Cause::BlockedGoal, Cause::Matching] {
            if proof.shows(cause, all)? && !proof.shows(cause, &[])? {
                return found(cause, cut_down(proof, cause, all.to_vec())?);
            }
        }
        match ruled {
            Some((Rule::Corral, boxes)) => found(Cause::Corral, boxes),
            Some((Rule::Retrograde, frozen)) if !frozen.is_empty() => {
                found(Cause::BlockedGoal, frozen)
            }
            Some((Rule::SolutionWindow | Rule::Room, boxes)) => {
                found(Cause::Search, cut_down(proof, Cause::Search, boxes)?)
            }
            _ => found(Cause::Search, cut_down(proof, Cause::Search, all.to_vec())?),
        }
    }
}

/// Leaves out runs of boxes, long ones first, for as long as the rest still show `cause`.
fn cut_down(
    proof: &mut dyn SubsetProof,
    cause: Cause,
    mut boxes: Vec<Sq>,
) -> Result<Vec<Sq>, Halt> {
    let until = proof.work() + MOST_WORK;
    let mut run = boxes.len();
    while run > 1 {
        run = run.div_ceil(2);
        let mut at = 0;
        while at < boxes.len() && proof.work() < until {
            let rest = [&boxes[..at], &boxes[boxes.len().min(at + run)..]].concat();
            if proof.shows(cause, &rest)? {
                boxes = rest;
            } else {
                at += run;
            }
        }
    }
    Ok(boxes)
}
