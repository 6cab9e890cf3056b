//! The options of a job, as callers send them and as they are stored.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};

use super::Capacity;
use crate::solver::{Algorithm, Heuristic, Increment, Objective, OptionError, Options};

/// How to solve a level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema, IntoParams)]
#[serde(default, deny_unknown_fields)]
#[into_params(parameter_in = Query)]
#[schema(as = Search)]
pub struct JobOptions {
    #[schema(value_type = crate::solver::Algorithm)]
    #[param(value_type = crate::solver::Algorithm, inline)]
    pub algorithm: String,
    #[schema(value_type = crate::solver::Objective)]
    #[param(value_type = crate::solver::Objective, inline)]
    pub objective: String,
    /// For a single job with objective `pushes` or `moves`: a solution to start from, in LURD.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub improve: Option<String>,
    /// For `idastar`: how it estimates the pushes ahead.
    #[schema(value_type = Option<crate::solver::Heuristic>, inline)]
    #[param(value_type = Option<crate::solver::Heuristic>, inline)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heuristic: Option<String>,
    /// For `idastar`: how far its bound rises each time, from 1 to 65535, or `shrinking`.
    #[param(value_type = Option<String>)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub increment: Option<Value>,
    /// For `mcts`: UCT's exploration constant.
    #[schema(minimum = 0, maximum = 100)]
    #[param(minimum = 0, maximum = 100)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exploration: Option<f64>,
    /// For `mcts`: the seed of its rollouts.
    #[serde(
        deserialize_with = "super::json_integer::optional",
        skip_serializing_if = "Option::is_none"
    )]
    pub seed: Option<u64>,
    // In a query each limit is a parameter of its own.
    #[param(ignore)]
    pub limits: JobLimits,
}

/// The budget of a job. A value over the server's ceiling is refused.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema, IntoParams,
)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct JobLimits {
    /// Wall-clock time, counted from when a worker starts the job.
    #[schema(minimum = 1, example = 5000)]
    #[param(minimum = 1)]
    #[serde(default, deserialize_with = "super::json_integer::optional")]
    pub time_ms: Option<u64>,
    /// Expanded positions.
    #[schema(minimum = 1, example = 1_000_000)]
    #[param(minimum = 1)]
    #[serde(default, deserialize_with = "super::json_integer::optional")]
    pub nodes: Option<u64>,
    /// Memory that the search may hold, in MiB.
    #[schema(minimum = 1, example = 256)]
    #[param(minimum = 1)]
    #[serde(default, deserialize_with = "super::json_integer::optional")]
    pub memory_mb: Option<u64>,
    /// Threads that search side by side. Each takes a worker.
    #[schema(minimum = 1, example = 1)]
    #[param(minimum = 1)]
    #[serde(default, deserialize_with = "super::json_integer::optional")]
    pub threads: Option<u64>,
}

/// The server's default limits and its ceilings.
#[derive(Clone, Copy)]
pub struct LimitRules {
    pub time_ms: u64,
    pub memory_mb: u64,
    pub max_time_ms: u64,
    pub max_nodes: Option<u64>,
    pub max_memory_mb: u64,
    pub max_threads: u64,
}

/// Why a job's options are refused.
#[derive(Debug, thiserror::Error)]
pub enum JobOptionsError {
    #[error(transparent)]
    Option(#[from] OptionError),
    #[error(
        "{name} is {asked}, over this server's ceiling of {ceiling}: ask for no more than that"
    )]
    OverCeiling { name: &'static str, asked: u64, ceiling: u64 },
}

impl Default for JobOptions {
    fn default() -> JobOptions {
        JobOptions {
            algorithm: "auto".into(),
            objective: "any".into(),
            improve: None,
            heuristic: None,
            increment: None,
            exploration: None,
            seed: None,
            limits: JobLimits::default(),
        }
    }
}

impl JobOptions {
    /// The solver's options, but for the solution to improve, which needs the level.
    pub fn options(&self) -> Result<Options, OptionError> {
        let size = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
        let requested = RequestedOptions {
            algorithm: self.algorithm.parse()?,
            objective: self.objective.parse()?,
            heuristic: self.heuristic.as_deref().map(str::parse).transpose()?,
            increment: self.increment.as_ref().map(increment).transpose()?,
            exploration: self.exploration,
            seed: self.seed,
            improves: self.improve.is_some(),
            time: self.limits.time_ms.map(Duration::from_millis),
            nodes: self.limits.nodes,
            memory_mb: self.limits.memory_mb.map(size),
            threads: self.limits.threads.map(size),
        };
        requested.resolve()
    }

    /// Fills in the server's defaults, and refuses what it would not run.
    pub fn settle(mut self, rules: &LimitRules) -> Result<JobOptions, JobOptionsError> {
        let limits = &mut self.limits;
        for (name, limit, default, ceiling) in [
            ("time_ms", &mut limits.time_ms, Some(rules.time_ms), Some(rules.max_time_ms)),
            ("nodes", &mut limits.nodes, rules.max_nodes, rules.max_nodes),
            ("memory_mb", &mut limits.memory_mb, Some(rules.memory_mb), Some(rules.max_memory_mb)),
            ("threads", &mut limits.threads, Some(1), Some(rules.max_threads)),
        ] {
            *limit = limit.or(default);
            if let Some((asked, ceiling)) = limit.zip(ceiling).filter(|(asked, most)| asked > most)
            {
                return Err(JobOptionsError::OverCeiling { name, asked, ceiling });
            }
        }
        self.options()?;
        Ok(self)
    }
}

/// Parsed options, from flags or from a request. `None` stands for the solver's default.
pub struct RequestedOptions {
    pub algorithm: Algorithm,
    pub objective: Objective,
    pub heuristic: Option<Heuristic>,
    pub increment: Option<Increment>,
    pub exploration: Option<f64>,
    pub seed: Option<u64>,
    /// Whether a solution to improve was given.
    pub improves: bool,
    pub time: Option<Duration>,
    pub nodes: Option<u64>,
    pub memory_mb: Option<usize>,
    pub threads: Option<usize>,
}

impl RequestedOptions {
    /// Fills in the solver's defaults, and checks the result.
    pub fn resolve(self) -> Result<Options, OptionError> {
        if self.improves && self.objective == Objective::Any {
            return Err(OptionError::ImproveWithoutObjective);
        }
        let mut options = Options {
            algorithm: self.algorithm,
            objective: self.objective,
            heuristic: self.heuristic,
            increment: self.increment,
            exploration: self.exploration,
            seed: self.seed,
            ..Options::default()
        };
        let limits = &mut options.limits;
        limits.time = self.time.unwrap_or(limits.time);
        limits.nodes = self.nodes;
        limits.threads = self.threads.unwrap_or(limits.threads);
        if let Some(mebibytes) = self.memory_mb {
            limits.memory_bytes = mebibytes.saturating_mul(1 << 20);
        }
        options.check()?;
        Ok(options)
    }
}

/// JSON gives a number or a name, and a query gives text for both.
fn increment(value: &Value) -> Result<Increment, OptionError> {
    match (value.as_str(), value.as_f64()) {
        (Some(text), _) => text.parse(),
        (_, Some(number)) => number.to_string().parse(),
        _ => value.to_string().parse(),
    }
}

impl JobLimits {
    pub const NAMES: [&str; 4] = ["time_ms", "nodes", "memory_mb", "threads"];

    /// What the job takes of `pool` while it runs. A job accepted by a larger pool gets it all.
    pub fn need(&self, pool: Capacity) -> Capacity {
        Capacity {
            threads: self.threads.unwrap_or(1).min(pool.threads),
            memory_mb: self.memory_mb.unwrap_or(u64::MAX).min(pool.memory_mb),
        }
    }
}
