use super::scheduler::{Answer, Portfolio};
use super::table::{StrategySpec, strategies};
use crate::puzzle::Level;
use crate::solver::api::{Algorithm, Cancel, Limits, Options, Tuning, Verdict};
use crate::solver::board::{Board, Grid, Router};
use crate::solver::progress::Reporter;
use crate::solver::runtime::Budget;
use crate::solver::testing::{least_cost, level, random_level, solve_narrow};

/// Whether `lines` find a path that can be played, or else a proof that there is none.
fn finds_a_path(level: &Level, lines: &[StrategySpec<2>]) -> bool {
    let budget = Budget::new(Limits::default(), Cancel::default());
    let board = Board::new(level, Grid::new(level), &mut budget.meter()).unwrap();
    let portfolio = Portfolio::new(&board, &budget, lines);
    let (answer, _) = portfolio.run(&mut Reporter::new(level, &budget, &mut ())).unwrap();
    let Answer::Path(path) = answer else { return false };
    assert_eq!((path[0].boxes, path[path.len() - 1].boxes), (board.start.boxes, *board.goals()));
    Router::new(&board).pushes(&path, &mut budget.meter()).unwrap().is_some()
}

#[test]
fn each_strategy_alone_agrees_with_plain_search() {
    let table = strategies::<2>(Algorithm::Auto, &Tuning::default());
    for seed in 0..300 {
        let level = random_level(seed, 5, 5, 1 + seed as usize / 2 % 4);
        let is_solvable = least_cost(&level, 1).is_some();
        for line in table.chunks(1) {
            assert_eq!(finds_a_path(&level, line), is_solvable, "{}: seed {seed}", line[0].name);
        }
    }
}

#[test]
fn each_strategy_alone_solves_a_crowded_level() {
    let crowded = level(&["8#|#@5-#|2(#-.$.$-#|#-$.$.-#|)#6-#|8#"]);
    for line in strategies::<2>(Algorithm::Auto, &Tuning::default()).chunks(1) {
        assert!(finds_a_path(&crowded, line), "{}", line[0].name);
    }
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
