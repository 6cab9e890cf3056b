//! Makes solutions shorter.

mod improver;
mod loops;
mod quick_pass;
mod reorder;
mod repark;
mod solution;
mod tidy_budget;
mod vicinity;
mod window;

pub use improver::Improver;
pub use quick_pass::shorten;
pub use solution::EditableSolution;
