//! Keeps each level at the edge of what the policy can solve.
//!
//! A level that is too hard is tried with some boxes taken away, after the curriculum of Dieqiao
//! Feng, Carla Gomes and Bart Selman. One that is too easy is tried ever more seldom.

use sokod::unstable::{Example, Policy, training_examples};
use sokod::{Level, Square};

/// A solution teaches little if it never waited for more nodes than this.
const LEAST_DELAY: u32 = 20;
/// The work for a try, in nanoseconds, and what each box adds.
const WORK: (u64, u64) = (20_000_000, 800_000);

/// A level, and how it has gone so far.
pub struct Exercise {
    level: Level,
    random: fastrand::Rng,
    /// The boxes to take away in the next try.
    removed: usize,
    /// The tries in a row that taught nothing, and the rounds to sit out for them.
    misses: u32,
    rest: u32,
}

impl Exercise {
    pub fn new(level: Level, seed: u64) -> Exercise {
        Exercise { level, random: fastrand::Rng::with_seed(seed), removed: 0, misses: 0, rest: 0 }
    }

    /// The examples from this round's try.
    pub fn attempt(&mut self, policy: &'static Policy) -> Vec<Example> {
        if self.rest > 0 {
            self.rest -= 1;
            return Vec::new();
        }
        let boxes = self.level.boxes().count();
        let work = WORK.0 + WORK.1 * boxes as u64;
        let solved = self
            .variant()
            .and_then(|level| training_examples(&level, policy, self.random.u64(..), work));
        match solved {
            Some(examples) if examples.iter().any(|example| example.delay > LEAST_DELAY) => {
                (self.removed, self.misses) = (self.removed * 3 / 4, 0);
                return examples;
            }
            Some(_) if self.removed > 0 => self.removed /= 2,
            None if self.removed < boxes / 2 => self.removed += 1 + self.removed / 2 + boxes / 24,
            _ => {
                self.misses += 1;
                self.rest = 3_u32.saturating_pow(self.misses) - 2;
            }
        }
        Vec::new()
    }

    /// The level without some boxes and the goals nearest to them. Half of the time it is mirrored,
    /// since the inputs allow for rotations but not for mirrors.
    fn variant(&mut self) -> Option<Level> {
        let mut rows = Vec::from_iter(self.level.rows().into_iter().map(String::into_bytes));
        let mut redraw = |at: Square, from: &[u8; 3], to: &[u8; 3]| {
            let symbol = &mut rows[at.row][at.col];
            *symbol = from.iter().position(|it| it == symbol).map_or(*symbol, |index| to[index]);
        };
        let (mut boxes, mut goals) =
            (Vec::from_iter(self.level.boxes()), Vec::from_iter(self.level.goals()));
        self.random.shuffle(&mut boxes);
        for &at in boxes.iter().take(self.removed) {
            let apart = |goal: Square| goal.row.abs_diff(at.row) + goal.col.abs_diff(at.col);
            let nearest = (0..goals.len()).min_by_key(|&index| apart(goals[index]))?;
            redraw(at, b"$*@", b" .@");
            redraw(goals.swap_remove(nearest), b".*+", b" $@");
        }
        if self.random.bool() {
            rows.reverse();
        }
        String::from_utf8(rows.join(&b'\n')).ok()?.parse().ok()
    }
}
