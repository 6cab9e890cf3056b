//! The second engine: searches that keep improving a solution and its bound.

mod incumbent;
mod occupant;
mod scheduler;
mod table;

pub use incumbent::{Incumbent, unplayable};
pub use scheduler::AnytimeScheduler;
pub use table::Makers;
