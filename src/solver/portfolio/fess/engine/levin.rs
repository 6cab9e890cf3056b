//! Weighs moves by the policy: the less likely a path, the more it weighs.

use super::relevance::Coverage;
use super::{Engine, Weighing};
use crate::solver::board::{Bitboard, Board, BoardContext, Move};
use crate::solver::collections::{Arena, NoveltyKey};
use crate::solver::portfolio::core::NodeId;
use crate::solver::portfolio::fess::cells::{CellId, Entry, Pending};
use crate::solver::portfolio::fess::feature_space::{Parent, Rating, Score};
use crate::solver::portfolio::fess::policy::{
    Aim, BIT, Guidance, Inputs, Network, Situation, Trail, log2, to_costs,
};
use crate::solver::runtime::{Halt, Random};

/// How many of a node's moves are queued at once. The rest are seldom wanted.
const FIRST_MOVES: usize = 8;
/// What the moves that are not listed cost more, for the work of listing them.
const REST_COST: i32 = 4 * BIT;
/// What a move costs more for each box fewer in place than its cell has.
const UNPACKED_COST: i32 = BIT;
/// The sixteenths of its cost that an approach hands on: within a cell, and to a better one.
const INHERITED: [u32; 2] = [11, 8];
/// A move's probability is divided by this power of how often it has been made in its surroundings.
const FAMILIARITY_POWER: i32 = 2;

/// What an engine keeps for the policy.
#[derive(Default)]
pub struct PolicyState {
    /// For each node, if the engine follows the policy.
    trails: Arena<Trail>,
    pub(super) inputs: Inputs,
    random: Random,
    costs: Vec<i32>,
    order: Vec<(u16, u32)>,
}

impl PolicyState {
    pub fn new(weighing: Weighing) -> PolicyState {
        let seed = if let Weighing::Policy(_, guidance) = weighing { guidance.seed } else { 0 };
        PolicyState { random: Random(seed), ..PolicyState::default() }
    }

    pub fn bytes(&self) -> usize {
        self.trails.bytes() + self.inputs.bytes()
    }

    /// Follows the tree, once that has dropped nodes and given the others `new_ids`.
    pub fn retain(&mut self, new_ids: &[NodeId], kept: usize) {
        for (old, new) in new_ids.iter().enumerate().take(self.trails.len()) {
            if (new.0 as usize) < kept {
                self.trails[new.0 as usize] = self.trails[old];
            }
        }
        self.trails.truncate(kept);
    }
}

impl<const N: usize> Engine<N> {
    /// Notes the trail of a new node in `cell`, which a path of `cost` has led to.
    pub(super) fn add_trail(
        &mut self,
        aim: Aim,
        via: Option<(NodeId, Move)>,
        own: &Rating,
        (cell, cost): (CellId, u16),
    ) {
        let trail = via.map_or(Trail::of_root(&own.values), |(above, mv)| {
            let is_new_cell = self.tree[above].cell != Some(cell);
            // An approach is long, so the cost of its early moves is forgiven in time.
            let cost = match aim {
                Aim::Approach => {
                    (u32::from(cost) * INHERITED[usize::from(is_new_cell)] / 16) as u16
                }
                Aim::Opening => cost,
            };
            self.policy.trails[above.0 as usize].after(mv, &own.values, is_new_cell, cost)
        });
        self.policy.trails.push(trail);
        debug_assert_eq!(self.policy.trails.len(), self.tree.len());
    }

    /// Works out the network's inputs for the moves that were last rated.
    pub(super) fn describe(
        &mut self,
        context: &mut BoardContext<N>,
        targets: Bitboard<N>,
        (parent, own): (&Parent<N>, &Rating),
        (cell, coverage): (CellId, Coverage),
    ) {
        let PolicyState { trails, inputs, .. } = &mut self.policy;
        let above = self.tree.parent(parent.id);
        context.box_search.obstacles.set_boxes(&parent.state.boxes.0);
        let situation = Situation {
            board: context.board,
            obstacles: &context.box_search.obstacles,
            motion: self.motion,
            state: &parent.state,
            own,
            targets,
            cell: (self.cells.coordinates(cell), self.cells.features(cell)),
            trail: &trails[parent.id.0 as usize],
            earlier: above.map(|above| trails[above.0 as usize].moves).unwrap_or_default(),
            is_progress: (coverage != Coverage::All).then_some(coverage == Coverage::NearProgress),
        };
        let children = &self.children;
        trails[parent.id.0 as usize].moves =
            accelerated!(N, || situation.describe(children, inputs));
    }

    /// Queues the moves that were last described: the likeliest few, or `all`.
    pub(super) fn queue_by_policy(
        &mut self,
        context: &mut BoardContext<N>,
        (aim, guidance): (Aim, Guidance),
        (id, own): (NodeId, &Rating),
        (cell, all): (CellId, bool),
    ) -> Result<(), Halt> {
        let PolicyState { trails, inputs, random, costs, order } = &mut self.policy;
        let first = self.children.len().min(if all { usize::MAX } else { FIRST_MOVES });
        context.meter.spend(200 + 25 * N + 45 * self.children.len() + 25 * first)?;
        guidance.policy[Network::index(aim, self.motion)].logits(inputs, costs);
        to_costs(costs, guidance.noise, random);
        let (inherited, packed) = (trails[id.0 as usize].cost, self.cells.features(cell).packed);
        let weigh = |cost: i32, rating: &Rating| {
            let unpacked = packed.saturating_sub(rating.values.packed.into()) as i32;
            (i32::from(inherited) + cost + UNPACKED_COST * unpacked).min(u16::MAX.into()) as u16
        };
        let rated = self.children.iter().zip(&*costs);
        order.clear();
        order.extend(rated.map(|(child, &cost)| weigh(cost, &child.rating)).zip(0..));
        let next = (first < order.len()).then(|| order.select_nth_unstable(first).1.0);
        for &(weight, index) in &order[..first] {
            let child = &self.children[index as usize];
            // The tie keeps the weight without familiarity.
            let score = Score { tie: weight.into(), ..child.rating.score };
            self.cells.push(cell, Entry::new(weight, score, id, Pending::of(&child.found, false)));
        }
        self.tree[id].live_moves += first as u32;
        let rest = costs.get(self.children.len()).map(|&cost| weigh(cost + REST_COST, own));
        match next.into_iter().chain(rest).min() {
            Some(weight) => {
                self.cells.push(cell, Entry::new(weight, own.score, id, Pending::OtherMoves))
            }
            None => self.tree.mark_move_dead(id),
        }
        Ok(())
    }

    /// What the move of `entry` counts as, and what it weighs by now. It weighs more for each time
    /// that it has been made in the same surroundings. That keeps a large level from trying every
    /// combination of moves that have nothing to do with each other.
    pub(super) fn familiarity(
        &self,
        board: &Board<N>,
        (mv, after): (Move, &Bitboard<N>),
        entry: &Entry,
    ) -> (NoveltyKey, u16) {
        let end = |sq| u64::from(board.grid.ring(after, sq).0) << 16 | u64::from(sq.0);
        let key = NoveltyKey::new(entry.score().cell, end(mv.from) << 32 | end(mv.to));
        let cost = FAMILIARITY_POWER * log2(u32::from(self.novelty.count(key)) + 1);
        (key, (entry.score().tie as u16).saturating_add(cost as u16))
    }
}
