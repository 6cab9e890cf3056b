//! The first engine: unlike strategies that take turns until one has a solution or a proof.

mod core;
mod fess;
mod scheduler;
mod strategies;
mod table;
#[cfg(test)]
mod tests;

pub use core::{MeetingTable, Strategy, TurnResult, joined_path};
pub use fess::{
    Engine, EngineConfig, FeatureSpace, Hotspots, OutOfPlan, Packed, Plan, PlanStep, Planner,
    RoomLinks,
};
pub use scheduler::{Answer, Portfolio, Usage};
pub use table::{strategies, unlike_strategy};
