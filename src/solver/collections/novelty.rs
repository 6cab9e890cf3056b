//! Novelty: how often a search has met something before. After the width-based search of Nir
//! Lipovetzky and Hector Geffner.

use crate::solver::board::Bitboard;

const LEAST_SLOTS: usize = 1 << 12;
const MOST_SLOTS: usize = 1 << 20;

/// Counts by hash alone. A collision only makes something look less new than it is.
#[derive(Default)]
pub struct Novelty {
    counts: Vec<u8>,
    filled: usize,
}

/// Something to be counted.
#[derive(Clone, Copy)]
pub struct NoveltyKey(u64);

impl NoveltyKey {
    /// `detail`, seen in the part of a search that `context` stands for.
    #[inline(always)]
    pub fn new(context: u64, detail: u64) -> NoveltyKey {
        NoveltyKey(Bitboard([detail]).quick_hash(context))
    }
}

impl Novelty {
    pub fn bytes(&self) -> usize {
        self.counts.len()
    }

    #[inline(always)]
    pub fn count(&self, novelty_key: NoveltyKey) -> u8 {
        self.counts.get(self.home(novelty_key)).copied().unwrap_or(0)
    }

    /// Counts `novelty_key`, and returns its count before.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn note(&mut self, novelty_key: NoveltyKey) -> u8 {
        if self.filled * 8 >= self.counts.len() && self.counts.len() < MOST_SLOTS {
            // A larger table starts empty, which costs a search no more than a second look.
            (self.counts, self.filled) = (vec![0; LEAST_SLOTS.max(self.counts.len() * 16)], 0);
        }
        let before = self.count(novelty_key);
        let home = self.home(novelty_key);
        self.filled += usize::from(before == 0);
        self.counts[home] = before.saturating_add(1);
        before
    }

    #[inline(always)]
    fn home(&self, novelty_key: NoveltyKey) -> usize {
        novelty_key.0 as usize & self.counts.len().wrapping_sub(1)
    }
}
