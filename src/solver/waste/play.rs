//! One relaxed game, from each position that it may begin in.

use super::cores::Cores;
use super::game::{Game, LOST};
use super::rules::Rules;
use crate::solver::board::BoardContext;
use crate::solver::runtime::Halt;

/// With more regions in which the player may end, a backward game is not played.
const MOST_ROOTS: usize = 16;

pub struct Play<const N: usize> {
    pub game: Game<N>,
    roots: Vec<Cores<N>>,
    /// The work that it has had.
    pub work: u64,
}

impl<const N: usize> Play<N> {
    pub fn new(context: &mut BoardContext<N>, rules: Rules<N>) -> Result<Self, Halt> {
        context.meter.spend(40 * context.board.floor.len())?;
        let mut play = Play { game: Game::new(rules), roots: Vec::new(), work: 0 };
        let roots = context.board.roots(play.game.rules.motion, &mut context.meter)?;
        for root in roots.iter().filter(|_| roots.len() <= MOST_ROOTS) {
            play.roots.push(Cores::new(&play.game, context, root)?);
        }
        Ok(play)
    }

    fn least_root(&self) -> Option<usize> {
        (0..self.roots.len()).min_by_key(|&at| (self.roots[at].bound(), !self.roots[at].is_exact))
    }

    /// The root that holds the bound down.
    pub fn root(&self) -> Option<&Cores<N>> {
        self.least_root().map(|at| &self.roots[at])
    }

    /// The game with that root.
    pub fn with_root(&mut self) -> Option<(&mut Game<N>, &Cores<N>)> {
        self.least_root().map(|at| (&mut self.game, &self.roots[at]))
    }

    /// The least that the game wastes.
    pub fn bound(&self) -> u32 {
        self.root().map_or(0, Cores::bound)
    }

    /// Whether the bound may still rise.
    pub fn is_open(&self) -> bool {
        self.root().is_some_and(|root| !root.is_exact && root.bound() < LOST.into())
    }

    /// Works on the bound, which must be open.
    pub fn step(&mut self, context: &mut BoardContext<N>) -> Result<(), Halt> {
        let before = context.meter.work();
        if let Some(root) = self.least_root() {
            self.roots[root].step(&mut self.game, context)?;
        }
        self.work += context.meter.work() - before;
        Ok(())
    }
}
