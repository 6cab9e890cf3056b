//! Plays the relaxed games in turns, adds up their values, and looks for a solution to match.

use super::evaluation::MOST_BOXES;
use super::guided::{Guide, GuidedSearch};
use super::play::Play;
use super::rules::Rules;
use super::stages::Stages;
use super::walking::least_walk;
use crate::solver::api::{Heuristic, Objective};
use crate::solver::board::{Bitboard, Board, BoardContext, ByMotion, Motion, Router, SquareMap};
use crate::solver::deadlock::{MoveGenerator, SharedPatterns};
use crate::solver::graph::{
    AnytimeSearch, BoxedSearch, CostModel, Estimator, Problem, TurnResult, View,
};

use crate::solver::runtime::{Budget, Halt, Meter};

/// The widest bitboard for which the games are compiled.
const MOST_WORDS: usize = 8;
/// The steps from the goals that one of the goal areas takes in.
const AREA_RADIUS: usize = 3;
/// The work of the first guided search. Each later one has half as much again.
const FIRST_ATTEMPT: u64 = 5_000_000;
/// After so many it stops.
const MOST_ATTEMPTS: u64 = 20;
/// The games get this many times the work of the guided searches, while their bounds may rise.
const GAMES_SHARE: u64 = 2;

/// The search `waste`, if the level is small enough.
pub fn waste_search<'a, const N: usize>(
    board: &'a Board<N>,
    patterns: &'a SharedPatterns<N>,
    problem: &'a Problem<'a>,
    objective: Objective,
) -> Option<BoxedSearch<'a>> {
    if const { N > MOST_WORDS } {
        return None;
    }
    problem.has_room_for_distances().then(|| -> BoxedSearch {
        Box::new(WasteSearch {
            problem,
            generator: MoveGenerator::new(board, patterns, problem.budget.meter()),
            objective,
            games: None,
            guided: None,
            attempts: 0,
            guided_work: 0,
            attempt_end: 0,
        })
    })
}

struct Games<const N: usize> {
    /// The matching's cost and potentials.
    matching: i64,
    potentials: SquareMap<[i32; 4]>,
    /// The two games of each goal area. The first area is the goals alone, and the second the floor.
    pairs: Vec<ByMotion<Play<N>>>,
    /// A backward game in which the boxes that start on goals must leave them. It proves nothing.
    unpacking: Option<Play<N>>,
}

impl<const N: usize> Games<N> {
    /// None if the boxes cannot all have a goal.
    fn new(problem: &Problem, context: &mut BoardContext<N>) -> Result<Option<Self>, Halt> {
        let (board, meter) = (context.board, &mut context.meter);
        let mut estimator =
            Estimator::new(problem, Motion::Push, Some(Heuristic::Matching), meter)?;
        let start = View { boxes: &board.start.boxes.0, player: board.start.player, meter };
        let Some(matching) = estimator.assess_plainly(start)? else { return Ok(None) };
        let potentials = estimator.potentials(meter)?;
        let mut play = |motion, area: &Bitboard<N>, starts: Bitboard<N>| {
            Play::new(context, Rules::new(board, &potentials, motion, area, starts))
        };
        let (starts, mut pairs) = (board.start.boxes, Vec::new());
        for area in &goal_areas(board) {
            pairs.push([play(Motion::Push, area, starts)?, play(Motion::Pull, area, starts)?]);
        }
        let unpacking = match starts.meets(board.goals()) {
            true => Some(play(Motion::Pull, &board.floor, starts - *board.goals())?),
            false => None,
        };
        Ok(Some(Games { matching, potentials, pairs, unpacking }))
    }

    fn plays(&mut self) -> impl Iterator<Item = &mut Play<N>> {
        self.pairs.iter_mut().flatten().chain(&mut self.unpacking)
    }

    /// The least pushes of a solution. All solutions have the parity of the matching's cost.
    fn least_pushes(&self) -> i64 {
        let sums = self.pairs.iter().map(|[forward, backward]| forward.bound() + backward.bound());
        self.matching + i64::from(sums.max().unwrap_or(0).next_multiple_of(2))
    }

    /// The plan for an attempt, if its game is won.
    fn stages(
        &mut self,
        context: &mut BoardContext<N>,
        attempt: u64,
    ) -> Result<Option<Stages<N>>, Halt> {
        let play = match &mut self.unpacking {
            Some(play) if attempt.is_multiple_of(2) => play,
            _ => &mut self.pairs[1][Motion::Pull],
        };
        match play.with_root() {
            Some((game, cores)) => Stages::new(game, context, cores.root),
            None => Ok(None),
        }
    }
}

/// The ways to share the pushes out: from the goals alone to the whole floor.
fn goal_areas<const N: usize>(board: &Board<N>) -> Vec<Bitboard<N>> {
    let (grid, goals) = (&board.grid, *board.goals());
    let grown = (0..AREA_RADIUS).fold(goals, |area, _| grid.beside(&area) & board.floor);
    let clear = (board.floor - grid.around(&(board.start.boxes - goals))) | goals;
    let mut areas = vec![goals, board.floor];
    for area in [grid.flood(goals, &clear), grown] {
        if !areas.contains(&area) {
            areas.push(area);
        }
    }
    areas
}

struct WasteSearch<'a, const N: usize> {
    problem: &'a Problem<'a>,
    generator: MoveGenerator<'a, N>,
    objective: Objective,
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
        let Some((game, cores)) = games.pairs[0][Motion::Push].with_root() else {
            return Ok(TurnResult::Exhausted);
        };
        let to_beat = CostModel::measure(to_beat) as i64 - games.matching;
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
        Ok(TurnResult::Found(pushes.unwrap_or_default()))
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
        let walk = if costs.walk == 0 { 0 } else { least_walk(self.generator.context.board) };
        self.games.as_ref().map_or(0, Games::least_pushes) * costs.push + walk as i64 * costs.walk
    }

    fn bytes(&self) -> usize {
        let plays = self
            .games
            .iter()
            .flat_map(|games| games.pairs.iter().flatten().chain(&games.unpacking));
        let tables: usize = plays.map(|play| play.game.bytes()).sum();
        tables + self.generator.bytes() + self.guided.as_ref().map_or(0, GuidedSearch::bytes)
    }

    fn release_memory(&mut self) -> Result<(), Halt> {
        self.guided = None;
        let plays = self.games.iter_mut().flat_map(Games::plays);
        plays.filter(|play| play.game.bytes() > 1 << 20).for_each(|play| play.game.forget());
        Ok(())
    }
}
