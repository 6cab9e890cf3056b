//! Large levels that are plain to any person, and the work that they take.

use std::time::Duration;

use sokod::unstable::{Tuning, solve_tuned};
use sokod::{AnalyzeOptions, HintOptions, HintVerdict, Hinter, Level, Objective, Verdict};

use crate::generated::Random;
use crate::options;

type Rows = Vec<Vec<u8>>;
/// Makes a level of about this many boxes, from a seed.
type Family = fn(usize, u64) -> Rows;

const FAMILIES: [(&str, Family); 3] = [("hall", hall), ("rooms", rooms), ("field", field)];

fn walled(rows: usize, cols: usize, fill: u8) -> Rows {
    let is_inside = |row, col| (1..rows - 1).contains(&row) && (1..cols - 1).contains(&col);
    let row = |row| (0..cols).map(|col| if is_inside(row, col) { fill } else { b'#' }).collect();
    (0..rows).map(row).collect()
}

/// A hall of boxes that go through one door, and fill a corner of the next room.
fn hall(boxes: usize, seed: u64) -> Rows {
    let side = boxes.isqrt();
    let mut rows = walled(2 * side + 3, 3 * side + 8, b' ');
    let door = 2 + Random(seed).below(side - 1);
    (0..rows.len()).filter(|&row| row != door).for_each(|row| rows[row][2 * side + 3] = b'#');
    for (row, col) in (0..side * side).map(|at| (at / side, at % side)) {
        rows[2 + 2 * row][2 + 2 * col] = b'$';
        rows[2 * side + 1 - row][3 * side + 6 - col] = b'.';
    }
    rows[1][1] = b'@';
    rows
}

/// Small puzzles of three boxes, each in a room off a corridor.
fn rooms(boxes: usize, seed: u64) -> Rows {
    let (side, random) = ((boxes / 3).isqrt(), &mut Random(seed));
    let mut rows = walled(8 * side + 1, 6 * side + 3, b'#');
    (1..8 * side).for_each(|row| rows[row][1] = b' ');
    for (top, left) in (0..side * side).map(|at| (at / side * 8 + 3, at % side * 6 + 3)) {
        rows[top - 2][left - 1..left + 5].fill(b' ');
        rows[top - 1][left + 2] = b' ';
        for (row, squares) in room(random).chunks(7).skip(1).take(5).enumerate() {
            rows[top + row][left..left + 5].copy_from_slice(&squares[1..6]);
        }
    }
    rows[1][1] = b'@';
    rows
}

/// 5 × 5 squares and their wall. The boxes are pulled off their goals by a walk that begins and ends
/// at the door, in the middle of the top row.
fn room(random: &mut Random) -> Vec<u8> {
    const DOOR: usize = 7 + 3;
    let mut squares = walled(7, 7, b' ').concat();
    for symbol in *b"####..." {
        let free = Vec::from_iter((0..49).filter(|&at| squares[at] == b' ' && at != DOOR));
        squares[free[random.below(free.len())]] = symbol;
    }
    let mut has_box = Vec::from_iter(squares.iter().map(|&symbol| symbol == b'.'));
    let (mut player, mut start) = (DOOR, has_box.clone());
    for _ in 0..2000 {
        let way = [1, -1, 7, -7][random.below(4)];
        let (ahead, behind) = (player.wrapping_add_signed(way), player.wrapping_add_signed(-way));
        if squares[ahead] != b'#' && !has_box[ahead] {
            if random.below(2) == 0 {
                has_box[player] = std::mem::take(&mut has_box[behind]);
            }
            player = ahead;
        }
        if player == DOOR {
            start.clone_from(&has_box);
        }
    }
    for at in (0..49).filter(|&at| start[at]) {
        squares[at] = if squares[at] == b'.' { b'*' } else { b'$' };
    }
    squares
}

/// An open floor with pillars, on which each box is near a goal.
fn field(boxes: usize, seed: u64) -> Rows {
    let (side, mut random) = (boxes.isqrt(), Random(seed));
    let mut rows = walled(4 * side + 3, 4 * side + 3, b' ');
    for (top, left) in (0..side * side).map(|at| (at / side * 4 + 2, at % side * 4 + 2)) {
        rows[top + 3][left + 3] = b'#';
        rows[top + random.below(2)][left + random.below(2)] = b'.';
        let square = &mut rows[top + random.below(3)][left + random.below(3)];
        *square = if *square == b'.' { b'*' } else { b'$' };
    }
    rows[1][1] = b'@';
    rows
}

/// The level in one of its eight orientations.
fn oriented(mut rows: Rows, orientation: u64) -> Level {
    if orientation & 1 != 0 {
        rows = (0..rows[0].len()).map(|col| rows.iter().map(|row| row[col]).collect()).collect();
    }
    if orientation & 2 != 0 {
        rows.reverse();
    }
    if orientation & 4 != 0 {
        rows.iter_mut().for_each(|row| row.reverse());
    }
    String::from_utf8(rows.join(&b'\n')).unwrap().parse().unwrap()
}

/// The work for each move of the solution.
fn work_per_move(level: &Level) -> u64 {
    let tuning = Tuning { work: Some(300_000_000), ..Tuning::default() };
    let (outcome, spending) = solve_tuned(level, &options("auto", Objective::Any), &tuning);
    assert_eq!(outcome.verdict, Verdict::Solved, "{level}");
    assert!(outcome.stats.peak_memory_bytes < 50 << 20);
    spending.work / outcome.solution.unwrap().moves as u64
}

/// If a step cost as much as the level is large, ten times the boxes would make each move cost ten
/// times as much.
#[test]
fn the_work_grows_with_the_solution() {
    for (name, family) in FAMILIES {
        let [small, large] = [110, 1030].map(|boxes| {
            let costs =
                [0, 3, 5, 6].map(|seed| work_per_move(&oriented(family(boxes, seed), seed)));
            costs.iter().sum::<u64>() / 4
        });
        assert!(large < 3 * small && large < 5000, "{name}: {small}, and then {large}");
    }
}

#[test]
fn a_wider_board_costs_no_more_for_each_move() {
    let costs = [31, 32, 33, 34, 64, 65, 66, 67, 130].map(|side| {
        let mut rows = walled(side, side, b' ');
        for (row, col) in (0..49).map(|at| (2 + at / 7 * 2, 2 + at % 7 * 2)) {
            rows[row][col] = b'$';
            rows[side - 1 - row / 2][side - 1 - col / 2] = b'.';
        }
        rows[1][1] = b'@';
        work_per_move(&oriented(rows, 0))
    });
    assert!(costs.windows(2).all(|pair| pair[1] < 2 * pair[0]), "{costs:?}");
}

#[test]
fn hints_and_analysis_cope_with_hundreds_of_boxes() {
    for (name, family) in FAMILIES {
        let level = oriented(family(300, 1), 0);
        let (hinter, ample) = (Hinter::new(), Duration::from_secs(600));
        let mut options = HintOptions::default();
        options.time = ample;
        assert_eq!(
            hinter.hint(&level, "", &options).unwrap().verdict,
            HintVerdict::Solvable,
            "{name}"
        );
        let mut options = AnalyzeOptions::default();
        options.time = ample;
        let analysis = serde_json::to_value(hinter.analyze(&level, "", &options).unwrap()).unwrap();
        let plan = &analysis["packing_plan"];
        assert_eq!(plan["complete"], true, "{name}");
        assert!(plan["steps"].as_array().unwrap().len() > 150, "{name}");
    }
}
