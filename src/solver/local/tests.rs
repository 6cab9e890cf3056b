use super::arrangement::Arrangement;
use super::occupancy::Occupancy;
use crate::puzzle::Direction;
use crate::solver::board::BoardContext;
use crate::solver::runtime::Random;
use crate::solver::testing::{random_level, with_generator};

#[test]
fn regions_and_classes_agree_with_bitboards_as_boxes_come_and_go() {
    let mut cuts = 0;
    for seed in 0..30 {
        with_generator::<4, _>(&random_level(seed * 2, 9, 11, 12), |generator| {
            let BoardContext { board, box_search, meter } = &mut generator.context;
            let empty = Occupancy::new(board.grid, &board.floor.0, &box_search.obstacles);
            let mut boxes = board.start.boxes;
            let mut arrangement =
                Arrangement::new(empty, &board.floor.0, &boxes.0, board.start.player);
            let mut random = Random(seed);
            for _ in 0..200 {
                let sq = board.floor.iter().nth(random.below(board.floor.len())).unwrap();
                if boxes.contains(sq) {
                    arrangement.take(sq);
                    boxes.remove(sq);
                } else {
                    box_search.obstacles.set_boxes(&boxes.0);
                    let classes =
                        [arrangement.squares.classes(sq), box_search.obstacles.classes(sq)];
                    let [found, expected] =
                        classes.map(|classes| Direction::ALL.map(|side| classes.of(side)));
                    assert_eq!(found, expected);
                    cuts += usize::from(classes[0].count() > 1);
                    arrangement.put(sq);
                    boxes.insert(sq);
                }
                assert_eq!(arrangement.hash, boxes.key());
                assert_eq!(
                    arrangement.region_count(),
                    i32::from(board.regions(&boxes, meter).unwrap())
                );
                for region in board.grid.components(board.floor - boxes) {
                    let of =
                        |sq| (arrangement.region_size(sq) as usize, arrangement.region_hash(sq));
                    assert!(region.iter().all(|sq| of(sq) == (region.len(), region.key())));
                }
            }
        });
    }
    assert!(cuts > 500, "{cuts}");
}
