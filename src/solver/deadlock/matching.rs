//! Bipartite matching: every target needs a box of its own that can be taken to it.

use crate::solver::board::{Bitboard, Grid, Sources, Sq, SquareMap};
use crate::solver::runtime::{Halt, Meter};

/// Scratch space for matching boxes to targets.
pub struct BipartiteMatcher<const N: usize> {
    /// For a matched box, its target's place among the sources.
    target_of: SquareMap<u16>,
    /// The targets that an augmenting search has come to: each with the box that it would give
    /// up, and the place in this list of the target that wants that box.
    tried: Vec<(u16, Sq, usize)>,
}

impl<const N: usize> BipartiteMatcher<N> {
    pub fn new(grid: &Grid) -> Self {
        BipartiteMatcher { target_of: grid.map(0), tried: Vec::new() }
    }

    pub fn bytes(&self) -> usize {
        self.target_of.bytes()
    }

    /// If the `targets` cannot each have one of the `boxes`: the boxes that are no use to some
    /// targets that are short.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn find_deficit(
        &mut self,
        sources: &Sources<N>,
        targets: &Bitboard<N>,
        boxes: &Bitboard<N>,
        meter: &mut Meter,
    ) -> Result<Option<Bitboard<N>>, Halt> {
        let mut free = *boxes - *targets;
        meter.spend(sources.len() * (3 + N))?;
        for (index, &(target, _)) in sources.iter().enumerate() {
            self.target_of[target] = index as u16;
        }
        for (index, (target, from)) in sources.iter().enumerate() {
            if !targets.contains(*target) || boxes.contains(*target) {
                continue;
            }
            if let Some(sq) = (*from & free).first() {
                free.remove(sq);
                self.target_of[sq] = index as u16;
            } else if let Some(unused) = self.augment(sources, index, boxes, &mut free, meter)? {
                return Ok(Some(unused));
            }
        }
        Ok(None)
    }

    /// Finds the target at `index` a box, by letting other targets change theirs.
    fn augment(
        &mut self,
        sources: &Sources<N>,
        index: usize,
        boxes: &Bitboard<N>,
        free: &mut Bitboard<N>,
        meter: &mut Meter,
    ) -> Result<Option<Bitboard<N>>, Halt> {
        let mut unseen = *boxes;
        self.tried.clear();
        self.tried.push((index as u16, Sq::default(), 0));
        let mut at = 0;
        while let Some(&(index, ..)) = self.tried.get(at) {
            meter.spend(15 + 3 * N)?;
            let within_reach = sources[usize::from(index)].1 & unseen;
            if let Some(mut sq) = (within_reach & *free).first() {
                free.remove(sq);
                loop {
                    let (index, given_up, wanted_by) = self.tried[at];
                    self.target_of[sq] = index;
                    if at == 0 {
                        return Ok(None);
                    }
                    sq = given_up;
                    at = wanted_by;
                }
            }
            unseen -= within_reach;
            self.tried.extend(within_reach.iter().map(|sq| (self.target_of[sq], sq, at)));
            at += 1;
        }
        Ok(Some(unseen))
    }
}
