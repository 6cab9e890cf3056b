//! A thousand boxes, and a solution of 50,000 pushes.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sokod::{Cancel, DeadlockKind, Hint, HintVerdict, Hinter, Level, Solution, Square, verify};

use super::hall::{PUSHES, hall};
use super::patient;

struct Game {
    hinter: Hinter,
    level: Level,
    solution: Solution,
}

impl Game {
    fn new(hinter: Hinter, columns: usize, rows: usize) -> Game {
        let (text, lurd) = hall(columns, rows);
        let level = text.parse().unwrap();
        hinter.add_solution(&level, &lurd).unwrap();
        Game { solution: Solution::check(&level, &lurd).unwrap(), hinter, level }
    }

    /// The moves that bring this many boxes to their goals.
    fn moves(&self, boxes: usize) -> String {
        self.solution.steps[..boxes].iter().map(|step| &*step.lurd).collect()
    }

    /// A hint that may take this many stretches of work, of about 50 µs each. Any solution in it is
    /// replayed.
    fn hint(&self, level: &Level, moves: &str, stretches: usize) -> Hint {
        let (mut options, spent) = (patient(), Arc::new(AtomicUsize::new(0)));
        options.whole = true;
        options.cancel = Cancel::when(move || spent.fetch_add(1, Relaxed) >= stretches);
        let hint = self.hinter.hint(level, moves, &options).unwrap();
        if let Some(lurd) = hint.remaining.as_ref().and_then(|left| left.lurd.as_deref()) {
            assert!(verify(level, &(moves.to_owned() + lurd)).unwrap().solved);
        }
        hint
    }

    #[track_caller]
    fn pushes_left(&self, level: &Level, moves: &str, stretches: usize) -> usize {
        self.hint(level, moves, stretches).remaining.unwrap().pushes
    }
}

#[test]
fn a_long_solution_is_followed_with_no_search() {
    let game = Game::new(Hinter::new(), 4, 250);
    assert_eq!((game.level.boxes().count(), game.solution.pushes), (1000, 50_000));
    for boxes in [0, 1, 250, 600, 999] {
        let (moves, left) = (game.moves(boxes), (1000 - boxes) * PUSHES);
        assert_eq!(game.pushes_left(&game.level, &moves, 0), left);
        assert_eq!(game.pushes_left(&game.level.after(&moves).unwrap(), "", 0), left);
    }
    assert_eq!(game.hint(&game.level, &game.solution.lurd, 0).verdict, HintVerdict::Solved);
}

#[test]
fn stray_boxes_are_pushed_back_for_a_fixed_amount_of_work() {
    let game = Game::new(Hinter::new(), 4, 250);
    // The next box goes five squares and then up, and the one after it a square ahead.
    for (boxes, stray, fewer) in [(100, "dRRRRRdrU", 4), (600, "dRRRRRdrUlllllldR", 5)] {
        let moves = game.moves(boxes) + &"l".repeat(PUSHES) + stray;
        let left = ((1000 - boxes) * PUSHES) - fewer;
        assert!((left..=left + 2).contains(&game.pushes_left(&game.level, &moves, 10)));
    }
    let alone = game.level.after(&(game.moves(300) + "R")).unwrap();
    assert_eq!(game.pushes_left(&alone, "", 10), 700 * PUSHES + 1);
}

#[test]
fn a_bad_push_is_named_and_undone_for_a_fixed_amount_of_work() {
    let game = Game::new(Hinter::new(), 4, 250);
    // The first box of the last column goes against the top wall, where there is no goal.
    let moves = game.moves(751) + "drU";
    for (more, undo) in [("", 1), ("luR", 4)] {
        let hint = game.hint(&game.level, &(moves.clone() + more), 400);
        let deadlock = hint.deadlock.unwrap();
        assert_eq!(deadlock.kind, DeadlockKind::DeadSquare);
        assert!(matches!(deadlock.boxes[..], [Square { row: 1, .. }]));
        assert_eq!((hint.undo_moves, hint.undo_proved), (Some(undo), Some(true)));
    }
}

#[test]
fn a_given_solution_outlasts_those_that_fill_the_cache() {
    let game = Game::new(Hinter::with_memory(1 << 20, 1 << 20), 1, 60);
    for boxes in 1..20 {
        let stray = game.level.after(&(game.moves(boxes) + "R")).unwrap();
        assert_eq!(game.pushes_left(&stray, "", 10), (60 - boxes) * PUSHES + 1);
    }
    assert_eq!(game.pushes_left(&game.level, "", 0), 60 * PUSHES);
}
