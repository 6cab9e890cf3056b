//! The second engine's view of a level: a graph of positions with costs and lower bounds.

mod bitboard_graph;
mod cost;
mod distances;
mod lower_bound;
mod problem;
mod search;
mod state_graph;

pub use cost::{CostModel, NO_SOLUTION};
pub use lower_bound::{Estimator, UNREACHABLE_POTENTIAL};
pub use problem::Problem;
pub use search::{AnytimeSearch, BoxedSearch, TurnResult, found_path};
pub use state_graph::{Action, Edge, GraphOptions, StateGraph, Stride, View, straight_pushes};
