use std::fmt::Debug;
use std::ops::ControlFlow;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::choices::{Algorithm, Heuristic, Increment, Objective};
use crate::puzzle::Solution;

const MAX_EXPLORATION: f64 = 100.0;

/// What to search for, how, and for how long.
///
/// ```
/// use sokod::{Level, Objective, Options, solve};
///
/// let level: Level = "######\n#@$ .#\n######".parse()?;
/// let mut options = Options::default();
/// options.objective = Objective::Pushes;
/// options.limits.time = std::time::Duration::from_secs(10);
/// let solution = solve(&level, &options, &mut ()).solution.unwrap();
/// assert_eq!((solution.pushes, solution.optimal), (2, true));
/// # Ok::<(), sokod::LevelError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Which search to run.
    pub algorithm: Algorithm,
    /// What makes one solution better than another.
    pub objective: Objective,
    /// When to give up.
    pub limits: Limits,
    /// Stops the search from another thread.
    pub cancel: Cancel,
    /// A solution to start from, made by [`Solution::check`], for objective pushes or moves. The
    /// answer is never worse.
    pub improve: Option<Solution>,
    /// For IDA*: how it estimates the pushes ahead. The default is a matching.
    pub heuristic: Option<Heuristic>,
    /// For IDA*: how far its bound rises in each iteration. The default is 1.
    pub increment: Option<Increment>,
    /// For Monte Carlo tree search: UCT's exploration constant, from 0 to 100. The default is 0.3.
    pub exploration: Option<f64>,
    /// For Monte Carlo tree search: the seed of its rollouts. The default is 0.
    pub seed: Option<u64>,
    /// The work that improving may take, given how far the solution is above the lower bound. With
    /// it, none is spent on the other measure.
    pub(crate) improving_work: Option<fn(usize) -> u64>,
    pub(crate) tuning: Tuning,
}

/// What an experiment may change in a run.
#[derive(Clone, Debug, Default)]
pub struct Tuning {
    /// Strategies by name, each with the share that it gets. Those with 0 do not run.
    pub shares: Vec<(String, u64)>,
    /// Whether only the strategies in `shares` run.
    pub is_exclusive: bool,
    /// The work after which the run ends as if its time were up.
    pub work: Option<u64>,
}

/// The budget of one search. It holds in every phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Wall-clock time. The default is a minute.
    pub time: Duration,
    /// Expanded positions. By default there is no limit.
    pub nodes: Option<u64>,
    /// Bytes that the search may hold. The default is 1 GiB.
    pub memory_bytes: usize,
    /// Threads that search side by side. The default is one, with which a run repeats exactly.
    pub threads: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { time: Duration::from_secs(60), nodes: None, memory_bytes: 1 << 30, threads: 1 }
    }
}

/// A switch that stops every search that holds a clone of it.
///
/// ```
/// use sokod::{Level, Options, Verdict, solve};
///
/// let level: Level = "######\n#@$ .#\n######".parse()?;
/// let options = Options::default();
/// let switch = options.cancel.clone();
/// switch.cancel();
/// assert_eq!(solve(&level, &options, &mut ()).verdict, Verdict::Cancelled);
/// # Ok::<(), sokod::LevelError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>, Option<Arc<dyn Pace>>);

/// Is asked after each short stretch of work, whose length depends on no clock.
pub trait Pace: Debug + Send + Sync + RefUnwindSafe {
    /// False stops the search. The search pauses for as long as this blocks.
    fn may_go_on(&self) -> bool;
}

impl Cancel {
    /// A switch that `pace` also works.
    pub(crate) fn paced(pace: Arc<dyn Pace>) -> Cancel {
        Cancel(Arc::default(), Some(pace))
    }

    /// Asks the searches to stop. They keep the best solution that they have.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Called after each stretch of work. With a [`Pace`], it may block, and spends an allowance.
    pub(crate) fn checkpoint(&self) -> ControlFlow<()> {
        match self.is_cancelled() || self.1.as_ref().is_some_and(|pace| !pace.may_go_on()) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}

/// Why options were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptionError {
    /// No algorithm has this name.
    #[error(
        "algorithm {0:?} is not available: use auto, fess, astar, idastar, bfs, mcts or packing-order"
    )]
    UnknownAlgorithm(String),
    /// No objective has this name.
    #[error("objective {0:?} is not available: use any, pushes or moves")]
    UnknownObjective(String),
    /// No heuristic has this name.
    #[error("heuristic {0:?} is not available: use matching, manhattan or euclidean")]
    UnknownHeuristic(String),
    /// This is no increment.
    #[error("increment {0:?} is not available: use a whole number from 1 to 65535, or shrinking")]
    BadIncrement(String),
    /// The exploration constant is out of range.
    #[error("exploration must be a number from 0 to {MAX_EXPLORATION}")]
    BadExploration,
    /// The named limit is zero.
    #[error("the limit on {0} must be more than zero")]
    ZeroLimit(&'static str),
    /// The algorithm stops at its first solution, so it cannot serve the objective.
    #[error(
        "algorithm {0} cannot look for the fewest {1}: use auto, astar, idastar or bfs, or objective any"
    )]
    CannotOptimize(Algorithm, Objective),
    /// The named option belongs to this algorithm, and another was chosen.
    #[error("{0} is an option of algorithm {1} only")]
    OtherAlgorithm(&'static str, Algorithm),
    /// A solution was given to improve, with nothing to improve it by.
    #[error("a solution to improve needs objective pushes or moves")]
    ImproveWithoutObjective,
}

impl Options {
    /// Refuses options that make no sense, before any time is spent on them.
    pub fn check(&self) -> Result<(), OptionError> {
        use {Algorithm::*, OptionError::*};
        let Limits { time, nodes, memory_bytes, threads } = self.limits;
        let algorithm = self.algorithm;
        let optimizes = self.objective != Objective::Any;
        let only =
            |owner, is_set, name| (is_set && algorithm != owner, OtherAlgorithm(name, owner));
        let is_in_range = |constant| (0.0..=MAX_EXPLORATION).contains(&constant);
        let faults = [
            (time.is_zero(), ZeroLimit("time")),
            (nodes == Some(0), ZeroLimit("nodes")),
            (memory_bytes == 0, ZeroLimit("memory")),
            (threads == 0, ZeroLimit("threads")),
            (
                optimizes && matches!(algorithm, Fess | Mcts | PackingOrder),
                CannotOptimize(algorithm, self.objective),
            ),
            (self.improve.is_some() && !optimizes, ImproveWithoutObjective),
            only(IdaStar, self.heuristic.is_some(), "heuristic"),
            only(IdaStar, self.increment.is_some(), "increment"),
            only(Mcts, self.exploration.is_some(), "exploration"),
            only(Mcts, self.seed.is_some(), "seed"),
            (!self.exploration.is_none_or(is_in_range), BadExploration),
        ];
        faults
            .into_iter()
            .find(|(is_at_fault, _)| *is_at_fault)
            .map_or(Ok(()), |(_, error)| Err(error))
    }

    /// False for a choice that can miss the optimum.
    pub(crate) fn can_prove(&self) -> bool {
        self.increment.unwrap_or_default() == Increment::default()
    }
}
