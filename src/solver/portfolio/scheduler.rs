//! Runs several searches in turns, on one thread or side by side.

use std::time::Duration;

use parking_lot::Mutex;
use web_time::Instant;

use super::core::{MeetingTable, Strategy, TurnResult, joined_path};
use super::table::StrategySpec;
use crate::solver::api::Reason;
use crate::solver::board::{Board, BoardContext, Position, Push};
use crate::solver::deadlock::{DeadlockDetector, MoveGenerator, OwnProvers, SharedPatterns};
use crate::solver::progress::Reporter;
use crate::solver::runtime::{Budget, Halt, search_thread};

/// The shortest and the longest turn, in work. Turns grow with the work done.
const TURNS: (u64, u64) = (20_000, 1_000_000);
/// Work done before more threads are started: most levels end sooner than a thread starts.
const SOLO_WORK: u64 = 500_000;

/// About what stacks and small allocations hold.
const UNCOUNTED_BYTES: usize = 2 << 20;

/// What the searches settled.
pub enum Answer<const N: usize> {
    /// The positions from the start to the goals, each a macro move from the last.
    Path(Vec<Position<N>>),
    Pushes(Vec<Push>),
    Unsolvable,
}

/// An answer and the search that gave it, or why there is none.
pub type Conclusion<const N: usize> = Result<(Answer<N>, &'static str), Halt>;

/// What one strategy spent, as counted and by the clock.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// Its name.
    pub strategy: &'static str,
    /// In about nanoseconds.
    pub work: u64,
    /// The time that its turns took.
    pub elapsed: Duration,
}

/// A search that has started, with what it has learned.
struct Running<const N: usize> {
    search: Box<dyn Strategy<N>>,
    provers: Box<OwnProvers<N>>,
    bytes: usize,
}

impl<const N: usize> Running<N> {
    fn count_bytes(&mut self, budget: &Budget) {
        budget.hold(&mut self.bytes, self.search.bytes() + self.provers.bytes());
    }
}

type Slot<const N: usize> = Mutex<Option<Running<N>>>;

#[derive(Clone, Copy, Default)]
struct Account {
    work: u64,
    elapsed: Duration,
    bytes: usize,
    is_busy: bool,
    is_retired: bool,
}

/// The scheduler of the searches for a first solution. Its threads never wait for a round to end,
/// since there is no cost to beat that they would have to share. The searches share nothing that
/// steers them, so each goes the same way on any number of threads until memory runs short.
pub struct Portfolio<'a, const N: usize> {
    board: &'a Board<N>,
    budget: &'a Budget,
    strategies: &'a [StrategySpec<N>],
    slots: Vec<Slot<N>>,
    accounts: Mutex<Vec<Account>>,
    meetings: MeetingTable,
    /// The memory that the board and the meeting table are known to hold.
    shared_bytes: Mutex<usize>,
    /// The work of each thread that has ended.
    thread_work: Mutex<Vec<u64>>,
    conclusion: Mutex<Option<Conclusion<N>>>,
}

/// Halts the other threads when one leaves, by a panic too.
struct FinishOnPanic<'a>(&'a Budget);

impl Drop for FinishOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.finish();
        }
    }
}

impl<'a, const N: usize> Portfolio<'a, N> {
    pub fn new(board: &'a Board<N>, budget: &'a Budget, strategies: &'a [StrategySpec<N>]) -> Self {
        Portfolio {
            board,
            budget,
            strategies,
            slots: strategies.iter().map(|_| Mutex::default()).collect(),
            accounts: Mutex::new(vec![Account::default(); strategies.len()]),
            meetings: MeetingTable::new(budget.limits.memory_bytes / 8),
            shared_bytes: Mutex::new(0),
            thread_work: Mutex::default(),
            conclusion: Mutex::new(None),
        }
    }

    pub fn run(&self, reporter: &mut Reporter) -> Conclusion<N> {
        std::thread::scope(|scope| {
            let mut helpers =
                self.budget.limits.threads.min(self.strategies.len()).saturating_sub(1);
            self.take_turns(&mut |work, slot| {
                while helpers > 0 && work > SOLO_WORK {
                    helpers -= 1;

                    // A thread that the system refuses only makes the search slower.
                    let _ = search_thread().spawn_scoped(scope, || self.take_turns(&mut |_, _| {}));
                }
                if reporter.is_due() {
                    self.report(reporter, slot, 0);
                    reporter.send();
                }
            });
        });
        self.budget.resume();
        let conclusion =
            self.conclusion.lock().take().unwrap_or(Err(Halt::Limit(Reason::Incomplete)));
        let name = conclusion.as_ref().map_or(self.strategies[0].name, |&(_, name)| name);
        let slot = self.strategies.iter().position(|strategy| strategy.name == name).unwrap_or(0);
        self.report(reporter, slot, slot);
        conclusion
    }

    /// Names the search in `slot` as the one at work. The cells and the best position are those of
    /// the `favoured` search, or else of the first that has any.
    fn report(&self, reporter: &mut Reporter, slot: usize, favoured: usize) {
        let report = |slot: &Slot<N>| Some(slot.lock().as_ref()?.search.report());
        let phase = report(&self.slots[slot]).map_or("analysis", |report| report.phase);
        let slots = [&self.slots[favoured]].into_iter().chain(&self.slots);
        let shown = slots.filter_map(report).find(|report| report.best.is_some());
        reporter.update(self.board, self.strategies[slot].name, phase, shown);
    }

    /// Takes turns until the portfolio has concluded, calling `between` after each.
    fn take_turns(&self, between: &mut dyn FnMut(u64, usize)) {
        let _guard = FinishOnPanic(self.budget);
        let mut generator =
            MoveGenerator::new(self.board, &SharedPatterns::default(), self.budget.meter());
        let mut bytes = 0;
        while let Some((slot, length)) = self.claim() {
            let before = generator.context.meter.work();
            let began = Instant::now();
            let result = self.take_turn(&mut generator, slot, before + length);
            generator.context.meter.flush();
            self.budget.hold(&mut bytes, generator.bytes());
            let is_retired = matches!(result, Ok(TurnResult::Exhausted { .. }));
            let outcome =
                result.and_then(|result| self.answer_of(&mut generator.context, slot, result));
            let outcome = outcome.and_then(|answer| match answer {
                None => self.enforce_memory_limit(&mut generator, &mut bytes).map(|()| None),
                answer => Ok(answer),
            });
            if let Some(conclusion) = outcome.transpose() {
                let name = self.strategies[slot].name;
                self.conclusion.lock().get_or_insert(conclusion.map(|answer| (answer, name)));
                self.budget.finish();
                break;
            }
            between(generator.context.meter.work(), slot);
            let account = &mut self.accounts.lock()[slot];
            account.work += generator.context.meter.work() - before;
            account.elapsed += began.elapsed();
            account.is_busy = false;
            account.is_retired = is_retired;
        }
        self.budget.hold(&mut bytes, 0);
        self.thread_work.lock().push(generator.context.meter.work());
    }

    /// The idle search that is furthest behind its share, and the length of its turn.
    fn claim(&self) -> Option<(usize, u64)> {
        let mut accounts = self.accounts.lock();
        let slots = accounts.iter_mut().zip(self.strategies).enumerate();
        let idle = slots.filter(|(_, (account, _))| !account.is_busy && !account.is_retired);
        let (slot, (account, _)) = idle.min_by_key(|(_, (account, strategy))| {
            strategy.delay + account.work * u64::from(strategy.copies) / strategy.share
        })?;
        account.is_busy = true;
        Some((slot, (account.work / 8).clamp(TURNS.0, TURNS.1)))
    }

    fn take_turn(
        &self,
        generator: &mut MoveGenerator<N>,
        slot: usize,
        until: u64,
    ) -> Result<TurnResult<N>, Halt> {
        let running = &mut *self.slots[slot].lock();
        if running.is_none() {
            let StrategySpec { start, variant, .. } = self.strategies[slot];
            let search = start(&mut generator.context, variant)?;
            *running = search.map(|search| Running { search, provers: Box::default(), bytes: 0 });
        }
        let Some(running) = running else { return Ok(TurnResult::Exhausted { is_proof: false }) };
        let result = generator.with_provers(&mut running.provers, |generator| {
            running.search.run(generator, &mut self.meetings.handle(slot), until)
        });
        running.count_bytes(self.budget);
        self.accounts.lock()[slot].bytes = running.bytes;
        result
    }

    fn answer_of(
        &self,
        context: &mut BoardContext<N>,
        slot: usize,
        result: TurnResult<N>,
    ) -> Result<Option<Answer<N>>, Halt> {
        let (position, slots) = match result {
            TurnResult::Exhausted { is_proof: true } => return Ok(Some(Answer::Unsolvable)),
            TurnResult::Working | TurnResult::Exhausted { .. } => return Ok(None),
            TurnResult::Solved(pushes) => return Ok(Some(Answer::Pushes(pushes))),
            TurnResult::Arrived(position) => (position, [slot, slot]),
            TurnResult::Met(position, other) => (position, [slot, other]),
        };
        let path = joined_path(self.board, &position, &mut |motion| {
            // The search that stored the position may have dropped it since.
            for slot in slots.into_iter().chain(0..self.slots.len()) {
                if let Some(Running { search, .. }) = &*self.slots[slot].lock()
                    && let found @ Some(_) = search.path_to(context, motion, &position)?
                {
                    return Ok(found);
                }
            }
            Ok(None)
        })?;
        Ok(path.map(Answer::Path))
    }

    /// Grows the meeting table, and makes the largest search release memory when the budget is near.
    fn enforce_memory_limit(
        &self,
        generator: &mut MoveGenerator<N>,
        generator_bytes: &mut usize,
    ) -> Result<(), Halt> {
        let limit = self.budget.limits.memory_bytes;
        // The rest is for the holes in the heap, and for tables while they grow.
        let near = limit - limit / 4 - UNCOUNTED_BYTES.min(limit / 8);
        let context = &mut generator.context;
        self.meetings.make_room(near.saturating_sub(self.budget.memory()), &mut context.meter)?;
        let mut shared_bytes = self.shared_bytes.lock();
        self.budget.hold(&mut shared_bytes, self.board.bytes() + self.meetings.bytes());
        if self.budget.memory() <= near {
            return Ok(());
        }
        if *generator_bytes > near / 4 {
            generator.detectors.iter_mut().for_each(DeadlockDetector::forget);
            self.budget.hold(generator_bytes, generator.bytes());
        }
        let mut slots: Vec<_> =
            self.accounts.lock().iter().map(|account| account.bytes).zip(0..).collect();
        slots.sort_unstable();
        for &(_, slot) in slots.iter().rev() {
            if self.budget.memory() <= near - near / 8 {
                break;
            }
            if let Some(running) = &mut *self.slots[slot].lock() {
                running.search.release_memory(&mut generator.context)?;
                running.provers.forget();
                running.count_bytes(self.budget);
            }
        }
        if self.budget.memory() <= near { Ok(()) } else { Err(Halt::Limit(Reason::Memory)) }
    }

    /// What each strategy spent in the turns that it completed.
    pub fn usage(&self) -> Vec<Usage> {
        let accounts = self.accounts.lock();
        let usage = |(account, spec): (&Account, &StrategySpec<N>)| Usage {
            strategy: spec.name,
            work: account.work,
            elapsed: account.elapsed,
        };
        accounts.iter().zip(self.strategies).map(usage).collect()
    }

    pub fn thread_work(&self) -> Vec<u64> {
        self.thread_work.lock().clone()
    }

    /// Gives up the searches, so that the caller chooses where their memory is freed.
    pub fn into_searches(self) -> impl Send + 'static {
        (self.slots, self.meetings)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::api::Options;
    use crate::solver::portfolio::table::strategies;
    use crate::solver::testing::{random_level, with_generator};

    /// The nodes that the search called `name` takes to end, if `others` have a turn before each of
    /// its own. They cannot meet.
    fn nodes_to_end(board: &Board<4>, name: &str, others: &[&str]) -> u64 {
        let (budget, table) =
            (Budget::unlimited(), strategies(board, &Options::default()).unwrap());
        let meetings = MeetingTable::new(0);
        let portfolio = Portfolio { meetings, ..Portfolio::new(board, &budget, &table) };
        let mut generator = MoveGenerator::new(board, &SharedPatterns::default(), budget.meter());
        let mut turn = |name: &str| {
            let slot = table.iter().position(|row| row.name == name).unwrap();
            let (before, until) = (budget.nodes(), generator.context.meter.work() + TURNS.0);
            let result = portfolio.take_turn(&mut generator, slot, until).unwrap();
            generator.context.meter.flush();
            (budget.nodes() - before, matches!(result, TurnResult::Working))
        };
        let (mut others, mut nodes) = (others.to_vec(), 0);
        loop {
            others.retain(|other| turn(other).1);
            let (more, goes_on) = turn(name);
            nodes += more;
            if !goes_on {
                return nodes;
            }
        }
    }

    #[test]
    fn a_search_goes_the_same_way_whatever_runs_between_its_turns() {
        for seed in 0..40 {
            with_generator::<4, _>(&random_level(seed, 6, 7, 6), |generator| {
                let board = generator.context.board;
                for name in ["hub", "fess-dive"] {
                    let with_others = nodes_to_end(board, name, &["fess", "pushes", "pulls"]);
                    assert_eq!(with_others, nodes_to_end(board, name, &[]), "{name}: seed {seed}");
                }
            });
        }
    }
}
