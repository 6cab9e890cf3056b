//! A lower bound on the steps on foot.

use crate::solver::board::{Bitboard, Board, Sq};

/// A push takes the player the same way as the box, so the pushes of every solution add up to the
/// same displacement. Walking must make up the difference to where the player ends.
pub fn least_walk<const N: usize>(board: &Board<N>) -> usize {
    let place = |sq: Sq| board.grid.offset(Sq(0), sq).map(i64::from);
    let total = |squares: &Bitboard<N>| {
        squares.iter().map(place).fold([0, 0], |sum, at| [sum[0] + at[0], sum[1] + at[1]])
    };
    let (goals, boxes) = (total(board.goals()), total(&board.start.boxes));
    let walk = |end: Sq| {
        let (start, end) = (place(board.start.player), place(end));
        (0..2).map(|axis| (end[axis] - start[axis] - goals[axis] + boxes[axis]).abs()).sum::<i64>()
    };
    let ends = (board.grid.beside(board.goals()) & board.floor) - *board.goals();
    ends.iter().map(walk).min().unwrap_or(0) as usize
}
