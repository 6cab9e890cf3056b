//! Linear conflicts: two boxes side by side, each in the way of every push that helps the other.
//!
//! A solution's length is the matching's cost plus what each push wastes, which is one more than
//! the rise of its box's potential. Unless both boxes are on goals, one has to move first, across
//! the line between them. The least that such a push wastes can be added to the bound.

use super::assignment::AssignmentBound;
use crate::puzzle::Direction;
use crate::solver::board::{Sq, Squares, contains};
use crate::solver::graph::distances::FAR;

/// The waste of pairs that share no box, in the position that `assignment` last solved.
pub fn conflicts(
    assignment: &AssignmentBound,
    boxes: &[u64],
    goals: &[u64],
    paired: &mut Vec<Sq>,
) -> i32 {
    let (distances, mut total) = (assignment.distances, 0);
    let waste = |sq: Sq, side: Direction| {
        let to = distances.grid.step(sq, side.opposite());
        let is_possible = distances.row(sq, side) == assignment.row(sq);
        if is_possible { 1 + assignment.rise(sq, to, side) } else { FAR }
    };
    paired.clear();
    for first in Squares::new(boxes) {
        for (along, across) in
            [(Direction::Right, Direction::Up), (Direction::Down, Direction::Left)]
        {
            let second = distances.grid.step(first, along);
            if !contains(boxes, second)
                || contains(goals, first) && contains(goals, second)
                || paired.contains(&first)
                || paired.contains(&second)
            {
                continue;
            }
            let pushes = [first, second].map(|sq| [(sq, across), (sq, across.opposite())]);
            let least = pushes.as_flattened().iter().try_fold(FAR, |least, &(sq, side)| {
                Some(least.min(waste(sq, side))).filter(|&least| least > 0)
            });
            if let Some(least) = least {
                total = FAR.min(total + least);
                paired.extend([first, second]);
            }
        }
    }
    // Every solution's length has the parity of the matching's cost.
    total + (total & 1)
}
