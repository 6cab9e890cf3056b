//! Budgets, threads and the processor.

mod budget;
mod cpu;
mod random;
mod threads;

pub use budget::POLL_INTERVAL;
pub use budget::{Budget, Halt, Meter};
pub use cpu::accelerated;
pub use random::Random;
pub use threads::{drop_in_background, on_large_stack, search_thread};
