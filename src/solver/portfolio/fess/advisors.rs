//! The advisors that look at more than the features of a move.

use std::cmp::Reverse;

use super::feature_space::{Child, FeatureValues, least_by};
use crate::puzzle::Direction;
use crate::solver::board::{Bitboard, BoardContext, Grid, Motion, SquareMap, State};
use crate::solver::collections::LazyTable;
use crate::solver::runtime::Halt;

/// Proposes the best move that lets the player at a new square from which a box can be moved.
pub struct Explorer<const N: usize> {
    motion: Motion,
    /// For each square, those from which a lone box can be pushed back to it.
    returns: LazyTable<Bitboard<N>>,
}

impl<const N: usize> Explorer<N> {
    pub fn new(grid: &Grid, motion: Motion) -> Self {
        Explorer { motion, returns: LazyTable::new(grid.len, 0) }
    }

    pub fn bytes(&self) -> usize {
        self.returns.bytes()
    }

    /// Whether a push can be taken back, on the empty board.
    pub fn can_undo(&mut self, context: &mut BoardContext<N>, child: &Child) -> Result<bool, Halt> {
        let mv = child.found.mv;
        let seeds = Bitboard::single(mv.from);
        let allowed = &context.board.anywhere;
        let returns = self.returns.get(mv.from.index(), || {
            context.box_search.spread(
                Motion::Pull,
                &seeds,
                &Bitboard::EMPTY,
                allowed,
                &mut context.meter,
            )
        })?;
        Ok(returns.contains(mv.to))
    }

    pub fn advise(
        &mut self,
        context: &mut BoardContext<N>,
        state: &State<N>,
        own: &FeatureValues,
        children: &[Child],
    ) -> Result<Option<usize>, Halt> {
        let board = context.board;
        let grid = &context.board.grid;
        let closed = board.floor - state.boxes - state.reach;
        let gates = grid.beside(&closed);
        let live = &board.end(self.motion).live.squares;
        let mut best: Option<usize> = None;
        for (index, child) in children.iter().enumerate() {
            let mv = child.found.mv;
            if !gates.contains(mv.from)
                || child.rating.values.packed < own.packed
                || best.is_some_and(|best| children[best].rating.score <= child.rating.score)
                || self.motion == Motion::Push && !self.can_undo(context, child)?
            {
                continue;
            }
            context.meter.spend(30 + 40 * N)?;
            let after = board.state(&board.play(&state.boxes, mv));
            let gained = after.reach & closed;
            let opens = Direction::ALL.into_iter().any(|heading| {
                let player = self.motion.heading(heading);
                let movable = board.movable(self.motion, &after, live, heading).without(mv.to);
                grid.shift(&movable, player).meets(&gained)
            });
            if opens {
                best = Some(index);
            }
        }
        Ok(best)
    }
}

/// Proposes to move the box nearest a trouble spot as far from it as can be, at no cost in the
/// features. `distances` are from the spot. The opener and the out-of-plan advisor both do this.
pub fn clear_away(
    distances: &SquareMap<u16>,
    own: &FeatureValues,
    children: &[Child],
    accepts: impl Fn(&Child) -> bool,
) -> Option<usize> {
    least_by(children, |child| {
        let values = &child.rating.values;
        let mv = child.found.mv;
        let (from, to) = (distances[mv.from], distances[mv.to]);
        let is_harmless = values.packed >= own.packed
            && values.connectivity <= own.connectivity
            && values.rooms <= own.rooms;
        (is_harmless && from < to && to != u16::MAX && accepts(child)).then_some((
            from,
            Reverse(to),
            child.rating.score,
        ))
    })
}
