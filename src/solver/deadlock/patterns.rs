//! Sets of boxes that were proved dead.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::solver::board::{Bitboard, ByMotion, Motion, Sq, State};
use crate::solver::runtime::{Halt, Meter};

/// No more patterns are learned for a motion once they fill this much.
const MAX_BYTES: usize = 4 << 20;

/// The patterns of the provers that share them, in the order in which they were proved. A pattern is
/// a state: any position with those boxes, and the player in that region, is dead.
#[derive(Default)]
pub struct SharedPatterns<const N: usize>(ByMotion<Arc<Mutex<Vec<State<N>>>>>);

/// One prover's copy of the patterns for a motion, indexed by square.
pub struct Patterns<const N: usize> {
    shared: Arc<Mutex<Vec<State<N>>>>,
    all: Vec<State<N>>,
    /// Each pattern's boxes folded into a word, which rules most patterns out in one test.
    folded: Vec<u64>,
    /// Ends at the last square that has a pattern.
    with_box_on: Vec<Vec<(u64, u32)>>,
    filed: usize,
}

impl<const N: usize> Patterns<N> {
    pub fn new(motion: Motion, shared: &SharedPatterns<N>) -> Self {
        let shared = Arc::clone(&shared.0[motion]);
        Patterns { shared, all: Vec::new(), folded: Vec::new(), with_box_on: Vec::new(), filed: 0 }
    }

    pub fn len(&self) -> u32 {
        self.all.len() as u32
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.with_box_on)
            + self.all.len() * 2 * size_of::<State<N>>()
            + self.filed * 24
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
            for sq in pattern.boxes.iter().map(|sq| usize::from(sq.0)) {
                self.with_box_on.resize_with(self.with_box_on.len().max(sq + 1), Vec::new);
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
        let candidates = self.with_box_on.get(usize::from(moved.0)).map_or(&[][..], Vec::as_slice);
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
