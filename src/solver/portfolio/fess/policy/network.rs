//! The networks. Each has one hidden layer, and is worked out in whole numbers so that a run is the
//! same on every processor.

use crate::solver::board::Motion;

const UNITS: usize = 16;
const ROWS: usize = 2048;
/// Enough to make searches with other seeds go other ways, and too little to slow them.
const NOISE: i32 = 3;

type Hidden = [i16; UNITS];

/// What a search that follows the policy is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Getting the boxes to a set of targets.
    Approach,
    /// Getting to a loose position.
    Opening,
}

/// The policy for one aim and motion.
#[derive(Clone, Copy)]
pub struct Network {
    /// The name of its file.
    pub name: &'static str,
    /// Rows of signed bytes, one for each unit. The first row weighs the units. Each of the others
    /// is added to the units when its input holds.
    pub weights: &'static [u8; ROWS * UNITS],
}

/// A network for each aim and motion.
pub type Policy = [Network; 4];

macro_rules! networks {
    ($($name:literal),*) => {
        [$(Network { name: $name, weights: include_bytes!(concat!("weights/", $name, ".bin")) }),*]
    };
}

/// The policy that the solver follows.
pub static POLICY: Policy =
    networks!("approach-push", "approach-pull", "opening-push", "opening-pull");

/// How a search follows a policy.
#[derive(Clone, Copy)]
pub struct Guidance {
    pub policy: &'static Policy,
    /// How far chance may change what the policy says, in the unit of its costs.
    pub noise: i32,
    pub seed: u64,
}

impl Guidance {
    /// As the solver follows its own.
    pub fn usual(seed: u64) -> Guidance {
        Guidance { policy: &POLICY, noise: NOISE, seed }
    }
}

/// The rows that hold for a position and its moves. A move has its own, its box's and the position's.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// The rows of the position.
    pub position: [u16; 8],
    /// The rows of each box, and how many of the moves are its.
    pub boxes: Vec<([u16; 11], usize)>,
    /// The rows of each move, box by box.
    pub moves: Vec<[u16; 15]>,
    /// If some moves are not listed, the row of a last choice that stands for them all.
    pub rest: Option<u16>,
}

impl Inputs {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.boxes) + size_of_val(&*self.moves)
    }
}

impl Network {
    /// The units of the hidden layer.
    pub const UNITS: usize = UNITS;
    /// The weight that stands for one.
    pub const ONE: i32 = 32;

    /// Where a policy has the network for `aim` and `motion`.
    pub(crate) fn index(aim: Aim, motion: Motion) -> usize {
        2 * aim as usize + motion as usize
    }

    /// The logit of each choice, in the unit of costs.
    pub(crate) fn logits(&self, inputs: &Inputs, logits: &mut Vec<i32>) {
        logits.clear();
        evaluate(self.weights, inputs, logits);
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn evaluate(weights: &[u8; ROWS * UNITS], inputs: &Inputs, logits: &mut Vec<i32>) {
    let (rows, _) = weights.as_chunks::<UNITS>();
    let output = add(rows, [0; UNITS], &[0]);
    let position = add(rows, [0; UNITS], &inputs.position);
    let mut moves = inputs.moves.iter();
    for (own, count) in &inputs.boxes {
        let with_box = add(rows, position, own);
        for own in moves.by_ref().take(*count) {
            logits.push(logit(&output, &add(rows, with_box, own)));
        }
    }
    logits.extend(inputs.rest.map(|own| logit(&output, &add(rows, position, &[own]))));
}

#[inline(always)]
fn add<const K: usize>(rows: &[[u8; UNITS]], mut hidden: Hidden, chosen: &[u16; K]) -> Hidden {
    for &row in chosen {
        let weights = &rows[usize::from(row) % ROWS];
        for unit in 0..UNITS {
            hidden[unit] += i16::from(weights[unit].cast_signed());
        }
    }
    hidden
}

#[inline(always)]
fn logit(output: &Hidden, hidden: &Hidden) -> i32 {
    let mut total = 0;
    for unit in 0..UNITS {
        // Twice the unit if it is positive, or else zero. `max` would not be vectorized.
        total += i32::from(hidden[unit] + hidden[unit].abs()) * i32::from(output[unit]);
    }
    total / (2 * Network::ONE * Network::ONE / super::BIT)
}
