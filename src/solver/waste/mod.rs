//! A lower bound from the pushes that groups of boxes must waste.
//!
//! The matching of boxes to goals gives each square a potential. A push wastes one more than the
//! rise in its box's potential, which is never less than nothing, and a solution's length is the
//! matching's cost plus all that it wastes. The waste is bounded by relaxed games, in which a box
//! leaves the board as soon as it gets to an exit.

mod cores;
mod evaluation;
mod game;
mod games;
mod guided;
mod nodes;
mod play;
mod rules;
mod search;
mod stages;
#[cfg(test)]
mod tests;
mod walking;

pub use search::waste_search;
