//! What is cached about the positions that a game has passed through.

use std::collections::HashSet;

use super::TaskRunner;
use crate::hint::game::Game;
use crate::hint::level_cache::SolutionSuffix;
use crate::hint::replay::Cursor;
use crate::solver::explain::Stopped;

/// Each position is named by the number of pushes that lead to it.
pub struct Past {
    /// The last that is solvable, with its suffix unless it is solved.
    pub solvable: Option<(usize, Option<SolutionSuffix>)>,
    /// The first that is dead. So are all after it.
    pub dead: Option<usize>,
}

impl Past {
    pub fn is_solvable(&self, pushes: usize) -> bool {
        self.solvable.as_ref().is_some_and(|(last, _)| *last >= pushes)
    }
}

impl TaskRunner<'_> {
    /// Finding the player's region costs the whole floor. So each of the two scans does that only
    /// where the cache knows the boxes, once for each position, and ends at its first match.
    pub(super) fn past(&self) -> Result<Past, Stopped> {
        let Game { level, level_cache, played } = self.game;
        let (floor, now) = (&level_cache.floor, played.pushes.len());
        let goals = level.goals().fold(0, |key, at| key ^ floor.key(floor.index(at)));
        let mut cursor = Cursor::new(floor, played);
        let stand = |pushes: usize| played.pushes.get(pushes).map(|push| push.stand);

        let (mut past, mut tried) = (Past { solvable: None, dead: None }, HashSet::new());
        for pushes in (0..=now).rev() {
            let boxes = played.boxes_after(pushes);
            if boxes == goals {
                past.solvable = Some((pushes, None));
            } else if level_cache.read().has_suffix(boxes) && tried.insert((boxes, stand(pushes))) {
                self.check_stop()?;
                let walks = cursor.walks(pushes);
                let suffix = level_cache.read().suffix(boxes, &walks);
                past.solvable = suffix.map(|suffix| (pushes, Some(suffix)));
            }
            if past.solvable.is_some() {
                break;
            }
        }

        tried.clear();
        for pushes in past.solvable.as_ref().map_or(0, |(last, _)| last + 1)..=now {
            let boxes = played.boxes_after(pushes);
            if level_cache.read().has_dead(boxes) && tried.insert((boxes, stand(pushes))) {
                self.check_stop()?;
                let region = cursor.walks(pushes).region;
                if level_cache.read().dead.contains_key(&(boxes, region)) {
                    past.dead = Some(pushes);
                    break;
                }
            }
        }
        Ok(past)
    }
}
