//! Which searches each algorithm runs.

use super::core::Strategy;
use super::fess::{EngineConfig, PackingFeatures};
use super::strategies::{
    AlternatingSearch, GoalRoomSearch, LocalStrategy, PlannedSearch, SingleStepSearch,
    WaypointSearch,
};
use crate::solver::api::{Algorithm, Options};
use crate::solver::board::Motion::{Pull, Push};
use crate::solver::board::{Board, BoardContext};
use crate::solver::runtime::Halt;

/// Makes a strategy, in one of its variants.
type Start<const N: usize> = fn(&mut BoardContext<N>, u32) -> Result<Box<dyn Strategy<N>>, Halt>;

/// A level is small up to the first of each pair, and large from the second on.
const BOXES: (u64, u64) = (16, 96);
const SQUARES: (u64, u64) = (300, 1500);
/// On a large level, the work that `local` has to itself at first, for each box and each square.
const HEAD_START: (u64, u64) = (100_000, 2_000);

/// Threads past about this many have nothing to do.
const MOST_COPIES: usize = 248;

/// A row of the table.
#[derive(Clone, Copy)]
pub struct StrategySpec<const N: usize> {
    pub name: &'static str,
    /// Its part of the work, against the other shares.
    pub share: u64,
    /// The work that each share of the others gets before it begins.
    pub delay: u64,
    pub start: Start<N>,
    /// Which of the copies of its row it is.
    pub variant: u32,
}

/// The strategies that `options` ask for on `board`, or what is wrong with their tuning.
pub fn strategies<const N: usize>(
    board: &Board<N>,
    options: &Options,
) -> Result<Vec<StrategySpec<N>>, String> {
    let (boxes, squares) = (board.goals().len() as u64, board.floor.len() as u64);
    let percent =
        |size: u64, (small, large)| (size.clamp(small, large) - small) * 100 / (large - small);
    // `fess` stays the paper's search at every size.
    let is_fess = options.algorithm == Algorithm::Fess;
    let largeness = if is_fess { 0 } else { percent(boxes, BOXES).max(percent(squares, SQUARES)) };
    let between = |[small, large]: [u64; 2]| (small * (100 - largeness) + large * largeness) / 100;
    // Each has its share on a small level and on a large one, and its delay.
    let row = |name, shares, delay, start: Start<N>| StrategySpec {
        name,
        share: between(shares),
        delay,
        start,
        variant: 0,
    };
    // In `auto`, `fess-loops` dives sooner and at less cost, but stalls on other levels.
    let dive_delay = if is_fess { 70_000 } else { 1_200_000 };
    let fess = [
        row("fess", [if is_fess { 30 } else { 24 }, 2], 2_000, |context, _| {
            boxed(PlannedSearch::new(context, EngineConfig::PAPER, PackingFeatures::Paper))
        }),
        row("fess-dive", [if is_fess { 44 } else { 120 }, 1], dive_delay, |context, _| {
            boxed(PlannedSearch::new(context, EngineConfig::DIVING, PackingFeatures::Paper))
        }),
    ];
    let others = [
        row("fess-loops", [40, 25], 30_000, |context, _| {
            boxed(PlannedSearch::new(context, EngineConfig::DIVING_NEARBY, PackingFeatures::Loops))
        }),
        row("pushes", [12, 2], 0, |context, _| boxed(SingleStepSearch::new(context, Push))),
        row("pulls", [16, 2], 0, |context, _| boxed(SingleStepSearch::new(context, Pull))),
        row("goal-room", [8, 2], 100_000, |context, _| boxed(GoalRoomSearch::new(context))),
    ];
    let guided = [
        row("pincer", [70, 40], 100_000, |context, variant| {
            boxed(AlternatingSearch::new(context, variant))
        }),
        row("hub", [100, 60], 20_000, |context, variant| {
            boxed(WaypointSearch::new(context, Push, variant))
        }),
        row("reverse-hub", [100, 60], 40_000, |context, variant| {
            boxed(WaypointSearch::new(context, Pull, variant))
        }),
    ];
    let mut local =
        row("local", [4, 120], 0, |context, variant| boxed(LocalStrategy::new(context, variant)));

    let mut table = Vec::from(fess);
    if !is_fess {
        table.extend(others);
        table.extend(guided);
        let head_start = between([0, HEAD_START.0 * boxes + HEAD_START.1 * squares]) / local.share;
        table.iter_mut().for_each(|row| row.delay += head_start);
        local.delay = if largeness == 0 { 50_000 } else { 0 };
        table.push(local);
        // `goal-room` soon retires, so it keeps no thread busy.
        let spare_threads = options.limits.threads.saturating_sub(table.len() - 1);
        let is_large = largeness > 50;
        let copy = |variant: u32| {
            let is_local = variant.is_multiple_of(if is_large { 2 } else { 8 });
            StrategySpec {
                variant,
                ..if is_local { local } else { guided[variant as usize % guided.len()] }
            }
        };
        table.extend((1..).take(spare_threads.min(MOST_COPIES)).map(copy));
    }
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

/// One of an endless series of strategies that find unlike solutions.
pub fn unlike_strategy<const N: usize>(
    context: &mut BoardContext<N>,
    number: u32,
) -> Result<Box<dyn Strategy<N>>, Halt> {
    // Solutions that follow a plan tend to shorten the most.
    let mut planned = |config, features| boxed(PlannedSearch::new(context, config, features));
    match number {
        0 => planned(EngineConfig::DIVING_NEARBY, PackingFeatures::Loops),
        1 => planned(EngineConfig::DIVING, PackingFeatures::Paper),
        2 => planned(EngineConfig::PAPER, PackingFeatures::Paper),
        4 => planned(EngineConfig::PAPER, PackingFeatures::Loops),
        6 => planned(EngineConfig::DIVING_NEARBY, PackingFeatures::Paper),
        8 => planned(EngineConfig::DIVING, PackingFeatures::Loops),
        5 => boxed(WaypointSearch::new(context, Push, 0)),
        _ => boxed(AlternatingSearch::new(context, number)),
    }
}

fn boxed<const N: usize>(
    search: Result<impl Strategy<N> + 'static, Halt>,
) -> Result<Box<dyn Strategy<N>>, Halt> {
    Ok(Box::new(search?))
}
