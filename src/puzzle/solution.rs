use serde::{Deserialize, Serialize};

use super::{Level, MoveError, Square};

/// Moves that were replayed and found to solve a level.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Solution {
    /// The moves as `lurd`, with capitals for pushes.
    pub lurd: String,
    /// How many moves, pushes included.
    pub moves: usize,
    /// How many pushes.
    pub pushes: usize,
    /// True only when it is proved that no solution is better for the objective asked.
    pub optimal: bool,
    /// With objective `pushes` or `moves`: it is proved that no solution has fewer than this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<usize>,
    /// The same moves, one box at a time.
    pub steps: Vec<Step>,
}

/// A macro move: one box, any distance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Step {
    /// Where the box stands before.
    pub from: Square,
    /// Where it stands after.
    pub to: Square,
    /// The walk to the box and all its pushes.
    pub lurd: String,
}

impl Solution {
    /// Replays `lurd` on `level`. Any walk after the last push is dropped.
    ///
    /// ```
    /// let level: sokod::Level = "######\n#@ $.#\n######".parse()?;
    /// let solution = sokod::Solution::check(&level, "rRl")?;
    /// assert_eq!((&*solution.lurd, solution.moves, solution.pushes), ("rR", 2, 1));
    /// assert_eq!(solution.steps[0].to, sokod::Square { row: 1, col: 4 });
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check(level: &Level, lurd: &str) -> Result<Solution, MoveError> {
        let mut steps: Vec<Step> = Vec::new();
        let (mut walk, mut pushes) = (String::new(), 0);
        let end = level.replay(lurd, |direction, pushed, from| {
            walk.push(direction.letter(pushed));
            let Some(to) = from.step(direction).filter(|_| pushed) else { return };
            pushes += 1;
            match steps.last_mut().filter(|step| step.to == from) {
                Some(step) => {
                    step.to = to;
                    step.lurd.push_str(&walk);
                }
                None => steps.push(Step { from, to, lurd: walk.clone() }),
            }
            walk.clear();
        })?;
        if !level.is_solved(&end) {
            let pushing: usize = steps.iter().map(|step| step.lurd.len()).sum();
            return Err(MoveError::Unfinished { moves: pushing + walk.len() });
        }
        let lurd: String = steps.iter().map(|step| step.lurd.as_str()).collect();
        Ok(Solution { moves: lurd.len(), lurd, pushes, optimal: false, lower_bound: None, steps })
    }
}
