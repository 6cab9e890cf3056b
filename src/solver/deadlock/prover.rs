//! The small search behind the corral, window and room rules.
//!
//! It plays with a few of the boxes, and drops each that gets clear. Taking a box away never makes
//! a position harder, so if even this game cannot be won the whole position is dead. A search that
//! reaches its cap proves nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::freeze;
use super::patterns::{Patterns, SharedPatterns};
use super::pi_corral::pi_corral;
use super::prover_cache::ProverCache;
use crate::puzzle::Direction;
use crate::solver::board::{Bitboard, Board, BoardContext, Motion, State};
use crate::solver::collections::HashIndex;
use crate::solver::runtime::{Halt, Meter};

/// The most memory that the positions of one search may fill.
const MAX_BYTES: usize = 2 << 20;

/// Positions in the first search of a set of boxes.
const FIRST_CAP: usize = 30;
/// Positions in a later search, for each time that the set has been asked about.
const CAP_PER_QUESTION: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Conclusion {
    Alive,
    Dead,
    Unknown,
}

#[derive(Clone, Copy)]
struct Node<const N: usize> {
    state: State<N>,
    hash: u64,
    parent: u32,
}

pub struct Prover<const N: usize> {
    pub patterns: Patterns<N>,
    pub motion: Motion,
    cache: ProverCache,
    nodes: Vec<Node<N>>,
    children: Vec<Node<N>>,
    seen: HashIndex,
    /// States by how far they look from clear, the newest first among equals.
    open: BinaryHeap<(Reverse<u32>, u32)>,
}

impl<const N: usize> Prover<N> {
    pub fn new(motion: Motion, patterns: &SharedPatterns<N>) -> Self {
        Prover {
            patterns: Patterns::new(motion, patterns),
            motion,
            cache: ProverCache::default(),
            nodes: Vec::new(),
            children: Vec::new(),
            seen: HashIndex::default(),
            open: BinaryHeap::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        let nodes = (self.nodes.capacity() + self.children.capacity()) * size_of::<Node<N>>();
        self.patterns.bytes() + self.cache.bytes() + self.seen.bytes() + nodes
    }

    /// Frees all but the patterns.
    pub fn forget(&mut self) {
        (self.cache, self.nodes, self.seen) = Default::default();
    }

    /// Tries to prove the `suspects` of `state` dead. A box is clear once it is outside `zone` and
    /// borders no floor that the player is kept from. Returns the boxes that the proof needs, and
    /// learns them as a pattern.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn try_prove(
        &mut self,
        context: &mut BoardContext<N>,
        state: &State<N>,
        suspects: &Bitboard<N>,
        zone: &Bitboard<N>,
    ) -> Result<Option<Bitboard<N>>, Halt> {
        context.meter.spend(30 + 15 * N)?;
        let state = keep(context.board, state, suspects);
        let Some(asked) = self.cache.ask(hash(&state, zone.quick_hash(0))) else { return Ok(None) };
        // A question that keeps coming back earns a longer search.
        let cap = match asked {
            1 => FIRST_CAP,
            _ if asked >= 16 && asked.is_power_of_two() => usize::from(asked) * CAP_PER_QUESTION,
            _ => return Ok(None),
        };
        self.prove(context, state, zone, cap.min(MAX_BYTES / size_of::<Node<N>>()))
    }

    #[inline(never)]
    fn prove(
        &mut self,
        context: &mut BoardContext<N>,
        mut state: State<N>,
        zone: &Bitboard<N>,
        cap: usize,
    ) -> Result<Option<Bitboard<N>>, Halt> {
        if self.search(context.board, &state, zone, cap, &mut context.meter)? != Conclusion::Dead {
            return Ok(None);
        }
        let suspects = state.boxes;
        let cap = cap.min(self.nodes.len() * 4 + 30);
        for sq in suspects.iter() {
            let fewer = keep(context.board, &state, &state.boxes.without(sq));
            if self.search(context.board, &fewer, zone, cap, &mut context.meter)?
                == Conclusion::Dead
            {
                state = fewer;
            }
        }
        self.patterns.learn(state);
        Ok(Some(state.boxes))
    }

    #[inline(never)]
    fn search(
        &mut self,
        board: &Board<N>,
        root: &State<N>,
        zone: &Bitboard<N>,
        cap: usize,
        meter: &mut Meter,
    ) -> Result<Conclusion, Halt> {
        accelerated!(N, || {
            let salt = zone.quick_hash(0);
            let root = Node { state: *root, hash: hash(root, salt), parent: 0 };
            if self.is_won(board, &root) {
                self.cache.set_alive(root.hash);
                return Ok(Conclusion::Alive);
            }
            self.nodes.clear();
            self.seen.clear();
            self.open.clear();
            self.children.clear();
            self.children.push(root);
            loop {
                self.file_children(board, meter)?;
                let Some((_, id)) = self.open.pop() else { return Ok(Conclusion::Dead) };
                if self.nodes.len() > cap {
                    return Ok(Conclusion::Unknown);
                }
                if self.expand(board, id, zone, salt, meter)? {
                    self.remember_path_to(id);
                    return Ok(Conclusion::Alive);
                }
            }
        })
    }

    /// Lists the children of a state, unless one of them wins.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn expand(
        &mut self,
        board: &Board<N>,
        id: u32,
        zone: &Bitboard<N>,
        salt: u64,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let motion = self.motion;
        let state = self.nodes[id as usize].state;
        let end = board.end(motion);
        let mut movers = state.boxes;
        if motion == Motion::Push {
            movers = pi_corral(board, &state, &end.live.squares, &(movers - end.targets), meter)?;
        }
        let steps = board.steps(motion, &state, &end.live.squares);
        for (heading, boxes) in Direction::ALL.into_iter().zip(&steps) {
            for from in (*boxes & movers).iter() {
                meter.spend(40 + 25 * N)?;
                let mv = board.single_step(motion, from, heading);
                let boxes = board.play(&state.boxes, mv).boxes;
                if !freeze::frozen(board, motion, &boxes, meter)?.is_subset(&end.targets) {
                    continue;
                }
                let mut child = board.step(&state, mv);
                if self.patterns.find(&child, Some(mv.to), meter)?.is_some() {
                    continue;
                }
                let held = *zone | holding(board, &child);
                if !child.boxes.is_subset(&held) {
                    child = keep(board, &child, &(child.boxes & held));
                }
                let child = Node { state: child, hash: hash(&child, salt), parent: id };
                if self.is_won(board, &child) {
                    return Ok(true);
                }
                // Losing a box and moving no other is at least as good as any other move.
                if child.state.boxes.is_subset(&state.boxes) {
                    self.children.clear();
                    self.children.push(child);
                    return Ok(false);
                }
                self.children.push(child);
            }
        }
        Ok(false)
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn file_children(&mut self, board: &Board<N>, meter: &mut Meter) -> Result<(), Halt> {
        for child in self.children.drain(..) {
            let State { boxes, reach } = child.state;
            let is_same = |id: u32| {
                let known = &self.nodes[id as usize].state;
                known.boxes == boxes && known.reach == reach
            };
            if self.seen.find(child.hash, is_same).is_none() {
                let id = self.nodes.len() as u32;
                let closed = (board.floor - boxes - reach).len();
                self.seen.insert(child.hash, id, meter)?;
                self.open.push((Reverse((boxes.len() << 16 | closed) as u32), id));
                self.nodes.push(child);
            }
        }
        Ok(())
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn is_won(&self, board: &Board<N>, node: &Node<N>) -> bool {
        let State { boxes, reach } = &node.state;
        let arrived = boxes.is_subset(&board.end(self.motion).targets)
            && (self.motion == Motion::Push || reach.contains(board.start.player));
        arrived || self.cache.is_alive(node.hash)
    }

    fn remember_path_to(&mut self, mut id: u32) {
        loop {
            let node = &self.nodes[id as usize];
            self.cache.set_alive(node.hash);
            if std::mem::replace(&mut id, node.parent) == 0 {
                return;
            }
        }
    }
}

/// The squares on which a box may help to keep the player out of somewhere.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn holding<const N: usize>(board: &Board<N>, state: &State<N>) -> Bitboard<N> {
    fence(board, &state.boxes, &(board.floor - state.boxes - state.reach))
}

/// The boxes around `area`.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn fence<const N: usize>(
    board: &Board<N>,
    boxes: &Bitboard<N>,
    area: &Bitboard<N>,
) -> Bitboard<N> {
    board.grid.around(area) & *boxes
}

/// `state` with only the given `boxes`.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn keep<const N: usize>(board: &Board<N>, state: &State<N>, boxes: &Bitboard<N>) -> State<N> {
    State { boxes: *boxes, reach: board.grid.flood(state.reach, &(board.floor - *boxes)) }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn hash<const N: usize>(state: &State<N>, salt: u64) -> u64 {
    state.boxes.quick_hash(salt ^ u64::from(state.position().player.0))
}
