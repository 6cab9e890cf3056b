//! The search of the paper: plan backward, then pack forward.

use crate::solver::board::{BoardContext, Motion, Position};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::{MeetingHandle, Strategy, TurnResult, run_until};
use crate::solver::portfolio::fess::{
    Engine, EngineConfig, FeatureSpace, Packing, PackingFeatures, Planner,
};
use crate::solver::progress::Report;
use crate::solver::runtime::Halt;

/// Nodes for the first turn of planning, beside a few for each box.
const FIRST_ALLOWANCE: usize = 100;

/// While the plan is unfinished, planning and packing take turns that double in length. Packing
/// starts over whenever the plan has taken more boxes off the board.
pub struct PlannedSearch<const N: usize> {
    backward: Engine<N>,
    /// None once planning is over.
    planner: Option<Planner<N>>,
    forward: Engine<N>,
    packing: Option<Packing<N>>,
    features: PackingFeatures,
    /// Boxes that the plan in use left on the board.
    boxes_left: usize,
    /// Nodes that planning may have in all before the next turn of packing.
    allowance: usize,
}

impl<const N: usize> PlannedSearch<N> {
    pub fn new(
        context: &mut BoardContext<N>,
        config: EngineConfig,
        features: PackingFeatures,
    ) -> Result<Self, Halt> {
        Ok(PlannedSearch {
            backward: Engine::new(Motion::Pull, config),
            planner: Some(Planner::new(context)?),
            forward: Engine::new(Motion::Push, config),
            packing: None,
            features,
            boxes_left: usize::MAX,
            allowance: FIRST_ALLOWANCE + 4 * context.board.goals().len(),
        })
    }

    fn is_planning(&self) -> bool {
        self.planner.is_some() && self.backward.nodes() < self.allowance
    }

    fn plan(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
    ) -> Result<TurnResult<N>, Halt> {
        let Some(planner) = &mut self.planner else { return Ok(TurnResult::Working) };
        let result = self.backward.step(planner, generator, meetings)?;
        let is_over = planner.is_done() || matches!(result, TurnResult::Exhausted { .. });
        let is_due = is_over || self.backward.nodes() >= self.allowance;
        if is_due && planner.boxes_left() < self.boxes_left {
            self.boxes_left = planner.boxes_left();
            let plan = planner.plan(generator.context.board.goals());
            self.packing = Some(Packing::new(&mut generator.context, plan, self.features)?);
            self.forward.restart();
        }
        if is_over {
            self.stop_planning();
        }
        // The planner skips moves, so its exhaustion proves nothing.
        Ok(if matches!(result, TurnResult::Exhausted { .. }) {
            TurnResult::Working
        } else {
            result
        })
    }

    fn stop_planning(&mut self) {
        self.planner = None;
        self.backward.restart();
    }
}

impl<const N: usize> Strategy<N> for PlannedSearch<N> {
    fn run(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
        until: u64,
    ) -> Result<TurnResult<N>, Halt> {
        run_until(generator, until, |generator| {
            let is_planning = self.is_planning();
            let result = match &mut self.packing {
                Some(packing) if !is_planning => {
                    if self.forward.nodes() > 2 * self.allowance {
                        self.allowance *= 2;
                    }
                    self.forward.step(packing, generator, meetings)?
                }
                _ => self.plan(generator, meetings)?,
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
        let engine = if motion == Motion::Push { &self.forward } else { &self.backward };
        engine.path_to(context, motion, position)
    }

    fn report(&self) -> Report<N> {
        self.forward.report(if self.is_planning() { "planning" } else { "forward" })
    }

    fn bytes(&self) -> usize {
        let spaces = self.planner.as_ref().map_or(0, FeatureSpace::bytes)
            + self.packing.as_ref().map_or(0, FeatureSpace::bytes);
        spaces + self.backward.bytes() + self.forward.bytes()
    }

    fn release_memory(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        if self.packing.is_none() {
            return Ok(());
        }
        // The plan in hand will have to do.
        let was_planning = self.planner.is_some();
        self.stop_planning();
        self.backward.release_memory(context)?;
        if was_planning { Ok(()) } else { self.forward.release_memory(context) }
    }
}
