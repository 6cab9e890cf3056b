//! The positions of a level as a numbered graph, which is all that the searches here see of it.

use crate::puzzle::{self, Direction};
use crate::solver::board::{Grid, Motion, Move, Push, Sq};
use crate::solver::runtime::{Halt, Meter};

/// How far a box goes in one step of a search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stride {
    Single,
    /// For pushes: one square, or on to the end of a tunnel, which keeps both optima.
    Tunnels,
    /// Any distance.
    Macro,
}

/// Which edges a graph has.
#[derive(Clone, Copy)]
pub struct GraphOptions {
    pub motion: Motion,
    pub stride: Stride,
    /// For pushes: whether walks are measured, so that the player's square matters, not the region.
    pub walks: bool,
    /// PI-corral pruning, which keeps the fewest pushes but not the fewest moves.
    pub corrals: bool,
}

/// An edge of the graph.
#[derive(Clone, Copy)]
pub struct Action {
    pub mv: Move,
    pub pushes: u16,
    /// The steps on foot before it, if walks are measured.
    pub walk: u16,
    /// For a macro move, the change in the number of regions.
    pub new_regions: i8,
}

/// A step, and the number of the position in which it is taken.
#[derive(Clone, Copy)]
pub struct Edge {
    pub parent: u32,
    pub action: Action,
}

/// The current position, and the meter.
pub struct View<'v, 'a> {
    pub boxes: &'v [u64],
    pub player: Sq,
    pub meter: &'v mut Meter<'a>,
}

/// Positions are numbered from 0 as they are first entered. One of them is the current one.
pub trait StateGraph<'a>: Send {
    fn meter(&mut self) -> &mut Meter<'a>;

    fn view(&mut self) -> View<'_, 'a>;

    /// Forgets every position but those where the search begins, and says how many they are.
    fn restart(&mut self) -> Result<u32, Halt>;

    /// Makes a known position the current one.
    fn focus(&mut self, id: u32) -> Result<(), Halt>;

    /// Makes the end of `edge` the current position, and gives its number. None if it freezes a box.
    fn enter(&mut self, edge: Edge) -> Result<Option<u32>, Halt>;

    /// Lists the steps from the current position.
    fn actions(&mut self, actions: &mut Vec<Action>) -> Result<(), Halt>;

    /// Lists them with the walks from `player`, who is in the region, whatever the rules say.
    fn actions_from(&mut self, player: Sq, actions: &mut Vec<Action>) -> Result<(), Halt>;

    /// The length of the player's shortest walk to `to`.
    fn walk(&mut self, to: Sq) -> Result<Option<u16>, Halt>;

    /// The number of a known position, where walks are not measured.
    fn find(&mut self, boxes: &[u64], player: Sq) -> Result<Option<u32>, Halt>;

    /// Whether the current position is the end of the search.
    fn has_arrived(&self) -> bool;

    /// Whether the deadlock rules prove the current position dead. `moved` is the last box moved.
    fn is_dead(&mut self, moved: Option<Sq>) -> Result<bool, Halt>;

    /// The pushes of a path from a root to the end. None if it cannot be played.
    fn pushes(&self, path: &[Edge], meter: &mut Meter) -> Result<Option<Vec<Push>>, Halt>;

    /// The position with the most boxes on goals that pushes have led to.
    fn best(&self) -> puzzle::Position;

    fn bytes(&self) -> usize;
}

/// The pushes of a path whose steps all go in straight lines, from the level's start on.
pub fn straight_pushes(grid: &Grid, motion: Motion, path: &[Edge]) -> Vec<Push> {
    let mut pushes = Vec::new();
    for &Edge { action: Action { mv, pushes: length, .. }, .. } in path {
        let Some(heading) = mv.side.map(Direction::opposite) else { continue };
        let mut from = if motion == Motion::Push { mv.from } else { mv.to };
        for _ in 0..length {
            pushes.push(Push { from, heading });
            from = grid.step(from, heading);
        }
    }
    // A pull is always of one square.
    if motion == Motion::Pull {
        pushes.reverse();
    }
    pushes
}
