use crate::solver::runtime::{Halt, Meter, drop_in_background, prefetch};

const LEAST_SLOTS: usize = 64;

/// Finds numbered items by hash. The caller compares the items, so a collision misleads nobody.
///
/// A slot holds the top half of the hash beside the number: a lookup touches one cache line, and
/// growing reads no item and can be interrupted.
pub struct HashIndex {
    slots: Vec<u64>,
    len: usize,
}

impl Default for HashIndex {
    fn default() -> HashIndex {
        HashIndex { slots: vec![0; LEAST_SLOTS], len: 0 }
    }
}

impl HashIndex {
    /// The first item stored under `hash` that `is_match` accepts.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn find(&self, hash: u64, mut is_match: impl FnMut(u32) -> bool) -> Option<u32> {
        let mut at = self.home(hash);
        loop {
            match self.slots[at] {
                0 => return None,
                slot if (slot ^ hash) >> 32 == 0 && is_match(slot as u32 - 1) => {
                    return Some(slot as u32 - 1);
                }
                _ => at = (at + 1) & (self.slots.len() - 1),
            }
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: u64) {
        prefetch(&self.slots[self.home(hash)]);
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn insert(&mut self, hash: u64, item: u32, meter: &mut Meter) -> Result<(), Halt> {
        if self.len * 8 >= self.slots.len() * 5 {
            self.grow(meter)?;
        }
        self.len += 1;
        self.place(hash >> 32 << 32 | u64::from(item + 1));
        Ok(())
    }

    /// Forgets everything, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.slots.truncate(LEAST_SLOTS.max(self.slots.len() / 2));
        self.slots.fill(0);
        self.len = 0;
    }

    /// The memory held, with that of the next growth once it is near.
    pub fn bytes(&self) -> usize {
        let growth = if self.len * 16 >= self.slots.len() * 9 { 2 * self.slots.len() } else { 0 };
        (self.slots.capacity() + growth) * size_of::<u64>()
    }

    #[inline(always)]
    fn home(&self, hash: u64) -> usize {
        (((hash >> 32) * self.slots.len() as u64) >> 32) as usize
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn place(&mut self, slot: u64) {
        let mut at = self.home(slot);
        while self.slots[at] != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = slot;
    }

    #[cold]
    fn grow(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let mut grown = HashIndex { slots: vec![0; self.slots.len() * 2], len: self.len };
        for slots in self.slots.chunks(1024) {
            meter.spend(8 * slots.len())?;
            slots.iter().filter(|&&slot| slot != 0).for_each(|&slot| grown.place(slot));
        }
        *self = grown;
        Ok(())
    }
}

impl Drop for HashIndex {
    fn drop(&mut self) {
        drop_in_background(size_of_val(&*self.slots), std::mem::take(&mut self.slots));
    }
}
