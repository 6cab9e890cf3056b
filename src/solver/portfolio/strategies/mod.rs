//! The strategies, one file each.

mod alternating;
mod goal_room;
mod local;
mod planned;
mod single_step;
mod waypoint;

pub use alternating::AlternatingSearch;
pub use goal_room::GoalRoomSearch;
pub use local::LocalStrategy;
pub use planned::PlannedSearch;
pub use single_step::SingleStepSearch;
pub use waypoint::WaypointSearch;
