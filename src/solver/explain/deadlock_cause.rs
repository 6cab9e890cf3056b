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
    /// Goals that cannot all be filled, wherever the other boxes go.
    pub goals: Vec<Square>,
}

/// Why the start of `level` is dead, if the deadlock rules show that or it `is_proved` already.
pub fn deadlock_cause(
    level: &Level,
    is_proved: bool,
    cancel: &Cancel,
) -> Result<Option<Deadlock>, Stopped> {
    Ok(on_board(level, CauseSearch { budget: &until(cancel), is_proved })?)
}

/// Goals that cannot all be filled from the start of `board`. Empty if the goal-room game does not
/// show that.
pub fn unfillable_goals<const N: usize>(
    board: &Board<N>,
    budget: &Budget,
) -> Result<Vec<Square>, Halt> {
    let patterns = SharedPatterns::default();
    let boxes = Vec::from_iter(board.start.boxes.iter());
    let mut proof = BoardSubsetProof::new(board, &patterns, budget.meter(), &boxes);
    goals_at_fault(&mut proof, board.grid)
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
            Ok(Some(Deadlock { cause, boxes, goals: Vec::new() }))
        };
        let needed = |proof: &mut dyn SubsetProof, cause, boxes: &[Sq]| {
            found(
                cause,
                cut_down(proof, boxes.to_vec(), &|proof, boxes| proof.shows(cause, boxes))?,
            )
        };
        // The plainest cause comes first. One that holds with no boxes at all explains nothing.
        for cause in [Cause::DeadSquare, Cause::Freeze, Cause::BlockedGoal, Cause::Matching] {
            if proof.shows(cause, all)? && !proof.shows(cause, &[])? {
                return needed(proof, cause, all);
            }
        }
        match ruled {
            Some((Rule::Corral, boxes)) => return found(Cause::Corral, boxes),
            Some((Rule::Retrograde, frozen)) if !proof.strands_goals(&[])? => {
                return found(
                    Cause::BlockedGoal,
                    cut_down(proof, frozen, &|proof, boxes| proof.strands_goals(boxes))?,
                );
            }
            Some((Rule::Window | Rule::Room, boxes)) => {
                return needed(proof, Cause::Search, &boxes);
            }
            _ => {}
        }
        let goals = goals_at_fault(proof, grid)?;
        if goals.is_empty() {
            return needed(proof, Cause::Search, all);
        }
        Ok(Some(Deadlock { cause: Cause::Search, boxes: Vec::new(), goals }))
    }
}

/// A few goals that cannot all be filled, or none if that is not proved.
fn goals_at_fault(proof: &mut dyn SubsetProof, grid: Grid) -> Result<Vec<Square>, Halt> {
    let goals = proof.goals();
    if !proof.cannot_fill(&goals)? {
        return Ok(Vec::new());
    }
    let goals = cut_down(proof, goals, &|proof, goals| proof.cannot_fill(goals))?;
    Ok(goals.into_iter().map(|sq| grid.square(sq)).collect())
}

/// Whether something is proved of some squares.
type Claim<'a> = dyn Fn(&mut dyn SubsetProof, &[Sq]) -> Result<bool, Halt> + 'a;

/// Leaves out runs of squares, long ones first, for as long as `claim` holds of the rest.
fn cut_down(
    proof: &mut dyn SubsetProof,
    mut squares: Vec<Sq>,
    claim: &Claim,
) -> Result<Vec<Sq>, Halt> {
    let until = proof.work() + MOST_WORK;
    let mut run = squares.len();
    while run > 1 {
        run = run.div_ceil(2);
        let mut at = 0;
        while at < squares.len() && proof.work() < until {
            let rest = [&squares[..at], &squares[squares.len().min(at + run)..]].concat();
            if claim(proof, &rest)? {
                squares = rest;
            } else {
                at += run;
            }
        }
    }
    Ok(squares)
}
