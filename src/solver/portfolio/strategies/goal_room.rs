//! Looks for a proof that the goals cannot all be filled.

use crate::solver::board::{BoardContext, Motion};
use crate::solver::deadlock::{GOAL_ROOM_WORK, GameStatus, GoalRoomGame, MoveGenerator};
use crate::solver::portfolio::core::{MeetingHandle, Strategy, TurnResult, run_until};
use crate::solver::progress::Report;
use crate::solver::runtime::Halt;

/// The strategy `goal-room`.
pub struct GoalRoomSearch<const N: usize> {
    /// None once it has given up.
    game: Option<GoalRoomGame<N>>,
    work: u64,
}

impl<const N: usize> GoalRoomSearch<N> {
    pub fn new(context: &mut BoardContext<N>) -> Result<Self, Halt> {
        let board = context.board;
        Ok(GoalRoomSearch {
            game: Some(GoalRoomGame::new(context, board.start.boxes, board.goals())?),
            work: 0,
        })
    }
}

impl<const N: usize> Strategy<N> for GoalRoomSearch<N> {
    fn run(
        &mut self,
        generator: &mut MoveGenerator<N>,
        _: &mut MeetingHandle,
        until: u64,
    ) -> Result<TurnResult<N>, Halt> {
        run_until(generator, until, |generator| {
            let before = generator.context.meter.work();
            let status =
                self.game.as_mut().map(|game| game.step(&mut generator.context)).transpose()?;
            self.work += generator.context.meter.work() - before;
            if status == Some(GameStatus::Open) && self.work < GOAL_ROOM_WORK {
                return Ok(TurnResult::Working);
            }
            self.game = None;
            Ok(TurnResult::Exhausted { is_proof: status == Some(GameStatus::Lost) })
        })
    }

    fn report(&self) -> Report<N> {
        Report::of_phase(Motion::Pull.phase())
    }

    fn bytes(&self) -> usize {
        self.game.as_ref().map_or(0, GoalRoomGame::bytes)
    }

    fn release_memory(&mut self, _: &mut BoardContext<N>) -> Result<(), Halt> {
        self.game = None;
        Ok(())
    }
}
