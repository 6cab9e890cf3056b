//! Which of a node's moves are queued at once, and at what weight.

use super::relevance::Coverage;
use super::{Engine, EngineConfig};
use crate::solver::board::Move;
use crate::solver::collections::NoveltyKey;
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::fess::cells::{CellId, Entry, Pending};
use crate::solver::portfolio::fess::feature_space::{
    Advisor, Child, FeatureSpace, Parent, Rating, least_by,
};
use crate::solver::portfolio::fess::policy::{Aim, Guidance};
use crate::solver::runtime::Halt;

/// How many of the moves that no advisor chose are queued at once. The rest are seldom wanted.
const FIRST_MOVES: usize = 16;

/// What a move weighs more for being far from one that made no progress.
const IRRELEVANT_WEIGHT: u16 = 2;

/// What a move weighs. A cell serves its lightest move first.
#[derive(Clone, Copy)]
pub enum Weighing {
    /// The moves on its path that no advisor chose, as in the paper.
    Path,
    /// Nothing if an advisor chose it, or if it is the best move to a square that is new to the
    /// cell, and else one. The path is forgiven, so the search dives.
    LastMove,
    /// How unlikely the policy finds its path.
    Policy(Aim, Guidance),
}

impl<const N: usize> Engine<N> {
    /// Queues the moves of a new node, which came by a move of `weight`.
    pub(super) fn queue_moves(
        &mut self,
        space: &mut dyn FeatureSpace<N>,
        generator: &mut MoveGenerator<N>,
        (parent, own): (&Parent<N>, &Rating),
        cell: CellId,
        (weight, coverage): (u16, Coverage),
    ) -> Result<(), Halt> {
        let EngineConfig { weighing, .. } = self.config;
        let mut weight = if matches!(weighing, Weighing::Path) { weight } else { 0 };
        for &advisor in space.advisors() {
            self.queue_advice(space, generator, (parent, own), advisor, cell, weight)?;
        }
        if matches!(weighing, Weighing::LastMove) {
            self.queue_novel_move(parent, cell);
        }
        self.children.retain(|child| !child.is_advised);
        weight = weight.saturating_add(1);
        let first = self.children.len().min(FIRST_MOVES);
        generator.context.meter.spend(14 * self.children.len() + 25 * first)?;
        self.tree[parent.id].live_moves += first as u32;
        let next = (first < self.children.len())
            .then(|| self.children.select_nth_unstable_by_key(first, Child::order).1.rating.score);
        let others = match coverage {
            Coverage::All => next.map(|score| (weight, score)),
            Coverage::NearProgress => {
                Some((weight, next.map_or(own.score, |next| next.min(own.score))))
            }
            Coverage::NearDetour => Some((weight.saturating_add(IRRELEVANT_WEIGHT), own.score)),
        };
        match others {
            Some((weight, score)) => {
                self.cells.push(cell, Entry::new(weight, score, parent.id, Pending::OtherMoves))
            }
            None => self.tree.mark_move_dead(parent.id),
        }
        for Child { found, rating, .. } in &self.children[..first] {
            self.cells
                .push(cell, Entry::new(weight, rating.score, parent.id, Pending::of(found, false)));
        }
        Ok(())
    }

    /// Queues the first move that `advisor` proposes which is not dead.
    fn queue_advice(
        &mut self,
        space: &mut dyn FeatureSpace<N>,
        generator: &mut MoveGenerator<N>,
        (parent, own): (&Parent<N>, &Rating),
        advisor: Advisor,
        cell: CellId,
        weight: u16,
    ) -> Result<(), Halt> {
        while let Some(index) = space.advise(generator, advisor, parent, own, &self.children)? {
            let Child { found, rating, is_advised } = self.children[index];
            if is_advised {
                break;
            }
            let board = generator.context.board;
            let after = board.state(&board.play(&parent.state.boxes, found.mv));
            generator.context.meter.spend(100 + 40 * N + 3 * self.children.len())?;
            let known = self.tree.find(&after);
            if match known {
                Some(known) => self.tree[known].live_moves == 0,
                None => self.is_dead(generator, &after, found.mv)?,
            } {
                self.children.remove(index);
                continue;
            }
            self.children[index].is_advised = true;
            self.tree[parent.id].live_moves += 1;
            if known.is_none() {
                self.cells.push(
                    cell,
                    Entry::new(weight, rating.score, parent.id, Pending::of(&found, true)),
                );
            }
            break;
        }
        Ok(())
    }

    /// Queues the best move to a square that no such move in this cell has gone to.
    fn queue_novel_move(&mut self, parent: &Parent<N>, cell: CellId) {
        let key = |mv: Move| NoveltyKey::new(cell.0.into(), mv.to.0.into());
        let novel = least_by(&self.children, |&Child { found, rating, is_advised }| {
            let is_new = !found.mv.leaves_board() && self.novelty.count(key(found.mv)) == 0;
            (is_new && !is_advised).then_some(rating.score)
        });
        let Some(Child { found, rating, is_advised }) =
            novel.map(|index| &mut self.children[index])
        else {
            return;
        };
        *is_advised = true;
        self.novelty.note(key(found.mv));
        self.tree[parent.id].live_moves += 1;
        self.cells.push(cell, Entry::new(0, rating.score, parent.id, Pending::of(found, false)));
    }

    /// Lists a node's moves again, now that those which were not queued are wanted.
    pub(super) fn queue_other_moves(
        &mut self,
        space: &mut dyn FeatureSpace<N>,
        generator: &mut MoveGenerator<N>,
        cell: CellId,
        entry: &Entry,
    ) -> Result<(), Halt> {
        let id = entry.node;
        let state = generator.context.board.state(&self.tree.position(id));
        let parent = Parent { id, state, regions: self.tree[id].regions };
        let own = self.rate(space, generator, &parent, None)?;
        if let Weighing::Policy(aim, guidance) = self.config.weighing {
            let context = &mut generator.context;
            self.describe(context, space.landmarks(), (&parent, &own), (cell, Coverage::All));
            return self.queue_by_policy(context, (aim, guidance), (id, &own), (cell, true));
        }
        generator.context.meter.spend(20 * self.children.len())?;
        for Child { found, rating, .. } in &self.children {
            self.cells.push(
                cell,
                Entry::new(entry.weight(), rating.score, id, Pending::of(found, false)),
            );
        }
        self.tree[id].live_moves += self.children.len() as u32;
        self.tree.mark_move_dead(id);
        Ok(())
    }
}
