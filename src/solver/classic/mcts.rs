//! Monte Carlo tree search: UCT over macro moves.
//!
//! Plain UCT drowns in Sokoban's dead positions and transpositions. Here a position joins the tree
//! once, dead ones never, and a branch with nothing left to try is cut off, so that the search is
//! complete. Children are opened, and rollouts steered, by a matching of boxes to goals.

use crate::puzzle;
use crate::solver::api::Heuristic;
use crate::solver::board::{Motion, SquareMap, contains, count};
use crate::solver::collections::Arena;
use crate::solver::graph::{
    Action, AnytimeSearch, Edge, Estimator, GraphOptions, NO_SOLUTION, Problem, StateGraph, Stride,
    TurnResult, found_path,
};
use crate::solver::runtime::{Halt, Meter, Random};

const NONE: u32 = u32::MAX;
/// What a box on a goal, and one region fewer, are worth in pushes when moves are ranked.
const GOAL_WORTH: i64 = 3;
const REGION_WORTH: i64 = 3;
/// A rollout blurs each move's rank by less than this many pushes.
const NOISE: usize = 6;
/// A rollout ends after this many moves without a new best position.
const IDLE_MOVES: usize = 6;

/// What is known of a position, in the tree or only met by a rollout.
#[derive(Clone, Copy, Default)]
struct Mark {
    is_dead: bool,
    is_in_tree: bool,
    /// The iteration that last came by.
    iteration: u32,
}

#[derive(Clone, Copy)]
struct Node {
    position: u32,
    /// None for the root.
    action: Option<Action>,
    visits: u32,
    rewards: f32,
    /// The children with something left to try form a list.
    first_child: u32,
    next_sibling: u32,
    /// How many of its ranked steps have been tried, or [`NONE`] if all have.
    tried: u32,
}

pub struct Mcts<'a> {
    graph: Box<dyn StateGraph<'a> + 'a>,
    estimator: Estimator<'a>,
    goals: &'a [u64],
    nearest: &'a SquareMap<u16>,
    exploration: f32,
    random: Random,
    marks: Arena<Mark>,
    nodes: Arena<Node>,
    /// The nodes from the root down, and the edges along them and on through the rollout.
    descent: Vec<u32>,
    path: Vec<Edge>,
    actions: Vec<Action>,
    /// The steps from one position, the most promising first.
    ranked: Vec<(i64, Action)>,
    iteration: u32,
    first_bound: i64,
    is_exhausted: bool,
    is_solved: bool,
}

impl<'a> Mcts<'a> {
    pub fn new(problem: &'a Problem<'a>, exploration: f64, seed: u64) -> Result<Self, Halt> {
        let motion = Motion::Push;
        let mut graph = problem.graph(GraphOptions {
            motion,
            stride: Stride::Macro,
            walks: false,
            corrals: true,
        });
        let mut estimator =
            Estimator::new(problem, motion, Some(Heuristic::Matching), graph.meter())?;
        graph.restart()?;
        graph.focus(0)?;
        let first_bound = estimator.assess(graph.view())?;
        let mut search = Mcts {
            is_exhausted: first_bound.is_none() || graph.is_dead(None)?,
            graph,
            estimator,
            goals: problem.targets[motion],
            nearest: problem.nearest[motion],
            exploration: exploration as f32,
            random: Random(seed),
            marks: Arena::default(),
            nodes: Arena::default(),
            descent: Vec::new(),
            path: Vec::new(),
            actions: Vec::new(),
            ranked: Vec::new(),
            iteration: 0,
            first_bound: first_bound.unwrap_or(0),
            is_solved: false,
        };
        search.marks.push(Mark::default());
        search.plant(0, None, NONE);
        Ok(search)
    }

    fn plant(&mut self, position: u32, action: Option<Action>, next_sibling: u32) -> u32 {
        self.marks[position as usize].is_in_tree = true;
        let visits = 0;
        let rewards = 0.0;
        let first_child = NONE;
        let tried = 0;
        self.nodes.push(Node {
            position,
            action,
            visits,
            rewards,
            first_child,
            next_sibling,
            tried,
        });
        self.nodes.len() as u32 - 1
    }

    /// One selection, expansion, rollout and update.
    fn iterate(&mut self) -> Result<(), Halt> {
        self.iteration += 1;
        self.descent.clear();
        self.path.clear();
        let mut at = 0;
        let leaf = loop {
            self.descent.push(at);
            let node = self.nodes[at as usize];
            self.marks[node.position as usize].iteration = self.iteration;
            let (chosen, children) = self.select(&node);
            self.graph.meter().spend(60 + 40 * children as usize)?;
            // A node gains children as the square root of its visits.
            let may_widen = node.tried != NONE && children * children <= node.visits;
            if may_widen && let Some(leaf) = self.widen(at)? {
                break leaf;
            }
            if self.is_solved {
                return Ok(());
            }
            let Some(child) = chosen else {
                self.cut_off();
                return Ok(());
            };
            let action = self.nodes[child as usize].action;
            self.path.extend(action.map(|action| Edge { parent: node.position, action }));
            at = child;
        };
        self.descent.push(leaf);
        let reward = self.roll_out(self.nodes[leaf as usize].position)?;
        for &at in &self.descent {
            self.nodes[at as usize].visits += 1;
            self.nodes[at as usize].rewards += reward;
        }
        Ok(())
    }

    /// The child with the highest upper confidence bound, and how many children there are.
    fn select(&self, node: &Node) -> (Option<u32>, u32) {
        let spread = (node.visits.max(1) as f32).ln();
        let mut best = None;
        let mut highest = f32::MIN;
        let mut children = 0;
        let mut at = node.first_child;
        while at != NONE {
            let child = &self.nodes[at as usize];
            let visits = child.visits as f32;
            let bound = child.rewards / visits + self.exploration * (spread / visits).sqrt();
            if best.is_none() || bound >= highest {
                best = Some(at);
                highest = bound;
            }
            children += 1;
            at = child.next_sibling;
        }
        (best, children)
    }

    /// Gives a node its next child, if there is one that is neither dead nor in the tree.
    fn widen(&mut self, at: u32) -> Result<Option<u32>, Halt> {
        let Node { position, tried, first_child, .. } = self.nodes[at as usize];
        self.graph.focus(position)?;
        // The ranking must be the same at every visit, so it leaves out the matching's dual variables.
        self.rank(None)?;
        for index in tried as usize..self.ranked.len() {
            let edge = Edge { parent: position, action: self.ranked[index].1 };
            let entered = self.enter(edge)?;
            if self.is_solved {
                break;
            }
            if let Some(id) = entered.filter(|&id| !self.marks[id as usize].is_in_tree) {
                self.path.push(edge);
                let child = self.plant(id, Some(edge.action), first_child);
                let node = &mut self.nodes[at as usize];
                node.first_child = child;
                node.tried = index as u32 + 1;
                return Ok(Some(child));
            }
        }
        self.nodes[at as usize].tried = NONE;
        Ok(None)
    }

    /// Takes the last node of the descent, which has nothing left to try, out of its parent's list.
    fn cut_off(&mut self) {
        let [.., parent, spent] = self.descent[..] else {
            self.is_exhausted = true;
            return;
        };
        let next = self.nodes[spent as usize].next_sibling;
        let mut at = self.nodes[parent as usize].first_child;
        if at == spent {
            self.nodes[parent as usize].first_child = next;
            return;
        }
        while self.nodes[at as usize].next_sibling != spent {
            at = self.nodes[at as usize].next_sibling;
        }
        self.nodes[at as usize].next_sibling = next;
    }

    /// The position at the end of `edge`, unless it is dead or solves the level.
    fn enter(&mut self, edge: Edge) -> Result<Option<u32>, Halt> {
        let Some(id) = self.graph.enter(edge)? else { return Ok(None) };
        if self.graph.has_arrived() {
            self.is_solved = true;
            self.path.push(edge);
            return Ok(None);
        }
        if id as usize == self.marks.len() {
            let is_dead = self.graph.is_dead(Some(edge.action.mv.to))?;
            self.marks.push(Mark { is_dead, ..Mark::default() });
        }
        Ok(Some(id).filter(|_| !self.marks[id as usize].is_dead))
    }

    /// Plays on from the current position. The reward is how near it came, from 0 to 1.
    fn roll_out(&mut self, mut position: u32) -> Result<f32, Halt> {
        let (mut best, mut idle) = (0.0, 0);
        'moves: while idle < IDLE_MOVES {
            self.marks[position as usize].iteration = self.iteration;
            let Some(left) = self.estimator.assess(self.graph.view())? else { break };
            let boxes = self.graph.view().boxes.iter().zip(self.goals);
            let packed: u32 = boxes.map(|(boxes, goals)| (boxes & goals).count_ones()).sum();
            let nearness = 1.0 - left as f32 / (left + self.first_bound).max(1) as f32;
            let reward = (2.0 * nearness + packed as f32 / count(self.goals) as f32) / 3.0;
            (best, idle) = if reward > best { (reward, 0) } else { (best, idle + 1) };
            self.rank(Some(NOISE))?;
            for index in 0..self.ranked.len() {
                let edge = Edge { parent: position, action: self.ranked[index].1 };
                let entered = self.enter(edge)?;
                if self.is_solved {
                    break;
                }
                let is_new = |&id: &u32| self.marks[id as usize].iteration != self.iteration;
                if let Some(id) = entered.filter(is_new) {
                    self.path.push(edge);
                    position = id;
                    continue 'moves;
                }
            }
            break;
        }
        Ok(best)
    }

    /// Ranks the steps from the current position: for a rollout by the matching, blurred by `noise`.
    fn rank(&mut self, noise: Option<usize>) -> Result<(), Halt> {
        self.graph.meter().count_node()?;
        self.graph.actions(&mut self.actions)?;
        let meter = self.graph.meter();
        meter.count_generated(self.actions.len());
        self.ranked.clear();
        for &action in &self.actions {
            meter.spend(40)?;
            let on_goal = |sq| i64::from(contains(self.goals, sq));
            let mut rank = REGION_WORTH * i64::from(action.new_regions)
                + GOAL_WORTH * (on_goal(action.mv.from) - on_goal(action.mv.to));
            if let Some(noise) = noise {
                let Some(left) = self.estimator.after(action, meter)? else { continue };
                rank += left + self.random.below(noise) as i64;
            } else {
                rank +=
                    i64::from(self.nearest[action.mv.to]) - i64::from(self.nearest[action.mv.from]);
            }
            self.ranked.push((rank, action));
        }
        self.ranked.sort_by_key(|&(rank, _)| rank);
        Ok(())
    }
}

impl<'a> AnytimeSearch<'a> for Mcts<'a> {
    fn name(&self) -> &'static str {
        "mcts"
    }

    fn meter(&mut self) -> &mut Meter<'a> {
        self.graph.meter()
    }

    fn best(&self) -> Option<puzzle::Position> {
        Some(self.graph.best())
    }

    fn run(&mut self, until: u64, _: i64) -> Result<TurnResult, Halt> {
        while !self.is_exhausted && self.graph.meter().work() < until {
            self.iterate()?;
            if self.is_solved {
                return found_path(&*self.graph, &self.path);
            }
        }
        Ok(if self.is_exhausted { TurnResult::Exhausted } else { TurnResult::Working })
    }

    fn lower_bound(&self) -> i64 {
        if self.is_exhausted { NO_SOLUTION } else { 0 }
    }

    fn bytes(&self) -> usize {
        self.graph.bytes() + self.marks.bytes() + self.nodes.bytes()
    }
}
