//! The strategies, one file each.

mod alternating;
mod planned;
mod single_step;
mod waypoint;

pub use alternating::AlternatingSearch;
pub use planned::PlannedSearch;
pub use single_step::SingleStepSearch;
pub use waypoint::WaypointSearch;
