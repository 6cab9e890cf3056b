use super::detector::DeadlockDetector;
use super::patterns::SharedPatterns;
use super::prover::Prover;
use crate::solver::board::{ByMotion, Motion};

/// Provers that belong to one search.
///
/// What a prover finds depends on what it was asked before. A search that shared one would go
/// another way whenever the others took their turns in another order, as they do on several threads.
pub struct OwnProvers<const N: usize>(ByMotion<Prover<N>>);

impl<const N: usize> Default for OwnProvers<N> {
    fn default() -> Self {
        let patterns = SharedPatterns::default();
        OwnProvers([Motion::Push, Motion::Pull].map(|motion| Prover::new(motion, &patterns)))
    }
}

impl<const N: usize> OwnProvers<N> {
    pub fn bytes(&self) -> usize {
        self.0.iter().map(Prover::bytes).sum()
    }

    /// Frees all but the patterns.
    pub fn forget(&mut self) {
        self.0.iter_mut().for_each(Prover::forget);
    }

    pub(super) fn swap_with(&mut self, detectors: &mut ByMotion<DeadlockDetector<N>>) {
        for (prover, detector) in self.0.iter_mut().zip(detectors) {
            std::mem::swap(prover, &mut detector.prover);
        }
    }
}
