//! Proofs that some of a position's boxes are enough to make it dead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::puzzle::Direction;
use crate::solver::board::{Bitboard, Board, BoardContext, Motion, Position, Sq, State};
use crate::solver::collections::HashIndex;
use crate::solver::deadlock::{
    BipartiteMatcher, GOAL_ROOM_WORK, GameStatus, GoalRoomGame, MoveGenerator, Rule,
    SharedPatterns, UnfillableTargets, pi_corral,
};
use crate::solver::runtime::{Halt, Meter};

/// What kind of deadlock it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[cfg_attr(feature = "server", schema(as = DeadlockKind))]
#[non_exhaustive]
pub enum Cause {
    /// A box stands where it can reach no goal.
    DeadSquare,
    /// Boxes can never move again, and one of them is off the goals.
    Freeze,
    /// Boxes that are frozen on goals keep every box from another goal.
    BlockedGoal,
    /// Some boxes can reach fewer goals than they number.
    Matching,
    /// Boxes fence off an area that can never be opened.
    Corral,
    /// A search of every way to push the boxes found none that works.
    Search,
}

/// The work after which one search of a set of boxes gives up.
const SEARCH_WORK: u64 = 4_000_000;
/// Past this many boxes times squares, no matching is tried.
const MOST_TO_MATCH: usize = 1_000_000;

/// One position, without its width.
pub trait SubsetProof {
    /// The deadlock rule that the whole position breaks, and the boxes that it names.
    fn rule(&mut self) -> Result<Option<(Rule, Vec<Sq>)>, Halt>;

    /// Whether it is proved that these of the position's boxes are dead for this `cause`.
    fn shows(&mut self, cause: Cause, boxes: &[Sq]) -> Result<bool, Halt>;

    /// Whether those of `boxes` that are frozen leave goals that no box can be the last to fill.
    fn strands_goals(&mut self, boxes: &[Sq]) -> Result<bool, Halt>;

    /// Whether it is proved that these `goals` cannot all be filled.
    fn cannot_fill(&mut self, goals: &[Sq]) -> Result<bool, Halt>;

    fn goals(&self) -> Vec<Sq>;

    fn work(&self) -> u64;
}

pub struct BoardSubsetProof<'a, const N: usize> {
    generator: MoveGenerator<'a, N>,
    all: Bitboard<N>,
}

impl<'a, const N: usize> BoardSubsetProof<'a, N> {
    pub fn new(
        board: &'a Board<N>,
        patterns: &SharedPatterns<N>,
        meter: Meter<'a>,
        boxes: &[Sq],
    ) -> Self {
        BoardSubsetProof {
            generator: MoveGenerator::new(board, patterns, meter),
            all: boxes.iter().copied().collect(),
        }
    }

    fn state(&self, boxes: Bitboard<N>) -> State<N> {
        let board = self.generator.context.board;
        board.state(&Position { boxes, player: board.start.player })
    }

    fn frozen(&mut self, boxes: Bitboard<N>) -> Result<Bitboard<N>, Halt> {
        let board = self.generator.context.board;
        let meter = &mut self.generator.context.meter;
        let live = &board.end(Motion::Push).live.squares;
        board.grid.immovable(Motion::Push, &board.floor, live, boxes, meter)
    }

    /// Whether `walls` keep all the other boxes from some goal.
    fn blocks_goal(&mut self, walls: &Bitboard<N>) -> Result<bool, Halt> {
        let context = &mut self.generator.context;
        let (board, loose) = (context.board, self.all - *walls);
        let reached = context.box_search.spread(
            Motion::Push,
            &loose,
            walls,
            &board.anywhere,
            &mut context.meter,
        )?;
        Ok(!board.goals().is_subset(&(reached | *walls)))
    }

    /// Whether the `loose` boxes cannot each have a goal.
    fn lacks_goals(&mut self, loose: &Bitboard<N>, walls: &Bitboard<N>) -> Result<bool, Halt> {
        let context = &mut self.generator.context;
        if loose.len() * context.board.floor.len() > MOST_TO_MATCH {
            return Ok(false);
        }
        // The matcher finds a box for each target. Here the two change places.
        let reaches = context.sources(Motion::Pull, loose, walls)?;
        let goals = *context.board.goals();
        let mut matcher = BipartiteMatcher::new(&context.board.grid);
        Ok(matcher.find_deficit(&reaches, loose, &(goals - *walls), &mut context.meter)?.is_some())
    }

    /// Whether no pushes take all of `boxes` to goals, with the other boxes gone.
    fn is_lost(&mut self, boxes: Bitboard<N>) -> Result<bool, Halt> {
        let board = self.generator.context.board;
        let until = self.work() + SEARCH_WORK;
        let end = board.end(Motion::Push);
        let mut states = vec![self.state(boxes)];
        let mut seen = HashIndex::default();
        let mut open = BinaryHeap::from([(Reverse(0_u32), 0_u32)]);
        while let Some((_, id)) = open.pop() {
            let state = states[id as usize];
            let live = &end.live.squares;
            let strays = state.boxes - end.targets;
            if strays.is_empty() || self.work() > until {
                return Ok(false);
            }
            let movers =
                pi_corral(board, &state, live, &strays, &mut self.generator.context.meter)?;
            for heading in Direction::ALL {
                for from in (board.movable(Motion::Push, &state, live, heading) & movers).iter() {
                    self.generator.context.meter.spend(60 + 30 * N)?;
                    let next = board.step(&state, board.single_step(Motion::Push, from, heading));
                    let hash = next.boxes.quick_hash(next.position().player.0.into());
                    let is_same = |id: u32| states[id as usize].position() == next.position();
                    if seen.find(hash, is_same).is_some()
                        || !self.frozen(next.boxes)?.is_subset(&end.targets)
                    {
                        continue;
                    }
                    seen.insert(hash, states.len() as u32, &mut self.generator.context.meter)?;
                    let distance = next.boxes.iter().map(|sq| u32::from(end.distance[sq])).sum();
                    open.push((Reverse(distance), states.len() as u32));
                    states.push(next);
                    if self.work() > until {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }
}

impl<const N: usize> SubsetProof for BoardSubsetProof<'_, N> {
    fn rule(&mut self) -> Result<Option<(Rule, Vec<Sq>)>, Halt> {
        let found = self.generator.deadlock(Motion::Push, &self.state(self.all), None)?;
        Ok(found.map(|found| (found.rule, found.boxes.iter().collect())))
    }

    fn shows(&mut self, cause: Cause, boxes: &[Sq]) -> Result<bool, Halt> {
        self.generator.context.meter.spend(50 + 3 * boxes.len())?;
        let boxes: Bitboard<N> = boxes.iter().copied().collect();
        let end = self.generator.context.board.end(Motion::Push);
        let frozen = self.frozen(boxes)?;
        match cause {
            Cause::DeadSquare => Ok(!boxes.is_subset(&end.live.squares)),
            Cause::Freeze => Ok(!frozen.is_subset(&end.targets)),
            Cause::BlockedGoal => self.blocks_goal(&frozen),
            Cause::Matching => self.lacks_goals(&(boxes - frozen), &frozen),
            Cause::Corral | Cause::Search => self.is_lost(boxes),
        }
    }

    fn strands_goals(&mut self, boxes: &[Sq]) -> Result<bool, Halt> {
        let frozen = self.frozen(boxes.iter().copied().collect())?;
        let BoardContext { board, meter, .. } = &mut self.generator.context;
        Ok(!UnfillableTargets::new(board, Motion::Push, &frozen, meter)?.allows(&self.all))
    }

    fn cannot_fill(&mut self, goals: &[Sq]) -> Result<bool, Halt> {
        let until = self.work() + GOAL_ROOM_WORK;
        let context = &mut self.generator.context;
        let mut game = GoalRoomGame::new(context, self.all, &goals.iter().copied().collect())?;
        let mut status = GameStatus::Open;
        while status == GameStatus::Open && context.meter.work() < until {
            status = game.step(context)?;
        }
        Ok(status == GameStatus::Lost)
    }

    fn goals(&self) -> Vec<Sq> {
        self.generator.context.board.goals().iter().collect()
    }

    fn work(&self) -> u64 {
        self.generator.context.meter.work()
    }
}
