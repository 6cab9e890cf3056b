//! A packing plan that wastes as little as can be, from the winning line of a backward game.

use std::collections::HashMap;

use super::game::Game;
use super::rules::Rules;
use crate::solver::board::{Bitboard, BoardContext, Move, Position, State};
use crate::solver::runtime::Halt;

/// Squares to be filled in any order that wastes nothing, and a push that follows.
pub struct Stage<const N: usize> {
    /// The placed boxes and the player once those squares are filled.
    pub filled: Position<N>,
    /// None for the last stage.
    pub push: Option<Move>,
}

pub struct Stages<const N: usize> {
    pub list: Vec<Stage<N>>,
    rules: Rules<N>,
    /// By the hash of a stage and its placed boxes. A collision only misleads the search.
    can_go_on: HashMap<u64, bool>,
}

impl<const N: usize> Stages<N> {
    /// None if `game` does not know how to win from `root`.
    pub fn new(
        game: &mut Game<N>,
        context: &mut BoardContext<N>,
        root: Position<N>,
    ) -> Result<Option<Self>, Halt> {
        let (mut list, mut stage) = (Vec::new(), Stage { filled: root, push: None });
        loop {
            let id = game.entry(context, &stage.filled)?;
            let entry = game.entries[id];
            list.push(stage);
            let Some(pull) = entry.winning_step else {
                list.reverse();
                let (rules, can_go_on) = (game.rules.clone(), HashMap::new());
                return Ok(entry.is_exact.then_some(Stages { list, rules, can_go_on }));
            };
            stage = Stage {
                filled: context.board.play(&entry.position.boxes, pull),
                push: Some(Move { from: pull.to, to: pull.from, side: pull.side }),
            };
        }
    }

    pub fn bytes(&self) -> usize {
        self.rules.bytes() + size_of_val(&*self.list) + 20 * self.can_go_on.capacity()
    }

    /// Whether the rest of a stage can be filled with no waste while the `placed` boxes stand.
    pub fn can_go_on(
        &mut self,
        context: &mut BoardContext<N>,
        stage: usize,
        placed: &Bitboard<N>,
    ) -> Result<bool, Halt> {
        context.meter.spend(40)?;
        let key = placed.quick_hash(stage as u64);
        if let Some(&known) = self.can_go_on.get(&key) {
            return Ok(known);
        }
        let filled: State<N> = context.board.state(&self.list[stage].filled);
        let can_go_on = self.rules.reduce(context, filled, placed)?.boxes == *placed;
        self.can_go_on.insert(key, can_go_on);
        Ok(can_go_on)
    }
}
