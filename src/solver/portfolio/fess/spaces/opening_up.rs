//! A feature space that heads for a loose position: one region, many loops, and boxes that are
//! free to move.

use crate::solver::board::{Bitboard, Board, BoardContext, Motion, Sq, SquareMap};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::AssignmentEstimate;
use crate::solver::portfolio::fess::feature_space::{
    Child, FeatureSpace, FeatureValues, Parent, Rank, Rating, Score,
};
use crate::solver::portfolio::fess::features::{Loops, stuck};
use crate::solver::runtime::Halt;

/// Where the boxes are taken among positions that are equally loose.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Drift {
    /// Each far from all the squares where the search began.
    Remote,
    /// Together far from those squares, each counted for one box.
    Scattered,
    /// Toward the other end of the level.
    Onward,
}

/// The drift of each variety in turn.
const DRIFTS: [Drift; 4] = [Drift::Remote, Drift::Scattered, Drift::Remote, Drift::Onward];
/// One variety in this many counts stuck boxes from the outset.
const EARLY_PERIOD: u32 = 3;
/// A later variety raises each square's remoteness by fewer than this many parts in this many.
const NOISE_PARTS: u32 = 8;
/// The onward drift counts down from here, so that more distance is always better.
const FARTHEST: u32 = 1 << 23;

/// The space, in one of its varieties.
pub struct OpeningUp<const N: usize> {
    motion: Motion,
    drift: Drift,
    /// Whether stuck boxes count from the outset, and not only once there is one region.
    frees_boxes_early: bool,
    assignment: AssignmentEstimate<N>,
    remoteness: SquareMap<u32>,
}

impl<const N: usize> OpeningUp<N> {
    /// Each `variety` leads to other positions. The first is the best on most levels.
    pub fn new(context: &mut BoardContext<N>, motion: Motion, variety: u32) -> Result<Self, Halt> {
        let board = context.board;
        let drift = DRIFTS[variety as usize % DRIFTS.len()];
        let heading = if drift == Drift::Onward { motion } else { motion.reversed() };
        let assignment = AssignmentEstimate::new(context, heading, board.end(heading).targets)?;
        let mut remoteness = board.grid.map(0);
        for sq in board.floor.iter() {
            context.meter.spend(10 + 4 * assignment.width())?;
            let noise = if variety == 0 {
                0
            } else {
                Bitboard([sq.key()]).quick_hash(variety.into()) % u64::from(NOISE_PARTS)
            };
            remoteness[sq] = assignment.total(sq) * (NOISE_PARTS + noise as u32) / NOISE_PARTS;
        }
        Ok(OpeningUp {
            motion,
            drift,
            frees_boxes_early: variety % EARLY_PERIOD == 1,
            assignment,
            remoteness,
        })
    }

    #[inline(always)]
    fn stuck(&self, board: &Board<N>, boxes: &Bitboard<N>) -> u16 {
        stuck(board, self.motion, boxes, (&board.floor, &board.end(self.motion).targets))
    }

    #[inline(always)]
    fn distance_change(&self, from: Sq, to: Sq) -> i32 {
        match self.drift {
            Drift::Remote => self.remoteness[to] as i32 - self.remoteness[from] as i32,
            Drift::Scattered => self.assignment.change(to),
            Drift::Onward => -self.assignment.change(to),
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn rate_all(
        &mut self,
        context: &mut BoardContext<N>,
        parent: &Parent<N>,
        children: &mut [Child],
    ) -> Result<Rating, Halt> {
        let board = context.board;
        let boxes = parent.state.boxes;
        let loops = Loops::of(board, &boxes);
        let own = FeatureValues {
            connectivity: parent.regions,
            loops: loops.value(parent.regions),
            stuck: self.stuck(board, &boxes),
            distance: match self.drift {
                Drift::Remote => boxes.iter().map(|sq| self.remoteness[sq]).sum(),
                Drift::Scattered => self.assignment.set(&boxes, &mut context.meter)?,
                Drift::Onward => {
                    FARTHEST.saturating_sub(self.assignment.set(&boxes, &mut context.meter)?)
                }
            },
            ..FeatureValues::default()
        };
        for moves in children.chunk_by_mut(|a, b| a.found.mv.from == b.found.mv.from) {
            let from = moves[0].found.mv.from;
            let others = boxes.without(from);
            let loops = loops.without(board.grid.ring(&(board.floor - boxes), from));
            context.meter.spend(moves.len() * (30 + 5 * N))?;
            if self.drift != Drift::Remote {
                self.assignment.lift(from);
                context.meter.spend(12 * self.assignment.width())?;
            }
            for Child { found, rating, .. } in moves {
                let (to, connectivity) = (found.mv.to, parent.regions_after(found));
                *rating = self.rating_of(FeatureValues {
                    connectivity,
                    loops: loops.with(found.ring).value(connectivity),
                    stuck: self.stuck(board, &others.with(to)),
                    distance: own.distance.saturating_add_signed(self.distance_change(from, to)),
                    ..own
                });
            }
        }
        Ok(self.rating_of(own))
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn rating_of(&self, values: FeatureValues) -> Rating {
        let (early, late) = match values.connectivity {
            _ if self.frees_boxes_early => (values.stuck, 0),
            1 => (0, values.stuck),
            _ => (0, 0),
        };
        let cell =
            Rank::default().least(values.connectivity, 12).least(early, 8).most(values.loops, 16);
        let tie = Rank::default().least(late, 8).most(values.distance, 24);
        Rating { values, score: Score { cell: cell.0, tie: tie.0 as u32 } }
    }
}

impl<const N: usize> FeatureSpace<N> for OpeningUp<N> {
    fn rate(
        &mut self,
        generator: &mut MoveGenerator<N>,
        parent: &Parent<N>,
        children: &mut Vec<Child>,
    ) -> Result<Rating, Halt> {
        accelerated!(N, || self.rate_all(&mut generator.context, parent, children))
    }

    fn landmarks(&self) -> Bitboard<N> {
        Bitboard::EMPTY
    }

    fn bytes(&self) -> usize {
        self.assignment.bytes() + self.remoteness.bytes()
    }
}
