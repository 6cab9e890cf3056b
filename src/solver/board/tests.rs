use std::collections::{BTreeSet, HashSet};

use super::bitboard::Bitboard;
use super::grid::{Grid, Sq};
use super::moves::{MacroMove, Motion, State};
use super::ring::Ring;
use crate::puzzle::{self, Direction, Level, Square};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::runtime::Random;
use crate::solver::testing::{level, random_level, with_generator};

/// Every position that plain play reaches while only the box that starts on `from` moves.
fn naive_moves(level: &Level, from: Square) -> HashSet<puzzle::Position> {
    let mut others = level.start().boxes.clone();
    others.remove(&from);
    let mut seen = HashSet::new();
    let mut pending = vec![level.start().clone()];
    while let Some(position) = pending.pop() {
        for direction in Direction::ALL {
            let mut next = position.clone();
            let is_legal = next.play(level, direction).is_some() && next.boxes.is_superset(&others);
            if is_legal && seen.insert(next.clone()) {
                pending.push(next);
            }
        }
    }
    seen
}

fn all_moves<const N: usize>(
    generator: &mut MoveGenerator<N>,
    motion: Motion,
    state: &State<N>,
) -> Vec<MacroMove> {
    let context = &mut generator.context;
    let mut moves = Vec::new();
    let movers = context.board.loose(motion, state, &context.board.floor);
    let anywhere = &context.board.anywhere;
    context
        .box_search
        .macro_moves(motion, state, &movers, |_| u16::MAX, anywhere, &mut moves, &mut context.meter)
        .unwrap();
    moves
}

fn check_moves<const N: usize>(level: &Level) {
    with_generator::<N, _>(level, |generator| {
        let board = generator.context.board;
        let state = generator.context.board.start_state();
        let key = |state: State<N>| (state.boxes.0, state.position().player);
        let naive = level.start().boxes.iter().flat_map(|&from| naive_moves(level, from));
        let mut expected: BTreeSet<_> =
            naive.map(|position| key(board.state_of(&position))).collect();
        expected.remove(&key(state));

        let regions = board.regions(&state.boxes, &mut generator.context.meter).unwrap();
        let mut found = BTreeSet::new();
        for MacroMove { mv, new_regions, distance, .. } in
            all_moves(generator, Motion::Push, &state)
        {
            let after = board.state(&board.play(&state.boxes, mv));
            found.insert(key(after));
            let counted = board.regions(&after.boxes, &mut generator.context.meter).unwrap();
            assert_eq!(
                regions.wrapping_add_signed(new_regions.into()),
                counted,
                "{:#?}",
                level.rows()
            );
            if distance == 1 {
                assert_eq!(board.step(&state, mv).reach, after.reach);
            }
            if found.len() % 8 == 1 {
                let mut pulls = all_moves(generator, Motion::Pull, &after).into_iter();
                assert!(
                    pulls
                        .any(|pull| key(board.state(&board.play(&after.boxes, pull.mv)))
                            == key(state))
                );
            }
        }
        assert_eq!(found, expected, "{:#?}", level.rows());
    });
}

#[test]
fn macro_moves_agree_with_plain_play() {
    (0..300).for_each(|seed| check_moves::<1>(&random_level(seed, 6, 7, 1 + seed as usize % 7)));
    (0..20).for_each(|seed| check_moves::<4>(&random_level(seed, 10, 13, 30)));
    (0..4).for_each(|seed| check_moves::<64>(&random_level(seed, 3, 62 + seed as usize, 9)));
}

fn check_floods<const N: usize>(rows: usize, cols: usize) {
    let grid = Grid::new(&level(
        &[
            vec!["#".repeat(cols + 2), format!("#@$.{}#", " ".repeat(cols - 3))],
            vec![format!("#{}#", " ".repeat(cols)); rows - 1],
            vec!["#".repeat(cols + 2)],
        ]
        .concat()
        .iter()
        .map(String::as_str)
        .collect::<Vec<_>>(),
    ));
    let mut random = Random(7);
    for _ in 0..10 {
        let squares = (0..grid.len).filter(|sq| sq % grid.stride < cols && random.below(10) < 7);
        let open: Bitboard<N> = squares.map(|sq| Sq(sq as u16)).collect();
        let seed = open.iter().nth(random.below(open.len())).unwrap();
        let mut expected = Bitboard::EMPTY;
        let mut pending = vec![seed];
        while let Some(sq) = pending.pop() {
            if open.contains(sq) && !expected.contains(sq) {
                expected.insert(sq);
                pending.extend(Direction::ALL.map(|way| grid.step(sq, way)));
            }
        }
        assert_eq!(grid.flood(Bitboard::single(seed), &open), expected);
        let blocked = |place| u8::from(!open.contains(grid.neighbour(seed, place))) << place;
        assert_eq!(grid.ring(&open, seed), Ring((0..8).map(blocked).sum()));
    }
}

#[test]
fn floods_and_rings_agree_with_a_plain_walk() {
    check_floods::<1>(8, 7);
    check_floods::<4>(16, 15);
    check_floods::<4>(4, 62);
    check_floods::<8>(22, 22);
    check_floods::<8>(8, 62);
    check_floods::<16>(31, 31);
    check_floods::<64>(30, 127);
    check_floods::<64>(200, 9);
}

#[test]
fn dead_squares_are_those_from_which_no_goal_can_be_reached() {
    let level = level(&["######", "#    #", "# $  #", "#@  .#", "######"]);
    with_generator::<1, _>(&level, |generator| {
        let board = generator.context.board;
        let live = board.set(&[(2, 2), (2, 3), (2, 4), (3, 2), (3, 3), (3, 4)]);
        assert_eq!(board.end(Motion::Push).live.squares, live);
        assert_eq!(board.end(Motion::Push).distance[board.at(2, 2)], 3);
    });
}

#[test]
fn boxes_fixed_on_goals_become_walls() {
    let level = level(&["#######", "#*@$. #", "#*    #", "#######"]);
    with_generator::<1, _>(&level, |generator| {
        assert_eq!(generator.context.board.fixed_boxes(), 2);
        assert_eq!(generator.context.board.start.boxes, generator.context.board.set(&[(1, 3)]));
    });
}

#[test]
fn a_room_is_at_least_two_by_three() {
    let level = level(&["##############", "#   ###   #  #", "#@$         .#", "##############"]);
    with_generator::<1, _>(&level, |generator| {
        let rooms = &generator.context.board.rooms().rooms;
        let sizes =
            rooms.iter().map(|room| (room.squares.len(), room.zone.len(), room.doors.len()));
        assert_eq!(sizes.collect::<Vec<_>>(), [(6, 9, 1), (6, 14, 1)]);
    });
}
