//! The features. Each is worked out once for a position with one box lifted, and then cheaply for
//! every square that the box can be put on.
//!
//! Connectivity, the number of regions, comes free with the macro moves.

mod depth;
mod hotspots;
mod loops;
mod mobility;
mod out_of_plan;
mod packed;
mod room_links;
mod stuck;

pub use depth::Depth;
pub use hotspots::Hotspots;
pub use loops::{Loops, euler_change};
pub use mobility::Mobility;
pub use out_of_plan::OutOfPlan;
pub use packed::Packed;
pub use room_links::RoomLinks;
pub use stuck::stuck;
