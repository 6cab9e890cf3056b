//! Finds the push that lost a game.
//!
//! Every position after a dead one is dead, so the game is searched from its end in growing strides,
//! and then by halves. A position that is too hard is passed over, to get more effort in the next
//! round, so that an easier one before it can be named meanwhile.

use super::effort::Effort;
use super::solving::Finding;
use super::{Abort, TaskRunner};
use crate::hint::game::Game;
use crate::hint::key::Key;
use crate::hint::level_cache::Undo;

const FIRST_WORK: u64 = 50_000_000;

impl TaskRunner<'_> {
    pub(super) fn find_undo(&self, key: Key) -> Result<(), Abort> {
        let (Game { level_cache, played, .. }, past) = (self.game, self.past()?);
        // Positions are named by the pushes that lead to them. Those from `open` up to `dead` are
        // undecided.
        let mut open = past.solvable.as_ref().map_or(0, |(pushes, _)| pushes + 1);
        let mut dead = past.dead.unwrap_or(played.pushes.len());
        let mut work = FIRST_WORK;
        let store = |open: usize, dead: usize, is_final| {
            let undo =
                Undo { solvable_after: open.checked_sub(1), is_proved: open == dead, is_final };
            level_cache.write(0).undos.insert(key, undo);
        };
        loop {
            let (mut top, mut stride, mut is_worth_more) = (dead, 1_usize, false);
            while open < top {
                store(open, dead, false);
                let probe = top.saturating_sub(stride).max(open.midpoint(top));
                match self.decide(
                    played.before(&level_cache.floor, probe),
                    &past,
                    Effort::probe(work),
                )? {
                    Finding::Solvable(_) => open = probe + 1,
                    Finding::Dead => (top, dead, is_worth_more) = (probe, probe, false),
                    Finding::OutOfWork => (top, is_worth_more) = (probe, true),
                    Finding::GaveUp => top = probe,
                }
                stride = stride.saturating_mul(2);
            }
            if !is_worth_more {
                store(open, dead, true);
                return Ok(());
            }
            work = work.saturating_mul(4);
        }
    }
}
