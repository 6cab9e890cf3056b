//! Packed: the longest prefix of the plan that a position satisfies.

use crate::solver::board::{Bitboard, Sq};
use crate::solver::portfolio::fess::plan::Plan;

/// The feature, for the position last set.
#[derive(Default)]
pub struct Packed {
    value: u16,
    /// Squares on which one more box would satisfy a longer prefix, and its length. Longest last.
    gains: Vec<(Sq, u16)>,
}

impl Packed {
    /// Takes `boxes` as the position, and returns its value.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn set<const N: usize>(&mut self, plan: &Plan<N>, boxes: &Bitboard<N>) -> u16 {
        let empty = plan.opening - *boxes;
        // The squares that the prefix wants filled and are not: their count, and their XOR.
        let (mut missing, mut only) = (empty.len(), empty.iter().fold(0, |all, sq| all ^ sq.0));
        let mut length = plan.opened() as u16;
        let mut for_good = 0;
        self.value = length - missing as u16;
        self.gains.clear();
        self.gains.extend(empty.iter().map(|sq| (sq, self.value + 1)));
        for step in &plan.steps {
            length = length.saturating_add(1);
            if let Some(from) = step.from.filter(|&from| !boxes.contains(from)) {
                missing -= 1;
                only ^= from.0;
            }
            if !boxes.contains(step.to) {
                missing += 1;
                only ^= step.to.0;
                for_good += usize::from(step.is_final);
            }
            match missing {
                0 => self.value = length,
                1 => self.gains.push((Sq(only), length)),
                _ if for_good > 1 => break,
                _ => {}
            }
        }
        self.gains.retain(|&(_, length)| length > self.value);
        self.value
    }

    /// The value with one more box, on `sq`.
    #[inline(always)]
    pub fn with(&self, sq: Sq) -> u16 {
        self.gains.iter().rfind(|gain| gain.0 == sq).map_or(self.value, |gain| gain.1)
    }

    /// The square to fill next.
    pub fn next_square(&self) -> Option<Sq> {
        self.gains.first().map(|gain| gain.0)
    }
}
