//! The vicinity search: the cheapest way through positions a few boxes away from a solution's.
//!
//! It sweeps along the solution. Each position is stored under the one of the solution that it is
//! most like, and under the number of boxes that differ. Of each bucket only the cheapest are
//! expanded, so a sweep takes time in proportion to its width.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::window::{MAX_STRAYS, SolutionWindow, WINDOW};
use crate::solver::api::Heuristic;
use crate::solver::board::{Motion, Move, Push, SquareMap, count};
use crate::solver::collections::Arena;
use crate::solver::graph::{
    Action, CostModel, Edge, Estimator, GraphOptions, NO_SOLUTION, Problem, StateGraph, Stride,
};
use crate::solver::runtime::Halt;

/// What a vicinity search counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// Pushes and walks, so a position is the boxes and the player's square.
    Moves,
    /// Pushes alone, so a position is the boxes and the player's region. There are far fewer of
    /// those, and the deadlock rules repay their cost.
    Pushes,
}

/// The most that a sweep by [`Measure::Pushes`] adds to the cost of a push, to break ties.
pub const MOST_NOISE: i64 = 255;

/// How a sweep searches.
#[derive(Clone, Copy)]
pub struct Beam {
    pub costs: CostModel,
    /// Positions expanded for each of the solution's, by the number of boxes astray less one.
    pub widths: [usize; MAX_STRAYS],
    /// What it is worth, when positions are compared, to have one push less ahead.
    pub progress: i64,
    /// Whether its expansions count against the budget's nodes.
    pub counts_nodes: bool,
    /// Chooses among solutions with as many pushes, so that sweeps drift. Zero adds nothing.
    pub seed: u64,
}

#[derive(Clone, Copy)]
struct Node {
    cost: i64,
    /// The change in the estimate of the pushes ahead, since the start.
    potential: i32,
    /// None for the start.
    edge: Option<Edge>,
}

/// An edge that waits in a bucket. The cheapest is the greatest.
struct Candidate(i64, Edge);

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Candidate {}

#[derive(Default)]
struct Bucket {
    candidates: BinaryHeap<Candidate>,
    /// The expansions that it has left.
    quota: usize,
    /// Candidates that cost this much were dropped.
    ceiling: i64,
}

impl Bucket {
    fn open(&mut self, quota: usize) {
        self.candidates.clear();
        self.quota = quota;
        self.ceiling = NO_SOLUTION;
    }

    #[inline]
    fn add(&mut self, candidate: Candidate) {
        if candidate.0 >= self.ceiling || self.quota == 0 {
            return;
        }
        self.candidates.push(candidate);
        // Several candidates may end in one position, so more are kept than can be expanded.
        let kept = 4 * self.quota + 8;
        if self.candidates.len() > 2 * kept {
            let mut candidates = std::mem::take(&mut self.candidates).into_vec();
            self.ceiling = candidates.select_nth_unstable_by_key(kept, |candidate| candidate.0).1.0;
            candidates.truncate(kept);
            self.candidates = candidates.into();
        }
    }
}

pub struct Vicinity<'a> {
    problem: &'a Problem<'a>,
    pub graph: Box<dyn StateGraph<'a> + 'a>,
    pub measure: Measure,
    potentials: SquareMap<[i32; 4]>,
    beam: Beam,
    pushes: Vec<Push>,
    window: SolutionWindow,
    /// How many of the pushes the sweep has passed, and the position after them.
    passed: usize,
    on_path_node: u32,
    /// The buckets of the window's positions, in a ring.
    buckets: Vec<[Bucket; MAX_STRAYS + 1]>,
    nodes: Arena<Node>,
    actions: Vec<Action>,
    /// The last edge of the cheapest solution so far, and its cost.
    finish: Option<(i64, Edge)>,
}

impl<'a> Vicinity<'a> {
    pub fn new(problem: &'a Problem<'a>, measure: Measure) -> Result<Self, Halt> {
        let motion = Motion::Push;
        let mut graph = problem.graph(GraphOptions {
            motion,
            stride: Stride::Single,
            walks: measure == Measure::Moves,
            corrals: measure == Measure::Pushes,
        });
        let mut estimator =
            Estimator::new(problem, motion, Some(Heuristic::Matching), graph.meter())?;
        estimator.assess(graph.view())?;
        let widths = [0; MAX_STRAYS];
        Ok(Vicinity {
            problem,
            measure,
            potentials: estimator.potentials(graph.meter())?,
            graph,
            beam: Beam {
                costs: CostModel::BALANCED,
                widths,
                progress: 0,
                counts_nodes: false,
                seed: 0,
            },
            pushes: Vec::new(),
            window: SolutionWindow::new(problem.grid, problem.boxes(), &[]),
            passed: 0,
            on_path_node: 0,
            buckets: (0..WINDOW).map(|_| Default::default()).collect(),
            nodes: Arena::default(),
            actions: Vec::new(),
            finish: None,
        })
    }

    /// Begins a sweep along a solution.
    pub fn begin(&mut self, pushes: &[Push], beam: Beam) -> Result<(), Halt> {
        self.end()?;
        self.pushes = pushes.to_vec();
        self.beam = beam;
        self.window = SolutionWindow::new(self.problem.grid, self.problem.boxes(), pushes);
        (0..WINDOW).for_each(|offset| self.open_buckets(offset));
        self.nodes.push(Node { cost: 0, potential: 0, edge: None });
        self.graph.focus(0)?;
        self.expand(0)
    }

    /// Drops the sweep, and frees its memory.
    pub fn end(&mut self) -> Result<(), Halt> {
        self.nodes = Arena::default();
        self.buckets.fill_with(Default::default);
        self.pushes = Vec::new();
        self.passed = 0;
        self.on_path_node = 0;
        self.finish = None;
        self.graph.restart().map(drop)
    }

    /// Sweeps on until the meter reads `until`. Says whether the sweep is complete.
    pub fn run(&mut self, until: u64) -> Result<bool, Halt> {
        while self.graph.meter().work() < until {
            let buckets = self.buckets[self.passed % WINDOW].iter_mut().enumerate();
            let open = buckets.filter(|(_, bucket)| bucket.quota > 0);
            let heads = open
                .filter_map(|(strays, bucket)| Some((bucket.candidates.peek()?.0, strays, bucket)));
            if let Some((_, strays, bucket)) = heads.min_by_key(|&(score, ..)| score) {
                let Some(Candidate(_, edge)) = bucket.candidates.pop() else { continue };
                if let Some((_, true)) = self.follow(edge)? {
                    self.buckets[self.passed % WINDOW][strays].quota -= 1;
                }
            } else if self.passed == self.pushes.len() {
                return Ok(true);
            } else {
                self.advance()?;
            }
        }
        Ok(false)
    }

    /// The best solution that the sweep has so far, though it may be no better than the first.
    pub fn best_pushes(&self) -> Vec<Push> {
        let (last, rest) = match self.finish.filter(|_| self.passed == self.pushes.len()) {
            Some((_, edge)) => (Some(edge), self.pushes.len()),
            None if self.passed == 0 => (None, 0),
            None => (self.nodes[self.on_path_node as usize].edge, self.passed),
        };
        let path = std::iter::successors(last, |edge| self.nodes[edge.parent as usize].edge);
        let push = |Edge { action, .. }| {
            Some(Push { from: action.mv.from, heading: action.mv.side?.opposite() })
        };
        let mut pushes: Vec<_> = path.filter_map(push).collect();
        pushes.reverse();
        pushes.extend_from_slice(&self.pushes[rest..]);
        pushes
    }

    pub fn bytes(&self) -> usize {
        let candidates: usize =
            self.buckets.iter().flatten().map(|bucket| bucket.candidates.capacity()).sum();
        let tables = self.potentials.bytes() * 3 / 2 + size_of_val(&*self.pushes);
        self.graph.bytes() + self.nodes.bytes() + candidates * size_of::<Candidate>() + tables
    }

    fn open_buckets(&mut self, offset: usize) {
        let [on_path, astray @ ..] = &mut self.buckets[offset % WINDOW];
        on_path.open(16);
        astray.iter_mut().zip(self.beam.widths).for_each(|(bucket, width)| bucket.open(width));
    }

    /// Passes the next push. The position after it is always searched, so a solution is always kept.
    fn advance(&mut self) -> Result<(), Halt> {
        let push = self.pushes[self.passed];
        let to = push.to(&self.problem.grid);
        let side = Some(push.heading.opposite());
        self.graph.meter().spend(300)?;
        let mv = Move { from: push.from, to, side };
        let mut action = Some(Action { mv, pushes: 1, walk: 0, new_regions: 0 });
        if self.measure == Measure::Moves {
            self.graph.focus(self.on_path_node)?;
            self.graph.actions(&mut self.actions)?;
            action = self.actions.iter().copied().find(|action| action.mv == mv);
        }
        let edge = action.map(|action| Edge { parent: self.on_path_node, action });
        self.open_buckets(self.passed);
        self.window.advance(&self.pushes[self.passed..]);
        self.passed += 1;
        let on_path_node = edge.map_or(Ok(None), |edge| self.follow(edge));
        match on_path_node {
            Ok(Some((id, _))) => self.on_path_node = id,
            // Halted, the sweep is as it was. No rule refuses a push of a solution.
            Err(_) => self.passed -= 1,
            Ok(None) => self.end()?,
        }
        on_path_node.map(drop)
    }

    /// The position at the end of `edge`, and whether it was expanded for being cheaper than before.
    fn follow(&mut self, edge: Edge) -> Result<Option<(u32, bool)>, Halt> {
        let Some(id) = self.graph.enter(edge)? else { return Ok(None) };
        let parent = self.nodes[edge.parent as usize];
        let (cost, potential) = self.after(&parent, edge.action);
        let node = Node { cost, potential, edge: Some(edge) };
        if self.graph.has_arrived() && self.finish.is_none_or(|(best, _)| cost < best) {
            self.finish = Some((cost, edge));
        }
        if id as usize == self.nodes.len() {
            self.nodes.push(node);
            if self.measure == Measure::Pushes && self.graph.is_dead(Some(edge.action.mv.to))? {
                // No way to it is cheaper, so it is never expanded.
                self.nodes[id as usize].cost = i64::MIN;
                return Ok(None);
            }
        } else if cost < self.nodes[id as usize].cost {
            self.nodes[id as usize] = node;
        } else {
            return Ok(Some((id, false)));
        }
        self.expand(id).map(|()| Some((id, true)))
    }

    /// The cost and the potential at the end of `action`.
    #[inline]
    fn after(&self, node: &Node, action: Action) -> (i64, i32) {
        let side = action.mv.side.map_or(0, |side| side as usize);
        let rise = self.potentials[action.mv.to][side] - self.potentials[action.mv.from][side];
        let noise = (action.mv.to.key().wrapping_mul(self.beam.seed) >> 56) as i64 & MOST_NOISE;
        (node.cost + noise + self.beam.costs.of(action), node.potential.saturating_add(rise))
    }

    fn expand(&mut self, parent: u32) -> Result<(), Halt> {
        if self.beam.counts_nodes {
            self.graph.meter().count_node()?;
        }
        self.graph.actions(&mut self.actions)?;
        let node = self.nodes[parent as usize];
        let view = self.graph.view();
        let strays = self.window.strays(view.boxes);
        view.meter.spend(150 + 6 * count(view.boxes) + 35 * self.actions.len())?;
        for &action in &self.actions {
            if let Some((offset, strays)) =
                self.window.nearest(&strays, action.mv.from, action.mv.to)
            {
                let (cost, potential) = self.after(&node, action);
                let score =
                    cost.saturating_add(i64::from(potential).saturating_mul(self.beam.progress));
                self.buckets[(self.passed + offset) % WINDOW][strays]
                    .add(Candidate(score, Edge { parent, action }));
            }
        }
        Ok(())
    }
}
