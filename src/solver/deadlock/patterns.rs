//! Sets of boxes that were proved dead.

use parking_lot::Mutex;

use crate::solver::board::{Bitboard, ByMotion, Grid, Motion, Sq, SquareMap, State};
use crate::solver::runtime::{Halt, Meter};

/// No more patterns are learned for a motion once they fill this much.
const MAX_BYTES: usize = 4 << 20;

/// The patterns of every thread, in the order in which they were proved. A pattern is a state:
/// any position with those boxes, and the player in that region, is dead.
#[derive(Default)]
pub struct SharedPatterns<const N: usize>(ByMotion<Mutex<Vec<State<N>>>>);

/// One thread's copy of the patterns for a motion, indexed by square.
pub struct Patterns<'a, const N: usize> {
    shared: &'a Mutex<Vec<State<N>>>,
    all: Vec<State<N>>,
    /// Each pattern's boxes folded into a word, which rules most patterns out in one test.
    folded: Vec<u64>,
    with_box_on: SquareMap<Vec<(u64, u32)>>,
    filed: usize,
}

impl<'a, const N: usize> Patterns<'a, N> {
    pub fn new(grid: &Grid, motion: Motion, shared: &'a SharedPatterns<N>) -> Self {
        let shared = &shared.0[motion];
        let with_box_on = grid.map(Vec::new());
        Patterns { shared, all: Vec::new(), folded: Vec::new(), with_box_on, filed: 0 }
    }

    pub fn len(&self) -> u32 {
        self.all.len() as u32
    }

    pub fn bytes(&self) -> usize {
        self.with_box_on.bytes() + self.all.len() * 2 * size_of::<State<N>>() + self.filed * 24
    }

    pub fn learn(&mut self, pattern: State<N>) {
        if self.all.len() * size_of::<State<N>>() < MAX_BYTES {
            self.shared.lock().push(pattern);
            self.catch_up();
        }
    }

    pub fn catch_up(&mut self) {
        let shared = self.shared.lock();
        for pattern in &shared[self.all.len()..] {
            let folded = pattern.boxes.folded();
            for sq in pattern.boxes.iter() {
                self.with_box_on[sq].push((folded, self.all.len() as u32));
                self.filed += 1;
            }
            self.folded.push(folded);
            self.all.push(*pattern);
        }
    }

    /// The boxes of a pattern that matches. With `moved`, only patterns with that box are tried.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn find(
        &self,
        state: &State<N>,
        moved: Option<Sq>,
        meter: &mut Meter,
    ) -> Result<Option<Bitboard<N>>, Halt> {
        let Some(moved) = moved else { return self.find_since(state, 0, meter) };
        let candidates = &self.with_box_on[moved];
        let absent = !state.boxes.folded();
        meter.spend(4 + candidates.len())?;
        for &(folded, index) in candidates {
            if folded & absent == 0 && self.matches(index as usize, state) {
                return Ok(Some(self.all[index as usize].boxes));
            }
        }
        Ok(None)
    }

    /// The boxes of a matching pattern after the first `known`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn find_since(
        &self,
        state: &State<N>,
        known: u32,
        meter: &mut Meter,
    ) -> Result<Option<Bitboard<N>>, Halt> {
        let mut unseen = known as usize..self.all.len();
        let absent = !state.boxes.folded();
        meter.spend(4 + unseen.len())?;
        let found =
            unseen.find(|&index| self.folded[index] & absent == 0 && self.matches(index, state));
        Ok(found.map(|index| self.all[index].boxes))
    }

    #[inline(always)]
    fn matches(&self, index: usize, state: &State<N>) -> bool {
        let pattern = &self.all[index];
        pattern.boxes.is_subset(&state.boxes) && pattern.reach.meets(&state.reach)
    }
}
