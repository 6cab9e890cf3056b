//! The first engine: unlike strategies that take turns until one has a solution or a proof.

mod core;
mod fess;
mod scheduler;
mod strategies;
mod table;
#[cfg(test)]
mod tests;
mod training;

pub use core::{MeetingTable, Strategy, TurnResult, joined_path};
pub use fess::{
    Engine, EngineConfig, Example, FeatureSpace, Hotspots, Inputs, Network, OutOfPlan, POLICY,
    Packed, Plan, PlanStep, Planner, Policy, RoomLinks,
};
pub use scheduler::{Answer, Portfolio, Usage};
pub use table::{strategies, unlike_strategy};
pub use training::training_examples;
