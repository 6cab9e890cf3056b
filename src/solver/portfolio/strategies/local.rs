//! The local search as one of the portfolio's strategies.

use crate::solver::board::{Bitboard, BoardContext, Position};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::local::LocalSearch;
use crate::solver::portfolio::core::{MeetingHandle, Strategy, TurnResult};
use crate::solver::progress::Report;
use crate::solver::runtime::Halt;

/// The strategy `local`.
pub struct LocalStrategy<const N: usize> {
    search: LocalSearch,
    floor: Bitboard<N>,
}

impl<const N: usize> LocalStrategy<N> {
    pub fn new(context: &mut BoardContext<N>, variant: u32) -> Result<Self, Halt> {
        Ok(LocalStrategy {
            search: LocalSearch::new(context, variant.into())?,
            floor: context.board.floor,
        })
    }
}

impl<const N: usize> Strategy<N> for LocalStrategy<N> {
    fn run(
        &mut self,
        generator: &mut MoveGenerator<N>,
        _: &mut MeetingHandle,
        until: u64,
    ) -> Result<TurnResult<N>, Halt> {
        Ok(match self.search.run(until, &mut generator.context.meter)? {
            None => TurnResult::Working,
            // A level that starts solved is for the other strategies.
            Some(pushes) if pushes.is_empty() => TurnResult::Exhausted { is_proof: false },
            Some(pushes) => TurnResult::Solved(pushes),
        })
    }

    fn report(&self) -> Report<N> {
        let forward = self.search.forward();
        let boxes = self.floor.iter().filter(|&sq| forward.squares.has_box(sq)).collect();
        let best = Some(Position { boxes, player: forward.player });
        Report { best, ..Report::of_phase(self.search.motion().phase()) }
    }

    fn bytes(&self) -> usize {
        self.search.bytes()
    }

    fn release_memory(&mut self, _: &mut BoardContext<N>) -> Result<(), Halt> {
        Ok(())
    }
}
