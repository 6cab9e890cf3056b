//! What the anytime scheduler asks of a search.

use super::state_graph::{Edge, StateGraph};
use crate::puzzle::Position;
use crate::solver::board::Push;
use crate::solver::runtime::{Budget, Halt, Meter};

/// How a turn ended.
pub enum TurnResult {
    Working,
    /// A solution that is cheaper than the one to beat.
    Found(Vec<Push>),
    /// The search has nothing more to give. Its lower bound says what that proves.
    Exhausted,
}

/// A search that works in turns, on a space and a meter of its own.
pub trait AnytimeSearch<'a>: Send {
    fn name(&self) -> &'static str;

    fn meter(&mut self) -> &mut Meter<'a>;

    /// The position with the most boxes on goals that it has come to, if it searches for one.
    fn best(&self) -> Option<Position> {
        None
    }

    /// What its meters read.
    fn work(&mut self) -> u64 {
        self.meter().work()
    }

    /// Adds its counts to the budget's.
    fn flush(&mut self) {
        self.meter().flush();
    }

    /// Looks for a solution that costs less than `to_beat`, until its work comes to `until`.
    fn run(&mut self, until: u64, to_beat: i64) -> Result<TurnResult, Halt>;

    /// A solution cheaper than `to_beat` that it had not yet given when its last turn ended.
    fn salvage(&mut self, _to_beat: i64) -> Option<Vec<Push>> {
        None
    }

    /// It is proved that no solution costs less than both this and the one to beat.
    fn lower_bound(&self) -> i64 {
        0
    }

    fn bytes(&self) -> usize;

    /// Frees what memory it can without giving up.
    fn release_memory(&mut self) -> Result<(), Halt> {
        Ok(())
    }
}

/// A search of any kind.
pub type BoxedSearch<'a> = Box<dyn AnytimeSearch<'a> + 'a>;

/// The turn that ends with `path` found. Nothing halts this, so that no solution is lost.
pub fn found_path(graph: &dyn StateGraph, path: &[Edge]) -> Result<TurnResult, Halt> {
    // A path that cannot be played fails the replay, as an empty solution.
    Ok(TurnResult::Found(graph.pushes(path, &mut Budget::unlimited().meter())?.unwrap_or_default()))
}
