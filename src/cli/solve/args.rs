//! The flags of `sokod solve`, and the solver's options that they stand for.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;

use super::improve::Improve;
use crate::jobs::RequestedOptions;
use crate::puzzle::{Collection, Entry, Legend};
use crate::solver::{Algorithm, Heuristic, Increment, Objective, OptionError, Options};

const MAX_THREADS: u64 = 1024;
/// About thirty years. Much more would overflow the clock.
const MAX_SECONDS: f64 = 1e9;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 if every level is solved, 1 if not, 2 for bad usage or input."
)]
pub struct Args {
    /// A level file (XSB, SOK, SLC or JSON), or - for standard input
    pub file: PathBuf,
    /// The levels to solve, counted from 1, as in 1-10,29,80- [default: all]
    #[arg(long, value_name = "LIST")]
    pub levels: Option<Selection>,
    /// What the file's symbols or numbers mean, as in wall=X,box=B,player=P
    #[arg(long)]
    pub legend: Option<Legend>,
    /// Time for each level; fractions are allowed [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time: Option<Duration>,
    /// Positions to expand for each level [default: no limit]
    #[arg(long, value_name = "N")]
    nodes: Option<u64>,
    /// Memory for each level, in MiB [default: 1024]
    #[arg(long, value_name = "MB")]
    memory: Option<usize>,
    /// Threads for each level [default: 1]
    #[arg(long, value_name = "N", value_parser = threads())]
    threads: Option<usize>,
    /// Levels to solve at once
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = threads())]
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
    /// Save the levels with their solutions as .sok, or the results if FILE ends in .csv
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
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

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=MAX_SECONDS).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("give a number of seconds up to {MAX_SECONDS}, such as 10 or 0.5"))
}

/// Ranges of levels. One that is open ends at `usize::MAX`.
#[derive(Clone)]
pub struct Selection(Vec<RangeInclusive<usize>>);

impl Selection {
    /// The chosen entries, each once and in the file's order.
    pub fn of<'a>(&self, collection: &'a Collection) -> Result<Vec<&'a Entry>, String> {
        let levels = collection.entries.len();
        let mut ends = self.0.iter().flat_map(|range| [*range.start(), *range.end()]);
        if let Some(index) = ends.find(|&index| index > levels && index != usize::MAX) {
            return Err(format!("--levels names level {index}, but the file holds {levels}"));
        }
        let is_chosen = |entry: &&Entry| self.0.iter().any(|range| range.contains(&entry.index));
        Ok(collection.entries.iter().filter(is_chosen).collect())
    }
}

impl FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Selection, Self::Err> {
        let index = |text: &str| text.trim().parse::<u32>().ok().map(|index| index as usize);
        let range = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            let last = if last.trim().is_empty() { usize::MAX } else { index(last)? };
            index(first).filter(|first| (1..=last).contains(first)).map(|first| first..=last)
        };
        let ranges: Option<_> = text.split(',').map(range).collect();
        ranges.map(Selection).ok_or("give numbers from 1 and rising ranges, as in 1-10,29,80-")
    }
}
