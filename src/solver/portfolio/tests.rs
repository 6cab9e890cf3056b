use std::collections::HashSet;

use super::table::strategies;
use crate::puzzle::Level;
use crate::solver::api::{Algorithm, Options, Reason, Tuning, Verdict};
use crate::solver::testing::{
    deep_goal_level, least_cost, level, random_level, solve_narrow, with_generator,
};

/// The verdict of one strategy alone, which gets `work`.
fn verdict_of(strategy: &str, level: &Level, work: u64) -> Verdict {
    let tuning =
        Tuning { shares: vec![(strategy.into(), 1)], is_exclusive: true, work: Some(work) };
    solve_narrow(level, &Options { tuning, ..Options::default() }).verdict
}

fn names(level: &Level) -> Vec<&'static str> {
    with_generator::<4, _>(level, |generator| {
        strategies(generator.context.board, &Options::default())
            .unwrap()
            .iter()
            .map(|row| row.name)
            .collect()
    })
}

#[test]
fn each_strategy_alone_agrees_with_plain_search() {
    let (mut rooms_proved, mut missed) = (0, 0);
    for seed in 0..300 {
        let level = random_level(seed, 5, 5, 1 + seed as usize / 2 % 4);
        let is_solvable = least_cost(&level, 1).is_some();

        for name in names(&level) {
            let verdict =
                verdict_of(name, &level, if name == "local" { 1_000_000 } else { u64::MAX });
            // Two of these skip moves, and the third does not start here.
            let may_give_up = ["goal-room", "local", "deep-goal"].contains(&name);
            missed += usize::from(
                name == "local"
                    && is_solvable
                    && verdict != Verdict::Solved
                    && !level.boxes().eq(level.goals()),
            );
            rooms_proved += usize::from(name == "goal-room" && verdict == Verdict::Unsolvable);
            match verdict {
                Verdict::Solved => assert!(is_solvable, "{name}: seed {seed}"),
                Verdict::Unsolvable => {
                    assert!(!is_solvable && name != "local", "{name}: seed {seed}")
                }
                Verdict::LimitReached(_) => assert!(may_give_up, "{name}: seed {seed}"),
                other => panic!("{name}: seed {seed}: {other:?}"),
            }
        }
    }
    assert!(rooms_proved > 10 && missed < 10, "{rooms_proved} proved, {missed} missed");
}

#[test]
fn each_strategy_alone_solves_a_crowded_level() {
    let crowded = level(&["8#|#@5-#|2(#-.$.$-#|#-$.$.-#|)#6-#|8#"]);
    for name in
        names(&crowded).into_iter().filter(|name| !["goal-room", "deep-goal"].contains(name))
    {
        assert_eq!(verdict_of(name, &crowded, u64::MAX), Verdict::Solved, "{name}");
    }
}

#[test]
fn the_search_for_deep_goals_starts_only_where_there_is_one() {
    assert_eq!(verdict_of("deep-goal", &deep_goal_level(12), u64::MAX), Verdict::Solved);
    let shallow = verdict_of("deep-goal", &deep_goal_level(5), u64::MAX);
    assert_eq!(shallow, Verdict::LimitReached(Reason::Incomplete));
}

#[test]
fn every_thread_has_a_search_of_its_own() {
    with_generator::<4, _>(&deep_goal_level(5), |generator| {
        for threads in [1, 2, 8, 32, 256] {
            let mut options = Options::default();
            options.limits.threads = threads;
            let table = strategies(generator.context.board, &options).unwrap();
            let lasting =
                table.iter().filter(|row| !["goal-room", "deep-goal"].contains(&row.name));
            let unlike = HashSet::<_>::from_iter(lasting.map(|row| (row.name, row.variant)));
            assert!((threads..threads + 10).contains(&unlike.len()), "{threads} threads");
        }
    });
}

#[test]
fn the_portfolios_verdicts_agree_with_plain_search() {
    let mut solvable = 0;
    for seed in 0..600 {
        let level = random_level(seed, 4 + seed as usize % 2, 5, 1 + seed as usize / 2 % 4);
        let is_solvable = least_cost(&level, 1).is_some();
        solvable += usize::from(is_solvable);
        for algorithm in [Algorithm::Fess, Algorithm::Auto] {
            let verdict =
                solve_narrow(&level, &Options { algorithm, ..Options::default() }).verdict;
            let expected = if is_solvable { Verdict::Solved } else { Verdict::Unsolvable };
            assert_eq!(verdict, expected, "{algorithm:?}: {:#?}", level.rows());
        }
    }
    assert!((150..500).contains(&solvable), "{solvable} solvable levels are too few or too many");
}
