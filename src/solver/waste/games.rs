//! The relaxed games of a level, and the bound that they make together.

use super::play::Play;
use super::rules::Rules;
use super::stages::Stages;
use crate::solver::api::Heuristic;
use crate::solver::board::{Bitboard, Board, BoardContext, ByMotion, Motion, SquareMap};
use crate::solver::graph::{Estimator, Problem, View};
use crate::solver::runtime::Halt;

/// The steps from the goals that one of the goal areas takes in.
const AREA_RADIUS: usize = 3;

/// The places of two of the goal areas.
pub const GOALS_ALONE: usize = 0;
const WHOLE_FLOOR: usize = 1;

pub struct Games<const N: usize> {
    /// The matching's cost and potentials.
    pub matching: i64,
    pub potentials: SquareMap<[i32; 4]>,
    /// The two games of each goal area.
    pub pairs: Vec<ByMotion<Play<N>>>,
    /// A backward game in which the boxes that start on goals must leave them. It proves nothing.
    unpacking: Option<Play<N>>,
}

impl<const N: usize> Games<N> {
    /// None if the boxes cannot all have a goal.
    pub fn new(problem: &Problem, context: &mut BoardContext<N>) -> Result<Option<Self>, Halt> {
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

    pub fn plays(&mut self) -> impl Iterator<Item = &mut Play<N>> {
        self.pairs.iter_mut().flatten().chain(&mut self.unpacking)
    }

    pub fn bytes(&self) -> usize {
        self.pairs.iter().flatten().chain(&self.unpacking).map(|play| play.game.bytes()).sum()
    }

    /// The least pushes of a solution. All solutions have the parity of the matching's cost.
    pub fn least_pushes(&self) -> i64 {
        let sums = self.pairs.iter().map(|[forward, backward]| forward.bound() + backward.bound());
        self.matching + i64::from(sums.max().unwrap_or(0).next_multiple_of(2))
    }

    /// The plan for an attempt, if its game is won.
    pub fn stages(
        &mut self,
        context: &mut BoardContext<N>,
        attempt: u64,
    ) -> Result<Option<Stages<N>>, Halt> {
        let play = match &mut self.unpacking {
            Some(play) if attempt.is_multiple_of(2) => play,
            _ => &mut self.pairs[WHOLE_FLOOR][Motion::Pull],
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
