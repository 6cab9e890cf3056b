/// Seeded pseudo-random numbers, by SplitMix64.
#[derive(Default)]
pub struct Random(pub u64);

const INCREMENT: u64 = 0x9E37_79B9_7F4A_7C15;

impl Random {
    /// The number at `index` in the sequence of `seed`.
    pub fn nth(seed: u64, index: u64) -> u64 {
        let value = seed.wrapping_add(index.wrapping_mul(INCREMENT));
        let mixed = (value ^ value >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    /// One of `choices`.
    pub fn pick<T: Copy, const COUNT: usize>(&mut self, choices: [T; COUNT]) -> T {
        choices[self.below(COUNT)]
    }

    /// A number from 0 up to `bound`, which is left out.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    /// 64 bits, whatever the width of `usize`.
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(INCREMENT);
        Random::nth(self.0, 0)
    }
}
