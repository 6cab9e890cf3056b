//! The second engine: searches that keep improving a solution and its bound.

mod incumbent;
mod scheduler;

pub use incumbent::{Incumbent, unplayable};
pub use scheduler::AnytimeScheduler;
