use serde::{Deserialize, Serialize};

use crate::puzzle::Solution;

/// Watches a search. The search waits for each call, so keep them short. `()` watches nothing.
///
/// ```
/// use sokod::{Level, Observer, Options, Solution, solve};
///
/// struct Lengths(Vec<usize>);
///
/// impl Observer for Lengths {
///     fn solution(&mut self, solution: &Solution) {
///         self.0.push(solution.moves);
///     }
/// }
///
/// let level: Level = "######\n#@$ .#\n######".parse()?;
/// let mut lengths = Lengths(Vec::new());
/// solve(&level, &Options::default(), &mut lengths);
/// assert_eq!(lengths.0, [2]);
/// # Ok::<(), sokod::LevelError>(())
/// ```
pub trait Observer: Send {
    /// Called about ten times a second, with the feature space as it stands.
    fn progress(&mut self, _progress: &Progress, _cells: &[Cell]) {}

    /// Called with each solution that is better than those before it.
    fn solution(&mut self, _solution: &Solution) {}
}

impl Observer for () {}

/// Where a search stands.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(default)]
#[non_exhaustive]
pub struct Progress {
    /// The kind of work under way, such as `analysis`, `planning`, `forward` or `optimizing`.
    pub phase: String,
    /// The search at work.
    pub search: String,
    /// Positions expanded so far.
    pub nodes: u64,
    /// Active cells of the feature space.
    pub cells: usize,
    /// The span of the weights at the head of the cells' queues.
    pub weights: Weights,
    /// Boxes in the level.
    pub boxes: usize,
    /// Boxes in place in the best position so far.
    pub packed: usize,
    /// The best position so far, as XSB rows.
    pub best: Vec<String>,
    /// With objective `pushes` or `moves`: the fewest that a solution can have, as proved so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<usize>,
}

/// A span of weights. A weight counts the moves on a path that no advisor chose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Weights {
    /// The least.
    pub min: u32,
    /// The greatest.
    pub max: u32,
}

/// A point in the feature space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Features {
    /// Steps of the packing plan that are done.
    pub packed: u32,
    /// Regions into which the boxes cut the floor.
    pub connectivity: u32,
    /// Links between rooms that boxes block.
    pub room_connectivity: u32,
    /// Boxes that the next steps of the plan would strand.
    pub out_of_plan: u32,
}

/// A cell of the feature space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Cell {
    /// Its coordinates.
    #[serde(flatten)]
    pub features: Features,
    /// Positions that were projected onto it.
    pub nodes: u64,
    /// The least weight among its waiting moves. None when it has no move left.
    pub weight: Option<u32>,
}
