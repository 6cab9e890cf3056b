//! The options that are chosen by name. Each reads and prints the name that the API uses.

use std::fmt;
use std::num::NonZeroU16;
use std::str::FromStr;

use serde::de::value::{Error, StrDeserializer};
use serde::{Deserialize, Serialize};

use super::options::OptionError;

/// Which search to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest that sokod has.
    #[default]
    Auto,
    /// Feature space search alone.
    Fess,
    /// A*, from the start and from both ends at once.
    #[serde(rename = "astar")]
    AStar,
    /// Iterative deepening A*, with a transposition table.
    #[serde(rename = "idastar")]
    IdaStar,
    /// Breadth-first search.
    Bfs,
    /// Monte Carlo tree search.
    Mcts,
    /// Depth-first search in which each box moves twice at most. It may miss a solution.
    PackingOrder,
}

/// What makes one solution better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The first solution will do.
    #[default]
    Any,
    /// The fewest pushes, and then the fewest moves.
    Pushes,
    /// The fewest moves, and then the fewest pushes.
    Moves,
}

/// How IDA* estimates the pushes ahead. None overestimates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Heuristic {
    /// The cheapest matching of boxes to goals, with linear conflicts.
    #[default]
    Matching,
    /// Each box's Manhattan distance to its nearest goal.
    Manhattan,
    /// Each box's Euclidean distance to its nearest goal.
    Euclidean,
}

/// How far the bound of IDA* rises in each iteration. Any but 1 can miss the optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Increment {
    /// By this much at least.
    Fixed(NonZeroU16),
    /// By 16 at first, and by a quarter less each time, down to 1.
    Shrinking,
}

impl Default for Increment {
    fn default() -> Increment {
        Increment::Fixed(NonZeroU16::MIN)
    }
}

impl FromStr for Increment {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Increment, OptionError> {
        match text {
            "shrinking" => Ok(Increment::Shrinking),
            _ => text
                .parse()
                .map(Increment::Fixed)
                .map_err(|_| OptionError::BadIncrement(text.to_owned())),
        }
    }
}

macro_rules! by_name {
    ($Choice:ident, $Unknown:ident) => {
        impl FromStr for $Choice {
            type Err = OptionError;

            fn from_str(name: &str) -> Result<$Choice, OptionError> {
                let unknown = |_: Error| OptionError::$Unknown(name.to_owned());
                $Choice::deserialize(StrDeserializer::new(name)).map_err(unknown)
            }
        }

        impl fmt::Display for $Choice {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.serialize(formatter)
            }
        }
    };
}

by_name!(Algorithm, UnknownAlgorithm);
by_name!(Objective, UnknownObjective);
by_name!(Heuristic, UnknownHeuristic);
