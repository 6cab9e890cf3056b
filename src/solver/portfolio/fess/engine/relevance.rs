//! Makes the moves of the boxes near the last move first, and the others only when they are wanted.
//!
//! A move that gains nothing is there to prepare another nearby, so the boxes far from it can wait.
//! This is after the relevance cuts of Andreas Junghanns and Jonathan Schaeffer's Rolling Stone.

use super::Engine;
use crate::solver::board::{Bitboard, Focus, Move};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::NodeId;
use crate::solver::portfolio::fess::feature_space::{FeatureSpace, Parent, Rating, Score};
use crate::solver::runtime::Halt;

/// With less floor than this and few boxes to move, there are too few moves to choose among.
const SMALL_FLOOR: usize = 200;

/// Which of a node's moves have been made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    All,
    /// Those near a move that made progress. The others are as promising as any.
    NearProgress,
    /// Those near a move that made none.
    NearDetour,
}

impl<const N: usize> Engine<N> {
    /// Rates a new node, and the moves near the one that it came by. After progress, it looks
    /// further afield until some move makes more.
    pub(super) fn rate_relevant(
        &mut self,
        space: &mut dyn FeatureSpace<N>,
        generator: &mut MoveGenerator<N>,
        parent: &Parent<N>,
        via: Option<(NodeId, Move)>,
    ) -> Result<(Rating, Coverage), Halt> {
        let (board, state) = (generator.context.board, &parent.state);
        let Some(((above, mv), mut wanted)) = via.zip(self.config.relevant_boxes) else {
            return Ok((self.rate(space, generator, parent, None)?, Coverage::All));
        };
        let loose = board.loose(self.motion, state, &board.end(self.motion).live.squares);
        let are_few = |wanted: usize| loose.len() <= wanted + wanted / 2;
        if are_few(wanted) && board.floor.len() < SMALL_FLOOR {
            return Ok((self.rate(space, generator, parent, None)?, Coverage::All));
        }
        let mut focus =
            Focus { area: Bitboard::single(mv.from).with(mv.to), landmarks: space.landmarks() };
        loop {
            let area = &mut focus.area;
            if are_few(wanted) {
                *area = board.floor;
            }
            let mut size = 0;
            // Boxes that count as walls may cut the floor, and then the area stops growing.
            while (*area & loose).len() < wanted && std::mem::replace(&mut size, area.len()) < size
            {
                generator.context.meter.spend(5 + 2 * N)?;
                *area = board.grid.beside(area) & board.floor;
            }
            let own = self.rate(space, generator, parent, Some(&focus))?;
            let is_new_cell = self.tree[above]
                .cell
                .is_some_and(|cell| own.score.cell < self.cells.coordinates(cell));
            if !is_new_cell && self.best.is_some_and(|(best, _)| best <= own.score) {
                return Ok((own, Coverage::NearDetour));
            }
            let to_beat = if is_new_cell { Score { tie: 0, ..own.score } } else { own.score };
            if self.children.iter().any(|child| child.rating.score < to_beat)
                || wanted >= loose.len()
                || focus.area == board.floor
            {
                return Ok((own, Coverage::NearProgress));
            }
            wanted *= 4;
        }
    }
}
