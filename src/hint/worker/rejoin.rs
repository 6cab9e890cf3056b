//! Leading a player who has strayed back to a cached solution.

use std::sync::Arc;

use super::push_back::push_back;
use super::{Abort, Past, TaskRunner};
use crate::hint::floor::Floor;
use crate::hint::replay::Replay;
use crate::hint::walker::Walker;
use crate::puzzle::{Level, Position, Solution};
use crate::solver::explain::{self, Junction, KnownSolution};

impl TaskRunner<'_> {
    /// A solution of `level` that ends as a cached one does, if a short search finds one.
    pub(super) fn rejoin(&self, level: &Level, past: &Past) -> Result<Option<Solution>, Abort> {
        let (floor, solutions) = (&self.game.level_cache.floor, self.candidates(past));
        let checked = |lurd: Option<String>| Solution::check(level, &lurd?).ok();
        let mut found = None;
        if self.game.is_large() {
            for solution in &solutions {
                self.check_stop()?;
                found = checked(push_back(floor, level.start(), solution));
                if found.is_some() {
                    break;
                }
            }
        } else if !solutions.is_empty() {
            let routes = Vec::from_iter(solutions.iter().map(|solution| route(floor, solution)));
            explain::rejoin(level, &routes, &self.cancel, &mut |junction| {
                let solution = &solutions[junction.route];
                found = checked(lurd_through(floor, level.start(), junction, solution));
                found.is_some()
            })?;
        }
        Ok(found)
    }

    /// The solution that the game last was on, and then the others that it may be near.
    fn candidates(&self, past: &Past) -> Vec<Arc<Replay>> {
        let last = past.solvable.iter().filter_map(|(_, suffix)| Some(&suffix.as_ref()?.solution));
        let (entries, mut solutions) = (self.game.level_cache.read(), Vec::new());
        for solution in last.chain(entries.solutions()) {
            if !solutions.iter().any(|other| Arc::ptr_eq(other, solution)) {
                solutions.push(solution.clone());
            }
        }
        solutions
    }
}

fn route(floor: &Floor, solution: &Replay) -> KnownSolution {
    KnownSolution {
        boxes: solution.before(floor, 0).boxes.into_iter().collect(),
        steps: solution.steps(floor).iter().map(|step| solution.ends_of(floor, step)).collect(),
    }
}

/// The moves through `junction` and on along `solution`, if the player can walk to every push.
fn lurd_through(
    floor: &Floor,
    position: &Position,
    junction: &Junction,
    solution: &Replay,
) -> Option<String> {
    let (mut walker, mut lurd) = (Walker::new(floor, position), String::new());
    for &(from, direction) in &junction.pushes {
        lurd += &walker.push(floor.index(from), direction)?;
    }
    let next = solution.steps(floor).get(junction.steps).map_or(usize::MAX, |step| step.start);
    Some(lurd + &solution.resume(&mut walker, next)?)
}
