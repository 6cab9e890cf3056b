//! A small best-first search around one square, for moves that leave the position better.
//!
//! Only the boxes nearest the last move are tried. A node is a parent and a move, and the one
//! board is taken from node to node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::box_moves::{Arrival, BoxMoves};
use super::corral::CorralCheck;
use super::distance_field::{DistanceField, UNREACHED};
use super::ends::Ends;
use super::fill_order::FillOrder;
use super::history::History;
use super::movers::Movers;
use super::task::Effort;
use super::transport::Transport;
use crate::puzzle::Direction;
use crate::solver::board::{Grid, Motion, Ring, Sq};
use crate::solver::collections::HashIndex;
use crate::solver::runtime::{Halt, Meter, Random};

/// What it costs to go a move deeper, and to make a move again into the same surroundings.
const DEPTH_COST: i32 = 3;
const FAMILIARITY_COST: i32 = 12;
const FAMILIARITY_SLOTS: usize = 1 << 12;
/// The most that one move counts for bringing a box nearer an empty target, or farther.
const MOST_DISTANCE_CHANGE: i32 = 6;
/// The moves of a box that are kept beside its single steps.
const LONG_MOVES: usize = 3;
/// A box that the player must walk farther to get round is moved in two moves.
const LONGEST_WALK: usize = 40;
/// Entering a dead or known position costs this part of an expansion.
const ENTRIES_PER_NODE: usize = 4;

/// What a lookahead knows of the zone.
pub struct Guidance<'a> {
    pub motion: Motion,
    pub order: &'a FillOrder,
    pub transport: &'a Transport,
    /// Steps to the nearest target, and to the nearest that was empty.
    pub to_targets: &'a DistanceField,
    pub to_holes: &'a DistanceField,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    parent: u32,
    from: Sq,
    to: Sq,
    side: u8,
    /// Whether the box may be able to go on to an empty target.
    is_feeding: bool,
    slot: u16,
    familiarity: u8,
    crowding: i8,
}

#[derive(Clone, Copy)]
struct Node {
    via: Candidate,
    player: Sq,
    depth: u32,
    /// The changes since the root, in boxes placed and in their distance from empty targets.
    placed: i32,
    distance: i32,
    crowding: i32,
}

pub struct Lookahead {
    nodes: Vec<Node>,
    /// The node that the board is at.
    current: u32,
    open: BinaryHeap<Reverse<(i32, Candidate)>>,
    seen: HashIndex,
    /// How often each move has been made into the same surroundings.
    familiarity: Vec<u8>,
    moves: BoxMoves,
    pub corrals: CorralCheck,
    movers: Movers,
    children: Vec<(i32, Candidate)>,
    path: Vec<u32>,
}

impl Lookahead {
    pub fn new(grid: &Grid) -> Lookahead {
        Lookahead {
            nodes: Vec::new(),
            current: 0,
            open: BinaryHeap::new(),
            seen: HashIndex::default(),
            familiarity: vec![0; FAMILIARITY_SLOTS],
            moves: BoxMoves::new(grid),
            corrals: CorralCheck::default(),
            movers: Movers::new(grid),
            children: Vec::new(),
            path: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        let tree = self.nodes.capacity() * size_of::<Node>()
            + self.open.capacity() * size_of::<(i32, Candidate)>();
        tree + self.seen.bytes()
            + self.moves.bytes()
            + self.movers.bytes()
            + self.corrals.bytes()
            + self.familiarity.len()
    }

    /// Plays the best line that it finds from `focus`, and says whether there was one.
    #[expect(clippy::too_many_arguments)]
    pub fn improve(
        &mut self,
        ends: &mut Ends,
        history: &mut History,
        guidance: &Guidance,
        focus: Sq,
        effort: Effort,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let motion = guidance.motion;
        let player = ends.positions[motion].player;
        let via = Candidate {
            parent: 0,
            from: focus,
            to: focus,
            side: 0,
            is_feeding: false,
            slot: 0,
            familiarity: 0,
            crowding: 0,
        };
        self.nodes.clear();
        self.nodes.push(Node { via, player, depth: 0, placed: 0, distance: 0, crowding: 0 });
        self.current = 0;
        self.open.clear();
        self.seen.clear();
        self.familiarity.fill(0);
        self.is_new(ends, motion, meter)?;
        let (shut_off, reach) = (ends.shut_off(motion), ends.positions[motion].region_size(player));
        self.expand(ends, guidance, effort, 0, random, meter)?;
        let (mut best, mut least, mut left) = (0, 0, effort.nodes * ENTRIES_PER_NODE);
        while left > 0
            && let Some(Reverse((key, mut via))) = self.open.pop()
        {
            let familiarity = self.familiarity[usize::from(via.slot)];
            ends.spend(40, meter)?;
            if familiarity > via.familiarity {
                let key = key + FAMILIARITY_COST * i32::from(familiarity - via.familiarity);
                via.familiarity = familiarity;
                self.open.push(Reverse((key, via)));
                continue;
            }
            self.enter(ends, guidance, via);
            left -= 1;
            if !self.is_new(ends, motion, meter)?
                || ends.is_frozen_astray(motion, via.to)
                || self.corrals.is_dead(ends, motion, via.to)
            {
                self.go_to(ends, motion, via.parent);
                self.nodes.pop();
                continue;
            }
            self.familiarity[usize::from(via.slot)] = familiarity.saturating_add(1);
            let position = &ends.positions[motion];
            let is_confined =
                !effort.may_confine && position.region_size(position.player) * 2 < reach;
            let regions = ends.shut_off(motion) - shut_off + i32::from(is_confined);
            let value = effort.region_cost * regions
                - effort.placed_worth * self.nodes[self.current as usize].placed;
            if ends.have_met() {
                best = self.current;
                break;
            }
            left = left.saturating_sub(ENTRIES_PER_NODE - 1);
            if value < least {
                (best, least, left) =
                    (self.current, value, effort.nodes_after_gain * ENTRIES_PER_NODE);
            }
            if left > 0 {
                self.expand(ends, guidance, effort, value, random, meter)?;
            }
        }
        self.go_to(ends, motion, 0);
        self.play_line(ends, history, motion, best);
        ends.spend(300, meter).map(|()| best != 0)
    }

    /// Positions are told apart by hash alone. A collision only skips a move.
    fn is_new(&mut self, ends: &Ends, motion: Motion, meter: &mut Meter) -> Result<bool, Halt> {
        let position = &ends.positions[motion];
        let hash = position.hash ^ position.region_hash(position.player).rotate_left(17);
        if self.seen.find(hash, |low| low == hash as u32 >> 1).is_some() {
            return Ok(false);
        }
        self.seen.insert(hash, hash as u32 >> 1, meter).map(|()| true)
    }

    fn enter(&mut self, ends: &mut Ends, guidance: &Guidance, via: Candidate) {
        let parent = self.nodes[via.parent as usize];
        let (placed, distance) = guidance.change(ends, via.from, via.to);
        self.nodes.push(Node {
            via,
            player: ends.grid().step(via.to, Direction::ALL[usize::from(via.side)]),
            depth: parent.depth + 1,
            placed: parent.placed + placed,
            distance: parent.distance + distance,
            crowding: parent.crowding + i32::from(via.crowding),
        });
        self.go_to(ends, guidance.motion, self.nodes.len() as u32 - 1);
    }

    /// Takes the board to another node, by way of their last common ancestor.
    fn go_to(&mut self, ends: &mut Ends, motion: Motion, target: u32) {
        let mut down = target;
        self.path.clear();
        while self.current != down {
            // A parent comes before its children.
            if self.current > down {
                let Candidate { parent, from, to, .. } = self.nodes[self.current as usize].via;
                ends.shift(motion, to, from, self.nodes[parent as usize].player);
                self.current = parent;
            } else {
                self.path.push(down);
                down = self.nodes[down as usize].via.parent;
            }
        }
        for node in self.path.iter().rev().map(|&id| &self.nodes[id as usize]) {
            ends.shift(motion, node.via.from, node.via.to, node.player);
        }
        self.current = target;
    }

    /// Queues the moves from the current node, which has this `value`.
    fn expand(
        &mut self,
        ends: &mut Ends,
        guidance: &Guidance,
        effort: Effort,
        value: i32,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        meter.count_node()?;
        let (motion, node) = (guidance.motion, self.nodes[self.current as usize]);
        let base = value
            + DEPTH_COST * node.depth as i32
            + node.distance
            + effort.crowding_cost * node.crowding;
        self.movers.find(
            ends,
            motion,
            [node.via.to, node.via.from, self.nodes[0].via.to],
            effort.boxes,
        );
        for &from in &self.movers.found {
            let is_spare = !guidance.order.is_final(ends, from);
            let goes_far = node.via.is_feeding && from == node.via.to;
            let most = if goes_far { usize::MAX } else { effort.range };
            self.moves.search(ends, motion, from, (most, LONGEST_WALK), |_| false);
            self.children.clear();
            let mut may_feed = is_spare && self.moves.arrivals.len() >= most;
            let mut singles = 0;
            let noise = random.below(1 << 31) as u32;
            for arrival in &self.moves.arrivals[1..] {
                let to = arrival.square;
                if guidance.to_targets.at(to) == UNREACHED {
                    continue;
                }
                let (placed, distance) = guidance.change(ends, from, to);
                let is_feeding = may_feed && guidance.transport.feeding(to).contains(arrival.side);
                may_feed &= !is_feeding;
                let slot = ((to.key() ^ Sq(arrival.ring.0.into()).key() >> 7) >> 20) as usize
                    % FAMILIARITY_SLOTS;
                let familiarity = self.familiarity[slot];
                let blocked = |ring: Ring| -(ring.arcs().open.len() as i8);
                let crowding = blocked(arrival.ring) - blocked(self.moves.arrivals[0].ring);
                let regions = if is_feeding { 0 } else { i32::from(arrival.new_regions) };
                let key = base + effort.region_cost * regions
                    - effort.placed_worth * placed.max(-1 + 2 * i32::from(is_feeding))
                    + distance
                    + effort.crowding_cost * i32::from(crowding)
                    + FAMILIARITY_COST * i32::from(familiarity)
                    + (noise.rotate_left(to.0.into()) & 3) as i32;
                let side = arrival.side as u8;
                self.children.push((
                    key,
                    Candidate {
                        parent: self.current,
                        from,
                        to,
                        side,
                        is_feeding,
                        slot: slot as u16,
                        familiarity,
                        crowding,
                    },
                ));
                singles += usize::from(arrival.parent == 0);
            }
            // Single steps stay, so that every position can be reached.
            let kept = self.children.len().min(singles + LONG_MOVES);
            if kept < self.children.len() {
                self.children[singles..]
                    .select_nth_unstable_by_key(kept - singles, |child| child.0);
            }
            self.open.extend(self.children[..kept].iter().copied().map(Reverse));
            meter.count_generated(kept);
            ends.spend(12 * self.children.len() + 15 * kept, meter)?;
        }
        Ok(())
    }

    /// Finds the legs of each move from the root to `last`, and plays them.
    fn play_line(&mut self, ends: &mut Ends, history: &mut History, motion: Motion, last: u32) {
        let line =
            std::iter::successors(Some(last), |&id| Some(self.nodes[id as usize].via.parent));
        let line = Vec::from_iter(line.take_while(|&id| id != 0));
        for Candidate { from, to, side, .. } in
            line.into_iter().rev().map(|id| self.nodes[id as usize].via)
        {
            let is_end = |arrival: &Arrival| arrival.square == to && arrival.side as u8 == side;
            let index = self.moves.search(ends, motion, from, (usize::MAX, LONGEST_WALK), is_end);
            let is_played =
                index.is_some_and(|index| history.try_play(ends, self.moves.legs(index)));
            debug_assert!(is_played);
        }
    }
}

impl Guidance<'_> {
    /// What a move changes in the boxes placed, and in their distance from empty targets.
    #[inline(always)]
    fn change(&self, ends: &Ends, from: Sq, to: Sq) -> (i32, i32) {
        let placed = |sq| i32::from(self.order.is_final(ends, sq));
        let distance = |sq| i32::from(self.to_holes.at(sq));
        (
            placed(to) - placed(from),
            (distance(to) - distance(from)).clamp(-MOST_DISTANCE_CHANGE, MOST_DISTANCE_CHANGE),
        )
    }
}
