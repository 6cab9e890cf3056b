//! Feature space search, after Yaron Shoham's paper "Solving Sokoban by Searching in
//! Feature-Space".

mod advisors;
mod cells;
mod engine;
mod feature_space;
mod features;
mod nodes;
mod plan;
mod policy;
mod sinks;
mod spaces;
#[cfg(test)]
mod tests;

pub use cells::{CellId, Cells, Entry, Pending};
pub use engine::{Engine, EngineConfig, Example};
pub use feature_space::{FeatureSpace, Rank, Rating, Score};
pub use features::{Depth, Hotspots, OutOfPlan, Packed, RoomLinks};
pub use plan::{Plan, PlanStep};
pub use policy::{Aim, Guidance, Inputs, Network, POLICY, Policy};
pub use spaces::{Digging, OpeningUp, Packing, PackingFeatures, Planner, TowardTargets};
