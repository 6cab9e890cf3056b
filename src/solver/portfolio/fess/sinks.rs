//! Sinks: the start squares at which the planner takes a pulled box off the board.

use crate::solver::board::{Bitboard, Board, BoardContext, Motion};
use crate::solver::runtime::Halt;

/// The largest basin among the `supply` squares: a group between which a box can be pushed both
/// ways with `walls` in the way. Its boxes can stand in for one another, so together they act as
/// one room that feeds the goals. Basins that tie are joined.
pub fn largest_basin<const N: usize>(
    context: &mut BoardContext<N>,
    supply: &Bitboard<N>,
    walls: &Bitboard<N>,
) -> Result<Bitboard<N>, Halt> {
    let mut unseen = *supply - *walls;
    let mut largest = Bitboard::EMPTY;
    let mut size = 0;
    while let Some(sq) = unseen.first().filter(|_| unseen.len() >= size) {
        let seeds = Bitboard::single(sq);
        let anywhere = &context.board.anywhere;
        let mut basin = unseen
            & context.box_search.spread(
                Motion::Push,
                &seeds,
                walls,
                anywhere,
                &mut context.meter,
            )?;
        if basin.len() >= size.max(2) {
            basin &= context.box_search.spread(
                Motion::Pull,
                &seeds,
                walls,
                anywhere,
                &mut context.meter,
            )?;
        } else {
            basin = seeds;
        }
        unseen -= basin;
        if basin.len() > size {
            largest = basin;
            size = basin.len();
        } else if basin.len() == size {
            largest |= basin;
        }
    }
    Ok(largest)
}

/// Goals at the closed end of a corridor of goals. They must be filled first.
pub fn dead_ends<const N: usize>(context: &mut BoardContext<N>) -> Result<Bitboard<N>, Halt> {
    let Board { grid, floor, .. } = context.board;
    let mut ends = Bitboard::EMPTY;
    loop {
        context.meter.spend(15 * N)?;
        let open = *floor - ends;
        let up = open.shl(grid.stride);
        let down = open.shr(grid.stride);
        let (left, right) = (open.shl(1), open.shr(1));
        let two_ways = up & down | left & right | (up | down) & (left | right);
        let more = (*context.board.goals() & open) - two_ways;
        if more.is_empty() {
            return Ok(ends);
        }
        ends |= more;
    }
}
