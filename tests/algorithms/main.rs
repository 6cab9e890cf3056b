//! The algorithms and the objectives, through the library.

mod allocator;
mod generated;
mod improving;
mod large;
mod levels;
mod limits;
mod optima;
mod policy;
mod portfolio;
mod reference;
mod signature;

use std::time::Duration;

use sokod::{Objective, Options, Solution};

const OBJECTIVES: [Objective; 2] = [Objective::Pushes, Objective::Moves];

/// Options with more time than any test needs.
fn options(algorithm: &str, objective: Objective) -> Options {
    let mut options = Options::default();
    (options.algorithm, options.objective) = (algorithm.parse().unwrap(), objective);
    options.limits.time = Duration::from_secs(600);
    options
}

/// The objective's measure, and then the other.
fn length(solution: &Solution, objective: Objective) -> (usize, usize) {
    match objective {
        Objective::Moves => (solution.moves, solution.pushes),
        _ => (solution.pushes, solution.moves),
    }
}
