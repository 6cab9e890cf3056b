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
use self::solving::Finding;
use super::game::{Game, HintTask};
use super::level_cache::PositionKey;
use super::stopping::Control;
use super::walker::Walker;
use crate::puzzle::{Position, Solution};
use crate::solver::Cancel;
use crate::solver::explain::{self, Stopped};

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
            HintTask::Shorten(start) => self.shorten(start),
            HintTask::Undo(key) => self.find_undo(key),
            HintTask::Analyze(_, traces) => self.analyze(traces),
        }
    }

    fn settle(&self) -> Result<(), Abort> {
        let Game { level, played, .. } = self.game;
        let (mut past, now) = (self.past()?, played.pushes.len());
        if past.is_solvable(now) || self.settle_quickly(&past)? {
            return Ok(());
        }
        // Hints from another server, or from before a restart, followed the start's solution.
        if now > 0 && past.solvable.is_none() {
            self.solve_anchor(level.start().clone())?;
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

    /// Tries what costs less than a search, and says whether that settled the position.
    fn settle_quickly(&self, past: &Past) -> Result<bool, Abort> {
        let Game { level, played, .. } = self.game;
        if past.dead.is_some() || !self.game.is_large() {
            return self.explain(past.dead.is_some(), &self.cancel);
        } else if let Some(rejoin) = self.rejoin(&level.starting_at(played.end.clone()), past)? {
            return self.solve(played.end.clone(), Some(rejoin), Effort::FULL).map(|_| true);
        } else if played.pushes.is_empty() {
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

    /// Caches why the game is lost, and says whether it is.
    fn explain(&self, is_proved: bool, cancel: &Cancel) -> Result<bool, Abort> {
        let Game { level, level_cache, played } = self.game;
        let now = level.starting_at(played.end.clone());
        let Some(found) = explain::deadlock_cause(&now, is_proved, cancel)? else {
            return Ok(false);
        };
        let position_key = (played.end_boxes, level_cache.floor.walks(&played.end).region);
        level_cache
            .write(100 + size_of_val(&*found.boxes) + size_of_val(&*found.goals))
            .dead
            .insert(position_key, Some(found.into()));
        Ok(true)
    }

    fn solve_anchor(&self, position: Position) -> Result<(), Abort> {
        let (level_cache, position_key) =
            (&self.game.level_cache, self.game.position_key(&position));
        if level_cache.read().anchors.contains_key(&position_key) {
            return Ok(());
        }
        let finding = match self.control.for_optional_work() {
            None => self.solve(position, None, Effort::ANCHOR)?,
            Some(control) => {
                let runner = TaskRunner::new(self.game, control, self.memory_bytes);
                match runner.solve(position, None, Effort::ANCHOR) {
                    Err(Abort::Stopped) => Finding::OutOfWork,
                    ended => ended?,
                }
            }
        };
        level_cache.write(0).anchors.insert(position_key, finding.into_solution());
        Ok(self.check_stop()?)
    }

    /// A job may have wanted any solution, and hints on a small level should still be optimal.
    fn shorten(&self, (boxes, _): PositionKey) -> Result<(), Abort> {
        let Game { level, level_cache, .. } = self.game;
        let floor = &level_cache.floor;
        let (walks, mut walker) = (floor.walks(level.start()), Walker::new(floor, level.start()));
        let suffix = level_cache.read().suffix(boxes, &walks);
        let lurd = suffix.and_then(|suffix| suffix.solution.resume(&mut walker, suffix.next));
        if let Some(given) = lurd.and_then(|lurd| Solution::check(level, &lurd).ok()) {
            self.solve(level.start().clone(), Some(given), Effort::ANCHOR.touch_up())?;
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
