//! Finds solutions that owe nothing to the best one, each by another strategy or variant.

use crate::solver::board::{Board, NARROW, Router};
use crate::solver::deadlock::{MoveGenerator, SharedPatterns};
use crate::solver::graph::{AnytimeSearch, BoxedSearch, TurnResult};
use crate::solver::portfolio::{self, MeetingTable, Strategy, joined_path, unlike_strategy};
use crate::solver::runtime::{Budget, Halt, Meter};

/// The work that the first strategy gets. Each that fails leaves the next a quarter more.
const FIRST_ALLOWANCE: u64 = 150_000_000;
/// After so many failures in a row, it stops.
const MOST_FAILURES: u32 = 6;
/// The part of the memory limit that its meeting table may fill.
const TABLE_PARTS: usize = 32;

/// A search that gives every solution it finds, whatever the cost to beat. None on a wide
/// board, where the strategies take too long.
pub fn fresh_solutions<'a, const N: usize>(
    board: &'a Board<N>,
    patterns: &SharedPatterns<N>,
    budget: &'a Budget,
) -> Option<BoxedSearch<'a>> {
    if const { N > NARROW } {
        return None;
    }
    let generator = MoveGenerator::new(board, patterns, budget.meter());
    let allowance = FIRST_ALLOWANCE;
    Some(Box::new(FreshSolutions { generator, attempt: None, attempts: 0, failures: 0, allowance }))
}

struct Attempt<const N: usize> {
    search: Box<dyn Strategy<N>>,
    meetings: MeetingTable,
    until: u64,
}

struct FreshSolutions<'a, const N: usize> {
    generator: MoveGenerator<'a, N>,
    attempt: Option<Attempt<N>>,
    attempts: u32,
    failures: u32,
    allowance: u64,
}

impl<'a, const N: usize> AnytimeSearch<'a> for FreshSolutions<'a, N> {
    fn name(&self) -> &'static str {
        "restarts"
    }

    fn meter(&mut self) -> &mut Meter<'a> {
        &mut self.generator.context.meter
    }

    fn run(&mut self, until: u64, _: i64) -> Result<TurnResult, Halt> {
        let generator = &mut self.generator;
        let table_bytes = generator.context.meter.budget.limits.memory_bytes / TABLE_PARTS;
        let Some(attempt) = &mut self.attempt else {
            let search = unlike_strategy(&mut generator.context, self.attempts)?;
            let until = generator.context.meter.work() + self.allowance;
            let meetings = MeetingTable::new(table_bytes);
            self.attempt = Some(Attempt { search, meetings, until });
            self.attempts += 1;
            return Ok(TurnResult::Working);
        };
        generator.detectors.iter_mut().for_each(|detector| detector.catch_up());
        attempt.meetings.make_room(table_bytes, &mut generator.context.meter)?;
        let result = attempt.search.run(generator, &mut attempt.meetings.handle(0), until)?;
        let context = &mut generator.context;
        if let portfolio::TurnResult::Arrived(position) | portfolio::TurnResult::Met(position, _) =
            result
            && let Some(path) = joined_path(context.board, &position, &mut |motion| {
                attempt.search.path_to(context, motion, &position)
            })?
        {
            (self.attempt, self.failures) = (None, 0);
            let pushes = Router::new(context.board).pushes(&path, &mut context.meter)?;
            return Ok(pushes.map_or(TurnResult::Working, TurnResult::Found));
        }
        let is_exhausted = matches!(result, portfolio::TurnResult::Exhausted { .. });
        if is_exhausted || context.meter.work() >= attempt.until {
            self.attempt = None;
            self.allowance += self.allowance / 4;
            self.failures += 1;
        }
        Ok(if self.failures < MOST_FAILURES { TurnResult::Working } else { TurnResult::Exhausted })
    }

    fn bytes(&self) -> usize {
        let bytes = |attempt: &Attempt<N>| attempt.search.bytes() + attempt.meetings.bytes();
        self.generator.bytes() + self.attempt.as_ref().map_or(0, bytes)
    }

    fn release_memory(&mut self) -> Result<(), Halt> {
        self.attempt = None;
        Ok(())
    }
}
