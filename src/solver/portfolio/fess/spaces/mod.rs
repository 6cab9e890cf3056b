//! The feature spaces, one file each.

mod digging;
mod opening_up;
mod packing;
mod planner;
mod toward_targets;

pub use digging::Digging;
pub use opening_up::OpeningUp;
pub use packing::{Packing, PackingFeatures};
pub use planner::Planner;
pub use toward_targets::TowardTargets;
