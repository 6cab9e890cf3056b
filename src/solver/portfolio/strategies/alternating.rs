//! The two ends take turns to head for each other's best position.
//!
//! A round begins with one end opening up, or both. Each leg goes on from where that end last stood,
//! until it stalls. The next round starts afresh, with another kind of opening up and longer legs,
//! so no trap holds the search for long.

use crate::solver::board::{BoardContext, ByMotion, Motion, Position};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::{MeetingHandle, Strategy, TurnResult, run_until};
use crate::solver::portfolio::fess::{
    Aim, Depth, Digging, Engine, EngineConfig, FeatureSpace, Guidance, OpeningUp, TowardTargets,
};
use crate::solver::progress::Report;
use crate::solver::runtime::Halt;

/// More than a search gets through.
const VARIETIES_APART: u32 = 1001;
/// The legs of a round after those that open up.
const APPROACHES: u32 = 3;
/// A round has no more legs than this, so each leg has a seed of its own.
const MOST_LEGS: u32 = 8;
/// After so many rounds, their motions, openings and relevant boxes repeat.
const KINDS_OF_ROUND: u32 = 12;
/// Nodes without progress that end a leg of the first round, beside a few for each box.
const FIRST_STALL_LIMIT: usize = 160;
/// Opening up and digging end after these parts of that.
const OPENING_DIVISOR: usize = 6;
const DIGGING_DIVISOR: usize = 2;
/// The boxes near the last move that are tried first, in each round in turn.
const RELEVANT_BOXES: [usize; 3] = [6, 4, 10];

/// The strategies `pincer` and `deep-goal`.
pub struct AlternatingSearch<const N: usize> {
    engines: ByMotion<Engine<N>>,
    /// With this, every round begins by digging.
    depth: Option<Depth>,
    first_variety: u32,
    round: u32,
    /// How many legs of the round have begun.
    legs: u32,
    leg: Option<Leg<N>>,
    stall_limit: usize,
}

struct Leg<const N: usize> {
    motion: Motion,
    space: Box<dyn FeatureSpace<N>>,
    stall_limit: usize,
}

impl<const N: usize> AlternatingSearch<N> {
    /// Each `variant` opens up in other ways, and begins with another kind of round.
    pub fn new(context: &BoardContext<N>, variant: u32, depth: Option<Depth>) -> Self {
        let config = EngineConfig::guided(Aim::Opening, Guidance::usual(0));
        AlternatingSearch {
            engines: [Motion::Push, Motion::Pull].map(|motion| Engine::new(motion, config)),
            depth,
            // The waypoint searches have the very first.
            first_variety: 1 + VARIETIES_APART * variant,
            round: variant % KINDS_OF_ROUND,
            legs: 0,
            leg: None,
            stall_limit: FIRST_STALL_LIMIT + 4 * context.board.goals().len(),
        }
    }

    /// How many ends open up in this round.
    fn openings(&self) -> u32 {
        2 - self.round / 2 % 2
    }

    fn next_leg(&mut self, context: &mut BoardContext<N>) -> Result<Leg<N>, Halt> {
        if self.legs == self.openings() + APPROACHES {
            (self.round, self.legs) = (self.round + 1, 0);
            self.stall_limit += self.stall_limit / 4;
            self.engines.iter_mut().for_each(Engine::restart);
        }
        let first = if self.depth.is_some() { 0 } else { self.round };
        let motion = [Motion::Pull, Motion::Push][(first + self.legs) as usize % 2];
        let guidance =
            Guidance::usual((self.first_variety + self.round * MOST_LEGS + self.legs).into());
        let mut config = EngineConfig::guided(Aim::Opening, guidance);
        let mut stall_limit = self.stall_limit;
        let space: Box<dyn FeatureSpace<N>> = if self.legs >= self.openings() {
            let relevant_boxes = Some(RELEVANT_BOXES[self.round as usize % RELEVANT_BOXES.len()]);
            config =
                EngineConfig { relevant_boxes, ..EngineConfig::guided(Aim::Approach, guidance) };
            let best = self.engines[motion.reversed()].best();
            let targets = best.map_or(context.board.end(motion).targets, |(_, best)| best.boxes);
            Box::new(TowardTargets::new(context, motion, targets)?)
        } else if let Some(depth) = self.depth.as_ref().filter(|_| self.legs == 0) {
            stall_limit /= DIGGING_DIVISOR;
            Box::new(Digging::new(context, depth.clone(), self.first_variety - 1 + self.round)?)
        } else {
            stall_limit /= OPENING_DIVISOR;
            Box::new(OpeningUp::new(context, motion, self.first_variety + self.round / 2)?)
        };
        self.engines[motion].resume_from_best(context, config);
        self.legs += 1;
        Ok(Leg { motion, space, stall_limit })
    }
}

impl<const N: usize> Strategy<N> for AlternatingSearch<N> {
    fn run(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
        until: u64,
    ) -> Result<TurnResult<N>, Halt> {
        run_until(generator, until, |generator| match &mut self.leg {
            Some(leg) if self.engines[leg.motion].stalled_for() <= leg.stall_limit => {
                self.engines[leg.motion].step(&mut *leg.space, generator, meetings)
            }
            _ => {
                self.leg = Some(self.next_leg(&mut generator.context)?);
                Ok(TurnResult::Working)
            }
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
        Report::of_phase(self.leg.as_ref().map_or(Motion::Pull, |leg| leg.motion).phase())
    }

    fn bytes(&self) -> usize {
        let space = self.leg.as_ref().map_or(0, |leg| leg.space.bytes());
        space + self.engines.iter().map(Engine::bytes).sum::<usize>()
    }

    fn release_memory(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        // A leg that needs more memory than there is would never end.
        self.stall_limit = FIRST_STALL_LIMIT.max(self.stall_limit / 2);
        self.leg.iter_mut().for_each(|leg| leg.stall_limit = leg.stall_limit.min(self.stall_limit));
        self.engines.iter_mut().try_for_each(|engine| engine.release_memory(context))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::portfolio::core::MeetingTable;
    use crate::solver::testing::{least_cost, random_level, with_generator};

    #[test]
    fn a_search_that_digs_agrees_with_plain_search() {
        let mut verdicts = [0; 2];
        for seed in 0..300 {
            let level = random_level(seed, 5, 5, 4);
            with_generator::<4, _>(&level, |generator| {
                let Some(depth) = Depth::of_at_least(&mut generator.context, 1).unwrap() else {
                    return;
                };
                let mut search = AlternatingSearch::new(&generator.context, 0, Some(depth));
                let meetings = MeetingTable::new(0);
                let result = search.run(generator, &mut meetings.handle(0), u64::MAX).unwrap();
                let is_solvable = least_cost(&level, 1).is_some();
                match result {
                    TurnResult::Arrived(_) => assert!(is_solvable, "seed {seed}"),
                    TurnResult::Exhausted { is_proof: true } => {
                        assert!(!is_solvable, "seed {seed}")
                    }
                    _ => panic!("seed {seed} has no verdict"),
                }
                verdicts[usize::from(is_solvable)] += 1;
            });
        }
        assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
    }
}
