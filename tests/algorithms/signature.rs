//! The counts of every algorithm and objective on generated levels of every width. A change that
//! is meant to alter no search must leave `signature.tsv` alone.

use std::fmt::Write;

use sokod::{Objective, solve};

use crate::generated::pulled;
use crate::options;

/// Rows, columns and boxes, how many levels have them, and the nodes that a search may expand.
const SHAPES: [(usize, usize, usize, u64, u64); 8] = [
    (6, 7, 5, 6, 1500),
    (9, 10, 10, 6, 1500),
    (13, 14, 16, 6, 1000),
    (19, 20, 24, 5, 600),
    (26, 30, 20, 3, 100),
    (4, 70, 6, 2, 100),
    (50, 50, 8, 1, 30),
    (70, 80, 3, 1, 8),
];

const RUNS: [(&str, Objective); 15] = [
    ("auto", Objective::Any),
    ("auto", Objective::Pushes),
    ("auto", Objective::Moves),
    ("fess", Objective::Any),
    ("astar", Objective::Any),
    ("astar", Objective::Pushes),
    ("astar", Objective::Moves),
    ("idastar", Objective::Any),
    ("idastar", Objective::Pushes),
    ("idastar", Objective::Moves),
    ("bfs", Objective::Any),
    ("bfs", Objective::Pushes),
    ("bfs", Objective::Moves),
    ("mcts", Objective::Any),
    ("packing-order", Objective::Any),
];

fn signature() -> String {
    let mut table =
        String::from("shape\talgorithm\tobjective\tsolved\tnodes\tgenerated\tmoves\tpushes\n");
    for (rows, cols, boxes, count, nodes) in SHAPES {
        let levels = Vec::from_iter((0..count).map(|seed| pulled(seed, rows, cols, boxes)));
        for (algorithm, objective) in RUNS {
            let mut options = options(algorithm, objective);
            options.limits.nodes = Some(nodes);
            let mut sums = [0; 5];
            for outcome in levels.iter().map(|level| solve(level, &options, &mut ())) {
                let found = outcome.solution.as_ref();
                sums[0] += u64::from(found.is_some());
                sums[1] += outcome.stats.nodes;
                sums[2] += outcome.stats.generated;
                sums[3] += found.map_or(0, |solution| solution.moves as u64);
                sums[4] += found.map_or(0, |solution| solution.pushes as u64);
            }
            let sums = sums.map(|sum| sum.to_string()).join("\t");
            writeln!(table, "{rows}x{cols}\t{algorithm}\t{objective}\t{sums}").unwrap();
        }
    }
    table
}

#[test]
fn the_counts_repeat() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/algorithms/signature.tsv");
    let found = signature();
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(path, &found).unwrap();
    }
    let kept = std::fs::read_to_string(path).unwrap();
    assert_eq!(found.lines().count(), kept.lines().count());
    for (found, kept) in found.lines().zip(kept.lines()) {
        assert_eq!(found, kept, "if the change is meant, run the test with UPDATE_SNAPSHOTS=1");
    }
}
