//! The positions of the guided search, and the moves that wait in its queues.

use std::cmp::Reverse;

use super::evaluation::MOST_BOXES;
use crate::solver::board::{Bitboard, Move, Position, Sq};

/// Why a move is made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Places a box on a square of the stage. It may stand there already.
    Fill,
    /// The push that ends a stage.
    Planned,
    /// A step of a winning line of the forward game.
    Advised,
    Detour,
}

/// A move that waits in a queue. The least key is served first, and among equals the newest.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub key: u32,
    pub parent: u32,
    pub mv: Move,
    pub kind: Kind,
    /// The waste so far, and the least that is expected in all.
    pub waste: u16,
    pub expected: u16,
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        (Reverse(self.key), self.parent).cmp(&(Reverse(other.key), other.parent))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}

#[derive(Clone, Copy)]
pub struct Node<const N: usize> {
    pub position: Position<N>,
    /// The boxes that the plan has taken over.
    pub placed: Bitboard<N>,
    /// Where each box stands, by its number in the forward game.
    pub squares: [Sq; MOST_BOXES],
    pub parent: Option<u32>,
    pub stage: usize,
    /// The steps of the plan that are made.
    pub steps: usize,
    pub waste: u16,
    pub expected: u16,
    pub detours: u16,
}
