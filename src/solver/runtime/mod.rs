//! Budgets, threads and the processor.

mod budget;
#[macro_use]
mod cpu;
mod random;
mod threads;

pub use budget::{Budget, Halt, Meter, POLL_INTERVAL};
pub use cpu::prefetch;
pub use random::Random;
pub use threads::{drop_in_background, on_large_stack, search_thread};
