//! Random levels, a plain reference solver, and set-up for the solver's unit tests.

mod published;

use std::collections::{HashSet, VecDeque};

pub use published::published_solutions;

use super::api::{Cancel, Limits, Options, Outcome};
use super::board::{Bitboard, Board, Grid, OnBoard, Sq, State};
use super::deadlock::{MoveGenerator, SharedPatterns};
use super::runtime::{Budget, Random};
use crate::puzzle::{Direction, Level, Position, Square, Tile};

/// A level with `rows` × `cols` squares inside its wall. About half are solvable: the boxes are
/// pulled off the goals at random, and then, for an odd seed, one may be put anywhere.
pub fn random_level(seed: u64, rows: usize, cols: usize, boxes: usize) -> Level {
    let mut random = Random(seed);
    let width = cols + 2;
    loop {
        let mut open: Vec<usize> = (0..rows * cols)
            .filter(|_| random.below(6) > 0)
            .map(|inner| (inner / cols + 1) * width + inner % cols + 1)
            .collect();
        if open.len() < boxes + 2 {
            continue;
        }
        (0..=boxes).for_each(|first| {
            let other = first + random.below(open.len() - first);
            open.swap(first, other);
        });
        let (goals, mut player) = (&open[..boxes], open[boxes]);
        let floor: HashSet<usize> = open.iter().copied().collect();
        let mut placed: HashSet<usize> = goals.iter().copied().collect();
        for _ in 0..30 * rows * cols {
            let way = [1, -1, width as isize, -(width as isize)][random.below(4)];
            let ahead = player.wrapping_add_signed(way);
            let behind = player.wrapping_add_signed(-way);
            if floor.contains(&ahead) && !placed.contains(&ahead) {
                if random.below(2) == 0 && placed.remove(&behind) {
                    placed.insert(player);
                }
                player = ahead;
            }
        }
        let spot = open[random.below(open.len())];
        if seed % 2 == 1 && spot != player && !placed.contains(&spot) {
            let first = *placed.iter().min().unwrap();
            placed.remove(&first);
            placed.insert(spot);
        }
        let symbol = |at: usize| {
            let kind = if at == player { 2 } else { usize::from(placed.contains(&at)) };
            let symbols = if goals.contains(&at) { ['.', '*', '+'] } else { [' ', '$', '@'] };
            if floor.contains(&at) { symbols[kind] } else { '#' }
        };
        let row = |row: usize| (row * width..(row + 1) * width).map(symbol).collect::<String>();
        if let Ok(level) = (0..rows + 2).map(row).collect::<Vec<_>>().join("\n").parse() {
            return level;
        }
    }
}

/// The least cost of a solution by plain search, where a push costs 1 and a step costs `step_cost`:
/// 0 for the fewest pushes, or 1 for the fewest moves.
pub fn least_cost(level: &Level, step_cost: usize) -> Option<usize> {
    let mut seen = HashSet::new();
    let mut queue = VecDeque::from([(level.start().clone(), 0)]);
    while let Some((position, cost)) = queue.pop_front() {
        if level.is_solved(&position) {
            return Some(cost);
        }
        if !seen.insert(position.clone()) {
            continue;
        }
        for direction in Direction::ALL {
            let mut next = position.clone();
            match next.play(level, direction) {
                Some(false) if step_cost == 0 => queue.push_front((next, cost)),
                Some(_) => queue.push_back((next, cost + 1)),
                None => {}
            }
        }
    }
    None
}

impl Position {
    /// Makes one move and says whether it pushed a box. `None` if it is blocked.
    pub fn play(&mut self, level: &Level, direction: Direction) -> Option<bool> {
        let is_floor = |at: &Square| !matches!(level.tile(*at), Tile::Solid(_));
        let next = self.player.step(direction).filter(is_floor)?;
        let pushes = self.boxes.contains(&next);
        if pushes {
            let beyond = next.step(direction).filter(is_floor)?;
            self.boxes.insert(beyond).then(|| self.boxes.remove(&next))?;
            self.pushed = true;
        }
        self.player = next;
        Some(pushes)
    }
}

/// [`solve`](super::solve) for a level of four words, which spares the build the other widths.
pub fn solve_narrow(level: &Level, options: &Options) -> Outcome {
    super::solve_with(level, options, &mut (), |level, run| run.run::<4>(level, Grid::new(level))).0
}

pub fn level(rows: &[&str]) -> Level {
    rows.join("\n").parse().unwrap()
}

/// A corridor of `goals`, which is filled from a hall below.
pub fn deep_goal_level(goals: usize) -> Level {
    let (width, boxes) = (goals + 3, "$".repeat(goals));
    let wall = format!("{}#", width + 2);
    let hall = format!("#{width}-#");
    let rows = format!(
        "{wall}|#{goals}.3-#|#{goals}#3-#|{hall}|#-{boxes}2-#|{hall}|#@{}-#|{wall}",
        width - 1
    );
    level(&[&rows])
}

pub fn with_generator<const N: usize, T>(
    level: &Level,
    test: impl FnOnce(&mut MoveGenerator<N>) -> T,
) -> T {
    let budget = Budget::new(Limits::default(), Cancel::default());
    let grid = Grid::new(level);
    let patterns = SharedPatterns::default();
    assert!(grid.len <= N * 64, "the level needs a wider bitboard");
    let board = Board::new(level, grid, &mut budget.meter()).unwrap();
    test(&mut MoveGenerator::new(&board, &patterns, budget.meter()))
}

impl<const N: usize> Board<N> {
    pub fn at(&self, row: usize, col: usize) -> Sq {
        self.grid.number(Square { row, col })
    }

    pub fn set(&self, squares: &[(usize, usize)]) -> Bitboard<N> {
        squares.iter().map(|&(row, col)| self.at(row, col)).collect()
    }

    pub fn start_state(&self) -> State<N> {
        self.state(&self.start)
    }

    pub fn state_of(&self, position: &Position) -> State<N> {
        let boxes: Bitboard<N> = position.boxes.iter().map(|&at| self.grid.number(at)).collect();
        let player = self.grid.number(position.player);
        self.state(&super::board::Position { boxes: boxes & self.floor, player })
    }
}
