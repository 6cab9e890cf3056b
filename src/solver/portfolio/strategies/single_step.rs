//! Best-first search by single pushes or pulls.
//!
//! Its cells are by boxes in place and regions. Within a cell, the steps that put a box in new
//! surroundings come first, then those that leave the boxes nearest their targets.

use crate::puzzle::Direction;
use crate::solver::board::{BoardContext, Motion, Move, Position, State};
use crate::solver::collections::{Novelty, NoveltyKey};
use crate::solver::deadlock::{Corrals, MoveGenerator, pi_corral};
use crate::solver::portfolio::core::{
    AssignmentEstimate, MeetingHandle, NodeId, Strategy, Tree, TurnResult, look_for_an_end,
    run_until,
};
use crate::solver::portfolio::fess::{CellId, Cells, Entry, Pending, Rank, Rating, Score};
use crate::solver::progress::Report;
use crate::solver::runtime::Halt;

/// The strategies `pushes` and `pulls`.
pub struct SingleStepSearch<const N: usize> {
    motion: Motion,
    tree: Tree<N, CellId>,
    cells: Cells,
    assignment: AssignmentEstimate<N>,
    novelty: Novelty,
    /// The roots that are still to be expanded.
    roots: Vec<Position<N>>,
    moves: Vec<Move>,
    is_complete: bool,
}

impl<const N: usize> SingleStepSearch<N> {
    pub fn new(context: &mut BoardContext<N>, motion: Motion) -> Result<Self, Halt> {
        Ok(SingleStepSearch {
            motion,
            tree: Tree::default(),
            cells: Cells::default(),
            assignment: AssignmentEstimate::new(
                context,
                motion,
                context.board.end(motion).targets,
            )?,
            novelty: Novelty::default(),
            roots: context.board.roots(motion, &mut context.meter)?,
            moves: Vec::new(),
            is_complete: true,
        })
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn step(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
    ) -> Result<TurnResult<N>, Halt> {
        let board = generator.context.board;
        let (position, via) = if let Some(root) = self.roots.pop() {
            (root, None)
        } else {
            let Some(cell) = self.cells.next_turn() else {
                return Ok(TurnResult::Exhausted { is_proof: self.is_complete });
            };
            let Some(Entry { node, pending: Pending::Move { mv, .. }, .. }) = self.cells.pop(cell)
            else {
                return Ok(TurnResult::Working);
            };
            (board.play(&self.tree.position(node).boxes, mv), Some((node, mv.to)))
        };
        generator.context.meter.spend(200 + 30 * N)?;
        let state = board.state(&position);
        if let Some((_, moved)) = via
            && (self.tree.find(&state).is_some()
                || generator.is_plainly_dead(self.motion, &state, Some(moved), Corrals::Nearby)?)
        {
            self.cells.repeat_turn();
            return Ok(TurnResult::Working);
        }
        self.expand(&mut generator.context, meetings, &state, via.map(|(node, _)| node))
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn expand(
        &mut self,
        context: &mut BoardContext<N>,
        meetings: &mut MeetingHandle,
        state: &State<N>,
        parent: Option<NodeId>,
    ) -> Result<TurnResult<N>, Halt> {
        context.meter.count_node()?;
        self.list_steps(context, state)?;
        let board = context.board;
        let motion = self.motion;
        let meter = &mut context.meter;
        let key = state.boxes.key();
        self.moves.iter().for_each(|mv| meetings.prefetch(key ^ mv.key()));

        let mut regions = 1_u16;
        for _ in board.grid.components(board.floor - state.boxes - state.reach) {
            meter.spend(10 + 10 * N)?;
            regions += 1;
        }
        let misplaced = (state.boxes - self.assignment.targets).len() as u16;
        let place = Rank::default().least(misplaced, 16).least(regions, 12).0;
        let rating = Rating { score: Score { cell: place, tie: 0 }, ..Rating::default() };
        let cell = self.cells.project(&rating, parent.map(|parent| self.tree[parent]));
        let id = self.tree.add(&state.position(), parent, cell, meter)?;

        let distance = self.assignment.set(&state.boxes, meter)?;
        for moves in self.moves.chunk_by(|a, b| a.from == b.from) {
            meter.spend(12 * self.assignment.width() + moves.len() * (80 + 3 * N))?;
            self.assignment.lift(moves[0].from);
            let open = (board.floor - state.boxes).with(moves[0].from);
            for &mv in moves {
                let distance =
                    u64::from(distance.saturating_add_signed(self.assignment.change(mv.to)));
                let detail = u64::from(mv.to.0) << 8 | u64::from(board.grid.ring(&open, mv.to).0);
                let seen =
                    self.novelty.note(NoveltyKey::new(place << 32 | distance, detail)).min(1);
                let pending = Pending::Move { mv, new_regions: 0, is_checked: false };
                self.cells.push(
                    cell,
                    Entry::new(seen.into(), Score { cell: distance, tie: 0 }, id, pending),
                );
            }
        }
        look_for_an_end(context, meetings, motion, &state.boxes, key, self.moves.iter().copied())
    }

    /// Lists the steps that dead squares and PI-corral pruning leave, box by box.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn list_steps(&mut self, context: &mut BoardContext<N>, state: &State<N>) -> Result<(), Halt> {
        let (board, motion) = (context.board, self.motion);
        let end = board.end(motion);
        let steps = board.steps(motion, state, &end.live.squares);
        let mut movers = steps[0] | steps[1] | steps[2] | steps[3];
        if motion == Motion::Push {
            let unfinished = state.boxes ^ end.targets;
            movers &= pi_corral(board, state, &end.live.squares, &unfinished, &mut context.meter)?;
        }
        self.moves.clear();
        for from in movers.iter() {
            for heading in Direction::ALL {
                if steps[heading as usize].contains(from) {
                    self.moves.push(board.single_step(motion, from, heading));
                }
            }
        }
        context.meter.count_generated(self.moves.len());
        context.meter.spend(50 + 30 * N)
    }
}

impl<const N: usize> Strategy<N> for SingleStepSearch<N> {
    fn run(
        &mut self,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
        until: u64,
    ) -> Result<TurnResult<N>, Halt> {
        accelerated!(N, || {
            run_until(
                generator,
                until,
                #[inline(always)]
                |generator| self.step(generator, meetings),
            )
        })
    }

    fn path_to(
        &self,
        context: &mut BoardContext<N>,
        motion: Motion,
        position: &Position<N>,
    ) -> Result<Option<Vec<Position<N>>>, Halt> {
        if motion == self.motion { self.tree.path_to(context, motion, position) } else { Ok(None) }
    }

    fn report(&self) -> Report<N> {
        Report::of_phase(self.motion.phase())
    }

    fn bytes(&self) -> usize {
        self.tree.bytes() + self.cells.bytes() + self.assignment.bytes() + self.novelty.bytes()
    }

    fn release_memory(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        self.is_complete = false;
        self.novelty = Novelty::default();
        self.cells.release_memory(&mut self.tree, &mut context.meter).map(drop)
    }
}
