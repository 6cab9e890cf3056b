//! Turns logits into costs: minus the binary logarithm of each choice's probability.

use crate::solver::runtime::Random;

/// The cost of a choice that has a probability of one half.
pub const BIT: i32 = 8;

/// Two to the power of 16 less each eighth.
const POWERS: [u32; BIT as usize] = [65536, 60097, 55109, 50535, 46341, 42495, 38968, 35734];

/// The binary logarithm of `value`, in the unit of costs and rounded down.
pub fn log2(value: u32) -> i32 {
    let whole = value.max(1).ilog2();
    let scaled = (u64::from(value.max(1)) << 15 >> whole) as u32;
    let above = POWERS[1..].iter().filter(|&&power| power > scaled).count();
    BIT * (whole as i32 + 1) - 1 - above as i32
}

/// Each logit first gains `noise` times a random number that is 0 half the time, 1 a quarter of the
/// time, and so on.
pub fn to_costs(logits: &mut [i32], noise: i32, random: &mut Random) {
    let bits = random.bits();
    for (logit, turn) in logits.iter_mut().zip(0_u32..) {
        *logit += noise * bits.rotate_right(turn.wrapping_mul(11)).trailing_zeros().min(8) as i32;
    }
    let top = logits.iter().copied().max().unwrap_or(0);
    let mass = |below: i32| POWERS[(below % BIT) as usize] >> (below / BIT).min(31);
    let total = logits.iter().fold(0_u32, |total, &logit| total.saturating_add(mass(top - logit)));
    let all = top + log2(total) - log2(POWERS[0]);
    logits.iter_mut().for_each(|logit| *logit = all - *logit);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cost_is_the_logarithm_of_a_probability() {
        assert_eq!([1, 2, 3, 1000, u32::MAX].map(log2), [0, 8, 12, 79, 255]);
        let costs = |mut logits: Vec<i32>| {
            to_costs(&mut logits, 0, &mut Random(0));
            logits
        };
        assert_eq!(costs(vec![-77]), [0]);
        assert_eq!(costs(vec![5 + BIT, 5, 5, -900]), [BIT, 2 * BIT, 2 * BIT, 921]);
        assert_eq!(costs(vec![]), [0; 0]);
    }
}
