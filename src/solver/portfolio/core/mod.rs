//! What every strategy is built from.

mod assignment;
mod meeting;
mod strategy;
mod tree;

pub use assignment::AssignmentEstimate;
pub use meeting::{MeetingHandle, MeetingTable};
pub use strategy::{Strategy, TurnResult, joined_path, look_for_an_end, run_until};
pub use tree::{NodeData, NodeId, Tree};
