use super::arena::Arena;
use crate::solver::runtime::{Halt, Meter};

/// One key in this many that was never added seems to have been, at most.
const BITS_PER_KEY: usize = 16;

/// A set of hashes that may say yes in error, but never no. It is small enough for the cache.
pub struct BloomFilter {
    words: Vec<u64>,
    keys: Arena<u64>,
}

impl Default for BloomFilter {
    fn default() -> BloomFilter {
        BloomFilter { words: vec![0; 16], keys: Arena::default() }
    }
}

impl BloomFilter {
    #[inline]
    pub fn may_hold(&self, key: u64) -> bool {
        let (word, bit) = word_and_bit(&self.words, key);
        self.words[word] & bit != 0
    }

    pub fn add(&mut self, key: u64, meter: &mut Meter) -> Result<(), Halt> {
        if self.keys.len() * BITS_PER_KEY >= self.words.len() * 64 {
            let mut grown = vec![0; 2 * self.words.len()];
            for index in 0..self.keys.len() {
                meter.spend(4)?;
                mark(&mut grown, self.keys[index]);
            }
            self.words = grown;
        }
        self.keys.push(key);
        mark(&mut self.words, key);
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words) + self.keys.bytes()
    }
}

#[inline]
fn word_and_bit(words: &[u64], key: u64) -> (usize, u64) {
    ((key >> 6) as usize & (words.len() - 1), 1 << (key % 64))
}

fn mark(words: &mut [u64], key: u64) {
    let (word, bit) = word_and_bit(words, key);
    words[word] |= bit;
}
