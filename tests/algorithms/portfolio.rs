//! `auto` and `fess`, looking for any solution.

use std::time::Duration;

use sokod::unstable::{Tuning, solve_tuned};
use sokod::{
    Algorithm, Cancel, Cell, Level, Limits, Observer, Options, Outcome, Progress, Reason, Verdict,
    solve,
};

use crate::allocator::peak_during;
use crate::levels::{chequered, largest};

const ALGORITHMS: [Algorithm; 2] = [Algorithm::Fess, Algorithm::Auto];

fn options(algorithm: Algorithm, change: impl FnOnce(&mut Limits)) -> Options {
    let mut options = Options::default();
    options.algorithm = algorithm;
    options.limits.time = Duration::from_secs(600);
    change(&mut options.limits);
    options
}

fn solve_within(level: &Level, change: impl FnOnce(&mut Limits)) -> Outcome {
    solve(level, &options(Algorithm::Auto, change), &mut ())
}

fn level(rows: &[&str]) -> Level {
    rows.join("\n").parse().unwrap()
}

/// A level that no search here finishes within the limits of these tests.
fn hard_level() -> Level {
    chequered(18)
}

#[test]
fn a_level_that_starts_solved_needs_a_push() {
    let open = level(&["#######", "#     #", "#@ *  #", "#######"]);
    let shut = level(&["#######", "#@ *  #", "#######"]);
    for algorithm in ALGORITHMS {
        let options = options(algorithm, |_| {});
        assert_eq!(solve(&open, &options, &mut ()).solution.unwrap().pushes, 2);
        assert_eq!(solve(&shut, &options, &mut ()).verdict, Verdict::Unsolvable);
    }
}

#[test]
fn a_level_that_was_played_to_its_end_needs_nothing() {
    let played = level(&["#####", "#@$.#", "#####"]).after("R").unwrap();
    assert_eq!(solve(&played, &Options::default(), &mut ()).solution.unwrap().lurd, "");
}

#[test]
fn every_width_of_bitboard_solves() {
    // The boxes start in one corner of an empty room, and their goals are in the opposite one.
    let room = |(rows, cols): (usize, usize)| {
        let (wall, rest, between) = (cols + 2, cols - 4, rows - 4);
        let top = format!("#@{}-#|#-$${}-#", cols - 1, cols - 3);
        let bottom = format!("#{cols}-#|#{rest}--..-#");
        level(&[&format!("{wall}#|{top}|{between}(#{cols}-#|){bottom}|{wall}#")])
    };
    let sizes = [(5, 6), (8, 9), (13, 13), (19, 20), (5, 70), (40, 40)];
    for level in sizes.map(room).into_iter().chain([largest()]) {
        for algorithm in ALGORITHMS {
            let verdict = solve(&level, &options(algorithm, |_| {}), &mut ()).verdict;
            assert_eq!(verdict, Verdict::Solved, "{algorithm:?}: {:#?}", level.rows());
        }
    }
}

#[test]
fn each_limit_names_itself() {
    for algorithm in ALGORITHMS {
        let run =
            |change: fn(&mut Limits)| solve(&hard_level(), &options(algorithm, change), &mut ());
        let outcome = run(|limits| limits.nodes = Some(40));
        assert_eq!(
            (outcome.verdict, outcome.stats.nodes),
            (Verdict::LimitReached(Reason::Nodes), 40)
        );
        let outcome = run(|limits| limits.time = Duration::from_millis(1));
        assert_eq!(outcome.verdict, Verdict::LimitReached(Reason::Time));
        let outcome = run(|limits| limits.memory_bytes = 10_000);
        assert_eq!(outcome.verdict, Verdict::LimitReached(Reason::Memory));
    }
}

#[test]
fn progress_shows_the_search_and_a_cancel_stops_it() {
    struct Watcher(Cancel, Vec<Progress>);
    impl Observer for Watcher {
        fn progress(&mut self, progress: &Progress, cells: &[Cell]) {
            assert_eq!(progress.cells, cells.iter().filter(|cell| cell.weight.is_some()).count());
            self.1.push(progress.clone());
            if progress.cells > 0 {
                self.0.cancel();
            }
        }
    }
    for algorithm in ALGORITHMS {
        let options = options(algorithm, |_| {});
        let mut watcher = Watcher(options.cancel.clone(), Vec::new());
        assert_eq!(solve(&hard_level(), &options, &mut watcher).verdict, Verdict::Cancelled);
        let last = watcher.1.pop().unwrap();
        assert!(last.nodes > 0 && !last.search.is_empty());
        assert_eq!((last.boxes, last.best.len()), (18 * 18 / 2, 22));
    }
}

#[test]
fn threads_solve_side_by_side() {
    for threads in [2, 3] {
        let outcome = solve_within(&chequered(8), |limits| limits.threads = threads);
        assert_eq!(outcome.verdict, Verdict::Solved);
        // On a busy machine a short run may end before a thread has had its first turn.
        let all_work = (0..8).any(|doublings| {
            let options = options(Algorithm::Auto, |limits| {
                limits.threads = threads;
                limits.nodes = Some(200 << doublings);
            });
            let (_, spending) = solve_tuned(&hard_level(), &options, &Tuning::default());
            spending.threads.iter().filter(|&&work| work > 0).count() == threads
        });
        assert!(all_work, "{threads} threads");
    }
}

#[test]
fn a_tuning_runs_one_strategy_alone_within_its_work() {
    let shares = vec![("pulls".into(), 1)];
    let tuning = Tuning { shares, is_exclusive: true, work: Some(3_000_000) };
    let (outcome, spending) = solve_tuned(&hard_level(), &Options::default(), &tuning);
    assert_eq!(outcome.verdict, Verdict::LimitReached(Reason::Time));
    assert_eq!(Vec::from_iter(spending.strategies.iter().map(|usage| usage.strategy)), ["pulls"]);
    assert!((3_000_000..3_500_000).contains(&spending.work), "{}", spending.work);
}

#[test]
fn near_its_memory_budget_the_portfolio_releases_memory_and_goes_on() {
    const BUDGET: usize = 8 << 20;
    let level = hard_level();
    // The most that it counted, and the most that the allocator saw.
    let peaks = |memory_bytes| {
        let options = options(Algorithm::Auto, |limits| limits.memory_bytes = memory_bytes);
        let tuning = Tuning { work: Some(500_000_000), ..Tuning::default() };
        let ((outcome, _), allocated) = peak_during(|| solve_tuned(&level, &options, &tuning));
        assert_eq!(outcome.verdict, Verdict::LimitReached(Reason::Time));
        [outcome.stats.peak_memory_bytes as usize, allocated]
    };
    let [unlimited, limited] = [1 << 30, BUDGET].map(peaks);
    assert!(unlimited.iter().all(|&bytes| bytes > BUDGET), "{unlimited:?}");
    assert!(limited.iter().all(|&bytes| bytes <= BUDGET), "{limited:?}");
}
