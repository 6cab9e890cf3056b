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

/// Scouting and approaching take turns that double in length. The approach starts over whenever the scout has
/// reached a better cell.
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
            allowance: FIRST_ALLOWANCE + 4 * context.board.goals().len(),
            approached: 0,
        })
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

impl<const N: usize> Strategy<N> for WaypointSearch<N> {
    fn run(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
        until: u64,
    ) -> Result<TurnResult<N>, Halt> {
        run_until(generator, until, |generator| {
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
        let scouted = self.scout.nodes();
        self.scout.release_memory(context)?;
        self.allowance =
            self.allowance.saturating_sub(scouted - self.scout.nodes()).max(FIRST_ALLOWANCE);
        self.approach.release_memory(context)
    }
}
