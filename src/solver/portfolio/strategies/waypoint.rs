//! Scout from one end for a loose position, the waypoint, and head for it from the other.

use crate::solver::board::{BoardContext, Motion, Position};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::{MeetingHandle, Strategy, TurnResult, run_until};
use crate::solver::portfolio::fess::{
    Aim, Engine, EngineConfig, Example, FeatureSpace, Guidance, OpeningUp, TowardTargets,
};
use crate::solver::progress::Report;
use crate::solver::runtime::Halt;

/// Nodes for the first turn of scouting, beside a few for each box.
const FIRST_ALLOWANCE: usize = 20;
/// The approach gets this many nodes for each that the scout has had.
const APPROACH_NODES: usize = 14;
/// More than there are threads.
const VARIETIES_APART: u32 = 257;
/// The approach has stalled after this many first allowances without progress.
const FIRST_PATIENCE: usize = 200;

/// Scouting and approaching take turns that double in length. The approach starts over
/// whenever the scout has reached a better cell. When it has stalled, both start over in another
/// variety, and with more patience.
pub struct WaypointSearch<const N: usize> {
    motion: Motion,
    scout: Engine<N>,
    opening_up: OpeningUp<N>,
    approach: Engine<N>,
    /// The space that leads to the waypoint, and the waypoint's cell.
    toward: Option<(TowardTargets<N>, u64)>,
    /// Nodes that the scout may have in all before the next turn of approaching.
    allowance: usize,
    /// Nodes in this turn of approaching.
    approached: usize,
    variety: u32,
    /// Nodes that the approach may have without progress.
    patience: usize,
}

impl<const N: usize> WaypointSearch<N> {
    /// `motion` is that of the approach. Each `variant` scouts in another way.
    pub fn new(context: &mut BoardContext<N>, motion: Motion, variant: u32) -> Result<Self, Halt> {
        Self::with(context, motion, variant, Guidance::usual(variant.into()))
    }

    /// The same with a `variety` of [`OpeningUp`], and any policy.
    pub fn with(
        context: &mut BoardContext<N>,
        motion: Motion,
        variety: u32,
        guidance: Guidance,
    ) -> Result<Self, Halt> {
        let config = |aim| EngineConfig::guided(aim, guidance);
        Ok(WaypointSearch {
            motion,
            scout: Engine::new(motion.reversed(), config(Aim::Opening)),
            opening_up: OpeningUp::new(context, motion.reversed(), variety)?,
            approach: Engine::new(motion, config(Aim::Approach)),
            toward: None,
            allowance: first_allowance(context),
            approached: 0,
            variety,
            patience: FIRST_PATIENCE * first_allowance(context),
        })
    }

    fn start_over(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        self.variety += VARIETIES_APART;
        self.opening_up = OpeningUp::new(context, self.motion.reversed(), self.variety)?;
        self.scout.restart();
        self.approach.restart();
        (self.toward, self.allowance, self.approached) = (None, first_allowance(context), 0);
        Ok(())
    }

    /// The examples from both halves of the solution through `end`.
    pub fn examples(
        mut self,
        generator: &mut MoveGenerator<N>,
        end: &Position<N>,
    ) -> Result<Vec<Example>, Halt> {
        let mut examples = Vec::new();
        self.scout.examples(&mut self.opening_up, generator, end, &mut examples)?;
        if let Some((toward, _)) = &mut self.toward {
            self.approach.examples(toward, generator, end, &mut examples)?;
        }
        Ok(examples)
    }

    fn is_scouting(&self) -> bool {
        self.toward.is_none() || self.scout.nodes() < self.allowance
    }

    fn scout(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
    ) -> Result<TurnResult<N>, Halt> {
        let result = self.scout.step(&mut self.opening_up, generator, meetings)?;
        if self.scout.nodes() >= self.allowance
            && let Some((score, waypoint)) = self.scout.best()
            && self.toward.as_ref().is_none_or(|&(_, cell)| score.cell < cell)
        {
            self.toward = Some((
                TowardTargets::new(&mut generator.context, self.motion, waypoint.boxes)?,
                score.cell,
            ));
            self.approach.restart();
        }
        Ok(result)
    }
}

fn first_allowance<const N: usize>(context: &BoardContext<N>) -> usize {
    FIRST_ALLOWANCE + 4 * context.board.goals().len()
}

impl<const N: usize> Strategy<N> for WaypointSearch<N> {
    fn run(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
        until: u64,
    ) -> Result<TurnResult<N>, Halt> {
        run_until(generator, until, |generator| {
            if self.approach.stalled_for() > self.patience {
                self.patience += self.patience / 2;
                self.start_over(&mut generator.context)?;
            }
            let is_scouting = self.is_scouting();
            let result = match &mut self.toward {
                Some((toward, _)) if !is_scouting => {
                    self.approached += 1;
                    if self.approached > APPROACH_NODES * self.allowance {
                        self.allowance *= 2;
                        self.approached = 0;
                    }
                    self.approach.step(toward, generator, meetings)?
                }
                _ => self.scout(generator, meetings)?,
            };
            Ok(result)
        })
    }

    fn path_to(
        &self,
        context: &mut BoardContext<N>,
        motion: Motion,
        position: &Position<N>,
    ) -> Result<Option<Vec<Position<N>>>, Halt> {
        let engine = if motion == self.motion { &self.approach } else { &self.scout };
        engine.path_to(context, motion, position)
    }

    fn report(&self) -> Report<N> {
        Report::of_phase(
            if self.is_scouting() { self.motion.reversed() } else { self.motion }.phase(),
        )
    }

    fn bytes(&self) -> usize {
        let toward = self.toward.as_ref().map_or(0, |(toward, _)| toward.bytes());
        self.scout.bytes() + self.opening_up.bytes() + self.approach.bytes() + toward
    }

    fn release_memory(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        if self.approach.stalled_for() > self.approach.nodes() / 2 {
            self.start_over(context)?;
        }
        let scouted = self.scout.nodes();
        self.scout.release_memory(context)?;
        self.allowance =
            self.allowance.saturating_sub(scouted - self.scout.nodes()).max(FIRST_ALLOWANCE);
        self.approach.release_memory(context)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::portfolio::core::{MeetingTable, joined_path};
    use crate::solver::testing::{least_cost, random_level, with_generator};

    #[test]
    fn a_search_that_starts_over_agrees_with_plain_search() {
        let mut started_over = 0;
        for seed in 0..150 {
            let level = random_level(seed, 5, 6, 3);
            let is_solvable = with_generator::<4, _>(&level, |generator| {
                let mut search =
                    WaypointSearch::new(&mut generator.context, Motion::Push, 0).unwrap();
                (search.patience, search.allowance) = (2, 1);
                let (board, meetings) = (generator.context.board, MeetingTable::new(0));
                let result = search.run(generator, &mut meetings.handle(0), u64::MAX).unwrap();
                started_over += usize::from(search.variety > 0);
                let TurnResult::Arrived(end) = result else { return false };
                let mut path_to = |motion| search.path_to(&mut generator.context, motion, &end);
                joined_path(board, &end, &mut path_to).unwrap().is_some()
            });
            assert_eq!(is_solvable, least_cost(&level, 1).is_some(), "seed {seed}");
        }
        assert!(started_over > 10, "{started_over}");
    }

    #[test]
    fn only_a_stalled_search_comes_back_different_from_releasing_memory() {
        let mut seen = [0; 2];
        for seed in 0..60 {
            with_generator::<4, _>(&random_level(seed, 6, 7, 6), |generator| {
                let mut search =
                    WaypointSearch::new(&mut generator.context, Motion::Push, 0).unwrap();
                let meetings = MeetingTable::new(0);
                search.run(generator, &mut meetings.handle(0), 5_000_000).unwrap();
                let has_stalled = search.approach.stalled_for() > search.approach.nodes() / 2;
                search.release_memory(&mut generator.context).unwrap();
                assert_eq!(search.variety > 0 && search.approach.nodes() == 0, has_stalled);
                seen[usize::from(has_stalled)] += 1;
            });
        }
        assert!(seen[0] > 0 && seen[1] > 0, "{seen:?}");
    }
}
