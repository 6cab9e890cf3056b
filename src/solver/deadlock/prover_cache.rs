//! What the prover remembers of searches that proved nothing.

const LEAST_SLOTS: usize = 1 << 8;
const MOST_SLOTS: usize = 1 << 19;
const ALIVE: u16 = u16::MAX;

/// A lossy table by hash. It never says "dead", so a collision costs only a missed deadlock.
pub struct ProverCache {
    /// The top of the hash, over the number of times it was asked for or [`ALIVE`].
    slots: Vec<u64>,
    filled: usize,
}

impl Default for ProverCache {
    fn default() -> ProverCache {
        ProverCache { slots: vec![0; LEAST_SLOTS], filled: 0 }
    }
}

impl ProverCache {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }

    #[inline(always)]
    pub fn is_alive(&self, hash: u64) -> bool {
        self.slots[self.home(hash)] == hash | u64::from(ALIVE)
    }

    #[inline]
    pub fn set_alive(&mut self, hash: u64) {
        self.put(hash | u64::from(ALIVE));
    }

    /// Counts one more question about `hash`, and returns the count. None if it is alive.
    #[inline]
    pub fn ask(&mut self, hash: u64) -> Option<u16> {
        let slot = self.slots[self.home(hash)];
        let asked = if (slot ^ hash) >> 16 == 0 { slot as u16 } else { 0 };
        (asked != ALIVE).then(|| {
            self.put(hash >> 16 << 16 | u64::from(asked + 1));
            asked + 1
        })
    }

    #[inline(always)]
    fn home(&self, hash: u64) -> usize {
        (((hash >> 32) * self.slots.len() as u64) >> 32) as usize
    }

    #[inline]
    fn put(&mut self, slot: u64) {
        let home = self.home(slot);
        self.filled += usize::from(std::mem::replace(&mut self.slots[home], slot) == 0);
        if self.filled * 4 > self.slots.len() && self.slots.len() < MOST_SLOTS {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        let grown = vec![0; self.slots.len() * 2];
        for slot in std::mem::replace(&mut self.slots, grown).into_iter().filter(|&slot| slot != 0)
        {
            let home = self.home(slot);
            self.slots[home] = slot;
        }
    }
}
