use std::sync::Arc;

use super::Board;
use super::bitboard::Bitboard;
use super::box_search::BoxSearch;
use super::grid::Sq;
use super::moves::Motion;
use crate::solver::runtime::{Halt, Meter};

/// For each target, the squares from which a lone box can be taken to it. Empty where the level is
/// too large to work that out.
pub type Sources<const N: usize> = [(Sq, Bitboard<N>)];

/// The board, the account with the budget, and the scratch space for moving one box.
pub struct BoardContext<'a, const N: usize> {
    pub board: &'a Board<N>,
    pub meter: Meter<'a>,
    pub box_search: BoxSearch,
}

impl<const N: usize> BoardContext<'_, N> {
    /// The squares from which a lone box can be taken to each of `targets`, past `walls`.
    pub fn sources(
        &mut self,
        motion: Motion,
        targets: &Bitboard<N>,
        walls: &Bitboard<N>,
    ) -> Result<Arc<Sources<N>>, Halt> {
        let allowed = &self.board.anywhere;
        let meter = &mut self.meter;
        let spread = |target| {
            let seeds = Bitboard::single(target);
            Ok((target, self.box_search.spread(motion.reversed(), &seeds, walls, allowed, meter)?))
        };
        targets.iter().map(spread).collect()
    }
}
