//! Rejoining a known solution on a large level, by pushing each stray box back on its own.
//!
//! The solver's own search for a way back prepares every box before its first step. This one looks
//! only at the strays, and takes the other boxes for walls.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use crate::hint::floor::{Floor, SquareIndex};
use crate::hint::replay::Replay;
use crate::hint::walker::Walker;
use crate::puzzle::{Direction, Position};

/// A position with more boxes out of place than this is left to a full search.
const MOST_STRAYS: usize = 4;
/// The squares that the walks of one attempt may search, and what each push counts as.
const MOST_SEARCHED: usize = 500_000;
const SEARCHED_PER_PUSH: usize = 30;

/// Moves from `position` onto `solution` and on to its end, if a short search finds them.
pub fn push_back(floor: &Floor, position: &Position, solution: &Replay) -> Option<String> {
    junctions(floor, position, solution).into_iter().find_map(|next| {
        let boxes = solution.before(floor, next).boxes;
        let [mut strays, mut targets] =
            [(&position.boxes, &boxes), (&boxes, &position.boxes)].map(|(these, those)| {
                Vec::from_iter(these.difference(those).map(|&at| floor.index(at)))
            });
        let (mut walker, mut lurd) = (Walker::new(floor, position), String::new());
        while !strays.is_empty() {
            let (stray, (target, moves)) = (strays.iter())
                .find_map(|&stray| Some((stray, route(floor, &mut walker, stray, &targets)?)))?;
            strays.retain(|&other| other != stray);
            targets.retain(|&other| other != target);
            lurd += &moves;
        }
        Some(lurd + &solution.resume(&mut walker, next)?)
    })
}

/// Of the solution's positions with the fewest strays, the last and the nearest. Each is named by
/// the pushes that lead to it.
fn junctions(floor: &Floor, position: &Position, solution: &Replay) -> Vec<usize> {
    let here = Walker::new(floor, position);
    // Whether a box on a square would be a stray, and its coordinates. Summed over the solution's
    // boxes, less the position's, they give the strays and how far off those are.
    let terms = |index: SquareIndex| {
        let at = floor.square(index);
        [isize::from(here.is_free(index)), at.row as isize, at.col as isize]
    };
    let mut sums = [0; 3];
    let mut shift = |from: SquareIndex, to: SquareIndex| {
        let (from, to) = (terms(from), terms(to));
        sums = std::array::from_fn(|term| sums[term] + to[term] - from[term]);
        (sums[0] as usize, sums[1].abs() + sums[2].abs())
    };
    let pairs = position.boxes.iter().zip(&solution.end.boxes);
    let at_end = pairs.fold((0, 0), |_, (&from, &to)| shift(floor.index(from), floor.index(to)));
    let mut last = (at_end, solution.pushes.len());
    let mut nearest = last;
    for (index, push) in solution.pushes.iter().enumerate().rev() {
        let (from, to) = push.ends(floor);
        let gap = shift(to, from);
        if gap.0 < last.0.0 {
            last = (gap, index);
        }
        if gap < nearest.0 {
            nearest = (gap, index);
        }
    }
    let near = [last, nearest].into_iter().filter(|((strays, _), _)| *strays <= MOST_STRAYS);
    let mut junctions = Vec::from_iter(near.map(|(_, index)| index));
    junctions.dedup();
    junctions
}

/// A place of the box in a [`route`].
struct Node {
    square: SquareIndex,
    player: SquareIndex,
    /// The node before, and the moves from there.
    parent: usize,
    lurd: String,
}

/// Pushes the box on `start` to one of `targets`, by A*. Gives that target and the moves, or leaves
/// `walker` as it was.
fn route(
    floor: &Floor,
    walker: &mut Walker,
    start: SquareIndex,
    targets: &[SquareIndex],
) -> Option<(SquareIndex, String)> {
    let distance = |from: SquareIndex| {
        let (from, targets) = (floor.square(from), targets.iter().map(|&to| floor.square(to)));
        targets.map(|to| from.row.abs_diff(to.row) + from.col.abs_diff(to.col)).min().unwrap_or(0)
    };
    // A push is tried only when its turn comes, since its walk is what costs.
    let pushes_from = |node: usize, square: SquareIndex, pushes: usize| {
        Direction::ALL.map(|direction| {
            let ahead = distance(floor.neighbour(square, direction));
            Reverse((pushes + 1 + ahead, ahead, node, direction))
        })
    };
    let mut nodes =
        vec![Node { square: start, player: walker.player, parent: 0, lurd: String::new() }];
    let (mut open, mut made) = (BinaryHeap::from(pushes_from(0, start, 0)), HashSet::new());
    let mut square = start;
    while walker.searched < MOST_SEARCHED
        && let Some(Reverse((total, ahead, parent, direction))) = open.pop()
    {
        let from = nodes[parent].square;
        if made.contains(&(from, direction)) {
            continue;
        }
        walker.move_box(square, from);
        (square, walker.player) = (from, nodes[parent].player);
        walker.searched += SEARCHED_PER_PUSH;
        let Some(lurd) = walker.push(from, direction) else { continue };
        made.insert((from, direction));
        square = floor.neighbour(from, direction);
        nodes.push(Node { square, player: from, parent, lurd });
        if ahead == 0 {
            let before = |&node: &usize| (node > 0).then(|| nodes[node].parent);
            let path = Vec::from_iter(std::iter::successors(Some(nodes.len() - 1), before));
            return Some((square, path.iter().rev().map(|&node| &*nodes[node].lurd).collect()));
        }
        open.extend(pushes_from(nodes.len() - 1, square, total - ahead));
    }
    walker.move_box(square, start);
    walker.player = nodes[0].player;
    None
}
