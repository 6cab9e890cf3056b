//! How far a position has strayed from each of the next 64 positions of a solution.

use crate::solver::board::{Grid, Push, Sq, SquareMap, Squares, contains};

/// The positions that a window spans: the bits of a word.
pub const WINDOW: usize = 64;
/// The most boxes that may be off the solution's path.
pub const MAX_STRAYS: usize = 4;

/// For each count, the positions of the window from which at most that many boxes have strayed.
pub struct Strays([u64; MAX_STRAYS + 2]);

pub struct SolutionWindow {
    grid: Grid,
    /// The boxes in its first position.
    boxes: Vec<u64>,
    /// For each square, the positions in which it differs from the first.
    changes: SquareMap<u64>,
    /// The positions that the solution has.
    span: u64,
}

impl SolutionWindow {
    /// At the start of `pushes`, where the `boxes` stand.
    pub fn new(grid: Grid, boxes: &[u64], pushes: &[Push]) -> SolutionWindow {
        let mut window =
            SolutionWindow { grid, boxes: boxes.to_vec(), changes: grid.map(0), span: 0 };
        window.toggle_changes(pushes);
        window
    }

    /// Moves on past the first of `pushes`, which are those from its first position on.
    pub fn advance(&mut self, pushes: &[Push]) {
        self.toggle_changes(pushes);
        for sq in [pushes[0].from, pushes[0].to(&self.grid)] {
            self.boxes[sq.index() / 64] ^= 1 << (sq.0 % 64);
        }
        self.toggle_changes(&pushes[1..]);
    }

    fn toggle_changes(&mut self, pushes: &[Push]) {
        self.span = u64::MAX >> (WINDOW - 1).saturating_sub(pushes.len());
        for (after, push) in (1..WINDOW).zip(pushes) {
            self.changes[push.from] ^= u64::MAX << after;
            self.changes[push.to(&self.grid)] ^= u64::MAX << after;
        }
    }

    /// The positions with a box on `sq`.
    #[inline]
    fn occupied(&self, sq: Sq) -> u64 {
        self.changes[sq] ^ u64::from(contains(&self.boxes, sq)).wrapping_neg()
    }

    #[inline]
    pub fn strays(&self, boxes: &[u64]) -> Strays {
        let mut within = [self.span; MAX_STRAYS + 2];
        for sq in Squares::new(boxes) {
            let occupied = self.occupied(sq);
            for count in (1..within.len()).rev() {
                within[count] = within[count] & occupied | within[count - 1];
            }
            within[0] &= occupied;
        }
        Strays(within)
    }

    /// After a box has moved: the last of the positions that are nearest, and the boxes astray.
    #[inline]
    pub fn nearest(&self, Strays(within): &Strays, from: Sq, to: Sq) -> Option<(usize, usize)> {
        let left = self.occupied(from);
        let entered = self.occupied(to);
        let farther = left & !entered;
        let nearer = entered & !left;
        (0..=MAX_STRAYS).find_map(|count| {
            let fewer = count.checked_sub(1).map_or(0, |fewer| within[fewer]);
            let positions = fewer | within[count] & !farther | within[count + 1] & nearer;
            Some((positions.checked_ilog2()? as usize, count))
        })
    }
}
