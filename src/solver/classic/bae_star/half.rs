//! One direction of the two-way search.
//!
//! The table holds positions by the player's region, so the estimates and the deadlock rules are
//! paid once for all the squares on which the player arrives. Each arrival that no earlier one can
//! match by walking is a label.

use crate::solver::api::Heuristic;
use crate::solver::board::{Motion, Push, Sq, Squares};
use crate::solver::collections::{Arena, BloomFilter, BucketQueue};
use crate::solver::graph::{
    Action, CostModel, Edge, Estimator, GraphOptions, Problem, StateGraph, straight_pushes,
};
use crate::solver::runtime::Halt;

const NONE: u32 = u32::MAX;
const DEAD: i32 = -1;

/// What is known of a position.
#[derive(Clone, Copy)]
struct Node {
    last_label: u32,
    /// The pushes to the end at least, or [`DEAD`]; and those back to the beginning.
    ahead: i32,
    behind: i32,
}

/// The cheapest way to a position and a square in it.
#[derive(Clone, Copy)]
struct Label {
    cost: i64,
    /// The hash of the boxes.
    key: u64,
    position: u32,
    /// The label before it in the same position.
    sibling: u32,
    /// None if the player may stand anywhere in the region.
    player: Option<Sq>,
    /// Its parent is a label. None for a root.
    edge: Option<Edge>,
}

pub struct Half<'a> {
    problem: &'a Problem<'a>,
    pub graph: Box<dyn StateGraph<'a> + 'a>,
    options: GraphOptions,
    costs: CostModel,
    ahead: Estimator<'a>,
    behind: Estimator<'a>,
    nodes: Arena<Node>,
    labels: Arena<Label>,
    /// The keys of the labels.
    filter: BloomFilter,
    queue: BucketQueue<Edge>,
    actions: Vec<Action>,
    /// Roots that are still to be expanded.
    roots: u32,
    /// No edge in the queue has a lower key.
    pub lower_bound: i64,
}

impl<'a> Half<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        options: GraphOptions,
        costs: CostModel,
    ) -> Result<Self, Halt> {
        let mut graph = problem.graph(GraphOptions { walks: false, ..options });
        let mut estimator =
            |motion| Estimator::new(problem, motion, Some(Heuristic::Matching), graph.meter());
        let ahead = estimator(options.motion)?;
        let behind = estimator(options.motion.reversed())?;
        let roots = graph.restart()?;
        let mut nodes = Arena::default();
        (0..roots).for_each(|_| nodes.push(Node { last_label: NONE, ahead: DEAD, behind: 0 }));
        let (labels, filter, queue, actions) = Default::default();
        Ok(Half {
            problem,
            graph,
            options,
            costs,
            ahead,
            behind,
            nodes,
            labels,
            filter,
            queue,
            actions,
            roots,
            lower_bound: 0,
        })
    }

    /// The edges that wait.
    pub fn breadth(&self) -> usize {
        self.queue.len()
    }

    pub fn bytes(&self) -> usize {
        let tables = self.nodes.bytes() + self.labels.bytes() + self.filter.bytes();
        self.graph.bytes() + tables + self.queue.bytes()
    }

    /// Expands a root, if one is left.
    pub fn open_root(&mut self, other: &Half, to_beat: i64) -> Result<bool, Halt> {
        let Some(position) = self.roots.checked_sub(1) else { return Ok(false) };
        self.roots = position;
        self.graph.focus(position)?;
        self.nodes[position as usize] = self.assess()?;
        if self.nodes[position as usize].ahead != DEAD && !self.graph.is_dead(None)? {
            let key = Squares::new(self.graph.view().boxes).fold(0, |key, sq| key ^ sq.key());
            let is_fixed = self.options.walks && self.options.motion == Motion::Push;
            let player = is_fixed.then_some(self.problem.player);
            let label = Label { cost: 0, key, position, sibling: NONE, player, edge: None };
            self.expand(label, other, to_beat)?;
        }
        Ok(true)
    }

    /// None if no solution can cost less than `to_beat`.
    pub fn next_edge(&mut self, other: &Half, to_beat: i64) -> Option<Edge> {
        let (key, edge) = self.queue.pop()?;
        self.lower_bound = self.lower_bound.max(key);
        (CostModel::half(self.lower_bound + other.lower_bound) < to_beat).then_some(edge)
    }

    /// Follows an edge that came first in the queue. Gives a solution, if it leads to a cheaper one.
    pub fn follow(
        &mut self,
        edge: Edge,
        other: &mut Half,
        to_beat: i64,
    ) -> Result<Option<Vec<Push>>, Halt> {
        let parent = self.labels[edge.parent as usize];
        let action = edge.action;
        let Some(position) = self.graph.enter(Edge { parent: parent.position, action })? else {
            return Ok(None);
        };
        let at = position as usize;
        let is_new = position as usize == self.nodes.len();
        if is_new {
            let node = self.assess()?;
            self.nodes.push(node);
        }
        let node = self.nodes[at];
        let label = Label {
            cost: parent.cost + self.costs.of(action),
            key: parent.key ^ action.mv.from.key() ^ action.mv.to.key(),
            position,
            sibling: node.last_label,
            player: self.options.walks.then_some(self.graph.view().player),
            edge: Some(edge),
        };
        if node.ahead == DEAD || label.cost + i64::from(node.ahead) * self.costs.push >= to_beat {
            return Ok(None);
        }
        if other.filter.may_hold(label.key)
            && let Some(met) = self.meeting(&label, other, to_beat)?
        {
            self.queue.push(self.lower_bound, edge);
            let mut halves = [self.pushes(&label), other.pushes(&met)];
            halves.rotate_left(self.options.motion as usize);
            return Ok(Some(halves.concat()));
        }
        if self.is_matched(&label)? {
            return Ok(None);
        }
        let key = self.key(label.cost, node.ahead.into(), node.behind.into());
        if key > self.lower_bound {
            self.wait(key, edge, other, to_beat);
        } else if node.last_label == NONE && self.graph.is_dead(Some(action.mv.to))? {
            self.nodes[at].ahead = DEAD;
        } else {
            if !is_new {
                self.ahead.assess_plainly(self.graph.view())?;
            }
            self.expand(label, other, to_beat)?;
        }
        Ok(None)
    }

    fn assess(&mut self) -> Result<Node, Halt> {
        let mut node = Node { last_label: NONE, ahead: DEAD, behind: 0 };
        if let Some(ahead) = self.ahead.assess_plainly(self.graph.view())?
            && let Some(behind) = self.behind.assess_plainly(self.graph.view())?
        {
            node.ahead = ahead as i32;
            node.behind = behind as i32;
        }
        Ok(node)
    }

    fn key(&self, cost: i64, ahead: i64, behind: i64) -> i64 {
        2 * cost + (ahead - behind) * self.costs.push
    }

    fn wait(&mut self, key: i64, edge: Edge, other: &Half, to_beat: i64) {
        if CostModel::half(key + other.lower_bound) < to_beat {
            self.queue.push(key, edge);
        }
    }

    /// What it costs to walk from `label`, which is in the current position, to `other` in the same,
    /// if that is `most` or less.
    fn walk(&mut self, label: &Label, other: &Label, most: i64) -> Result<Option<i64>, Halt> {
        self.graph.meter().spend(40)?;
        let walk = match label.player.zip(other.player).filter(|(from, to)| from != to) {
            None => Some(0),
            Some((from, to)) if self.problem.grid.manhattan(from, to) * self.costs.walk > most => {
                None
            }
            Some((_, to)) => self.graph.walk(to)?,
        };
        Ok(walk.map(|walk| i64::from(walk) * self.costs.walk).filter(|&cost| cost <= most))
    }

    /// Whether an earlier label leads to `label` on foot at no more cost.
    fn is_matched(&mut self, label: &Label) -> Result<bool, Halt> {
        let mut at = label.sibling;
        while at != NONE {
            let earlier = self.labels[at as usize];
            if self.walk(label, &earlier, label.cost - earlier.cost)?.is_some() {
                return Ok(true);
            }
            at = earlier.sibling;
        }
        Ok(false)
    }

    /// A label of the other half that makes, with `label`, a solution cheaper than `to_beat`.
    fn meeting(
        &mut self,
        label: &Label,
        other: &mut Half,
        to_beat: i64,
    ) -> Result<Option<Label>, Halt> {
        let view = self.graph.view();
        let position = other.graph.find(view.boxes, view.player)?;
        let mut at = position.map_or(NONE, |position| other.nodes[position as usize].last_label);
        while at != NONE {
            let met = other.labels[at as usize];
            if self.walk(label, &met, to_beat - 1 - label.cost - met.cost)?.is_some() {
                return Ok(Some(met));
            }
            at = met.sibling;
        }
        Ok(None)
    }

    /// Stores `label`, whose position is the current one and was the last assessed ahead, and queues
    /// its edges.
    fn expand(&mut self, label: Label, other: &Half, to_beat: i64) -> Result<(), Halt> {
        self.graph.meter().count_node()?;
        self.filter.add(label.key, self.graph.meter())?;
        let parent = self.labels.len() as u32;
        let node = &mut self.nodes[label.position as usize];
        node.last_label = parent;
        let behind = i64::from(node.behind) + 1;
        self.labels.push(label);
        match label.player {
            Some(player) => self.graph.actions_from(player, &mut self.actions)?,
            None => self.graph.actions(&mut self.actions)?,
        }
        self.graph.meter().count_generated(self.actions.len());
        self.graph.meter().spend(60 * self.actions.len())?;
        for index in 0..self.actions.len() {
            let action = self.actions[index];
            let Some(ahead) = self.ahead.after(action, self.graph.meter())? else { continue };
            let cost = label.cost + self.costs.of(action);
            let edge = Edge { parent, action };
            if cost + ahead * self.costs.push >= to_beat {
                continue;
            }
            // The lower bound may not rise past an edge that joins the halves, whatever its key.
            if other.filter.may_hold(label.key ^ action.mv.from.key() ^ action.mv.to.key()) {
                self.queue.push(self.lower_bound, edge);
            } else {
                self.wait(
                    self.key(cost, ahead, behind).max(self.lower_bound),
                    edge,
                    other,
                    to_beat,
                );
            }
        }
        Ok(())
    }

    /// The pushes between this half's root and `label`, in the order of play.
    fn pushes(&self, label: &Label) -> Vec<Push> {
        let before = |edge: &Edge| self.labels[edge.parent as usize].edge;
        let mut path: Vec<_> = std::iter::successors(label.edge, before).collect();
        path.reverse();
        straight_pushes(&self.problem.grid, self.options.motion, &path)
    }
}
