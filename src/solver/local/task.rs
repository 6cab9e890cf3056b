//! What a phase is told to do. Attempts differ by chance, so that what traps one spares another.

use super::fill_order::Ordering;
use crate::solver::board::Motion;
use crate::solver::runtime::Random;

/// The greatest scale of effort.
const MOST_SCALE: usize = 5;
/// The positions in a lookahead of the first attempt, and in one of the least scale after that.
/// Many cheap attempts do better than a few careful ones.
const FIRST_NODES: usize = 30;
const LEAST_NODES: usize = 8;
/// What a box in its final place is worth to a lookahead. Its other weights are on this scale.
const PLACED_WORTH: i32 = 16;

/// What the phases of one attempt have in common, and whose turn it is.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub zone: usize,
    pub motion: Motion,
    pub goal: Subgoal,
    pub ordering: Ordering,
    /// Whether the ways to the targets begin at the boxes that are farthest from them.
    pub orders_from_afar: bool,
    /// How much a target that was often left empty comes before a deeper one.
    pub neglect_weight: u16,
    /// Whether it keeps to the squares that this attempt has woken.
    pub stays_near: bool,
    /// The end that alone fills targets, if only one does. The other just opens regions.
    pub filler: Option<Motion>,
    pub effort: Effort,
}

/// How a lookahead searches.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// Positions that it may expand without a gain.
    pub nodes: usize,
    /// Positions that it expands after a gain, in the hope of another.
    pub nodes_after_gain: usize,
    /// Boxes that are tried in each position.
    pub boxes: usize,
    /// What a region that is shut off costs.
    pub region_cost: i32,
    /// What a box in its final place is worth, and what two boxes side by side cost.
    pub placed_worth: i32,
    pub crowding_cost: i32,
    /// The squares that each box is tried on.
    pub range: usize,
    /// Whether the player may be left in a much smaller region.
    pub may_confine: bool,
}

/// What a phase works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subgoal {
    /// Opening the regions that are shut off.
    Opening,
    /// Filling the targets that earlier attempts left empty.
    Neglected,
    Everything,
}

impl Task {
    /// The first try at a zone, which is all that an easy one needs.
    pub fn first(zone: usize, region_weight: i32, goal: Subgoal) -> Task {
        Task {
            zone,
            motion: Motion::Push,
            goal,
            ordering: Ordering::WaysAndNeighbours,
            orders_from_afar: true,
            neglect_weight: 0,
            stays_near: false,
            filler: None,
            effort: Effort {
                nodes: FIRST_NODES,
                nodes_after_gain: 0,
                boxes: 5,
                range: 12,
                region_cost: PLACED_WORTH * region_weight + PLACED_WORTH / 2,
                placed_worth: PLACED_WORTH,
                crowding_cost: 0,
                may_confine: false,
            },
        }
    }

    /// The same with only the end in `motion` filling targets, once the other has opened up.
    pub fn filled_by(self, motion: Motion) -> Task {
        Task { filler: Some(motion), motion: motion.reversed(), ..self }
    }

    /// What the end whose turn it is may do of it.
    pub fn for_phase(self) -> Task {
        let only_opens = self.filler == Some(self.motion.reversed());
        Task { goal: if only_opens { Subgoal::Opening } else { self.goal }, ..self }
    }

    /// The same with lookaheads that try every line for a while, more with each of the `restarts`.
    /// A small zone is then solved even if every early gain leads astray.
    pub fn thorough(self, restarts: u32) -> Task {
        let nodes = FIRST_NODES << (2 * restarts).min(MOST_SCALE as u32 + 2);
        let effort =
            Effort { nodes, nodes_after_gain: nodes, boxes: 8, may_confine: true, ..self.effort };
        Task { goal: Subgoal::Everything, ordering: Ordering::None, filler: None, effort, ..self }
    }

    /// Any other try. The longer a zone has `stalled`, the more effort it may get.
    pub fn random(zone: usize, region_weight: i32, stalled: u32, random: &mut Random) -> Task {
        use Ordering::{Ways, WaysAndNeighbours};
        use Subgoal::{Everything, Neglected, Opening};
        let mut scale = 0;
        while scale < MOST_SCALE && (4 << scale) <= stalled && random.below(4) == 0 {
            scale += 1;
        }
        let nodes = LEAST_NODES << (scale * 3 / 2);
        Task {
            zone,
            motion: random.pick([Motion::Push, Motion::Pull]),
            goal: random.pick([Opening, Opening, Neglected, Everything, Everything]),
            ordering: random.pick([Ordering::None, Ways, Ways, WaysAndNeighbours]),
            orders_from_afar: random.pick([false, true]),
            neglect_weight: random.pick([0, 1, 200]),
            stays_near: random.below(3) > 0,
            filler: None,
            effort: Effort {
                nodes,
                nodes_after_gain: if random.below(5) == 0 { nodes / 2 } else { 0 },
                boxes: 3 + scale + random.below(3),
                range: random.pick([6, 24]),
                region_cost: PLACED_WORTH * region_weight + random.pick([-1, 1]) * PLACED_WORTH / 2,
                placed_worth: PLACED_WORTH,
                crowding_cost: random.pick([0, 3]),
                may_confine: random.below(3) == 0,
            },
        }
    }
}
