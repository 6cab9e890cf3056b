//! The search tree, in which death spreads upward.

use super::cells::CellId;
use crate::solver::board::{Bitboard, Motion, Position, State};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::{NodeId, Tree};
use crate::solver::runtime::Halt;

#[derive(Clone, Copy)]
pub struct Node {
    pub cell: Option<CellId>,
    pub regions: u16,
    /// Moves that are not known to be dead. With none, the node is dead.
    pub live_moves: u32,
    /// How many learned patterns the position has been checked against.
    pub patterns: u32,
}

impl<const N: usize> Tree<N, Node> {
    /// Checks a node against the patterns that were learned since it was last looked at.
    pub fn is_alive(
        &mut self,
        generator: &mut MoveGenerator<N>,
        motion: Motion,
        id: NodeId,
    ) -> Result<bool, Halt> {
        let detector = &generator.detectors[motion];
        let known = std::mem::replace(&mut self[id].patterns, detector.patterns());
        if self[id].live_moves > 0 && known < detector.patterns() {
            let Position { boxes, player } = self.position(id);
            let state = State { boxes, reach: Bitboard::single(player) };
            if detector.matches_since(&mut generator.context, &state, known)? {
                self[id].live_moves = 1;
                self.mark_move_dead(id);
            }
        }
        Ok(self[id].live_moves > 0)
    }

    /// Notes that one of a node's moves is dead. A node with no other dies, and so on upward.
    pub fn mark_move_dead(&mut self, id: NodeId) {
        let mut next = Some(id);
        while let Some(id) = next.filter(|&id| self[id].live_moves > 0) {
            self[id].live_moves -= 1;
            next = self.parent(id).filter(|_| self[id].live_moves == 0);
        }
    }
}
