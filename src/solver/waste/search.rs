//! Plays the relaxed games in turns, adds up their values, and looks for a solution to match.

use super::evaluation::MOST_BOXES;
use super::games::{GOALS_ALONE, Games};
use super::guided::{Guide, GuidedSearch};
use super::walking::least_walk;
use crate::solver::api::Objective;
use crate::solver::board::{Board, Motion, Router};
use crate::solver::deadlock::{MoveGenerator, SharedPatterns};
use crate::solver::graph::{AnytimeSearch, BoxedSearch, CostModel, Problem, TurnResult};
use crate::solver::runtime::{Budget, Halt, Meter};

/// The widest bitboard for which the games are compiled.
const MOST_WORDS: usize = 8;
/// The work of the first guided search. Each later one has half as much again.
const FIRST_ATTEMPT: u64 = 5_000_000;
/// After so many it stops.
const MOST_ATTEMPTS: u64 = 20;
/// The games get this many times the work of the guided searches, while their bounds may rise.
const GAMES_SHARE: u64 = 2;

/// The search `waste`, if the level is small enough.
pub fn waste_search<'a, const N: usize>(
    board: &'a Board<N>,
    patterns: &SharedPatterns<N>,
    problem: &'a Problem<'a>,
    objective: Objective,
) -> Option<BoxedSearch<'a>> {
    if const { N > MOST_WORDS } {
        return None;
    }
    // A level that starts solved needs a push and its undoing, which the games know nothing of.
    let is_solved = board.start.boxes == *board.goals();
    (problem.has_room_for_distances() && !is_solved).then(|| -> BoxedSearch {
        Box::new(WasteSearch {
            problem,
            generator: MoveGenerator::new(board, patterns, problem.budget.meter()),
            objective,
            least_walk: least_walk(board) as i64,
            games: None,
            guided: None,
            attempts: 0,
            guided_work: 0,
            attempt_end: 0,
        })
    })
}

struct WasteSearch<'a, const N: usize> {
    problem: &'a Problem<'a>,
    generator: MoveGenerator<'a, N>,
    objective: Objective,
    least_walk: i64,
    games: Option<Games<N>>,
    guided: Option<GuidedSearch<N>>,
    attempts: u64,
    /// The work of all the guided searches, and what that will be when this one is given up.
    guided_work: u64,
    attempt_end: u64,
}

impl<const N: usize> WasteSearch<'_, N> {
    /// Makes a step of the guided search, or begins another.
    fn search(&mut self, to_beat: i64) -> Result<TurnResult, Halt> {
        let Some(games) = &mut self.games else { return Ok(TurnResult::Exhausted) };
        let mut stages = None;
        if self.guided_work >= self.attempt_end
            || self.guided.as_ref().is_some_and(GuidedSearch::is_exhausted)
        {
            self.guided = None;
            self.guided_work = self.guided_work.max(self.attempt_end);
            self.attempt_end = self.guided_work + FIRST_ATTEMPT + self.guided_work / 2;
            stages = games.stages(&mut self.generator.context, self.attempts)?;
            self.attempts += 1;
        }
        let Some((game, cores)) = games.pairs[GOALS_ALONE][Motion::Push].with_root() else {
            return Ok(TurnResult::Exhausted);
        };
        let pushes_to_beat = CostModel::measure(to_beat);
        let to_beat = pushes_to_beat as i64 - games.matching;
        let guide = &mut Guide {
            generator: &mut self.generator,
            potentials: &games.potentials,
            game,
            cores,
            to_beat: to_beat.clamp(0, u16::MAX.into()) as u16,
        };
        if let Some(stages) = stages {
            self.guided = Some(GuidedSearch::new(guide, stages, self.attempts)?);
        }
        let Some(guided) = &mut self.guided else {
            self.guided_work = self.attempt_end;
            return Ok(TurnResult::Working);
        };
        let Some(path) = guided.step(guide)? else { return Ok(TurnResult::Working) };
        let mut router = Router::new(self.generator.context.board);
        let pushes = router.pushes(&path, &mut Budget::unlimited().meter())?;
        // A box may end on a goal from which it could have gone on, which the waste does not count.
        let better = pushes.filter(|pushes| pushes.len() < pushes_to_beat);
        Ok(better.map_or(TurnResult::Working, TurnResult::Found))
    }
}

impl<'a, const N: usize> AnytimeSearch<'a> for WasteSearch<'a, N> {
    fn name(&self) -> &'static str {
        "waste"
    }

    fn meter(&mut self) -> &mut Meter<'a> {
        &mut self.generator.context.meter
    }

    fn run(&mut self, until: u64, to_beat: i64) -> Result<TurnResult, Halt> {
        if self.games.is_none() {
            self.games = Games::new(self.problem, &mut self.generator.context)?;
        }
        self.generator.detectors[Motion::Push].catch_up();
        while let before = self.work()
            && before < until
        {
            let Some(games) = &mut self.games else { return Ok(TurnResult::Exhausted) };
            let may_search = self.objective == Objective::Pushes
                && self.attempts < MOST_ATTEMPTS
                && self.generator.context.board.start.boxes.len() <= MOST_BOXES;
            let played: u64 = games.plays().map(|play| play.work).sum();
            let open = games.plays().filter(|play| play.is_open()).min_by_key(|play| play.work);
            match open {
                Some(play)
                    if !may_search || played < GAMES_SHARE * self.guided_work + FIRST_ATTEMPT =>
                {
                    play.step(&mut self.generator.context)?;
                }
                _ if may_search => {
                    let result = self.search(to_beat)?;
                    self.guided_work += self.work() - before;
                    if !matches!(result, TurnResult::Working) {
                        return Ok(result);
                    }
                }
                _ => return Ok(TurnResult::Exhausted),
            }
        }
        Ok(TurnResult::Working)
    }

    fn lower_bound(&self) -> i64 {
        let costs = CostModel::of_objective(self.objective).without_tie_break();
        self.games.as_ref().map_or(0, Games::least_pushes) * costs.push
            + self.least_walk * costs.walk
    }

    fn bytes(&self) -> usize {
        let tables = self.games.as_ref().map_or(0, Games::bytes);
        tables + self.generator.bytes() + self.guided.as_ref().map_or(0, GuidedSearch::bytes)
    }

    fn release_memory(&mut self) -> Result<(), Halt> {
        self.guided = None;
        let plays = self.games.iter_mut().flat_map(Games::plays);
        plays.for_each(|play| play.game.forget());
        Ok(())
    }
}
