//! The packing plan: the order in which boxes are put down, parking included.

use crate::solver::board::{Bitboard, Sq};

/// A box put on `to`: a parked one `from` a square of the plan, or any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlanStep {
    pub from: Option<Sq>,
    pub to: Sq,
    /// Whether the box stays there to the end.
    pub is_final: bool,
}

/// The order in which boxes are put down.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan<const N: usize> {
    /// Squares to be filled before the first step, in any order.
    pub opening: Bitboard<N>,
    pub steps: Vec<PlanStep>,
}

impl<const N: usize> Plan<N> {
    /// A plan from the moves of a backward search, which ended with boxes on `opening`. Each move
    /// is the square that a box was pulled from, and where to, unless it left the board.
    pub fn from_pulls(opening: Bitboard<N>, pulls: &[(Sq, Option<Sq>)]) -> Plan<N> {
        let mut steps: Vec<PlanStep> = Vec::new();
        for &(to, from) in pulls.iter().rev() {
            match steps.last_mut() {
                // Two moves of one box in a row are one step.
                Some(last) if Some(last.to) == from => last.to = to,
                _ => steps.push(PlanStep { from, to, is_final: false }),
            }
            steps.pop_if(|last| last.from == Some(last.to));
        }
        let mut left = Bitboard::<N>::EMPTY;
        for step in steps.iter_mut().rev() {
            step.is_final = !left.contains(step.to);
            left.remove(step.to);
            step.from.inspect(|&from| left.insert(from));
        }
        Plan { opening, steps }
    }

    /// The same final squares in the same order, with no parking.
    pub fn without_parking(&self) -> Plan<N> {
        let moved: Bitboard<N> = self.steps.iter().filter_map(|step| step.from).collect();
        let finals = self.steps.iter().filter(|step| step.is_final);
        let steps = finals.map(|step| PlanStep { from: None, ..*step }).collect();
        Plan { opening: self.opening - moved, steps }
    }

    /// The value of the packed feature once the opening is filled.
    pub fn opened(&self) -> usize {
        self.opening.len()
    }
}
