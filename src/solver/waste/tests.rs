use super::waste_search;
use crate::puzzle::{Direction, Level};
use crate::solver::api::{Algorithm, Heuristic, Objective, Options};
use crate::solver::board::{Board, Grid, Motion};
use crate::solver::deadlock::SharedPatterns;
use crate::solver::graph::{CostModel, Estimator, NO_SOLUTION, Problem, TurnResult, View};
use crate::solver::optimize::EditableSolution;
use crate::solver::runtime::{Budget, Random};
use crate::solver::testing::{least_cost, published_solutions, random_level, solve_narrow};

const WORK: u64 = 2_000_000;

struct Bounds {
    /// The matching with linear conflicts.
    matching: usize,
    waste: usize,
    /// The pushes of the best solution that the guided search found.
    found: Option<usize>,
}

fn bounds<const N: usize>(level: &Level, objective: Objective, work: u64) -> Bounds {
    let (budget, patterns) = (Budget::unlimited(), SharedPatterns::default());
    let meter = &mut budget.meter();
    let board = Board::<N>::new(level, Grid::new(level), meter).unwrap();
    let problem = Problem::new(&board, &patterns, &budget);
    let mut estimator =
        Estimator::new(&problem, Motion::Push, Some(Heuristic::Matching), meter).unwrap();
    let start = View { boxes: &board.start.boxes.0, player: board.start.player, meter };
    let matching = estimator.assess(start).unwrap().unwrap() as usize;
    let mut search = waste_search(&board, &patterns, &problem, objective).unwrap();
    let (mut found, mut to_beat) = (None, NO_SOLUTION);
    while let TurnResult::Found(pushes) = search.run(work, to_beat).unwrap() {
        assert!(found.is_none_or(|found| pushes.len() < found), "{level}");
        found = Some(pushes.len());
        to_beat = CostModel::of_objective(objective).total(pushes.len(), pushes.len());
        let mut solution = EditableSolution::new(&problem, pushes, meter).unwrap().unwrap();
        crate::Solution::check(level, &solution.lurd(meter).unwrap()).unwrap();
    }
    Bounds { matching, waste: CostModel::measure(search.lower_bound()), found }
}

fn level_count() -> u64 {
    std::env::var("SOKOD_TEST_LEVELS").map_or(120, |count| count.parse().unwrap())
}

/// Solvable levels that do not start with every box on a goal.
fn random_levels() -> impl Iterator<Item = Level> {
    let levels = (0..level_count()).map(|seed| random_level(2 * seed, 4, 5, 3));
    levels.filter(|level| level.rows().concat().contains('$'))
}

#[test]
fn neither_bound_passes_what_plain_search_finds_and_the_one_on_moves_counts_walking() {
    let (mut levels, mut walking) = (0, 0);
    for level in random_levels() {
        let Some((moves, pushes)) = least_cost(&level, 1).zip(least_cost(&level, 0)) else {
            continue;
        };
        let [by_moves, by_pushes] = [Objective::Moves, Objective::Pushes]
            .map(|objective| bounds::<2>(&level, objective, WORK).waste);
        assert!(by_moves <= moves && by_pushes <= pushes, "{by_moves}, {by_pushes}:\n{level}");
        levels += 1;
        walking += usize::from(by_moves > pushes);
    }
    assert!(walking * 4 > levels, "{walking} of {levels}");
}

/// Five boxes among random walls, and a goal room with two doors. Few such levels are solvable.
fn goal_room_level(seed: u64) -> Option<Level> {
    let mut random = Random(seed);
    let doors = [2, 3 + random.below(3)];
    let mut symbol = |row: usize, col: usize| match (row, col) {
        (0 | 7, _) | (_, 0 | 11) => '#',
        (1..=3, 1) | (2..=3, 2) => '.',
        (_, 3) if !doors.contains(&row) => '#',
        (_, 4..) if random.below(5) == 0 => '#',
        _ => ' ',
    };
    let mut rows =
        Vec::from_iter((0..8).map(|row| Vec::from_iter((0..12).map(|col| symbol(row, col)))));
    for piece in "$$$$$@".chars() {
        let squares = std::iter::repeat_with(|| (2 + random.below(4), 4 + random.below(6)));
        let (row, col) = squares.take(100).find(|&(row, col)| rows[row][col] == ' ')?;
        rows[row][col] = piece;
    }
    Vec::from_iter(rows.iter().map(String::from_iter)).join("\n").parse().ok()
}

/// Boxes seldom cost one another anything on a level that is small enough for plain search.
#[test]
fn before_a_goal_room_the_bound_passes_the_matching_and_never_what_astar_proves() {
    let mut options =
        Options { algorithm: Algorithm::AStar, objective: Objective::Pushes, ..Options::default() };
    options.limits.nodes = Some(10_000);
    let (mut levels, mut stronger, mut optimal) = (0, 0, 0);
    for level in (0..8 * level_count()).filter_map(goal_room_level) {
        let Some(best) = solve_narrow(&level, &options).solution else { continue };
        let Bounds { matching, waste, found } = bounds::<2>(&level, Objective::Pushes, WORK);
        assert!(best.optimal && waste <= best.pushes, "{waste} for {}:\n{level}", best.pushes);
        levels += 1;
        stronger += usize::from(waste > matching);
        optimal += usize::from(found == Some(best.pushes));
    }
    println!("of {levels} levels, {stronger} had a stronger bound and {optimal} a best solution");
    assert!(stronger * 10 > levels && optimal * 3 > levels);
}

#[test]
#[ignore = "needs a collection with published solutions: set LEVELS and SOLUTIONS"]
fn the_bound_never_passes_what_remains_of_a_published_solution() {
    let (mut positions, mut exact) = (0, 0);
    for (level, lurd) in published_solutions() {
        let mut position = level.start().clone();
        for (made, letter) in lurd.char_indices() {
            let rest = &lurd[made..];
            // Near its end a solution is likeliest to be the best.
            if (made == 0 || rest.len().is_power_of_two() && rest.len() >= 16)
                && Grid::new(&level).len <= 512
            {
                let from_here: Level = level.draw(&position).join("\n").parse().unwrap();
                let pushes = crate::Solution::check(&from_here, rest).unwrap().pushes;
                let is_open = from_here.rows().concat().contains('$');
                for (objective, left) in
                    [(Objective::Pushes, pushes), (Objective::Moves, rest.len())]
                {
                    let bound =
                        if is_open { bounds::<8>(&from_here, objective, WORK).waste } else { 0 };
                    assert!(bound <= left, "{bound} for {left}:\n{from_here}");
                    exact += usize::from(bound == left);
                }
                positions += 1;
            }
            position.play(&level, Direction::from_letter(letter).unwrap()).unwrap();
        }
    }
    println!("{positions} positions: no bound was too high, and {exact} were exact");
    assert!(exact > 0);
}
