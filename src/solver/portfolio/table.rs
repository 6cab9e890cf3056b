//! Which searches each algorithm runs.

use super::core::Strategy;
use super::fess::{Depth, EngineConfig, PackingFeatures};
use super::strategies::{
    AlternatingSearch, GoalRoomSearch, LocalStrategy, PlannedSearch, SingleStepSearch,
    WaypointSearch,
};
use crate::solver::api::{Algorithm, Options};
use crate::solver::board::Motion::{Pull, Push};
use crate::solver::board::{Board, BoardContext};
use crate::solver::runtime::Halt;

/// Makes a strategy, in one of its variants, unless it does not suit the level.
type Start<const N: usize> = fn(&mut BoardContext<N>, u32) -> Started<N>;
type Started<const N: usize> = Result<Option<BoxedStrategy<N>>, Halt>;
type BoxedStrategy<const N: usize> = Box<dyn Strategy<N>>;

/// A level is small up to the first of each pair, and large from the second on.
const BOXES: (u64, u64) = (16, 96);
const SQUARES: (u64, u64) = (300, 1500);
/// The boxes are near the goals up to the first, and far from the second on: the mean of the pushes
/// to the nearest goal, in tenths.
const DISTANCES: (u64, u64) = (25, 55);
/// On a large level, the work that `local` has to itself at first, for each box and each square.
const HEAD_START: (u64, u64) = (100_000, 2_000);

/// Threads past about this many have nothing to do.
const MOST_THREADS: usize = 256;

/// A row of the table.
#[derive(Clone, Copy)]
pub struct StrategySpec<const N: usize> {
    pub name: &'static str,
    /// Its part of the work, against the other shares.
    pub share: u64,
    /// The work that each share of the others gets before it begins.
    pub delay: u64,
    pub start: Start<N>,
    /// Which of the copies of its row it is, and how many divide the share between them.
    pub variant: u32,
    pub copies: u32,
}

/// The strategies that `options` ask for on `board`, or what is wrong with their tuning.
pub fn strategies<const N: usize>(
    board: &Board<N>,
    options: &Options,
) -> Result<Vec<StrategySpec<N>>, String> {
    let mut table = match options.algorithm {
        Algorithm::Fess => Vec::from(paper_rows()),
        _ => auto_rows(board, options.limits.threads),
    };
    let tuning = &options.tuning;
    if let Some((name, _)) =
        tuning.shares.iter().find(|(name, _)| table.iter().all(|row| row.name != name))
    {
        return Err(format!("`{}` has no strategy `{name}`", options.algorithm));
    }
    for row in &mut table {
        let given = tuning.shares.iter().find(|(name, _)| name == row.name);
        let usual = if tuning.is_exclusive { 0 } else { row.share };
        row.share = given.map_or(usual, |&(_, share)| share);
    }
    table.retain(|row| row.share > 0);
    if table.is_empty() { Err("the tuning leaves no strategy".into()) } else { Ok(table) }
}

/// The two searches of `fess`, which have the same shares on every level.
fn paper_rows<const N: usize>() -> [StrategySpec<N>; 2] {
    let row = |name, share, delay, start| StrategySpec {
        name,
        share,
        delay,
        start,
        variant: 0,
        copies: 1,
    };
    [
        row("fess", 30, 2_000, |context, _| {
            started(PlannedSearch::new(context, EngineConfig::PAPER, PackingFeatures::Paper)?)
        }),
        row("fess-dive", 44, 70_000, |context, _| {
            started(PlannedSearch::new(context, EngineConfig::DIVING, PackingFeatures::Paper)?)
        }),
    ]
}

fn auto_rows<const N: usize>(board: &Board<N>, threads: usize) -> Vec<StrategySpec<N>> {
    let (boxes, squares) = (board.goals().len() as u64, board.floor.len() as u64);
    let pushes = board.start.boxes.iter().map(|sq| u64::from(board.end(Push).distance[sq]));
    let farness = percent(10 * pushes.sum::<u64>() / boxes.max(1), DISTANCES);
    let largeness = percent(boxes, BOXES).max(percent(squares, SQUARES));
    // Each has its delay, and its shares: with boxes near the goals, far from them, and on a large level.
    let row = |name, [near, far, large]: [u64; 3], delay, start: Start<N>| {
        let share = between(between(near, far, farness), large, largeness);
        StrategySpec { name, share, delay, start, variant: 0, copies: 1 }
    };
    let [paper, dive] = paper_rows();
    let mut table = vec![
        row(paper.name, [8, 60, 2], paper.delay, paper.start),
        // `fess-loops` dives sooner and at less cost, but stalls on other levels.
        row(dive.name, [8, 200, 1], 200_000, dive.start),
        row("fess-loops", [12, 20, 25], 30_000, |context, _| {
            started(PlannedSearch::new(
                context,
                EngineConfig::DIVING_NEARBY,
                PackingFeatures::Loops,
            )?)
        }),
        row("pushes", [12, 8, 2], 0, |context, _| started(SingleStepSearch::new(context, Push)?)),
        row("pulls", [16, 12, 2], 0, |context, _| started(SingleStepSearch::new(context, Pull)?)),
        row("goal-room", [24, 24, 2], 20_000, |context, _| started(GoalRoomSearch::new(context)?)),
        row("deep-goal", [200, 120, 60], 200_000, |context, _| match Depth::new(context)? {
            None => Ok(None),
            depth => started(AlternatingSearch::new(context, 0, depth)),
        }),
    ];
    let local =
        row("local", [4, 4, 120], if largeness == 0 { 50_000 } else { 0 }, |context, variant| {
            started(LocalStrategy::new(context, variant)?)
        });
    let with_variants = [
        row("pincer", [90, 100, 40], 100_000, |context, variant| {
            started(AlternatingSearch::new(context, variant, None))
        }),
        row("hub", [100, 70, 60], 20_000, |context, variant| {
            started(WaypointSearch::new(context, Push, variant)?)
        }),
        row("reverse-hub", [100, 60, 60], 40_000, |context, variant| {
            started(WaypointSearch::new(context, Pull, variant)?)
        }),
        local,
    ];
    // A search runs on one thread at a time, so each of these has a copy for every thread that its
    // share would fill.
    let total: u64 = with_variants.iter().map(|row| row.share).sum();
    for row in with_variants {
        let copies =
            ((row.share * threads.min(MOST_THREADS) as u64 + total / 2) / total).max(1) as u32;
        table.extend((0..copies).map(|variant| StrategySpec { variant, copies, ..row }));
    }
    let head_start = between(0, HEAD_START.0 * boxes + HEAD_START.1 * squares, largeness);
    for row in table.iter_mut().filter(|row| row.name != local.name) {
        row.delay += head_start / local.share;
    }
    table
}

/// Where `value` lies between `low` and `high`.
fn percent(value: u64, (low, high): (u64, u64)) -> u64 {
    (value.clamp(low, high) - low) * 100 / (high - low)
}

fn between(from: u64, to: u64, percent: u64) -> u64 {
    (from * (100 - percent) + to * percent) / 100
}

/// One of an endless series of strategies that find unlike solutions.
pub fn unlike_strategy<const N: usize>(
    context: &mut BoardContext<N>,
    number: u32,
) -> Result<BoxedStrategy<N>, Halt> {
    // Solutions that follow a plan tend to shorten the most.
    let (config, features) = match number {
        0 => (EngineConfig::DIVING_NEARBY, PackingFeatures::Loops),
        1 => (EngineConfig::DIVING, PackingFeatures::Paper),
        2 => (EngineConfig::PAPER, PackingFeatures::Paper),
        4 => (EngineConfig::PAPER, PackingFeatures::Loops),
        6 => (EngineConfig::DIVING_NEARBY, PackingFeatures::Paper),
        8 => (EngineConfig::DIVING, PackingFeatures::Loops),
        5 => return Ok(Box::new(WaypointSearch::new(context, Push, 0)?)),
        _ => return Ok(Box::new(AlternatingSearch::new(context, number, None))),
    };
    Ok(Box::new(PlannedSearch::new(context, config, features)?))
}

fn started<const N: usize>(search: impl Strategy<N> + 'static) -> Started<N> {
    Ok(Some(Box::new(search)))
}
