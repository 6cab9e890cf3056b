use std::collections::HashMap;

use super::detector::{Corrals, Rule};
use super::goal_room::{GameStatus, GoalRoomGame};
use super::move_generator::MoveGenerator;
use super::{retrograde, room, window};
use crate::puzzle::{Direction, Level};
use crate::solver::api::Options;
use crate::solver::board::{Bitboard, Grid, Motion, Position};
use crate::solver::testing::{
    least_cost, level, published_solutions, random_level, solve_narrow, with_generator,
};

fn rule_for(rows: &[&str]) -> Option<(Rule, usize)> {
    with_generator::<4, _>(&level(rows), |generator| {
        let found =
            generator.deadlock(Motion::Push, &generator.context.board.start_state(), None).unwrap();
        found.map(|deadlock| (deadlock.rule, deadlock.boxes.len()))
    })
}

/// The verdict on a position, drawn like the level, that was reached from `start`.
fn rule_after(start: &[&str], rows: &[&str]) -> Option<Rule> {
    with_generator::<4, _>(&level(start), |generator| {
        let state = generator.context.board.state_of(level(rows).start());
        generator.deadlock(Motion::Push, &state, None).unwrap().map(|deadlock| deadlock.rule)
    })
}

#[test]
fn a_box_in_a_corner_is_on_a_dead_square() {
    assert_eq!(rule_for(&["#####", "#$ .#", "# @ #", "#####"]), Some((Rule::DeadSquare, 1)));
}

#[test]
fn two_boxes_along_a_wall_freeze() {
    let rows = ["########", "# $$ ..#", "#  @   #", "########"];
    assert_eq!(rule_for(&rows), Some((Rule::Freeze, 2)));
    assert_eq!(rule_for(&["########", "# $ $..#", "#  @   #", "########"]), None);
}

#[test]
fn two_boxes_that_need_one_goal_fail_the_matching() {
    let rows = ["########", "# $ $ .#", "#      #", "# @ .  #", "#      #", "########"];
    assert_eq!(rule_for(&rows).unwrap().0, Rule::Matching);
}

#[test]
fn a_box_frozen_on_a_goal_is_a_wall_for_the_others() {
    let start = ["#######", "#    .#", "# $$  #", "#@ ##.#", "#######"];
    let cornered = ["#######", "#    *#", "# $   #", "#@ ##.#", "#######"];
    assert_eq!(rule_for(&start), None);
    assert_eq!(rule_after(&start, &cornered), Some(Rule::Matching));
}

#[test]
fn a_goal_behind_a_frozen_box_fails_the_retrograde_analysis() {
    let rows = [
        "##########",
        "####  ####",
        "#####.####",
        "####...###",
        "# $ $    #",
        "#@ $ $   #",
        "#        #",
        "##########",
    ];
    with_generator::<4, _>(&level(&rows), |generator| {
        let board = generator.context.board;
        let meter = &mut generator.context.meter;
        let open = retrograde::UnfillableTargets::new(board, Motion::Push, &Bitboard::EMPTY, meter)
            .unwrap();
        assert!(open.allows(&board.start.boxes));
        let frozen = board.set(&[(3, 5)]);
        let walled =
            retrograde::UnfillableTargets::new(board, Motion::Push, &frozen, meter).unwrap();
        assert!(!walled.allows(&frozen));
        assert!(walled.allows(&frozen.with(board.at(2, 5))));
    });
}

const CORRAL: [&str; 7] =
    ["#########", "#  #    #", "#  $  $ #", "##$  @  #", "#  ...  #", "#       #", "#########"];

#[test]
fn a_corral_that_cannot_be_opened_is_learned_as_a_pattern() {
    with_generator::<4, _>(&level(&CORRAL), |generator| {
        let board = generator.context.board;
        for rule in [Rule::Corral, Rule::Pattern] {
            let found =
                generator.deadlock(Motion::Push, &board.start_state(), None).unwrap().unwrap();
            assert_eq!((found.rule, found.boxes), (rule, board.set(&[(2, 3), (3, 2)])));
        }
        let inside = Position { player: board.at(1, 1), ..board.start };
        assert!(generator.deadlock(Motion::Push, &board.state(&inside), None).unwrap().is_none());
    });
}

#[test]
fn the_corral_rule_finds_a_closed_diagonal() {
    let mut rows = [
        "##########",
        "#  #     #",
        "# # $    #",
        "#  $ $   #",
        "#   $ $  #",
        "#    $ # #",
        "#     #  #",
        "# ...... #",
        "#@       #",
        "##########",
    ];
    // A longer proof is tried only once the question has come up often.
    let is_dead = |rows: &[&str]| {
        with_generator::<4, _>(&level(rows), |generator| {
            let state = generator.context.board.start_state();
            (0..64).any(|_| {
                generator.is_plainly_dead(Motion::Push, &state, None, Corrals::All).unwrap()
            })
        })
    };
    assert!(is_dead(&rows));
    rows[1] = "#        #";
    rows[6] = "#        #";
    assert!(!is_dead(&rows));
}

#[test]
fn the_window_and_the_room_rule_each_find_a_deadlock_alone() {
    let rows =
        ["#########", "#  #    #", "#  $$   #", "##$  @  #", "#  ...  #", "#       #", "#########"];
    with_generator::<4, _>(&level(&rows), |MoveGenerator { context, detectors, .. }| {
        let state = context.board.start_state();
        let sq = context.board.at(2, 3);
        assert!(window::deadlock(&mut detectors[0].prover, context, &state, sq).unwrap().is_some());
    });
    // Each box keeps the player from getting behind the other, to push it out of the room.
    let rows = ["###########", "#   ###   #", "# $$  @ ..#", "#   ###   #", "###########"];
    with_generator::<4, _>(&level(&rows), |MoveGenerator { context, detectors, .. }| {
        let state = context.board.start_state();
        let sq = context.board.at(2, 3);
        assert!(room::deadlock(&mut detectors[0].prover, context, &state, sq).unwrap().is_some());
    });
}

#[test]
fn a_pi_corral_leaves_only_its_own_boxes() {
    let rows = ["##########", "#   #    #", "#.  $  $ #", "#   # @ .#", "##########"];
    with_generator::<1, _>(&level(&rows), |generator| {
        let board = generator.context.board;
        generator.generate(Motion::Push, &board.start_state(), None).unwrap();
        assert!(!generator.moves.is_empty());
        assert!(generator.moves.iter().all(|found| found.mv.from == board.at(2, 4)));
    });
}

#[test]
fn no_solvable_position_is_called_dead() {
    let mut caught = HashMap::new();
    for seed in 0..1500 {
        let level = random_level(seed, 5, 5, 3);
        let found = with_generator::<1, _>(&level, |generator| {
            generator.deadlock(Motion::Push, &generator.context.board.start_state(), None).unwrap()
        });
        if let Some(deadlock) = found {
            assert_eq!(least_cost(&level, 1), None, "{:?}: {:#?}", deadlock.rule, level.rows());
            *caught.entry(format!("{:?}", deadlock.rule)).or_insert(0) += 1;
        }
    }
    assert!(caught.len() >= 5, "too few rules were tried: {caught:?}");
}

/// Asks every rule, for pushes and for pulls, about each position on a solution.
fn replay_through_the_rules<const N: usize>(level: &Level, lurd: &str) -> usize {
    with_generator::<N, _>(level, |generator| {
        let mut states = vec![generator.context.board.start_state()];
        let mut position = level.start().clone();
        for direction in lurd.chars().map(|letter| Direction::from_letter(letter).unwrap()) {
            let pushed = position.play(level, direction).unwrap();
            states.extend(pushed.then(|| generator.context.board.state_of(&position)));
        }
        let context = &mut generator.context;
        let mut game =
            GoalRoomGame::new(context, context.board.start.boxes, context.board.goals()).unwrap();
        for _ in 0..100 {
            match game.step(context).unwrap() {
                GameStatus::Open => {}
                GameStatus::Won | GameStatus::Abandoned => break,
                GameStatus::Lost => panic!("the goals can be filled: {:#?}", level.rows()),
            }
        }
        // The second round meets the patterns that the first one learned.
        for state in states.iter().chain(&states) {
            for motion in [Motion::Push, Motion::Pull] {
                let found =
                    generator.deadlock(motion, state, None).unwrap().map(|found| found.rule);
                let rows = || level.draw(&generator.context.board.describe(&state.position()));
                assert_eq!(found, None, "{motion:?}: {:#?}", rows());
            }
        }
        states.len()
    })
}

#[test]
fn no_position_on_a_found_solution_is_called_dead() {
    let mut positions = 0;
    for seed in 0..60 {
        let level = random_level(seed * 2, 7, 7, 7);
        let outcome = solve_narrow(&level, &Options::default());
        positions +=
            outcome.solution.map_or(0, |found| replay_through_the_rules::<1>(&level, &found.lurd));
    }
    assert!(positions > 300);
}

#[test]
#[ignore = "needs a collection with published solutions: set LEVELS and SOLUTIONS"]
fn no_position_on_a_published_solution_is_called_dead() {
    let (solutions, mut positions) = (published_solutions(), 0);
    for (level, lurd) in &solutions {
        positions += match Grid::new(level).len {
            ..=128 => replay_through_the_rules::<2>(level, lurd),
            129..=256 => replay_through_the_rules::<4>(level, lurd),
            257..=512 => replay_through_the_rules::<8>(level, lurd),
            _ => replay_through_the_rules::<64>(level, lurd),
        };
    }
    println!("{positions} positions on {} solutions: none was called dead", solutions.len());
}
