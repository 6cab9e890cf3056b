//! Cuts the stretches of a solution that end with the boxes where they began.

use super::solution::EditableSolution;
use crate::solver::collections::HashIndex;
use crate::solver::runtime::{Halt, Meter};

pub fn cut_loops(solution: &mut EditableSolution, meter: &mut Meter) -> Result<(), Halt> {
    let grid = solution.board.grid;
    let mut keys = vec![0];
    for push in solution.pushes() {
        keys.push(keys[keys.len() - 1] ^ push.from.key() ^ push.to(&grid).key());
    }
    // Inserted last first, so that the longest loop tends to be found first.
    let mut index = HashIndex::default();
    for (count, &key) in keys.iter().enumerate().rev() {
        meter.spend(25)?;
        index.insert(key, count as u32, meter)?;
    }
    let (mut start, mut cut) = (0, 0);
    while start < keys.len() {
        let mut ends = Vec::new();
        index.find(keys[start], |end| {
            ends.extend(Some(end as usize).filter(|&end| end > start && keys[end] == keys[start]));
            false
        });
        meter.spend(15 + 10 * ends.len())?;
        ends.sort_unstable();
        for &end in ends.iter().rev().take(4) {
            if solution.replace(start - cut..end - cut, &[], 1, meter)? {
                cut = cut + end - start;
                start = end;
                break;
            }
        }
        start += 1;
    }
    Ok(())
}
