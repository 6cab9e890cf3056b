//! A feature space that heads for any set of squares, with no plan: connectivity, boxes in place,
//! then the matching distance.

use crate::solver::board::{Bitboard, BoardContext, Motion};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::AssignmentEstimate;
use crate::solver::portfolio::fess::advisors::Explorer;
use crate::solver::portfolio::fess::feature_space::{
    Advisor, Child, FeatureSpace, FeatureValues, Parent, Rank, Rating, Score, best, better,
};
use crate::solver::runtime::Halt;

/// The space, for one set of targets.
pub struct TowardTargets<const N: usize> {
    assignment: AssignmentEstimate<N>,
    explorer: Explorer<N>,
}

impl<const N: usize> TowardTargets<N> {
    pub fn new(
        context: &mut BoardContext<N>,
        motion: Motion,
        targets: Bitboard<N>,
    ) -> Result<Self, Halt> {
        let explorer = Explorer::new(&context.board.grid, motion);
        Ok(TowardTargets {
            assignment: AssignmentEstimate::new(context, motion, targets)?,
            explorer,
        })
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn rate_all(
        &mut self,
        context: &mut BoardContext<N>,
        parent: &Parent<N>,
        children: &mut [Child],
    ) -> Result<Rating, Halt> {
        let boxes = parent.state.boxes;
        let targets = self.assignment.targets;
        let own = FeatureValues {
            packed: (boxes & targets).len() as u16,
            connectivity: parent.regions,
            distance: self.assignment.set(&boxes, &mut context.meter)?,
            ..FeatureValues::default()
        };
        for moves in children.chunk_by_mut(|a, b| a.found.mv.from == b.found.mv.from) {
            let from = moves[0].found.mv.from;
            let width = self.assignment.width();
            context.meter.spend(12 * width + moves.len() * (30 + 2 * width))?;
            let unmoved = own.packed - u16::from(targets.contains(from));
            self.assignment.lift(from);
            for Child { found, rating, .. } in moves {
                let to = found.mv.to;
                *rating = rating_of(FeatureValues {
                    packed: unmoved + u16::from(targets.contains(to)),
                    connectivity: parent.regions_after(found),
                    distance: own.distance.saturating_add_signed(self.assignment.change(to)),
                    ..own
                });
            }
        }
        Ok(rating_of(own))
    }
}

#[inline(always)]
fn rating_of(values: FeatureValues) -> Rating {
    let cell = Rank::default().least(values.connectivity, 12).most(values.packed, 16);
    Rating { values, score: Score { cell: cell.0, tie: values.distance } }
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
        self.assignment.bytes() + self.explorer.bytes()
    }

    fn advisors(&self) -> &'static [Advisor] {
        &[Advisor::Greedy, Advisor::Packing, Advisor::Connectivity, Advisor::Explorer]
    }

    fn advise(
        &mut self,
        generator: &mut MoveGenerator<N>,
        advisor: Advisor,
        parent: &Parent<N>,
        own: &Rating,
        children: &[Child],
    ) -> Result<Option<usize>, Halt> {
        let values = &own.values;
        match advisor {
            Advisor::Greedy => Ok(better(children, own)),
            Advisor::Packing => Ok(best(children, |after| after.packed > values.packed)),
            Advisor::Connectivity => {
                Ok(best(children, |after| after.connectivity < values.connectivity))
            }
            Advisor::Explorer => {
                self.explorer.advise(&mut generator.context, &parent.state, values, children)
            }
            _ => Ok(None),
        }
    }
}
