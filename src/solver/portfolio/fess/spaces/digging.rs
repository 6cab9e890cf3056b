//! A backward feature space that frees a deep goal, and otherwise heads for a loose position.
//!
//! This follows the searches for deep goals in Festival and soksolv.

use super::OpeningUp;
use crate::solver::board::{Bitboard, Board, BoardContext, Motion};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::fess::feature_space::{Child, FeatureSpace, Parent, Rank, Rating};
use crate::solver::portfolio::fess::features::Depth;
use crate::solver::runtime::Halt;

/// What makes a cell, the most important first.
#[derive(Clone, Copy)]
enum Order {
    /// Connectivity, depth and gaps.
    Gaps,
    /// Depth, connectivity and loops.
    Depth,
    /// Connectivity and depth.
    Plain,
}

/// The order of each variety in turn. Each solves levels that the others do not.
const ORDERS: [Order; 3] = [Order::Gaps, Order::Depth, Order::Plain];

/// The space, in one of its varieties.
pub struct Digging<const N: usize> {
    opening_up: OpeningUp<N>,
    depth: Depth,
    order: Order,
}

impl<const N: usize> Digging<N> {
    pub fn new(context: &mut BoardContext<N>, depth: Depth, variety: u32) -> Result<Self, Halt> {
        let opening_up = OpeningUp::new(context, Motion::Pull, variety)?;
        Ok(Digging { opening_up, depth, order: ORDERS[variety as usize % ORDERS.len()] })
    }

    fn set_cell(&self, board: &Board<N>, boxes: &Bitboard<N>, rating: &mut Rating) {
        let (depth, regions) = (self.depth.value(boxes), rating.values.connectivity);
        let plain = Rank::default().least(regions, 12).most(depth, 12);
        let cell = match self.order {
            Order::Gaps => plain.most(gaps(board, boxes), 16),
            Order::Depth => {
                Rank::default().most(depth, 12).least(regions, 12).most(rating.values.loops, 16)
            }
            Order::Plain => plain,
        };
        rating.score.cell = cell.0;
    }
}

/// Free squares between two boxes. A row of boxes with gaps takes little room, and can still move.
fn gaps<const N: usize>(board: &Board<N>, boxes: &Bitboard<N>) -> u32 {
    let between = |by| ((board.floor - *boxes) & boxes.shl(by) & boxes.shr(by)).len() as u32;
    between(1) + between(board.grid.stride)
}

impl<const N: usize> FeatureSpace<N> for Digging<N> {
    fn rate(
        &mut self,
        generator: &mut MoveGenerator<N>,
        parent: &Parent<N>,
        children: &mut Vec<Child>,
    ) -> Result<Rating, Halt> {
        let mut own = self.opening_up.rate(generator, parent, children)?;
        let (context, boxes) = (&mut generator.context, &parent.state.boxes);
        self.set_cell(context.board, boxes, &mut own);
        for Child { found, rating, .. } in children {
            context.meter.spend(6 * N + self.depth.work() / 2)?;
            self.set_cell(context.board, &boxes.without(found.mv.from).with(found.mv.to), rating);
        }
        Ok(own)
    }

    fn landmarks(&self) -> Bitboard<N> {
        self.opening_up.landmarks()
    }

    fn bytes(&self) -> usize {
        self.opening_up.bytes()
    }
}
