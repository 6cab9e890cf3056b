//! Makes the moves that the deadlock rules leave.

use super::detector::{Corrals, DeadlockDetector, RuleMatch};
use super::own_provers::OwnProvers;
use super::patterns::SharedPatterns;
use crate::solver::board::{Board, BoardContext, ByMotion, Focus, MacroMove, Motion, Sq, State};
use crate::solver::runtime::{Halt, Meter};

/// A [`BoardContext`] with the deadlock rules for both motions. The searches on a thread share one.
pub struct MoveGenerator<'a, const N: usize> {
    pub context: BoardContext<'a, N>,
    pub detectors: ByMotion<DeadlockDetector<N>>,
    /// The result of [`MoveGenerator::generate`].
    pub moves: Vec<MacroMove>,
}

impl<'a, const N: usize> MoveGenerator<'a, N> {
    pub fn new(board: &'a Board<N>, patterns: &SharedPatterns<N>, meter: Meter<'a>) -> Self {
        MoveGenerator {
            context: BoardContext { board, meter, box_search: board.box_search() },
            detectors: [Motion::Push, Motion::Pull]
                .map(|motion| DeadlockDetector::new(board, motion, patterns)),
            moves: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        let detectors: usize = self.detectors.iter().map(DeadlockDetector::bytes).sum();
        detectors + self.context.box_search.bytes() + self.moves.capacity() * size_of::<MacroMove>()
    }

    /// Does `work` with `provers` in place of its own.
    pub fn with_provers<T>(
        &mut self,
        provers: &mut OwnProvers<N>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        provers.swap_with(&mut self.detectors);
        let result = work(self);
        provers.swap_with(&mut self.detectors);
        result
    }

    /// Lists the macro moves that the cheap deadlock rules and PI-corral pruning leave.
    /// With a `focus`, they are only those in it.
    pub fn generate(
        &mut self,
        motion: Motion,
        state: &State<N>,
        focus: Option<&Focus<N>>,
    ) -> Result<(), Halt> {
        self.detectors[motion].sound_moves(&mut self.context, state, focus, &mut self.moves)
    }

    /// Tries the rules that repay their cost in a greedy search: the cheap ones, and corrals.
    pub fn is_plainly_dead(
        &mut self,
        motion: Motion,
        state: &State<N>,
        moved: Option<Sq>,
        corrals: Corrals,
    ) -> Result<bool, Halt> {
        Ok(self.detectors[motion]
            .plain_deadlock(&mut self.context, state, moved, corrals)?
            .is_some())
    }

    /// Tries every deadlock rule. `moved` is the box that came last, in a position that passed.
    pub fn deadlock(
        &mut self,
        motion: Motion,
        state: &State<N>,
        moved: Option<Sq>,
    ) -> Result<Option<RuleMatch<N>>, Halt> {
        self.detectors[motion].deadlock(&mut self.context, state, moved)
    }
}
