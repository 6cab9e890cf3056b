//! Deadlock rules, for pushes and for pulls. Every "dead" here is a proof.

mod corral;
mod detector;
mod freeze;
mod frozen_layout;
mod goal_room;
mod matching;
mod move_generator;
mod own_provers;
mod patterns;
mod pi_corral;
mod prover;
mod prover_cache;
mod retrograde;
mod room;
#[cfg(test)]
mod tests;
mod window;

pub use detector::{Corrals, DeadlockDetector, Rule};
pub use goal_room::{GOAL_ROOM_WORK, GameStatus, GoalRoomGame};
pub use matching::BipartiteMatcher;
pub use move_generator::MoveGenerator;
pub use own_provers::OwnProvers;
pub use patterns::SharedPatterns;
pub use pi_corral::pi_corral;
pub use retrograde::UnfillableTargets;
