//! Turns the path to a solution into examples from which the policy learns.

use super::relevance::Coverage;
use super::{Engine, Weighing};
use crate::solver::board::{Bitboard, BoardContext, MacroMove, Motion, Position, Sq};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::fess::feature_space::{Child, FeatureSpace, Parent};
use crate::solver::portfolio::fess::policy::{Inputs, Network};
use crate::solver::runtime::Halt;

/// How many moves later a box's next move is looked for.
const HORIZON: usize = 40;

/// A position on the way to a solution, and the choice that led on.
pub struct Example {
    /// The index in the policy of the network that weighed the choices.
    pub network: usize,
    /// What it saw.
    pub inputs: Inputs,
    /// The index of the choice: a move, or the rest after them.
    pub choice: usize,
    /// The nodes that the search made until it took the choice.
    pub delay: u32,
}

impl<const N: usize> Engine<N> {
    /// Adds an example for each move that is needed on the way to `end`.
    pub fn examples(
        &mut self,
        space: &mut dyn FeatureSpace<N>,
        generator: &mut MoveGenerator<N>,
        end: &Position<N>,
        examples: &mut Vec<Example>,
    ) -> Result<(), Halt> {
        let (board, Weighing::Policy(aim, _)) = (generator.context.board, self.config.weighing)
        else {
            return Ok(());
        };
        let path = self.tree.path_to(&mut generator.context, self.motion, end)?.unwrap_or_default();
        let mut via = None;
        self.best = None;
        for (index, pair) in path.windows(2).enumerate() {
            let (state, next) = (board.state(&pair[0]), board.state(&pair[1]));
            let Some(id) = self.tree.find(&state) else { break };
            let Some(cell) = self.tree[id].cell else { break };
            let parent = Parent { id, state, regions: self.tree[id].regions };
            let (own, mut coverage) = self.rate_relevant(space, generator, &parent, via)?;
            self.best =
                self.best.filter(|&(best, _)| best <= own.score).or(Some((own.score, pair[0])));
            let is_next = |child: &Child| {
                let after = board.play(&state.boxes, child.found.mv);
                after.boxes == next.boxes && next.reach.contains(after.player)
            };
            let delay = self.tree.find(&next).map_or(1, |next| next.0.saturating_sub(id.0));
            let is_needed = !can_wait(&mut generator.context, self.motion, &path[index..])?;
            loop {
                let (targets, context) = (space.landmarks(), &mut generator.context);
                self.describe(context, targets, (&parent, &own), (cell, coverage));
                let listed = self.children.iter().position(is_next);
                let choice = listed.or(self.policy.inputs.rest.map(|_| self.children.len()));
                if let Some(choice) = choice.filter(|_| is_needed) {
                    let (network, inputs) = (Network::index(aim, self.motion), &self.policy.inputs);
                    examples.push(Example { network, inputs: inputs.clone(), choice, delay });
                }
                via = listed.map(|index| (id, self.children[index].found.mv));
                if via.is_some() || coverage == Coverage::All {
                    break;
                }
                self.rate(space, generator, &parent, None)?;
                coverage = Coverage::All;
            }
        }
        Ok(())
    }
}

/// Whether the first move of `path` could be left until its box next moves. Then it teaches nothing.
fn can_wait<const N: usize>(
    context: &mut BoardContext<N>,
    motion: Motion,
    path: &[Position<N>],
) -> Result<bool, Halt> {
    let ends = |pair: &[Position<N>]| {
        (pair[0].boxes - pair[1].boxes).first().zip((pair[1].boxes - pair[0].boxes).first())
    };
    let (Some((home, parked)), mut position) = (ends(path), path[0]) else { return Ok(false) };
    for pair in path[1..].windows(2).take(HORIZON) {
        let Some((from, to)) = ends(pair) else { break };
        let source = if from == parked { home } else { from };
        let Some(after) = shift(context, motion, &position, [source, to], pair[1].player)? else {
            break;
        };
        if from == parked {
            return Ok(context.board.state(&after).reach.contains(pair[1].player));
        }
        position = after;
    }
    Ok(false)
}

/// `position` once a box is taken from one square to another, if it can be. The player ends in the
/// region of `player` if there is a choice.
fn shift<const N: usize>(
    context: &mut BoardContext<N>,
    motion: Motion,
    position: &Position<N>,
    [from, to]: [Sq; 2],
    player: Sq,
) -> Result<Option<Position<N>>, Halt> {
    let BoardContext { board, box_search, meter } = context;
    let (state, mut moves) = (board.state(position), Vec::<MacroMove>::new());
    let movers = Bitboard::single(from) & state.boxes;
    let anywhere = &board.anywhere;
    box_search.macro_moves(motion, &state, &movers, |_| u16::MAX, anywhere, &mut moves, meter)?;
    let arrivals = moves.iter().filter(|found| found.mv.to == to);
    let results = arrivals.map(|found| board.play(&state.boxes, found.mv));
    let unmoved = (from == to).then_some(*position);
    Ok(results.chain(unmoved).max_by_key(|after| board.state(after).reach.contains(player)))
}
