//! Tries the rules in order of cost.

use super::frozen_layout::FrozenLayouts;
use super::matching::BipartiteMatcher;
use super::patterns::SharedPatterns;
use super::pi_corral::pi_corral_within;
use super::prover::Prover;
use super::{corral, freeze, room, window};
use crate::solver::board::{Bitboard, Board, BoardContext, Focus, MacroMove, Motion, Sq, State};
use crate::solver::runtime::Halt;

/// The rule that proved a position dead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    DeadSquare,
    Freeze,
    /// A set of boxes that an earlier search proved dead.
    Pattern,
    Matching,
    Retrograde,
    Corral,
    Window,
    Room,
}

/// Which corrals are searched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Corrals {
    All,
    /// Those beside the box that moved last.
    Nearby,
}

/// The rule that a dead position breaks, and where.
#[derive(Clone, Copy, Debug)]
pub struct RuleMatch<const N: usize> {
    pub rule: Rule,
    /// The boxes at fault.
    pub boxes: Bitboard<N>,
}

/// The rules for one motion, with what they have learned.
pub struct DeadlockDetector<const N: usize> {
    motion: Motion,
    pub(super) prover: Prover<N>,
    layouts: FrozenLayouts<N>,
    matcher: BipartiteMatcher<N>,
}

impl<const N: usize> DeadlockDetector<N> {
    pub fn new(board: &Board<N>, motion: Motion, patterns: &SharedPatterns<N>) -> Self {
        DeadlockDetector {
            motion,
            prover: Prover::new(motion, patterns),
            layouts: FrozenLayouts::new(motion),
            matcher: BipartiteMatcher::new(&board.grid),
        }
    }

    pub fn bytes(&self) -> usize {
        self.prover.bytes() + self.layouts.bytes() + self.matcher.bytes()
    }

    /// Frees what is only remembered to save time.
    pub fn forget(&mut self) {
        self.prover.forget();
        self.layouts = FrozenLayouts::new(self.motion);
    }

    /// Takes in the patterns that other searches have proved.
    pub fn catch_up(&mut self) {
        self.prover.patterns.catch_up();
    }

    /// How many patterns are known.
    pub fn patterns(&self) -> u32 {
        self.prover.patterns.len()
    }

    /// Whether one of the patterns after the first `known` matches.
    pub fn matches_since(
        &self,
        context: &mut BoardContext<N>,
        state: &State<N>,
        known: u32,
    ) -> Result<bool, Halt> {
        Ok(self.prover.patterns.find_since(state, known, &mut context.meter)?.is_some())
    }

    /// The macro moves in `focus`, or all, that dead squares, freezes and PI-corral pruning leave.
    pub fn sound_moves(
        &mut self,
        context: &mut BoardContext<N>,
        state: &State<N>,
        focus: Option<&Focus<N>>,
        moves: &mut Vec<MacroMove>,
    ) -> Result<(), Halt> {
        accelerated!(N, || {
            let (board, motion) = (context.board, self.motion);
            let frozen = freeze::frozen(board, motion, &state.boxes, &mut context.meter)?;
            let targets = &board.end(motion).targets;
            let live = &self.layouts.get(context, &(frozen & *targets))?.live;
            let area = focus.map_or(&state.boxes, |focus| &focus.area);
            let mut movers = board.loose(motion, state, &live.squares) & *area;
            if motion == Motion::Push {
                let unfinished = state.boxes ^ *targets;
                movers &= pi_corral_within(
                    board,
                    state,
                    &live.squares,
                    &unfinished,
                    area,
                    &mut context.meter,
                )?;
            }
            context.box_search.macro_moves(
                motion,
                state,
                &movers,
                |from| focus.map_or(u16::MAX, |focus| focus.range(from)),
                &live.sides,
                moves,
                &mut context.meter,
            )?;
            match focus {
                Some(focus) => focus.thin_out(moves),
                None => board.thin_out(moves),
            }
            let (mut kept, open) = (0, board.floor - state.boxes);
            for index in 0..moves.len() {
                let found = moves[index];
                moves[kept] = found;
                let dead = freeze::may_freeze(board, motion, &open, &found)
                    && self.freezes(context, &board.play(&state.boxes, found.mv).boxes)?;
                kept += usize::from(!dead);
            }
            moves.truncate(kept);
            context.meter.count_generated(kept);
            Ok(())
        })
    }

    /// Whether each of `targets` can have one of `boxes`, each moving alone on the empty board.
    pub fn can_match(
        &mut self,
        context: &mut BoardContext<N>,
        targets: &Bitboard<N>,
        boxes: &Bitboard<N>,
    ) -> Result<bool, Halt> {
        let sources = &self.layouts.get(context, &Bitboard::EMPTY)?.sources;
        Ok(self.matcher.find_deficit(sources, targets, boxes, &mut context.meter)?.is_none())
    }

    #[inline(always)]
    fn freezes(&self, context: &mut BoardContext<N>, boxes: &Bitboard<N>) -> Result<bool, Halt> {
        let frozen = freeze::frozen(context.board, self.motion, boxes, &mut context.meter)?;
        Ok(!frozen.is_subset(&context.board.end(self.motion).targets))
    }

    /// Tries every rule, the cheap ones first. Boxes may be missing from `state`.
    pub fn deadlock(
        &mut self,
        context: &mut BoardContext<N>,
        state: &State<N>,
        moved: Option<Sq>,
    ) -> Result<Option<RuleMatch<N>>, Halt> {
        match self.plain_deadlock(context, state, moved, Corrals::All)? {
            None => self.searched_deadlock(context, state, moved),
            found => Ok(found),
        }
    }

    /// The rules that need no search, and the corral rule.
    #[inline(never)]
    pub fn plain_deadlock(
        &mut self,
        context: &mut BoardContext<N>,
        state: &State<N>,
        moved: Option<Sq>,
        corrals: Corrals,
    ) -> Result<Option<RuleMatch<N>>, Halt> {
        accelerated!(N, || {
            if let found @ Some(_) = self.cheap_deadlock(context, state, moved)? {
                return Ok(found);
            }
            let boxes = match moved.filter(|_| corrals == Corrals::Nearby) {
                Some(moved) => corral::nearby_deadlock(&mut self.prover, context, state, moved)?,
                None => corral::deadlock(&mut self.prover, context, state)?,
            };
            Ok(boxes.map(|boxes| RuleMatch { rule: Rule::Corral, boxes }))
        })
    }

    /// The rules that need no search.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn cheap_deadlock(
        &mut self,
        context: &mut BoardContext<N>,
        state: &State<N>,
        moved: Option<Sq>,
    ) -> Result<Option<RuleMatch<N>>, Halt> {
        let found = |rule, boxes| Ok(Some(RuleMatch { rule, boxes }));
        let end = context.board.end(self.motion);
        if !state.boxes.is_subset(&end.live.squares) {
            return found(Rule::DeadSquare, state.boxes - end.live.squares);
        }
        let frozen = freeze::frozen(context.board, self.motion, &state.boxes, &mut context.meter)?;
        if !frozen.is_subset(&end.targets) {
            return found(Rule::Freeze, frozen);
        }
        if let Some(boxes) = self.prover.patterns.find(state, moved, &mut context.meter)? {
            return found(Rule::Pattern, boxes);
        }
        let layout = self.layouts.get(context, &frozen)?;
        let loose = state.boxes - frozen;
        if !loose.is_subset(&layout.live.squares) {
            return found(Rule::Matching, frozen | (loose - layout.live.squares));
        }
        if state.boxes.len() == end.targets.len() {
            if !layout.unfillable.allows(&state.boxes) {
                return found(Rule::Retrograde, frozen);
            }
            let targets = end.targets - frozen;
            if let Some(spare) =
                self.matcher.find_deficit(&layout.sources, &targets, &loose, &mut context.meter)?
            {
                return found(Rule::Matching, frozen | spare);
            }
        }
        Ok(None)
    }

    /// The rules that search the boxes in a window or a room.
    fn searched_deadlock(
        &mut self,
        context: &mut BoardContext<N>,
        state: &State<N>,
        moved: Option<Sq>,
    ) -> Result<Option<RuleMatch<N>>, Halt> {
        let found = |rule, boxes| Ok(Some(RuleMatch { rule, boxes }));
        accelerated!(N, || {
            for sq in moved.map_or(state.boxes, Bitboard::single).iter() {
                if let Some(boxes) = window::deadlock(&mut self.prover, context, state, sq)? {
                    return found(Rule::Window, boxes);
                }
                if let Some(boxes) = room::deadlock(&mut self.prover, context, state, sq)? {
                    return found(Rule::Room, boxes);
                }
            }
            Ok(None)
        })
    }
}
