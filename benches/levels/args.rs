use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use sokod::unstable::Tuning;
use sokod::{Algorithm, Objective, Options};

use super::Result;

#[derive(Parser)]
pub struct Args {
    /// Level files, or with --recorded the output of --save or of `sokod solve --json`
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    /// The files hold the results of an earlier run
    #[arg(long)]
    pub recorded: bool,
    /// Only the levels with these numbers, counted from 1 through all the files
    #[arg(long, value_delimiter = ',')]
    pub levels: Vec<usize>,
    /// Seconds for each level
    #[arg(long, default_value_t = 60.0)]
    time: f64,
    /// Seconds of counted work for each level. Such a run repeats exactly, even on a busy machine
    #[arg(long)]
    work: Option<f64>,
    #[arg(long, default_value = "auto")]
    algorithm: Algorithm,
    #[arg(long, default_value = "any")]
    objective: Objective,
    /// Threads for each level
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Levels at once
    #[arg(long, default_value_t = 1)]
    pub jobs: usize,
    /// Give a strategy another share, as in `hub=10` or `pincer=0`
    #[arg(long, value_delimiter = ',', value_parser = parse_share)]
    share: Vec<(String, u64)>,
    /// Run these strategies and no others
    #[arg(long, value_delimiter = ',', value_parser = parse_share)]
    only: Vec<(String, u64)>,
    /// Print a line for each level
    #[arg(long)]
    pub each: bool,
    /// Count the solved levels by their number of boxes
    #[arg(long)]
    pub by_boxes: bool,
    /// Compare each strategy's counted work with the clock
    #[arg(long)]
    pub by_strategy: bool,
    /// Keep the results here, as JSON lines
    #[arg(long)]
    pub save: Option<PathBuf>,
    /// Saved results, or a tab-separated table with columns index, solved, ms, moves and pushes
    #[arg(long)]
    pub baseline: Option<PathBuf>,
    /// What to call the baseline
    #[arg(long, default_value = "baseline")]
    pub name: String,
    /// Draw levels solved against time into this SVG file
    #[arg(long)]
    pub plot: Option<PathBuf>,
    /// Draw time against the number of boxes into this SVG file
    #[arg(long)]
    pub plot_sizes: Option<PathBuf>,
}

fn parse_share(text: &str) -> Result<(String, u64)> {
    let (name, share) = text.split_once('=').unwrap_or((text, "1"));
    Ok((name.into(), share.parse()?))
}

impl Args {
    pub fn options(&self) -> Result<(Options, Tuning)> {
        let mut options = Options::default();
        options.algorithm = self.algorithm;
        options.objective = self.objective;
        options.limits.time = Duration::try_from_secs_f64(self.time)?;
        options.limits.threads = self.threads;
        options.check()?;
        let tuning = Tuning {
            shares: [&self.share[..], &self.only].concat(),
            is_exclusive: !self.only.is_empty(),
            work: self.work.map(|seconds| (seconds * 1e9) as u64),
        };
        Ok((options, tuning))
    }
}
