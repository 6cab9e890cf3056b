//! What the portfolio asks of a search.

use super::meeting::MeetingHandle;
use crate::solver::board::{Bitboard, Board, BoardContext, Motion, Move, Position, Push};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::progress::Report;
use crate::solver::runtime::Halt;

/// How a turn ended.
pub enum TurnResult<const N: usize> {
    Working,
    /// The search has reached its end of the level.
    Arrived(Position<N>),
    /// The search has come to a position that the one at this place in the portfolio has seen.
    Met(Position<N>, usize),
    /// The search has the pushes of a whole solution.
    Solved(Vec<Push>),
    /// No move is left. That is a proof only if none was ever skipped.
    Exhausted {
        is_proof: bool,
    },
}

/// A search that works in turns.
pub trait Strategy<const N: usize>: Send {
    /// Works until the meter reads `until`, or something happens. It may be called again after a
    /// meeting that came to nothing.
    fn run(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
        until: u64,
    ) -> Result<TurnResult<N>, Halt>;

    /// The positions from a root in `motion` to `position`, if the search has come to it.
    fn path_to(
        &self,
        _context: &mut BoardContext<N>,
        _motion: Motion,
        _position: &Position<N>,
    ) -> Result<Option<Vec<Position<N>>>, Halt> {
        Ok(None)
    }

    fn report(&self) -> Report<N>;

    fn bytes(&self) -> usize;

    /// Forgets the worst of its positions, to free about half its memory.
    fn release_memory(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt>;
}

/// The positions from a root to the end of a search, if it knows them.
type HalfPath<const N: usize> = Result<Option<Vec<Position<N>>>, Halt>;

/// The positions from the start to the goals through `position`, from the path to it in each motion.
pub fn joined_path<const N: usize>(
    board: &Board<N>,
    position: &Position<N>,
    path_to: &mut dyn FnMut(Motion) -> HalfPath<N>,
) -> HalfPath<N> {
    let mut half = |motion: Motion| -> HalfPath<N> {
        let as_root = || board.is_end(motion.reversed(), position).then(|| vec![*position]);
        Ok(path_to(motion)?.or_else(as_root))
    };
    let (Some(mut path), Some(rest)) = (half(Motion::Push)?, half(Motion::Pull)?) else {
        return Ok(None);
    };
    if !board.is_end(Motion::Push, position) || path.len() == 1 {
        path.extend(rest.iter().rev().skip(1));
    }
    Ok((path.len() > 1).then_some(path))
}

/// Repeats `step` until something happens, or the meter reads `until`.
#[inline(always)]
pub fn run_until<const N: usize>(
    generator: &mut MoveGenerator<N>,
    until: u64,
    mut step: impl FnMut(&mut MoveGenerator<N>) -> Result<TurnResult<N>, Halt>,
) -> Result<TurnResult<N>, Halt> {
    loop {
        let result = step(generator)?;
        if !matches!(result, TurnResult::Working) || generator.context.meter.work() >= until {
            return Ok(result);
        }
    }
}

/// Looks among the `moves` from `boxes` for the end of the level, and stores them all to see if
/// another search has been there. `key` is that of `boxes`.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn look_for_an_end<const N: usize>(
    context: &mut BoardContext<N>,
    meetings: &mut MeetingHandle,
    motion: Motion,
    boxes: &Bitboard<N>,
    key: u64,
    moves: impl ExactSizeIterator<Item = Move> + Clone,
) -> Result<TurnResult<N>, Halt> {
    let board = context.board;
    let targets = &board.end(motion).targets;
    if (*boxes ^ *targets).len() <= 2 {
        context.meter.spend(moves.len() * N)?;
        for mv in moves.clone() {
            let after = board.play(boxes, mv);
            if board.is_end(motion, &after) {
                return Ok(TurnResult::Arrived(after));
            }
        }
    }
    if !meetings.is_open() || boxes.len() < targets.len() {
        return Ok(TurnResult::Working);
    }
    context.meter.spend(moves.len() * 25)?;
    for mv in moves {
        let Some(side) = mv.side else { continue };
        let is_reachable = |sq| board.state(&board.play(boxes, mv)).reach.contains(sq);
        let player = board.grid.step(mv.to, side);
        if let Some(other) = meetings.insert(motion, key ^ mv.key(), player, is_reachable) {
            return Ok(TurnResult::Met(board.play(boxes, mv), other));
        }
    }
    Ok(TurnResult::Working)
}
