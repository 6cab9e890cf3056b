//! Iterative deepening A*, with a transposition table.
//!
//! The table keeps each position's least cost from one iteration to the next. When it fills the
//! memory it is emptied, and the search goes on.

use crate::puzzle;
use crate::solver::api::{Heuristic, Increment};
use crate::solver::collections::Arena;
use crate::solver::graph::{
    Action, AnytimeSearch, CostModel, Edge, Estimator, GraphOptions, NO_SOLUTION, Problem,
    StateGraph, TurnResult, found_path,
};
use crate::solver::runtime::{Halt, Meter};

/// A shrinking increment starts at this, and loses a quarter in each iteration.
const FIRST_SHRINKING: i64 = 16;
const DEAD: i32 = -1;

#[derive(Clone, Copy)]
struct Entry {
    cost: i64,
    /// The pushes still needed, or [`DEAD`].
    left: i32,
    /// The iteration that last expanded it, or 0.
    iteration: u32,
}

const UNSEEN: Entry = Entry { cost: NO_SOLUTION, left: 0, iteration: 0 };

/// A position on the current path.
struct Frame {
    id: u32,
    cost: i64,
    /// The step that led here. None for the root.
    action: Option<Action>,
    /// Where its steps begin among the pending ones.
    first_pending: usize,
}

pub struct IdaStar<'a> {
    graph: Box<dyn StateGraph<'a> + 'a>,
    estimator: Estimator<'a>,
    costs: CostModel,
    table: Arena<Entry>,
    frames: Vec<Frame>,
    /// The steps not yet tried, each with its bound, the most promising last.
    pending: Vec<(i64, Action)>,
    actions: Vec<Action>,
    iteration: u32,
    increment: i64,
    shrinks: bool,
    bound: i64,
    /// The least total that the bound has cut off in this iteration.
    next_lower_bound: i64,
    /// No solution costs less.
    lower_bound: i64,
    is_done: bool,
}

impl<'a> IdaStar<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        options: GraphOptions,
        costs: CostModel,
        heuristic: Heuristic,
        increment: Increment,
    ) -> Result<Self, Halt> {
        let mut graph = problem.graph(options);
        let estimator = Estimator::new(problem, options.motion, Some(heuristic), graph.meter())?;
        let mut search = IdaStar {
            graph,
            estimator,
            costs: costs.without_tie_break(),
            table: Arena::default(),
            frames: Vec::new(),
            pending: Vec::new(),
            actions: Vec::new(),
            iteration: 0,
            increment: match increment {
                Increment::Fixed(by) => by.get().into(),
                Increment::Shrinking => FIRST_SHRINKING,
            },
            shrinks: increment == Increment::Shrinking,
            bound: 0,
            next_lower_bound: NO_SOLUTION,
            lower_bound: 0,
            is_done: false,
        };
        search.release_memory()?;
        search.graph.focus(0)?;
        if let Some(left) = search.estimator.assess(search.graph.view())?
            && !search.graph.is_dead(None)?
        {
            search.next_lower_bound = left * search.costs.push;
        }
        Ok(search)
    }

    fn deepen(&mut self, to_beat: i64) -> Result<(), Halt> {
        self.lower_bound = std::mem::replace(&mut self.next_lower_bound, NO_SOLUTION);
        self.is_done = self.lower_bound >= to_beat;
        if self.is_done {
            return Ok(());
        }
        let raised = self.bound + self.increment * self.costs.push;
        self.bound =
            self.lower_bound.max(if self.iteration == 0 { 0 } else { raised }).min(to_beat - 1);
        if self.shrinks && self.iteration > 0 {
            self.increment = (self.increment * 3 / 4).max(1);
        }
        self.iteration += 1;
        self.graph.focus(0)?;
        self.estimator.assess(self.graph.view())?;
        self.expand(0, 0, None)
    }

    /// Whether `total` is within the bound. If not, it is noted for the next iteration.
    fn admits(&mut self, total: i64) -> bool {
        if total > self.bound {
            self.next_lower_bound = self.next_lower_bound.min(total);
        }
        total <= self.bound
    }

    /// Takes a step from the end of the path. Says whether it solves the level.
    fn follow(&mut self, edge: Edge, cost: i64) -> Result<bool, Halt> {
        let Some(id) = self.graph.enter(edge)? else { return Ok(false) };
        if id as usize == self.table.len() {
            self.table.push(UNSEEN);
        }
        if self.graph.has_arrived() {
            return Ok(true);
        }
        let known = self.table[id as usize];
        let is_repeat =
            cost > known.cost || cost == known.cost && known.iteration == self.iteration;
        if known.left == DEAD
            || is_repeat
            || !self.admits(cost + i64::from(known.left) * self.costs.push)
        {
            return Ok(false);
        }
        let left = self.estimator.assess(self.graph.view())?.map_or(DEAD, |left| left as i32);
        self.table[id as usize].left = left;
        if left == DEAD || !self.admits(cost + i64::from(left) * self.costs.push) {
            return Ok(false);
        }
        if known.iteration == 0 && self.graph.is_dead(Some(edge.action.mv.to))? {
            self.table[id as usize].left = DEAD;
            return Ok(false);
        }
        self.expand(id, cost, Some(edge.action)).map(|()| false)
    }

    fn expand(&mut self, id: u32, cost: i64, action: Option<Action>) -> Result<(), Halt> {
        self.graph.meter().count_node()?;
        let entry = &mut self.table[id as usize];
        entry.cost = cost;
        entry.iteration = self.iteration;
        let first_pending = self.pending.len();
        self.frames.push(Frame { id, cost, action, first_pending });
        self.graph.actions(&mut self.actions)?;
        self.graph.meter().count_generated(self.actions.len());
        for index in 0..self.actions.len() {
            let action = self.actions[index];
            let Some(left) = self.estimator.after(action, self.graph.meter())? else { continue };
            let total = cost + self.costs.of(action) + left * self.costs.push;
            if self.admits(total) {
                self.pending.push((total, action));
            }
        }
        self.pending[first_pending..].sort_by_key(|&(total, _)| -total);
        self.graph.meter().spend(40 + 20 * self.actions.len())
    }
}

impl<'a> AnytimeSearch<'a> for IdaStar<'a> {
    fn name(&self) -> &'static str {
        "idastar"
    }

    fn meter(&mut self) -> &mut Meter<'a> {
        self.graph.meter()
    }

    fn best(&self) -> Option<puzzle::Position> {
        Some(self.graph.best())
    }

    fn run(&mut self, until: u64, to_beat: i64) -> Result<TurnResult, Halt> {
        while !self.is_done && self.graph.meter().work() < until {
            let Some(&Frame { id, cost, first_pending, .. }) = self.frames.last() else {
                self.deepen(self.costs.comparable(to_beat))?;
                continue;
            };
            let has_actions = self.pending.len() > first_pending;
            let Some((_, action)) = self.pending.pop_if(|_| has_actions) else {
                self.frames.pop();
                continue;
            };
            let last = Edge { parent: id, action };
            if self.follow(last, cost + self.costs.of(action))? {
                self.is_done = true;
                let edge =
                    |pair: &[Frame]| Some(Edge { parent: pair[0].id, action: pair[1].action? });
                let path: Vec<_> = self.frames.windows(2).filter_map(edge).chain([last]).collect();
                return found_path(&*self.graph, &path);
            }
        }
        Ok(if self.is_done { TurnResult::Exhausted } else { TurnResult::Working })
    }

    fn lower_bound(&self) -> i64 {
        self.lower_bound
    }

    fn bytes(&self) -> usize {
        let path = self.frames.capacity() * size_of::<Frame>();
        let pending = self.pending.capacity() * size_of::<(i64, Action)>();
        self.graph.bytes() + self.table.bytes() + path + pending
    }

    /// Keeps only the positions on the current path.
    fn release_memory(&mut self) -> Result<(), Halt> {
        self.table = Arena::default();
        self.graph.restart()?;
        let mut id = 0;
        self.table.push(Entry { cost: 0, left: 0, iteration: self.iteration });
        for frame in &mut self.frames {
            let Some(action) = frame.action else { continue };
            id = self.graph.enter(Edge { parent: id, action })?.unwrap_or(id);
            frame.id = id;
            self.table.push(Entry { cost: frame.cost, left: 0, iteration: self.iteration });
        }
        Ok(())
    }
}
