//! What is known of the positions of one relaxed game.

use super::rules::Rules;
use crate::solver::board::{Bitboard, BoardContext, Move, Position, State};
use crate::solver::collections::{Arena, HashIndex};
use crate::solver::runtime::Halt;

/// The value of a position that cannot be won.
pub const LOST: u16 = u16::MAX / 4;

/// A position's value is the least waste with which its boxes can all leave the board.
#[derive(Clone, Copy)]
pub struct Entry<const N: usize> {
    pub position: Position<N>,
    /// The value is this or more.
    pub least: u16,
    pub is_exact: bool,
    /// A step that keeps to the exact value, unless no box is left.
    pub winning_step: Option<Move>,
    /// The entry that is left when the boxes that can leave for nothing have done so.
    reduced: u32,
}

pub struct Game<const N: usize> {
    pub rules: Rules<N>,
    pub entries: Arena<Entry<N>>,
    index: HashIndex,
}

impl<const N: usize> Game<N> {
    pub fn new(rules: Rules<N>) -> Self {
        Game { rules, entries: Arena::default(), index: HashIndex::default() }
    }

    pub fn bytes(&self) -> usize {
        self.rules.bytes() + self.entries.bytes() + self.index.bytes()
    }

    /// Frees the entries. They are only there to save time.
    pub fn forget(&mut self) {
        (self.entries, self.index) = Default::default();
    }

    /// The entry of `position`, once reduced.
    pub fn entry(
        &mut self,
        context: &mut BoardContext<N>,
        position: &Position<N>,
    ) -> Result<usize, Halt> {
        let state = context.board.state(position);
        let known = self.entries.len();
        let id = self.number(context, &state)?;
        if id == known {
            let reduced = self.rules.reduce(context, state, &Bitboard::EMPTY)?;
            if reduced.boxes != state.boxes {
                self.entries[id].reduced = self.number(context, &reduced)? as u32;
            }
            let at = self.entries[id].reduced as usize;
            let BoardContext { board, meter, .. } = context;
            let (motion, live) = (self.rules.motion, &board.end(self.rules.motion).live.squares);
            if !board.grid.immovable(motion, &board.floor, live, reduced.boxes, meter)?.is_empty() {
                self.entries[at].least = LOST;
            }
        }
        Ok(self.entries[id].reduced as usize)
    }

    fn number(&mut self, context: &mut BoardContext<N>, state: &State<N>) -> Result<usize, Halt> {
        // A large table misses the cache.
        context.meter.spend(if self.entries.len() < 1 << 15 { 50 } else { 150 } + 20 * N)?;
        let position = state.position();
        let hash = position.boxes.quick_hash(position.player.0.into());
        if let Some(id) = self.index.find(hash, |id| self.entries[id as usize].position == position)
        {
            return Ok(id as usize);
        }
        let id = self.entries.len() as u32;
        self.index.insert(hash, id, &mut context.meter)?;
        let is_exact = position.boxes.is_empty();
        self.entries.push(Entry { position, least: 0, is_exact, winning_step: None, reduced: id });
        Ok(id as usize)
    }

    /// Takes note that the value of an entry is `least` or more, and gives what is now known.
    pub fn raise(&mut self, id: usize, least: u16) -> u16 {
        let entry = &mut self.entries[id];
        debug_assert!(!entry.is_exact || least <= entry.least);
        entry.least = entry.least.max(least.min(LOST));
        entry.least
    }
}
