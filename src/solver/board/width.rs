//! Chooses the width of the bitboards, once for each level.

use super::bitboard::NARROW;
use super::grid::Grid;
use crate::puzzle::Level;
use crate::solver::runtime::on_large_stack;

/// Work that is compiled for each width.
pub trait OnBoard: Send {
    type Output: Send;

    /// `grid` fits in `N` words.
    fn run<const N: usize>(self, level: &Level, grid: Grid) -> Self::Output;
}

/// Runs `work` at the least width that holds `level`.
pub fn on_board<W: OnBoard>(level: &Level, work: W) -> W::Output {
    let grid = Grid::new(level);
    let least = if grid.stride < 64 { 1 } else { NARROW + 1 };
    match grid.len.div_ceil(64).max(least) {
        ..=4 => work.run::<4>(level, grid),
        5..=8 => work.run::<8>(level, grid),
        9..=NARROW => work.run::<NARROW>(level, grid),
        17..=64 => on_large_stack(|| work.run::<64>(level, grid)),
        _ => on_large_stack(|| work.run::<1024>(level, grid)),
    }
}
