//! The flags of `sokod solve`, and the solver's options that they stand for.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;

use super::improve::Improve;
use super::units;
use crate::cli::inputs::InputArgs;
use crate::jobs::RequestedOptions;
use crate::solver::{Algorithm, Heuristic, Increment, Objective, OptionError, Options};

const MAX_THREADS: u64 = 1024;

const EXAMPLES: &str = "Examples:
  echo '5#|#@$.#|5#' | sokod solve -
  sokod solve levels.sok --levels 1-10 --objective moves --memory 2G
  sokod solve board.txt --legend ragen
  sokod solve library.zip more/ -j 4 --time 1s -o solved.sok -o results.csv
  sokod solve library.zip more/ -j 4 --time 1m -o solved.sok -o results.csv --resume

Exit status: 0 if every level is solved, 1 if not, 2 for bad usage or input.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub inputs: InputArgs,
    /// Time for each level, in seconds or as in 250ms, 10s or 2m [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = units::duration, allow_negative_numbers = true)]
    time: Option<Duration>,
    /// Positions to expand for each level, as in 5000 or 1e6 [default: no limit]
    #[arg(long, value_name = "N", value_parser = units::count)]
    nodes: Option<u64>,
    /// Memory for each level, in MiB or as in 2G [default: 1024]
    #[arg(long, value_name = "MB", value_parser = units::mebibytes)]
    memory: Option<usize>,
    /// Threads for each level [default: 1]
    #[arg(long, value_name = "N", value_parser = threads())]
    threads: Option<usize>,
    /// Levels to solve at once
    #[arg(long, short, value_name = "N", default_value_t = 1, value_parser = threads())]
    pub jobs: usize,
    /// The search to run: auto, fess, astar, idastar, bfs, mcts or packing-order [default: auto]
    #[arg(long, value_name = "NAME")]
    algorithm: Option<Algorithm>,
    /// What makes one solution better than another: any, pushes or moves [default: any]
    #[arg(long, value_name = "NAME")]
    objective: Option<Objective>,
    /// Start from this solution in LURD, or with "saved" from those that the file holds
    #[arg(long, value_name = "LURD|saved")]
    pub improve: Option<Improve>,
    /// For idastar: matching, manhattan or euclidean [default: matching]
    #[arg(long, value_name = "NAME")]
    heuristic: Option<Heuristic>,
    /// For idastar: how far its bound rises each time [default: 1]
    #[arg(long, value_name = "N|shrinking", allow_negative_numbers = true)]
    increment: Option<Increment>,
    /// For mcts: the exploration constant, from 0 to 100 [default: 0.3]
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    exploration: Option<f64>,
    /// For mcts: the seed of its rollouts [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print one line of JSON for each level
    #[arg(long)]
    pub json: bool,
    /// Save the results if FILE ends in .csv, .json or .jsonl, or else the levels with their
    /// solutions as .sok; may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Keep the solutions that --output already holds, and run only the other levels
    #[arg(long, requires = "output")]
    pub resume: bool,
}

impl Args {
    /// The solver's options, but for the solution to improve, which needs the level.
    pub fn options(&self) -> Result<Options, OptionError> {
        let requested = RequestedOptions {
            algorithm: self.algorithm.unwrap_or_default(),
            objective: self.objective.unwrap_or_default(),
            heuristic: self.heuristic,
            increment: self.increment,
            exploration: self.exploration,
            seed: self.seed,
            improves: self.improve.is_some(),
            time: self.time,
            nodes: self.nodes,
            memory_mb: self.memory,
            threads: self.threads,
        };
        requested.resolve()
    }
}

fn threads() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=MAX_THREADS)
}
