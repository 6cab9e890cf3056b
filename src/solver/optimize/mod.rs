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

mod fresh;
mod restarts;
pub use fresh::fresh_solutions;
pub use restarts::Restarts;
pub use vicinity::Measure;
