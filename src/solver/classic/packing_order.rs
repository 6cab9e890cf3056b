//! Packing order search, after Brian Damgaard's YASS: depth first, and each box moves twice at most.
//!
//! A box goes all the way to a target, where it stays. Before that it may be parked once, as far
//! away as it can go. Most moves are skipped, so running out of them proves nothing.

use crate::puzzle;
use crate::solver::board::{Motion, SquareMap, contains};
use crate::solver::collections::HashIndex;
use crate::solver::graph::{
    Action, AnytimeSearch, Edge, GraphOptions, Problem, StateGraph, Stride, TurnResult, found_path,
};
use crate::solver::runtime::{Halt, Meter};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unmoved,
    Parked,
    Placed,
}

/// A move on the current path.
struct Frame {
    edge: Edge,
    /// What the box's status was before.
    status: Status,
    /// Where the moves that follow it begin among the pending ones.
    first_pending: usize,
}

pub struct PackingOrder<'a> {
    problem: &'a Problem<'a>,
    motion: Motion,
    graph: Box<dyn StateGraph<'a> + 'a>,
    /// The status of the box on each square, and a hash of them all.
    statuses: SquareMap<Status>,
    statuses_key: u64,
    /// The positions that were searched, each with the statuses that it had.
    seen: HashIndex,
    frames: Vec<Frame>,
    /// The moves not yet tried, the most promising last.
    pending: Vec<Edge>,
    actions: Vec<Action>,
    /// Roots that are still to be searched.
    roots: u32,
}

impl<'a> PackingOrder<'a> {
    pub fn new(problem: &'a Problem<'a>, motion: Motion) -> Result<Self, Halt> {
        let options = GraphOptions { motion, stride: Stride::Macro, walks: false, corrals: false };
        let mut graph = problem.graph(options);
        let roots = graph.restart()?;
        Ok(PackingOrder {
            problem,
            motion,
            graph,
            statuses: problem.grid.map(Status::Unmoved),
            statuses_key: 0,
            seen: HashIndex::default(),
            frames: Vec::new(),
            pending: Vec::new(),
            actions: Vec::new(),
            roots,
        })
    }

    fn is_placing(&self, action: Action) -> bool {
        contains(self.problem.targets[self.motion], action.mv.to)
    }

    /// Makes a move, and lists those after it. Says whether it solves the level.
    fn follow(&mut self, edge: Edge) -> Result<bool, Halt> {
        let Some(id) = self.graph.enter(edge)? else { return Ok(false) };
        let from = edge.action.mv.from;
        let to = edge.action.mv.to;
        let status = self.statuses[from];
        let first_pending = self.pending.len();
        self.frames.push(Frame { edge, status, first_pending });
        let new_status = if self.is_placing(edge.action) { Status::Placed } else { Status::Parked };
        self.statuses_key ^= from.key().wrapping_mul(status as u64);
        self.statuses_key ^= to.key().wrapping_mul(new_status as u64);
        self.statuses[to] = new_status;
        if self.graph.has_arrived() {
            return Ok(true);
        }
        // Statuses are compared by hash alone. A collision only skips one move more.
        let hash = self.statuses_key ^ u64::from(id).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        if self.seen.find(hash, |seen| seen == id).is_none() {
            self.seen.insert(hash, id, self.graph.meter())?;
            self.expand(id)?;
        }
        Ok(false)
    }

    fn take_back(&mut self) {
        let Some(Frame { edge, status, .. }) = self.frames.pop() else { return };
        let from = edge.action.mv.from;
        let to = edge.action.mv.to;
        self.statuses_key ^= to.key().wrapping_mul(self.statuses[to] as u64);
        self.statuses_key ^= from.key().wrapping_mul(status as u64);
        self.statuses[from] = status;
    }

    fn expand(&mut self, parent: u32) -> Result<(), Halt> {
        self.graph.meter().count_node()?;
        self.graph.actions(&mut self.actions)?;
        let first = self.pending.len();
        let grid = &self.problem.grid;
        for of_box in self.actions.chunk_by(|a, b| a.mv.from == b.mv.from) {
            let status = self.statuses[of_box[0].mv.from];
            let edge = |&action: &Action| Edge { parent, action };
            if status == Status::Unmoved {
                let parkings = of_box.iter().filter(|&&action| !self.is_placing(action));
                let longest = parkings.clone().max_by_key(|action| action.pushes);
                let farthest =
                    parkings.max_by_key(|action| grid.manhattan(action.mv.from, action.mv.to));
                let other =
                    farthest.filter(|action| Some(action.mv) != longest.map(|action| action.mv));
                self.pending.extend([longest, other].into_iter().flatten().map(edge));
            }
            if status != Status::Placed {
                let targets = self.problem.targets[self.motion];
                let placings = of_box.iter().filter(|action| contains(targets, action.mv.to));
                self.pending.extend(placings.map(edge));
            }
        }
        // Placing comes first, then keeping the floor in one piece, then the farthest target.
        let targets = self.problem.targets[self.motion];
        self.pending[first..].sort_by_key(|&Edge { action, .. }| {
            let gain = i8::from(contains(targets, action.mv.to))
                - i8::from(contains(targets, action.mv.from));
            (gain, -action.new_regions, action.pushes)
        });
        let meter = self.graph.meter();
        meter.count_generated(self.pending.len() - first);
        meter.spend(60 + 20 * self.actions.len())
    }
}

impl<'a> AnytimeSearch<'a> for PackingOrder<'a> {
    fn name(&self) -> &'static str {
        match self.motion {
            Motion::Push => "packing-order",
            Motion::Pull => "packing-order-backward",
        }
    }

    fn meter(&mut self) -> &mut Meter<'a> {
        self.graph.meter()
    }

    fn best(&self) -> Option<puzzle::Position> {
        Some(self.graph.best())
    }

    fn run(&mut self, until: u64, _: i64) -> Result<TurnResult, Halt> {
        while self.graph.meter().work() < until {
            let first_pending = self.frames.last().map_or(0, |frame| frame.first_pending);
            let has_moves = self.pending.len() > first_pending;
            if let Some(edge) = self.pending.pop_if(|_| has_moves) {
                if self.follow(edge)? {
                    let path: Vec<_> = self.frames.iter().map(|frame| frame.edge).collect();
                    return found_path(&*self.graph, &path);
                }
            } else if !self.frames.is_empty() {
                self.take_back();
            } else if let Some(root) = self.roots.checked_sub(1) {
                self.roots = root;
                self.graph.focus(root)?;
                self.expand(root)?;
            } else {
                return Ok(TurnResult::Exhausted);
            }
        }
        Ok(TurnResult::Working)
    }

    fn bytes(&self) -> usize {
        let pending = self.pending.capacity() * size_of::<Edge>();
        self.graph.bytes() + self.seen.bytes() + pending
    }
}
