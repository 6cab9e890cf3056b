//! Solves a level in order to learn from it.

use super::core::{MeetingTable, Strategy, TurnResult};
use super::fess::{Example, Guidance, Policy};
use super::strategies::WaypointSearch;
use crate::puzzle::Level;
use crate::solver::api::{Cancel, Limits};
use crate::solver::board::{Board, Grid, Motion, OnBoard, on_board};
use crate::solver::deadlock::{MoveGenerator, SharedPatterns};
use crate::solver::runtime::{Budget, Halt};

/// More than a search has otherwise, so that the policy also learns of moves that it thinks little of.
const NOISE: i32 = 6;
const TURN: u64 = 1_000_000;

/// The examples from a solution of `level`, if `hub` finds one by `policy` within `work`, or with an
/// odd `seed`, `reverse-hub`.
pub fn training_examples(
    level: &Level,
    policy: &'static Policy,
    seed: u64,
    work: u64,
) -> Option<Vec<Example>> {
    let guidance = Guidance { policy, noise: NOISE, seed };
    on_board(level, Training { guidance, work }).ok().flatten()
}

struct Training {
    guidance: Guidance,
    work: u64,
}

impl OnBoard for Training {
    type Output = Result<Option<Vec<Example>>, Halt>;

    fn run<const N: usize>(self, level: &Level, grid: Grid) -> Self::Output {
        let budget = Budget::new(Limits::default(), Cancel::default());
        let board = Board::<N>::new(level, grid, &mut budget.meter())?;
        let (patterns, meetings) = (SharedPatterns::default(), MeetingTable::new(usize::MAX));
        let mut generator = MoveGenerator::new(&board, &patterns, budget.meter());
        let seed = self.guidance.seed as u32;
        let motion = [Motion::Push, Motion::Pull][seed as usize % 2];
        // The first variety is the most used.
        let variety = if seed & 2 == 0 { 0 } else { seed >> 2 };
        let mut search =
            WaypointSearch::with(&mut generator.context, motion, variety, self.guidance)?;
        for until in (TURN..=self.work).step_by(TURN as usize) {
            meetings.make_room(usize::MAX, &mut generator.context.meter)?;
            match search.run(&mut generator, &mut meetings.handle(0), until)? {
                TurnResult::Working => {}
                TurnResult::Arrived(end) | TurnResult::Met(end, _) => {
                    return search.examples(&mut generator, &end).map(Some);
                }
                TurnResult::Solved(_) | TurnResult::Exhausted { .. } => break,
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::portfolio::POLICY;
    use crate::solver::testing::{least_cost, random_level};

    #[test]
    fn only_a_solvable_level_gives_examples_and_each_names_one_of_its_choices() {
        let mut networks = [0; 4];
        for seed in 0..120 {
            let level = random_level(seed / 2, 5, 6, 3);
            let guidance = Guidance { policy: &POLICY, noise: NOISE, seed };
            let training = Training { guidance, work: 1000 * TURN };
            let examples = training.run::<4>(&level, Grid::new(&level)).unwrap();
            assert_eq!(examples.is_some(), least_cost(&level, 1).is_some(), "seed {seed}");
            for Example { network, inputs, choice, .. } in examples.into_iter().flatten() {
                assert!(choice < inputs.moves.len() + usize::from(inputs.rest.is_some()));
                networks[network] += 1;
            }
        }
        assert!(networks.iter().all(|&count| count > 0), "{networks:?}");
    }
}
