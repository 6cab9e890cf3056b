//! A feature space that heads for any set of squares, with no plan: lost boxes, connectivity, boxes
//! in place, then the matching distance.

use crate::solver::board::{Bitboard, BoardContext, Motion};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::AssignmentEstimate;
use crate::solver::portfolio::fess::feature_space::{
    Child, FeatureSpace, FeatureValues, Parent, Rank, Rating, Score,
};
use crate::solver::portfolio::fess::features::stuck;
use crate::solver::runtime::Halt;

/// A stuck box counts as this many steps farther from its target.
const STUCK_STEPS: u32 = 4;

/// The space, for one set of targets.
pub struct TowardTargets<const N: usize> {
    motion: Motion,
    /// The squares from which a lone box can be taken to a target.
    live: Bitboard<N>,
    assignment: AssignmentEstimate<N>,
}

impl<const N: usize> TowardTargets<N> {
    pub fn new(
        context: &mut BoardContext<N>,
        motion: Motion,
        targets: Bitboard<N>,
    ) -> Result<Self, Halt> {
        let assignment = AssignmentEstimate::new(context, motion, targets)?;
        let live = context.board.floor.iter().filter(|&sq| assignment.is_live(sq)).collect();
        Ok(TowardTargets { motion, live, assignment })
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn rate_all(
        &mut self,
        context: &mut BoardContext<N>,
        parent: &Parent<N>,
        children: &mut [Child],
    ) -> Result<Rating, Halt> {
        let BoardContext { board, meter, .. } = context;
        let (boxes, targets) = (parent.state.boxes, self.assignment.targets);

        let distance = self.assignment.set(&boxes, meter)?;
        let frozen = board.grid.immovable(self.motion, &board.floor, &self.live, boxes, meter)?;
        let own = FeatureValues {
            lost: self.assignment.lost() + (frozen - targets).len() as u16,
            stuck: stuck(board, self.motion, &boxes, (&self.live, &targets)),
            packed: (boxes & targets).len() as u16,
            connectivity: parent.regions,
            distance,
            ..FeatureValues::default()
        };
        for moves in children.chunk_by_mut(|a, b| a.found.mv.from == b.found.mv.from) {
            let from = moves[0].found.mv.from;
            let width = self.assignment.width();
            meter.spend(12 * width + moves.len() * (30 + 2 * width + 3 * N))?;
            let others = boxes.without(from);
            let unmoved = own.packed - u16::from(targets.contains(from));
            self.assignment.lift(from);
            for Child { found, rating, .. } in moves {
                let (to, change) = (found.mv.to, self.assignment.change(found.mv.to));
                *rating = rating_of(FeatureValues {
                    lost: own.lost.saturating_add_signed(AssignmentEstimate::<N>::lost_by(change)),
                    stuck: stuck(board, self.motion, &others.with(to), (&self.live, &targets)),
                    packed: unmoved + u16::from(targets.contains(to)),
                    connectivity: parent.regions_after(found),
                    distance: own.distance.saturating_add_signed(change),
                    ..own
                });
            }
        }
        Ok(rating_of(own))
    }
}

#[inline(always)]
fn rating_of(values: FeatureValues) -> Rating {
    let cell = Rank::default().least(values.lost, 8).least(values.connectivity, 12);
    let tie = values.distance + STUCK_STEPS * u32::from(values.stuck);
    Rating { values, score: Score { cell: cell.most(values.packed, 16).0, tie } }
}

impl<const N: usize> FeatureSpace<N> for TowardTargets<N> {
    fn rate(
        &mut self,
        generator: &mut MoveGenerator<N>,
        parent: &Parent<N>,
        children: &mut Vec<Child>,
    ) -> Result<Rating, Halt> {
        accelerated!(N, || self.rate_all(&mut generator.context, parent, children))
    }

    fn landmarks(&self) -> Bitboard<N> {
        self.assignment.targets
    }

    fn bytes(&self) -> usize {
        self.assignment.bytes()
    }
}
