//! A*, and with no heuristic, breadth-first search.
//!
//! The queue holds edges, under a quick bound. A position is built, looked up and assessed only
//! when its edge comes first, which for most edges is never.

use crate::puzzle;
use crate::solver::api::Heuristic;
use crate::solver::collections::{Arena, BucketQueue};
use crate::solver::graph::{
    Action, AnytimeSearch, CostModel, Edge, Estimator, GraphOptions, NO_SOLUTION, Problem,
    StateGraph, TurnResult, found_path,
};
use crate::solver::runtime::{Halt, Meter};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// Not yet tried by the deadlock rules.
    Fresh,
    Open,
    Expanded,
    Dead,
}

#[derive(Clone, Copy)]
struct Node {
    cost: i64,
    /// None for the start.
    edge: Option<Edge>,
    status: Status,
}

/// The searches `astar` and `bfs`.
pub struct AStar<'a> {
    name: &'static str,
    graph: Box<dyn StateGraph<'a> + 'a>,
    estimator: Estimator<'a>,
    costs: CostModel,
    nodes: Arena<Node>,
    queue: BucketQueue<Edge>,
    actions: Vec<Action>,
    /// No solution costs less, unless it has been found.
    lower_bound: i64,
}

impl<'a> AStar<'a> {
    pub fn new(
        name: &'static str,
        problem: &'a Problem<'a>,
        options: GraphOptions,
        costs: CostModel,
        heuristic: Option<Heuristic>,
    ) -> Result<Self, Halt> {
        let mut graph = problem.graph(options);
        let estimator = Estimator::new(problem, options.motion, heuristic, graph.meter())?;
        graph.restart()?;
        let (nodes, queue, actions) = Default::default();
        Ok(AStar { name, graph, estimator, costs, nodes, queue, actions, lower_bound: 0 })
    }

    fn open_root(&mut self, to_beat: i64) -> Result<(), Halt> {
        self.nodes.push(Node { cost: 0, edge: None, status: Status::Expanded });
        self.graph.focus(0)?;
        match self.estimator.assess(self.graph.view())? {
            Some(left) if !self.graph.is_dead(None)? => {
                self.expand(0, left * self.costs.push, to_beat)
            }
            _ => Ok(()),
        }
    }

    /// Follows an edge that came first in the queue. Says whether it ends a cheaper solution.
    fn follow(&mut self, edge: Edge, to_beat: i64) -> Result<bool, Halt> {
        let cost = self.nodes[edge.parent as usize].cost + self.costs.of(edge.action);
        let Some(id) = self.graph.enter(edge)? else { return Ok(false) };
        let reached = Node { cost, edge: Some(edge), status: Status::Fresh };
        if id as usize == self.nodes.len() {
            self.nodes.push(reached);
        }
        if self.graph.has_arrived() {
            return Ok(true);
        }
        let node = &mut self.nodes[id as usize];
        match node.status {
            Status::Dead => return Ok(false),
            Status::Expanded if cost >= node.cost => return Ok(false),
            _ if cost > node.cost => return Ok(false),
            Status::Fresh => *node = reached,
            Status::Open | Status::Expanded => *node = Node { status: Status::Open, ..reached },
        }
        let Some(left) = self.estimator.assess(self.graph.view())? else {
            node.status = Status::Dead;
            return Ok(false);
        };
        let total = cost + left * self.costs.push;
        if total > self.lower_bound {
            if total < to_beat {
                self.queue.push(total, edge);
            }
        } else if node.status == Status::Fresh && self.graph.is_dead(Some(edge.action.mv.to))? {
            node.status = Status::Dead;
        } else {
            node.status = Status::Expanded;
            self.expand(id, total, to_beat)?;
        }
        Ok(false)
    }

    /// Queues the edges from the current position, through which a solution costs `total` or more.
    fn expand(&mut self, id: u32, total: i64, to_beat: i64) -> Result<(), Halt> {
        self.graph.meter().count_node()?;
        self.graph.actions(&mut self.actions)?;
        let cost = self.nodes[id as usize].cost;
        let meter = self.graph.meter();
        meter.count_generated(self.actions.len());
        for &action in &self.actions {
            let Some(left) = self.estimator.after(action, meter)? else { continue };
            let key = (cost + self.costs.of(action) + left * self.costs.push).max(total);
            if key < to_beat {
                meter.spend(50)?;
                self.queue.push(key, Edge { parent: id, action });
            }
        }
        Ok(())
    }
}

impl<'a> AnytimeSearch<'a> for AStar<'a> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn meter(&mut self) -> &mut Meter<'a> {
        self.graph.meter()
    }

    fn best(&self) -> Option<puzzle::Position> {
        Some(self.graph.best())
    }

    fn run(&mut self, until: u64, to_beat: i64) -> Result<TurnResult, Halt> {
        let to_beat = self.costs.comparable(to_beat);
        if self.nodes.len() == 0 {
            self.open_root(to_beat)?;
        }
        while self.graph.meter().work() < until {
            let Some((key, edge)) = self.queue.pop().filter(|&(key, _)| key < to_beat) else {
                self.lower_bound = NO_SOLUTION;
                return Ok(TurnResult::Exhausted);
            };
            self.lower_bound = self.lower_bound.max(key);
            if self.follow(edge, to_beat)? {
                let before = |edge: &Edge| self.nodes[edge.parent as usize].edge;
                let mut path: Vec<_> = std::iter::successors(Some(edge), before).collect();
                path.reverse();
                return found_path(&*self.graph, &path);
            }
        }
        Ok(TurnResult::Working)
    }

    fn lower_bound(&self) -> i64 {
        self.lower_bound
    }

    fn bytes(&self) -> usize {
        self.graph.bytes() + self.nodes.bytes() + self.queue.bytes()
    }
}
