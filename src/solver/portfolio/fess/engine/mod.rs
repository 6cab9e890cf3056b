//! The cell loop.

mod examples;
mod levin;
mod relevance;
mod weights;

pub use examples::Example;
pub use weights::Weighing;

use self::levin::PolicyState;
use super::cells::{CellId, Cells, Entry, Pending, TurnOrder};
use super::feature_space::{Child, FeatureSpace, Parent, Rating, Score};
use super::nodes::Node;
use super::policy::{Aim, Guidance};
use crate::solver::board::{BoardContext, Focus, Motion, Move, Position, State};
use crate::solver::collections::Novelty;
use crate::solver::deadlock::{Corrals, MoveGenerator};
use crate::solver::portfolio::core::{MeetingHandle, NodeId, Tree, TurnResult, look_for_an_end};
use crate::solver::progress::Report;
use crate::solver::runtime::{Halt, Random};

const RELEVANT_BOXES: usize = 6;

/// How an engine weighs and prunes.
#[derive(Clone, Copy)]
pub struct EngineConfig {
    pub weighing: Weighing,
    /// Whether to try the window and room rules too, which cost a greedy search more than they save.
    pub tries_every_rule: bool,
    pub turns: TurnOrder,
    /// How many boxes near the last move have their moves made first. With none, all have.
    pub relevant_boxes: Option<usize>,
}

impl EngineConfig {
    pub const PAPER: EngineConfig = EngineConfig {
        weighing: Weighing::Path,
        tries_every_rule: true,
        relevant_boxes: None,
        turns: TurnOrder::Paper,
    };

    /// A search that dives, with the moves of every box.
    pub const DIVING: EngineConfig = EngineConfig {
        weighing: Weighing::LastMove,
        tries_every_rule: false,
        turns: TurnOrder::Spread,
        ..Self::PAPER
    };

    /// A search that dives, with nearby moves first.
    pub const DIVING_NEARBY: EngineConfig = EngineConfig {
        turns: TurnOrder::Leaders,
        relevant_boxes: Some(RELEVANT_BOXES),
        ..Self::DIVING
    };

    /// A search that follows the policy.
    pub const fn guided(aim: Aim, guidance: Guidance) -> EngineConfig {
        let (weighing, turns) = (Weighing::Policy(aim, guidance), TurnOrder::Lightest);
        EngineConfig { weighing, turns, ..Self::DIVING_NEARBY }
    }
}

/// A position that is about to become a node.
struct Arrival<const N: usize> {
    state: State<N>,
    regions: u16,
    parent: Option<NodeId>,
    mv: Option<Move>,
    weight: u16,
}

/// One feature space search. The same [`FeatureSpace`] must be passed to every call until a restart.
pub struct Engine<const N: usize> {
    motion: Motion,
    config: EngineConfig,
    tree: Tree<N, Node>,
    cells: Cells,
    novelty: Novelty,
    policy: PolicyState,
    children: Vec<Child>,
    /// The roots that are still to be expanded, once they are listed.
    roots: Option<Vec<Position<N>>>,
    /// What is left of a path to be expanded before anything else, its end first.
    path_to_replay: Vec<Position<N>>,
    best: Option<(Score, Position<N>)>,
    /// The size of the tree when the best position was found.
    best_at: usize,
    /// The trees from before each restart. Other searches may still meet them.
    past: Vec<Tree<N, Node>>,
    is_complete: bool,
}

impl<const N: usize> Engine<N> {
    pub fn new(motion: Motion, config: EngineConfig) -> Self {
        Engine {
            motion,
            config,
            tree: Tree::default(),
            cells: Cells::new(config.turns),
            policy: PolicyState::new(config.weighing),
            novelty: Novelty::default(),
            children: Vec::new(),
            roots: None,
            path_to_replay: Vec::new(),
            best: None,
            best_at: 0,
            past: Vec::new(),
            is_complete: true,
        }
    }

    /// Starts over, for another feature space.
    pub fn restart(&mut self) {
        if let Weighing::Policy(_, guidance) = &mut self.config.weighing {
            guidance.seed = Random::nth(guidance.seed, 1);
        }
        let old = std::mem::replace(self, Self::new(self.motion, self.config));
        self.past = old.past;
        self.past.extend(Some(old.tree).filter(|tree| tree.len() > 0));
    }

    /// Starts over in `config`, from every position on the way to the best so far.
    pub fn resume_from_best(&mut self, context: &BoardContext<N>, config: EngineConfig) {
        let best = self.best.and_then(|(_, best)| self.tree.find(&context.board.state(&best)));
        let path_to_replay = best.map_or(Vec::new(), |id| self.tree.path(id));
        self.config = config;
        self.restart();
        self.path_to_replay = path_to_replay.into_iter().rev().collect();
    }

    /// Expands one more position.
    pub fn step(
        &mut self,
        space: &mut dyn FeatureSpace<N>,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
    ) -> Result<TurnResult<N>, Halt> {
        let mut arrival = self.next_root(generator)?;
        if arrival.is_none() && self.path_to_replay.len() > 1 {
            arrival = self.next_on_path(generator)?;
        }
        if arrival.is_none() {
            let Some(cell) = self.cells.next_turn() else {
                return Ok(TurnResult::Exhausted { is_proof: self.is_complete });
            };
            arrival = self.next_in_cell(space, generator, cell)?;
        }
        arrival.map_or(Ok(TurnResult::Working), |arrival| {
            self.expand(space, generator, meetings, &arrival)
        })
    }

    fn next_root(&mut self, generator: &mut MoveGenerator<N>) -> Result<Option<Arrival<N>>, Halt> {
        let board = generator.context.board;
        let roots = match &mut self.roots {
            Some(roots) => roots,
            None => self.roots.insert(board.roots(self.motion, &mut generator.context.meter)?),
        };
        while let Some(root) = roots.pop() {
            let state = board.state(&root);
            if !generator.is_plainly_dead(self.motion, &state, None, Corrals::All)? {
                let regions = match self.tree.len() {
                    0 => board.regions(&state.boxes, &mut generator.context.meter)?,
                    _ => self.tree[NodeId(0)].regions,
                };
                return Ok(Some(Arrival { state, regions, parent: None, mv: None, weight: 0 }));
            }
        }
        Ok(None)
    }

    /// The replayed path ends where it leads into a deadlock that was learned since it was walked.
    fn next_on_path(
        &mut self,
        generator: &mut MoveGenerator<N>,
    ) -> Result<Option<Arrival<N>>, Halt> {
        let board = generator.context.board;
        let parent = self.path_to_replay.pop().and_then(|last| self.tree.find(&board.state(&last)));
        let state = board.state(&self.path_to_replay[self.path_to_replay.len() - 1]);
        let is_dead =
            generator.detectors[self.motion].matches_since(&mut generator.context, &state, 0)?;
        let Some(parent) = parent.filter(|&parent| !is_dead && self.tree[parent].live_moves > 0)
        else {
            self.path_to_replay.clear();
            return Ok(None);
        };
        self.tree[parent].live_moves += 1;
        self.best_at = self.tree.len();
        let regions = board.regions(&state.boxes, &mut generator.context.meter)?;
        Ok(Some(Arrival { state, regions, parent: Some(parent), mv: None, weight: 0 }))
    }

    /// Takes moves from `cell` until one leads somewhere new and alive.
    fn next_in_cell(
        &mut self,
        space: &mut dyn FeatureSpace<N>,
        generator: &mut MoveGenerator<N>,
        cell: CellId,
    ) -> Result<Option<Arrival<N>>, Halt> {
        let board = generator.context.board;
        while let Some(entry) = self.cells.pop(cell) {
            generator.context.meter.spend(150 + 40 * N)?;
            if !self.tree.is_alive(generator, self.motion, entry.node)? {
                continue;
            }
            let Pending::Move { mv, new_regions, is_checked } = entry.pending else {
                self.queue_other_moves(space, generator, cell, &entry)?;
                continue;
            };
            let (parent, mut weight) = (entry.node, entry.weight());
            let after = board.play(&self.tree.position(parent).boxes, mv);
            let mut key = None;
            if matches!(self.config.weighing, Weighing::Policy(..)) {
                self.tree.prefetch(&after.boxes);
                let (counted, due) = self.familiarity(board, (mv, &after.boxes), &entry);
                if due > weight {
                    self.cells.push(cell, Entry::new(due, entry.score(), parent, entry.pending));
                    continue;
                }
                (key, weight) = (Some(counted), entry.score().tie as u16);
            }
            let state = board.state(&after);
            if let Some(known) = self.tree.find(&state) {
                // A second way to one's own child is no second live move.
                if self.tree[known].live_moves == 0 || self.tree.parent(known) == Some(parent) {
                    self.tree.mark_move_dead(parent);
                }
            } else if !is_checked && self.is_dead(generator, &state, mv)? {
                self.tree.mark_move_dead(parent);
            } else {
                key.map(|key| self.novelty.note(key));
                let regions = self.tree[parent].regions.wrapping_add_signed(new_regions.into());
                return Ok(Some(Arrival {
                    state,
                    regions,
                    parent: Some(parent),
                    mv: Some(mv),
                    weight,
                }));
            }
        }
        Ok(None)
    }

    fn expand(
        &mut self,
        space: &mut dyn FeatureSpace<N>,
        generator: &mut MoveGenerator<N>,
        meetings: &mut MeetingHandle,
        &Arrival { state, regions, parent: above, mv, weight }: &Arrival<N>,
    ) -> Result<TurnResult<N>, Halt> {
        generator.context.meter.count_node()?;
        let position = state.position();
        let patterns = generator.detectors[self.motion].patterns();
        let node = Node { cell: None, regions, live_moves: 1, patterns };
        let id = self.tree.add(&position, above, node, &mut generator.context.meter)?;
        space.added(above.zip(mv));
        let parent = Parent { id, state, regions };
        let (own, coverage) = self.rate_relevant(space, generator, &parent, above.zip(mv))?;

        let key = state.boxes.key();
        generator.moves.iter().for_each(|found| meetings.prefetch(key ^ found.mv.key()));

        let cell = self.cells.project(&own, above.and_then(|above| self.tree[above].cell));
        self.tree[id].cell = Some(cell);
        if let Weighing::Policy(aim, guidance) = self.config.weighing {
            let context = &mut generator.context;
            self.add_trail(aim, above.zip(mv), &own, (cell, weight));
            self.describe(context, space.landmarks(), (&parent, &own), (cell, coverage));
            self.queue_by_policy(context, (aim, guidance), (id, &own), (cell, false))?;
        } else {
            self.queue_moves(space, generator, (&parent, &own), cell, (weight, coverage))?;
        }
        if self.tree[id].live_moves > 0 && self.best.is_none_or(|(score, _)| own.score < score) {
            self.best = Some((own.score, position));
            self.best_at = self.tree.len();
        }
        // This comes last, when the meeting table's entries have been fetched.
        let moves = generator.moves.iter().map(|found| found.mv);
        look_for_an_end(&mut generator.context, meetings, self.motion, &state.boxes, key, moves)
    }

    fn rate(
        &mut self,
        space: &mut dyn FeatureSpace<N>,
        generator: &mut MoveGenerator<N>,
        parent: &Parent<N>,
        focus: Option<&Focus<N>>,
    ) -> Result<Rating, Halt> {
        generator.generate(self.motion, &parent.state, focus)?;
        self.children.truncate(generator.moves.len());
        // The feature space overwrites the ratings, so those of the last node may stay.
        for (child, found) in self.children.iter_mut().zip(&generator.moves) {
            child.found = *found;
            child.is_advised = false;
        }
        let child = |&found| Child { found, rating: Rating::default(), is_advised: false };
        self.children.extend(generator.moves[self.children.len()..].iter().map(child));
        space.rate(generator, parent, &mut self.children)
    }

    fn is_dead(
        &self,
        generator: &mut MoveGenerator<N>,
        state: &State<N>,
        mv: Move,
    ) -> Result<bool, Halt> {
        match (mv.side, self.config.tries_every_rule) {
            (None, _) => Ok(false),
            (_, true) => Ok(generator.deadlock(self.motion, state, Some(mv.to))?.is_some()),
            (_, false) => {
                let corrals = self.config.relevant_boxes.map_or(Corrals::All, |_| Corrals::Nearby);
                generator.is_plainly_dead(self.motion, state, Some(mv.to), corrals)
            }
        }
    }

    pub fn nodes(&self) -> usize {
        self.tree.len()
    }

    pub fn best(&self) -> Option<(Score, Position<N>)> {
        self.best
    }

    /// Nodes since the best position was found.
    pub fn stalled_for(&self) -> usize {
        self.tree.len().saturating_sub(self.best_at)
    }

    #[cfg(test)]
    pub fn is_root_dead(&self) -> bool {
        self.tree.len() > 0 && self.tree[NodeId(0)].live_moves == 0
    }

    pub fn path_to(
        &self,
        context: &mut BoardContext<N>,
        motion: Motion,
        position: &Position<N>,
    ) -> Result<Option<Vec<Position<N>>>, Halt> {
        for tree in [&self.tree].into_iter().chain(&self.past).filter(|_| motion == self.motion) {
            if let found @ Some(_) = tree.path_to(context, motion, position)? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    pub fn report(&self, phase: &'static str) -> Report<N> {
        Report { phase, cells: self.cells.summary(), best: self.best.map(|(_, position)| position) }
    }

    pub fn bytes(&self) -> usize {
        let trees = self.tree.bytes() + self.past.iter().map(Tree::bytes).sum::<usize>();
        let scratch =
            self.children.capacity() * size_of::<Child>() + size_of_val(&*self.path_to_replay);
        trees + scratch + self.cells.bytes() + self.novelty.bytes() + self.policy.bytes()
    }

    /// Forgets the past trees and, unless they were most of its memory, its worst moves.
    pub fn release_memory(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        let before = self.bytes();
        self.past.clear();
        if self.bytes() < before / 2 {
            return Ok(());
        }
        self.is_complete = false;
        self.novelty = Novelty::default();
        let new_ids = self.cells.release_memory(&mut self.tree, &mut context.meter)?;
        self.policy.retain(&new_ids, self.tree.len());
        self.best_at = self.best_at.min(self.tree.len());
        Ok(())
    }
}
