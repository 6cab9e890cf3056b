use super::cells::{Cells, Entry, Pending};
use super::engine::{Engine, EngineConfig};
use super::feature_space::{Advisor, Child, FeatureSpace, FeatureValues, Parent, Rating, Score};
use super::features::{Hotspots, Loops, Mobility, OutOfPlan, Packed, RoomLinks};
use super::plan::{Plan, PlanStep};
use super::sinks::{dead_ends, largest_basin};
use super::spaces::{Packing, PackingFeatures, Planner, TowardTargets};
use crate::solver::board::{Bitboard, Motion, Sq, State};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::{MeetingTable, NodeId, TurnResult};
use crate::solver::testing::{level, random_level, with_generator};

type At = (usize, usize);

fn plan_for<const N: usize>(generator: &mut MoveGenerator<N>) -> Plan<N> {
    let mut engine = Engine::new(Motion::Pull, EngineConfig::PAPER);
    let meetings = MeetingTable::new(0);
    let mut planner = Planner::new(&mut generator.context).unwrap();
    for _ in 0..200 {
        if !planner.is_done() {
            engine.step(&mut planner, generator, &mut meetings.handle(0)).unwrap();
        }
    }
    planner.plan(generator.context.board.goals())
}

fn in_order<const N: usize>(generator: &MoveGenerator<N>, squares: &[At]) -> Plan<N> {
    let pulls =
        squares.iter().rev().map(|&(row, col)| (generator.context.board.at(row, col), None));
    Plan::from_pulls(Bitboard::EMPTY, &pulls.collect::<Vec<_>>())
}

fn rated<const N: usize>(
    generator: &mut MoveGenerator<N>,
    space: &mut impl FeatureSpace<N>,
    state: State<N>,
) -> (Parent<N>, Rating, Vec<Child>) {
    let regions =
        generator.context.board.regions(&state.boxes, &mut generator.context.meter).unwrap();
    let parent = Parent { id: NodeId(0), state, regions };
    generator.generate(Motion::Push, &state, None).unwrap();
    let child = |&found| Child { found, rating: Rating::default(), is_advised: false };
    let mut children = generator.moves.iter().map(child).collect();
    let own = space.rate(generator, &parent, &mut children).unwrap();
    (parent, own, children)
}

/// The move that `advisor` proposes at the start, when the goals are to be filled in `order`.
fn advice(advisor: Advisor, order: &[At], rows: &[&str]) -> Option<(At, At)> {
    with_generator::<4, _>(&level(rows), |generator| {
        let board = generator.context.board;
        let plan = in_order(generator, order);
        let mut space = Packing::new(&mut generator.context, plan, PackingFeatures::Paper).unwrap();
        let (parent, own, children) = rated(generator, &mut space, board.start_state());
        let index = space.advise(generator, advisor, &parent, &own, &children).unwrap()?;
        let at = |sq| (board.grid.square(sq).row, board.grid.square(sq).col);
        Some((at(children[index].found.mv.from), at(children[index].found.mv.to)))
    })
}

const CORRIDOR: [&str; 7] = [
    "#############",
    "#      ######",
    "#  $ $ ######",
    "# @       ..#",
    "#      ######",
    "#      ######",
    "#############",
];

/// A box in the only door between two rooms.
const DOOR: [&str; 7] = [
    "#############",
    "#    ##     #",
    "#    ##     #",
    "# @  $    . #",
    "#    ##  $ .#",
    "#    ##     #",
    "#############",
];

#[test]
fn the_plan_fills_a_corridor_from_its_end() {
    with_generator::<4, _>(&level(&CORRIDOR), |generator| {
        assert_eq!(plan_for(generator), in_order(generator, &[(3, 11), (3, 10)]));
        assert_eq!(dead_ends(&mut generator.context).unwrap(), *generator.context.board.goals());
    });
}

#[test]
fn every_plan_ends_on_the_goals_and_some_park_on_the_way() {
    let mut parked = 0;
    for seed in 0..60 {
        with_generator::<4, _>(&random_level(seed * 2, 8, 9, 8), |generator| {
            let plan = plan_for(generator);
            let mut boxes = plan.opening;
            for PlanStep { from, to, is_final } in plan.steps {
                assert!(from.is_none_or(|from| boxes.contains(from)) && !boxes.contains(to));
                boxes = from.map_or(boxes, |from| boxes.without(from)).with(to);
                parked += usize::from(!is_final);
            }
            assert_eq!(boxes, *generator.context.board.goals());
        });
    }
    assert!(parked > 0);
}

#[test]
fn packed_is_the_longest_prefix_of_the_plan_with_its_parking() {
    let (a, b, parking) = (Sq(1), Sq(2), Sq(9));
    let plan =
        Plan::<1>::from_pulls(Bitboard::EMPTY, &[(a, Some(parking)), (b, None), (parking, None)]);
    let step = |from, to, is_final| PlanStep { from, to, is_final };
    assert_eq!(
        plan.steps,
        [step(None, parking, false), step(None, b, true), step(Some(parking), a, true)]
    );

    let mut packed = Packed::default();
    let mut value = |squares: &[Sq]| packed.set(&plan, &squares.iter().copied().collect());
    assert_eq!(
        [value(&[b]), value(&[parking]), value(&[parking, b]), value(&[a, b])],
        [0, 1, 2, 3]
    );
    assert_eq!(value(&[b]), 0);
    assert_eq!([packed.with(parking), packed.with(a), packed.with(Sq(5))], [2, 3, 0]);
}

#[test]
fn the_sinks_are_the_start_squares_that_can_stand_in_for_each_other() {
    let rows = ["##########", "#   $   .#", "#        #", "# $  $ ..#", "#   @    #", "##########"];
    with_generator::<1, _>(&level(&rows), |generator| {
        let board = generator.context.board;
        let sinks =
            largest_basin(&mut generator.context, &board.start.boxes, board.goals()).unwrap();
        assert_eq!(sinks, board.set(&[(3, 2), (3, 5)]));
    });
}

#[test]
fn a_box_in_a_door_breaks_a_link_and_is_a_hotspot() {
    let rows = [
        "#############",
        "#    ##     #",
        "#  $ ##     #",
        "# @  $    ..#",
        "#    ##     #",
        "#############",
    ];
    with_generator::<1, _>(&level(&rows), |generator| {
        let board = generator.context.board;
        let boxes = generator.context.board.start.boxes;
        let cleared = boxes.without(board.at(3, 5));
        assert_eq!(
            [boxes, cleared].map(|boxes| RoomLinks::of(board, &boxes, &mut 0).value()),
            [1, 0]
        );
        let mut hotspots = Hotspots::new(&mut generator.context).unwrap();
        assert_eq!(hotspots.set(&mut generator.context, &boxes).unwrap(), 1);
        assert_eq!(hotspots.hottest(&boxes), Some(board.at(3, 5)));
        assert_eq!(hotspots.set(&mut generator.context, &cleared).unwrap(), 0);
        assert_eq!(Mobility::of(board, &board.start_state()).value(), 5);
    });
}

#[test]
fn a_loop_goes_round_each_group_of_obstacles_that_stands_free() {
    let rows = ["##########", "#@       #", "# $  #   #", "#  $   $ #", "#   ..$..#", "##########"];
    with_generator::<1, _>(&level(&rows), |generator| {
        let board = generator.context.board;
        let loops = |boxes| Loops::of(board, &boxes).value(1);
        assert_eq!(loops(Bitboard::EMPTY), 1);
        assert_eq!(loops(board.start.boxes), 2);
        assert_eq!(loops(board.start.boxes.without(board.at(4, 6))), 3);
    });
}

#[test]
fn a_box_that_can_reach_no_target_is_lost_and_outweighs_one_in_place() {
    let rows = ["########", "#.     #", "# $  $ #", "# @    #", "#     .#", "########"];
    with_generator::<1, _>(&level(&rows), |generator| {
        let board = generator.context.board;
        let targets = [board.at(2, 3), board.at(3, 5)].into_iter().collect();
        let mut space = TowardTargets::new(&mut generator.context, Motion::Push, targets).unwrap();
        let (_, own, children) = rated(generator, &mut space, board.start_state());
        assert_eq!(own.values.lost, 0);
        let mut lost = 0;
        for Child { found, rating, .. } in children {
            let at = board.grid.square(found.mv.to);
            let is_by_a_wall = [1, 4].contains(&at.row) || [1, 6].contains(&at.col);
            assert_eq!(rating.values.lost, u16::from(is_by_a_wall), "{at:?}");
            assert!(!is_by_a_wall || rating.score > own.score);
            lost += rating.values.lost;
        }
        assert!(lost > 0);
    });
}

/// Filling the goal in the door first shuts the right room in.
const SHUT_IN: [&str; 7] = [
    "#############",
    "#     #     #",
    "# .   #     #",
    "#  $  .  $  #",
    "#     #    @#",
    "#     #     #",
    "#############",
];

#[test]
fn a_box_that_the_plan_would_shut_in_is_out_of_plan() {
    with_generator::<4, _>(&level(&SHUT_IN), |generator| {
        let boxes = generator.context.board.start.boxes;
        let plan = in_order(generator, &[(3, 6), (2, 2)]);
        assert_eq!(OutOfPlan::new(&mut generator.context, &plan).unwrap().count(0, &boxes), 1);
    });
    let (from, to) = advice(Advisor::OutOfPlan, &[(3, 6), (2, 2)], &SHUT_IN).unwrap();
    assert!(from == (3, 9) && to.1 < 6, "{from:?} to {to:?}");
}

#[test]
fn each_childs_features_are_those_of_its_position() {
    let mut compared = 0;
    for seed in 0..40 {
        with_generator::<4, _>(&random_level(seed * 2, 9, 10, 8), |generator| {
            let board = generator.context.board;
            let plan = plan_for(generator);
            let features = [PackingFeatures::Paper, PackingFeatures::Loops][seed as usize % 2];
            let mut space = Packing::new(&mut generator.context, plan, features).unwrap();
            for child in rated(generator, &mut space, board.start_state()).2 {
                let state = board.state(&board.play(&board.start.boxes, child.found.mv));
                let mut direct = rated(generator, &mut space, state).1.values;
                // A child's mobility is an estimate.
                direct.mobility = child.rating.values.mobility;
                if features == PackingFeatures::Loops {
                    // It only reports the rooms, so a child has its parent's.
                    direct.rooms = child.rating.values.rooms;
                }
                assert_eq!(child.rating.values, direct, "seed {seed}, {:?}", child.found.mv);
                compared += 1;
            }
        });
    }
    assert!(compared > 1000);
}

#[test]
fn the_packing_advisor_follows_the_plan() {
    assert_eq!(advice(Advisor::Packing, &[(3, 11), (3, 10)], &CORRIDOR).unwrap().1, (3, 11));
    assert_eq!(advice(Advisor::Opener, &[(3, 11), (3, 10)], &CORRIDOR), None);
}

#[test]
fn the_box_in_the_door_is_cleared_by_the_advisors_that_it_offends() {
    for advisor in [Advisor::Connectivity, Advisor::Rooms, Advisor::Explorer] {
        let (from, to) = advice(advisor, &[(4, 11), (3, 10)], &DOOR).unwrap();
        assert!(from == (3, 5) && to.1 > 6, "{advisor:?}: {from:?} to {to:?}");
        assert_eq!(advice(advisor, &[(3, 11), (3, 10)], &CORRIDOR), None, "{advisor:?}");
    }
}

#[test]
fn the_hotspot_advisor_and_the_opener_move_the_box_that_blocks_another() {
    let rows = [
        "#############",
        "#    ##     #",
        "#  $ ##     #",
        "# @  $    . #",
        "#    ##   ###",
        "#    ##### .#",
        "#           #",
        "#############",
    ];
    let order = [(5, 11), (3, 10)];
    assert_eq!(advice(Advisor::Hotspots, &order, &rows).unwrap().0, (3, 5));
    assert_eq!(advice(Advisor::Opener, &order, &rows).unwrap().0, (3, 5));
}

#[test]
fn cells_take_turns_and_a_worse_position_stays_in_its_ancestors_cell() {
    let rating = |cell| Rating { score: Score { cell, tie: 0 }, ..Rating::default() };
    let entry =
        |weight, tie| Entry::new(weight, Score { cell: 0, tie }, NodeId(tie), Pending::OtherMoves);
    let mut cells = Cells::default();
    let root = cells.project(&rating(5), None);
    assert_eq!(cells.project(&rating(7), Some(root)), root);
    let middle = cells.project(&rating(4), Some(root));
    let best = cells.project(&rating(3), Some(root));
    for cell in [root, middle, best] {
        [entry(1, 0), entry(0, 2), entry(0, 1)]
            .into_iter()
            .for_each(|entry| cells.push(cell, entry));
    }
    let turns: Vec<_> = (0..6).map(|_| cells.next_turn().unwrap()).collect();
    assert_eq!(turns, [best, best, best, root, best, middle]);
    let served: Vec<_> = std::iter::from_fn(|| cells.pop(root)).map(|entry| entry.node.0).collect();
    assert_eq!(served, [1, 2, 0]);
}

#[test]
fn an_exhausted_search_is_a_proof_unless_it_shed_nodes() {
    let mut searched = 0;
    for (seed, releases) in (0..600).map(|seed| (seed | 1, seed % 2 == 1)) {
        with_generator::<1, _>(&random_level(seed, 5, 6, 4), |generator| {
            let plan = plan_for(generator);
            let mut space =
                Packing::new(&mut generator.context, plan, PackingFeatures::Paper).unwrap();
            let mut engine = Engine::new(Motion::Push, EngineConfig::PAPER);
            let meetings = MeetingTable::new(0);
            let mut step = |engine: &mut Engine<1>, generator: &mut MoveGenerator<1>| {
                engine.step(&mut space, generator, &mut meetings.handle(0)).unwrap()
            };
            if !matches!(step(&mut engine, generator), TurnResult::Working) {
                return;
            }
            if releases {
                engine.release_memory(&mut generator.context).unwrap();
            }
            let mut events = std::iter::repeat_with(|| step(&mut engine, generator));
            if let Some(TurnResult::Exhausted { is_proof }) =
                events.find(|result| !matches!(result, TurnResult::Working))
            {
                assert_eq!(is_proof, !releases);
                // With every move dead, death has climbed to the root.
                searched += usize::from(engine.is_root_dead());
            }
        });
    }
    assert!(searched > 0);
}

#[test]
fn cells_that_report_the_same_features_are_summed_up_as_one() {
    let rating = |cell, packed| Rating {
        values: FeatureValues { packed, ..FeatureValues::default() },
        score: Score { cell, tie: 0 },
    };
    let mut cells = Cells::default();
    for (cell, packed, weight) in [(3, 0, 7), (2, 1, 5), (1, 1, 6)] {
        let id = cells.project(&rating(cell, packed), None);
        cells.push(id, Entry::new(weight, Score::default(), NodeId(0), Pending::OtherMoves));
    }
    let summary = cells.summary();
    let summary = summary.iter().map(|cell| (cell.features.packed, cell.nodes, cell.weight));
    assert_eq!(Vec::from_iter(summary), [(0, 1, Some(7)), (1, 2, Some(5))]);
}
