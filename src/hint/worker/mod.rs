//! Carrying out a task, which leaves its results in the level cache.

mod effort;
mod past;
mod push_back;
mod rejoin;
mod solving;
mod undo;

use std::sync::Arc;

use self::effort::{Effort, EffortMeter};
use self::past::Past;
use super::game::{Game, HintTask};
use super::stopping::Control;
use crate::puzzle::Position;
use crate::solver::Cancel;
use crate::solver::explain::{self, Stopped};

/// With more boxes than this, whatever rates every box costs more than finding a solution does.
const LARGE_BOXES: usize = 40;

/// Why a task ended early.
#[derive(Debug)]
pub enum Abort {
    Stopped,
    /// A fault in sokod, in words for the log.
    Failed(String),
}

impl From<Stopped> for Abort {
    fn from(_: Stopped) -> Abort {
        Abort::Stopped
    }
}

/// Carries out a [`HintTask`].
pub struct TaskRunner<'a> {
    game: &'a Game,
    control: Arc<dyn Control>,
    cancel: Cancel,
    memory_bytes: usize,
}

impl<'a> TaskRunner<'a> {
    pub fn new(game: &'a Game, control: Arc<dyn Control>, memory_bytes: usize) -> Self {
        TaskRunner { game, cancel: Cancel::paced(control.clone()), control, memory_bytes }
    }

    pub fn run(&self, task: HintTask) -> Result<(), Abort> {
        match task {
            HintTask::Settle(_) => self.settle(),
            HintTask::Anchor(_) => self.game.anchor().0.map_or(Ok(()), |at| self.solve_anchor(at)),
            HintTask::Undo(key) => self.find_undo(key),
            HintTask::Analyze(_, traces) => self.analyze(traces),
        }
    }

    fn settle(&self) -> Result<(), Abort> {
        let Game { level, played, .. } = self.game;
        let (mut past, now) = (self.past()?, played.pushes.len());
        if past.is_solvable(now) || self.explain_first(&past)? {
            return Ok(());
        }
        // Hints from another server, or from before a restart, followed the start's solution.
        if now > 0 && past.solvable.is_none() {
            let control = self.control.clone().for_optional_work();
            let runner = TaskRunner::new(self.game, control, self.memory_bytes);
            match runner.solve_anchor(level.start().clone()) {
                Err(Abort::Stopped) => self.check_stop()?,
                ended => ended?,
            }
            past = self.past()?;
        }
        if past.dead.is_none() && !past.is_solvable(now) {
            self.decide(played.end.clone(), &past, Effort::FULL)?;
            past = self.past()?;
        }
        if past.dead.is_some() {
            self.explain(true, &self.cancel)?;
        }
        Ok(())
    }

    /// Tries the deadlock rules before any search, and says whether the game is lost.
    fn explain_first(&self, past: &Past) -> Result<bool, Abort> {
        if past.dead.is_some() || !self.is_large() {
            return self.explain(past.dead.is_some(), &self.cancel);
        } else if self.game.played.pushes.is_empty() {
            return Ok(false);
        }
        // All the rules together cost more than a solution, but the first are quick, and catch most
        // bad pushes. The solver tries the rest.
        let meter = EffortMeter::new(self.control.clone(), Effort::QUICK_RULES);
        match self.explain(false, &Cancel::paced(Arc::new(meter))) {
            Err(Abort::Stopped) => Ok(self.check_stop().map(|()| false)?),
            ended => ended,
        }
    }

    fn is_large(&self) -> bool {
        self.game.level.start().boxes.len() > LARGE_BOXES
    }

    /// Caches why the game is lost, and says whether it is.
    fn explain(&self, is_proved: bool, cancel: &Cancel) -> Result<bool, Abort> {
        let Game { level, level_cache, played } = self.game;
        let now = level.starting_at(played.end.clone());
        let Some(found) = explain::deadlock_cause(&now, is_proved, cancel)? else {
            return Ok(false);
        };
        let position_key = (played.end_boxes, level_cache.floor.walks(&played.end).region);
        level_cache
            .write(100 + size_of_val(&*found.boxes))
            .dead
            .insert(position_key, Some(found.into()));
        Ok(true)
    }

    fn solve_anchor(&self, position: Position) -> Result<(), Abort> {
        let (level_cache, position_key) =
            (&self.game.level_cache, self.game.position_key(&position));
        if !level_cache.read().anchors.contains_key(&position_key) {
            let solution = self.solve(position, None, Effort::ANCHOR)?.into_solution();
            level_cache.write(0).anchors.insert(position_key, solution);
        }
        Ok(())
    }

    fn check_stop(&self) -> Result<(), Stopped> {
        if self.cancel.checkpoint().is_break() { Err(Stopped) } else { Ok(()) }
    }

    fn analyze(&self, traces: bool) -> Result<(), Abort> {
        let Game { level, level_cache, played } = self.game;
        let start = self.game.position_key(level.start());
        let known = level_cache.read().surveys.get(&start).cloned();
        let bytes = |survey: &explain::Survey| if known.is_some() { 0 } else { survey.bytes() };
        let survey = match &known {
            Some(survey) => survey.clone(),
            None => explain::survey(level, self.memory_bytes, &self.cancel)?.into(),
        };
        let steps = played.steps(&level_cache.floor);
        let steps =
            Vec::from_iter(steps.iter().map(|step| played.ends_of(&level_cache.floor, step)));
        let first = if traces { 0 } else { steps.len() };
        let feature_traces =
            explain::feature_trace(level, &survey.packing_plan, &steps, first, &self.cancel)?;
        let key = (self.game.key(), traces);
        let mut entries = level_cache.write(bytes(&survey) + size_of_val(&*feature_traces));
        entries.surveys.insert(start, survey);
        entries.feature_traces.insert(key, feature_traces.into());
        Ok(())
    }
}
