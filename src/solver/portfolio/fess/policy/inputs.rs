//! What a network sees of a position, of each box that can move, and of each move.
//!
//! An input is one of a few cases, and each case has a row of weights. Rings are turned until the
//! player is above, so that what is learned holds in every rotation of a level. After a change
//! here the networks must be trained again.

use super::network::Inputs;
use super::trail::{MoveSet, Trail};
use crate::solver::api::Features;
use crate::solver::board::{Bitboard, Board, Motion, Obstacles, Sq, State};
use crate::solver::portfolio::fess::feature_space::{Child, Rating, Score};
use crate::solver::portfolio::fess::features::euler_change;

/// The first row of each kind of input, and the end of the last.
const POSITION_ROWS: usize = 1;
const REST_ROWS: usize = 250;
const BOX_ROWS: usize = 256;
const MOVE_ROWS: usize = 1024;
const END: usize = 2048;

/// The cases of [`apart`], with one more for a move that is not known.
const APART: usize = 20;

/// A node, as the policy is told of it.
pub struct Situation<'a, const N: usize> {
    pub board: &'a Board<N>,
    /// With the boxes of `state`.
    pub obstacles: &'a Obstacles,
    pub motion: Motion,
    pub state: &'a State<N>,
    pub own: &'a Rating,
    pub targets: Bitboard<N>,
    /// The coordinates and the features of the node's cell.
    pub cell: (u64, Features),
    pub trail: &'a Trail,
    /// The moves of the node's parent.
    pub earlier: MoveSet,
    /// Unless every move is listed, whether the last made progress.
    pub is_progress: Option<bool>,
}

impl<const N: usize> Situation<'_, N> {
    /// Fills `inputs`, and returns the set of the moves.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn describe(&self, children: &[Child], inputs: &mut Inputs) -> MoveSet {
        let Situation { board, obstacles, state, own, targets, trail, earlier, .. } = *self;
        let (grid, values) = (&board.grid, &own.values);
        let wider = |squares: &Bitboard<N>| grid.around(squares) & board.floor;
        let (astray, closed) = (state.boxes - targets, board.floor - state.boxes - state.reach);
        // The squares within one, two and four steps of a hole, and within one and two of the others.
        let holes = targets - state.boxes;
        let (by_hole, by_astray) = (wider(&holes), wider(&astray));
        let (near_hole, near_astray) = (wider(&by_hole), wider(&by_astray));
        let (far_hole, by_closed) = (wider(&wider(&near_hole)), wider(&closed));
        let near_closed = wider(&by_closed);
        let final_targets = &board.end(self.motion).targets;
        let has = |set: &Bitboard<N>, sq: Sq| usize::from(set.contains(sq));
        let role = |sq: Sq| {
            let nearness = has(&by_hole, sq) + has(&near_hole, sq) + has(&far_hole, sq);
            (nearness * 4 + has(&targets, sq) * 2 + has(final_targets, sq), 16)
        };
        let places = Places::new(grid.stride);
        let place_ends =
            |age: usize| [places.of(trail.recent[age][0]), places.of(trail.recent[age][1])];
        let recent = [place_ends(0), place_ends(1), place_ends(2)];
        let from_recent = |at: [i32; 2], age: u8, end: usize| match age < trail.known {
            true => (apart(at, recent[usize::from(age)][end]), APART),
            false => (APART - 1, APART),
        };
        let restores = |to: Sq, age: u8| age < trail.known && to == trail.recent[age as usize][0];
        let best = best_score(children);

        inputs.position = self.position_rows(best, astray.len(), children.len());
        inputs.rest = self.is_progress.map(|is_progress| REST_ROWS as u16 + u16::from(is_progress));
        inputs.boxes.clear();
        inputs.moves.clear();
        let mut listed = MoveSet::default();
        for moves in children.chunk_by(|a, b| a.found.mv.from == b.found.mv.from) {
            let from = moves[0].found.mv.from;
            let (at, ring, top) = (places.of(from), obstacles.ring(from), best_score(moves));
            let turn = least_turn(ring.0);
            let turned = |ring: u8| (usize::from(ring.rotate_right(2 * turn)), 256);
            let (mut new, others_astray) = (0, astray.without(from));
            for Child { found, rating: Rating { values: after, score }, .. } in moves {
                let (to, side) = (found.mv.to, found.mv.side.map_or(0, |side| side as usize));
                // The neighbour that is left out is known: the player's square, or the box's.
                let facing = |ring: u8, known: usize| {
                    (usize::from(ring.rotate_right(2 * known as u32) >> 1), 128)
                };
                let (behind, ahead) =
                    (grid.neighbour(to, 2 * side), grid.neighbour(to, 2 * side + 4));
                let (place, is_old) = (places.of(to), earlier.contains(from, to));
                let sides = usize::from(found.sides.0 | found.sides.0 << 4) >> side & 15;
                let regions = i32::from(found.new_regions);
                let loops = regions - euler_change(found.ring) + euler_change(ring);
                let nearer = signed_size(after.distance as i32 - values.distance as i32);
                let is_straight = place[0] == at[0] || place[1] == at[1];
                let rank = usize::from(*score == best) + usize::from(*score == top);
                let restored = usize::from(restores(to, 1)) + 2 * usize::from(restores(to, 2));
                inputs.moves.push(rows(
                    MOVE_ROWS..END,
                    [
                        facing(found.ring.0, side),
                        facing(found.ring.0 & !obstacles.wall_ring(to).0, side),
                        facing(obstacles.ring(behind).0, side + 2),
                        facing(obstacles.ring(ahead).0, side),
                        (sides * 4 + has(&by_closed, to) + 2 * has(&closed, to), 64),
                        (within(regions, 2) * 5 + change(after.packed, values.packed, 2), 25),
                        (nearer * 3 + change(after.lost, values.lost, 1), 39),
                        (change(after.stuck, values.stuck, 2) * 5 + within(loops, 2), 25),
                        (
                            size(usize::from(found.distance) - 1, 5) * 2 + usize::from(is_straight),
                            12,
                        ),
                        from_recent(place, 0, 0),
                        (usize::from(is_old) * 4 + restored, 8),
                        (self.standing(*score) * 3 + rank, 15),
                        role(to),
                        facing(grid.ring(&holes, to).0, side),
                        facing(grid.ring(&others_astray, to).0, side),
                    ],
                ));
                listed.insert(from, to);
                new += usize::from(!is_old);
            }
            let novelty = usize::from(new > 0) + usize::from(new * 2 > moves.len());
            let to_astray = has(&by_astray, from) + has(&near_astray, from);
            let box_rows = rows(
                BOX_ROWS..MOVE_ROWS,
                [
                    turned(ring.0),
                    turned(ring.0 & !obstacles.wall_ring(from).0),
                    from_recent(at, 0, 0),
                    from_recent(at, 0, 1),
                    from_recent(at, 1, 0),
                    from_recent(at, 1, 1),
                    from_recent(at, 2, 1),
                    (usize::from(earlier.contains(from, from)) * 3 + novelty, 6),
                    role(from),
                    (to_astray * 3 + has(&by_closed, from) + has(&near_closed, from), 9),
                    (size(moves.len() - 1, 5) * 5 + self.standing(top), 30),
                ],
            );
            inputs.boxes.push((box_rows, moves.len()));
            listed.insert(from, from);
        }
        listed
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn position_rows(&self, best: Score, astray: usize, moves: usize) -> [u16; 8] {
        let (values, (_, cell), trail) = (&self.own.values, self.cell, self.trail);
        let regions = (i32::from(values.connectivity) - cell.connectivity as i32).clamp(-1, 3) + 1;
        let packed = (i32::from(values.packed) - cell.packed as i32).clamp(-4, 1) + 4;
        rows(
            POSITION_ROWS..REST_ROWS,
            [
                ((regions * 6 + packed) as usize, 30),
                (size(values.connectivity.saturating_sub(1).into(), 4), 5),
                (size(trail.depth.into(), 5) * 5 + self.standing(best), 30),
                (size(astray, 6), 7),
                (size(moves, 8), 9),
                (usize::from(trail.change) * 4 + usize::from(trail.known), 72),
                (size(self.state.reach.len(), 8), 9),
                (size(values.stuck.into(), 4) * 3 + size(values.lost.into(), 2), 15),
            ],
        )
    }

    /// How `score` compares with the cell's and the node's, as one of 5 cases.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn standing(&self, score: Score) -> usize {
        let own = self.own.score;
        usize::from(score.cell <= own.cell)
            + usize::from(score.cell < self.cell.0)
            + usize::from(score.cell < own.cell)
            + usize::from(score < own)
    }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn best_score(children: &[Child]) -> Score {
    let mut best = Score { cell: u64::MAX, tie: 0 };
    for child in children {
        best = best.min(child.rating.score);
    }
    best
}

/// The quarter turns that give `ring` its least value.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn least_turn(ring: u8) -> u32 {
    let key = |turn: u32| u32::from(ring.rotate_right(2 * turn)) << 2 | turn;
    key(0).min(key(1)).min(key(2)).min(key(3)) & 3
}

/// The row of each input, given as its case and its number of cases.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn rows<const K: usize>(mut free: std::ops::Range<usize>, inputs: [(usize, usize); K]) -> [u16; K] {
    let mut rows = [0; K];
    for index in 0..K {
        let (case, cases) = inputs[index];
        debug_assert!(case < cases && cases <= free.len());
        rows[index] = (free.start + case) as u16;
        free.start += cases;
    }
    rows
}

/// The number of binary digits, up to `most`.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn size(value: usize, most: u32) -> usize {
    (usize::BITS - value.leading_zeros()).min(most) as usize
}

/// One of 13 cases, which are coarser for larger values.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn signed_size(value: i32) -> usize {
    let size = usize::from(value != 0) + size(value.unsigned_abs().saturating_sub(1) as usize, 5);
    if value < 0 { 6 - size } else { 6 + size }
}

/// `value`, held between `-most` and `most`, and counted from there.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn within(value: i32, most: i32) -> usize {
    (value.clamp(-most, most) + most) as usize
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn change(after: u16, before: u16, most: i32) -> usize {
    within(i32::from(after) - i32::from(before), most)
}

/// How two places lie to each other, in any rotation: exactly if they are near, or else roughly.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn apart(one: [i32; 2], other: [i32; 2]) -> usize {
    let (rows, cols) = (one[0].abs_diff(other[0]) as usize, one[1].abs_diff(other[1]) as usize);
    let (long, short) = (rows.max(cols), rows.min(cols));
    if long < 5 { long * (long + 1) / 2 + short } else { 12 + size(long, 6) }
}

/// Finds a square's row and column without dividing.
struct Places {
    stride: i32,
    inverse: u64,
}

impl Places {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn new(stride: usize) -> Places {
        Places { stride: stride as i32, inverse: u64::from(u32::MAX / stride as u32) + 1 }
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn of(&self, sq: Sq) -> [i32; 2] {
        let row = ((u64::from(sq.0) * self.inverse) >> 32) as i32;
        [row, i32::from(sq.0) - row * self.stride]
    }
}
