//! Which searches each algorithm runs.

use super::core::Strategy;
use super::fess::EngineConfig;
use super::fess::Weighing::{Familiarity, LastMove};
use super::strategies::{AlternatingSearch, PlannedSearch, SingleStepSearch, WaypointSearch};
use crate::solver::api::{Algorithm, Tuning};
use crate::solver::board::BoardContext;
use crate::solver::board::Motion::{Pull, Push};
use crate::solver::runtime::Halt;

type Start<const N: usize> = fn(&mut BoardContext<N>) -> Result<Box<dyn Strategy<N>>, Halt>;

/// A row of the table.
pub struct StrategySpec<const N: usize> {
    pub name: &'static str,
    /// Its part of the work, against the other shares.
    pub share: u64,
    /// The work that each share of the others gets before it begins.
    pub delay: u64,
    pub start: Start<N>,
}

/// The strategies of `algorithm`, with the shares that `tuning` gives them.
pub fn strategies<const N: usize>(algorithm: Algorithm, tuning: &Tuning) -> Vec<StrategySpec<N>> {
    const DIVING: EngineConfig =
        EngineConfig { spreads_turns: true, ..EngineConfig::quick(LastMove) };
    let row = |name, share, delay, start: Start<N>| StrategySpec { name, share, delay, start };
    let fess = [
        row("fess", 2, 20_000, |context| boxed(PlannedSearch::new(context, EngineConfig::PAPER))),
        row("fess-dive", 3, 700_000, |context| boxed(PlannedSearch::new(context, DIVING))),
    ];
    let others = [
        row("pushes", 2, 0, |context| boxed(SingleStepSearch::new(context, Push))),
        row("pulls", 2, 0, |context| boxed(SingleStepSearch::new(context, Pull))),
        row("hub", 5, 200_000, |context| boxed(WaypointSearch::new(context, Push, Familiarity))),
        row("reverse-hub", 4, 400_000, |context| {
            boxed(WaypointSearch::new(context, Pull, LastMove))
        }),
        row("pincer", 4, 1_500_000, |context| boxed(AlternatingSearch::new(context))),
    ];
    let mut table = Vec::from(fess);
    if algorithm != Algorithm::Fess {
        table.extend(others);
    }
    for row in &mut table {
        let given = tuning.shares.iter().find(|(name, _)| name == row.name);
        let usual = if tuning.is_exclusive { 0 } else { row.share };
        row.share = given.map_or(usual, |&(_, share)| share);
    }
    table.retain(|row| row.share > 0);
    table
}

fn boxed<const N: usize>(
    search: Result<impl Strategy<N> + 'static, Halt>,
) -> Result<Box<dyn Strategy<N>>, Halt> {
    Ok(Box::new(search?))
}
