//! The two ends take turns to head for each other's best position.
//!
//! A round begins with one end opening up. Each leg goes on from where that end last stood, until
//! it stalls. The next round starts afresh from the other end, with another kind of opening up and
//! longer legs, so no trap holds the search for long.

use crate::solver::board::{BoardContext, ByMotion, Motion, Position};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::{MeetingHandle, Strategy, TurnResult, run_until};
use crate::solver::portfolio::fess::{
    Aim, Engine, EngineConfig, FeatureSpace, Guidance, OpeningUp, TowardTargets,
};
use crate::solver::progress::Report;
use crate::solver::runtime::Halt;

/// More than a search gets through.
const VARIETIES_APART: u32 = 1001;
const LEGS: u32 = 4;
/// After so many rounds, their motions and relevant boxes repeat.
const KINDS_OF_ROUND: u32 = 6;
/// Nodes without progress that end a leg of the first round, beside a few for each box.
const FIRST_STALL_LIMIT: usize = 160;
/// Opening up ends after this part of that.
const OPENING_DIVISOR: usize = 6;
/// The boxes near the last move that are tried first, in each round in turn.
const RELEVANT_BOXES: [usize; 3] = [6, 4, 10];

/// The strategy `pincer`.
pub struct AlternatingSearch<const N: usize> {
    engines: ByMotion<Engine<N>>,
    motion: Motion,
    space: Box<dyn FeatureSpace<N>>,
    first_variety: u32,
    round: u32,
    leg: u32,
    stall_limit: usize,
}

impl<const N: usize> AlternatingSearch<N> {
    /// Each `variant` opens up in other ways, and begins with another kind of round.
    pub fn new(context: &mut BoardContext<N>, variant: u32) -> Result<Self, Halt> {
        // The waypoint searches have the very first.
        let first_variety = 1 + VARIETIES_APART * variant;
        let round = variant % KINDS_OF_ROUND;
        let motion = first_motion(round);
        let opening = EngineConfig::guided(Aim::Opening, Guidance::usual(first_variety.into()));
        Ok(AlternatingSearch {
            first_variety,
            engines: [Motion::Push, Motion::Pull].map(|motion| Engine::new(motion, opening)),
            motion,
            space: Box::new(OpeningUp::new(context, motion, first_variety)?),
            round,
            leg: 0,
            stall_limit: FIRST_STALL_LIMIT + 4 * context.board.goals().len(),
        })
    }

    fn next_leg(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        self.leg += 1;
        let best = self.engines[self.motion].best();
        let Some((_, target)) = best.filter(|_| self.leg < LEGS) else {
            return self.next_round(context);
        };
        self.motion = self.motion.reversed();
        self.space = Box::new(TowardTargets::new(context, self.motion, target.boxes)?);
        let relevant_boxes = Some(RELEVANT_BOXES[self.round as usize % RELEVANT_BOXES.len()]);
        let config = EngineConfig { relevant_boxes, ..self.config(Aim::Approach) };
        self.engines[self.motion].resume_from_best(context, config);
        Ok(())
    }

    fn next_round(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        self.round += 1;
        self.leg = 0;
        self.stall_limit += self.stall_limit / 4;
        self.motion = first_motion(self.round);
        self.space =
            Box::new(OpeningUp::new(context, self.motion, self.first_variety + self.round / 2)?);
        self.engines.iter_mut().for_each(Engine::restart);
        let config = self.config(Aim::Opening);
        self.engines[self.motion].resume_from_best(context, config);
        Ok(())
    }

    fn config(&self, aim: Aim) -> EngineConfig {
        let seed = self.first_variety + self.round * LEGS + self.leg;
        EngineConfig::guided(aim, Guidance::usual(seed.into()))
    }
}

/// The end that opens up in a round.
fn first_motion(round: u32) -> Motion {
    [Motion::Pull, Motion::Push][round as usize % 2]
}

impl<const N: usize> Strategy<N> for AlternatingSearch<N> {
    fn run(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
        until: u64,
    ) -> Result<TurnResult<N>, Halt> {
        run_until(generator, until, |generator| {
            let engine = &mut self.engines[self.motion];
            let result = engine.step(&mut *self.space, generator, meetings)?;
            if engine.stalled_for()
                > if self.leg == 0 { self.stall_limit / OPENING_DIVISOR } else { self.stall_limit }
            {
                self.next_leg(&mut generator.context)?;
            }
            Ok(result)
        })
    }

    fn path_to(
        &self,
        context: &mut BoardContext<N>,
        motion: Motion,
        position: &Position<N>,
    ) -> Result<Option<Vec<Position<N>>>, Halt> {
        self.engines[motion].path_to(context, motion, position)
    }

    fn report(&self) -> Report<N> {
        Report::of_phase(self.motion.phase())
    }

    fn bytes(&self) -> usize {
        self.space.bytes() + self.engines.iter().map(Engine::bytes).sum::<usize>()
    }

    fn release_memory(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        // A leg that needs more memory than there is would never end.
        self.stall_limit = FIRST_STALL_LIMIT.max(self.stall_limit / 2);
        self.engines.iter_mut().try_for_each(|engine| engine.release_memory(context))
    }
}
