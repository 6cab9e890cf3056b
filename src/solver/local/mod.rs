//! A search for large levels, in which a step costs what it changes.
//!
//! Two positions are kept, each on one board that is changed in place: one is pushed on from the
//! start, and the other pulled back from the goals. They take turns to become more like each
//! other. Where that stalls, the moves made nearby are taken back and tried another way. It skips
//! most moves, so it proves nothing.

mod arrangement;
mod box_moves;
mod corral;
mod distance_field;
mod ends;
mod fill_order;
mod history;
mod lookahead;
mod movers;
mod occupancy;
mod phase;
mod repair;
mod search;
mod task;
#[cfg(test)]
mod tests;
mod transport;
mod zone_record;
mod zones;

pub use search::LocalSearch;
