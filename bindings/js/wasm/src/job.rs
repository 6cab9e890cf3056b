//! Solves a level, with the options and the result of a job.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use sokod::{
    Algorithm, Cell, Entry, Fault, Level, MoveError, Objective, Observer, Options, Progress,
    Report, Solution,
};

use crate::host::tell;

/// Half of the address space. The rest is for tables that are copied as they grow.
const MOST_MEMORY_MB: usize = 2048;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct JobFields {
    algorithm: Option<String>,
    objective: Option<String>,
    improve: Option<String>,
    heuristic: Option<String>,
    increment: Option<Value>,
    exploration: Option<f64>,
    seed: Option<u64>,
    #[serde(default)]
    limits: JobLimits,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct JobLimits {
    time_ms: Option<u64>,
    nodes: Option<u64>,
    memory_mb: Option<usize>,
    threads: Option<usize>,
}

#[derive(Serialize)]
pub struct Job<'a> {
    #[serde(flatten)]
    report: Report,
    title: Option<&'a str>,
    index: usize,
    algorithm: Algorithm,
    objective: Objective,
    limits: JobLimits,
}

pub fn run<'a>(
    entry: &'a Entry,
    level: &Level,
    moves: &str,
    mut fields: JobFields,
) -> Result<Job<'a>, Fault> {
    let mut options = fields.settle()?;
    let onward = level.after(moves)?;
    if let Some(given) = &fields.improve {
        options.improve = Some(solution_to_improve(level, moves, &onward, given)?);
    }
    options.check()?;
    Ok(Job {
        report: Report::new(level, sokod::solve(&onward, &options, &mut Relay)),
        title: entry.title.as_deref(),
        index: entry.index,
        algorithm: options.algorithm,
        objective: options.objective,
        limits: fields.limits,
    })
}

impl JobFields {
    /// Fills in the default limits, and gives the solver's options.
    fn settle(&mut self) -> Result<Options, Fault> {
        let mut options = Options::default();
        options.algorithm = self.algorithm.as_deref().unwrap_or("auto").parse()?;
        options.objective = self.objective.as_deref().unwrap_or("any").parse()?;
        options.heuristic = self.heuristic.as_deref().map(str::parse).transpose()?;
        options.increment = match &self.increment {
            Some(Value::String(name)) => Some(name.parse()?),
            number => number.as_ref().map(|number| number.to_string().parse()).transpose()?,
        };
        options.exploration = self.exploration;
        options.seed = self.seed;

        let (asked, limits) = (&mut self.limits, &mut options.limits);
        let time_ms = *asked.time_ms.get_or_insert(limits.time.as_millis() as u64);
        let memory_mb = *asked.memory_mb.get_or_insert(limits.memory_bytes >> 20);
        let threads = *asked.threads.get_or_insert(1);
        limits.time = Duration::from_millis(time_ms);
        limits.nodes = asked.nodes;
        limits.memory_bytes = at_most(MOST_MEMORY_MB, "memory_mb", memory_mb)? << 20;
        limits.threads = at_most(1, "threads", threads)?;
        Ok(options)
    }
}

fn at_most(ceiling: usize, name: &str, asked: usize) -> Result<usize, Fault> {
    if asked <= ceiling {
        return Ok(asked);
    }
    let mut fault =
        Fault::bad_option(format!("{name} is {asked}, over WebAssembly's ceiling of {ceiling}"));
    fault.code = "over_ceiling";
    Err(fault)
}

/// The solution may be given from where `moves` lead, or from the start with those moves first.
fn solution_to_improve(
    level: &Level,
    moves: &str,
    onward: &Level,
    given: &str,
) -> Result<Solution, MoveError> {
    Solution::check(onward, given).or_else(|error| {
        let played = sokod::verify(level, moves)?.moves;
        let whole = Solution::check(level, given).ok();
        Solution::check(onward, whole.as_ref().and_then(|it| it.lurd.get(played..)).ok_or(error)?)
    })
}

struct Relay;

impl Observer for Relay {
    fn progress(&mut self, progress: &Progress, _cells: &[Cell]) {
        tell("progress", progress);
    }

    fn solution(&mut self, solution: &Solution) {
        tell("solution", solution);
    }
}
