//! Gives turns to the classic searches and the optimizer, and passes on what they find.

use super::incumbent::Incumbent;
use super::occupant::Occupant;
use super::table::{IMPROVER_SHARE, Makers, Row, improving_searches, proof_share};
use crate::solver::api::{Objective, Reason, Verdict};
use crate::solver::board::Push;
use crate::solver::classic::{optimal_searches, searches};
use crate::solver::graph::{BoxedSearch, NO_SOLUTION, Problem, TurnResult};
use crate::solver::optimize::EditableSolution;
use crate::solver::runtime::{Halt, search_thread};

/// The shortest and the longest turn, in work. Turns grow with the work done.
const TURNS: (u64, u64) = (30_000, 2_000_000);
/// Work done before searches run side by side: most levels end sooner than a thread starts.
const SOLO_WORK: u64 = 5_000_000;
/// Once the optimum is proved, the tie-break gets this much work, and twice what the proof took.
const TIE_BREAK_WORK: u64 = 100_000_000;
/// The improver is stale once its work is this many times that at its last gain, and this much.
const STALE_FACTOR: u64 = 8;
const STALE_WORK: u64 = 200_000;
/// A stale improver has its share divided by this.
const STALE_DIVISOR: u64 = 4;

struct Slot<'a> {
    search: Occupant<'a>,
    /// Its part of the work, against the other shares.
    share: u64,
    /// The work that it has had for each share.
    served: u64,
    /// The work that it had had when it last found a better solution.
    found_at: u64,
    bytes: usize,
}

/// Runs searches whose solutions and bounds improve with time.
///
/// It stands apart from the portfolio's scheduler, which ends at the first answer. This one stops
/// every thread after each round to pass on the cost to beat, and may drop a search.
pub struct AnytimeScheduler<'a, 'r, 'o> {
    problem: &'a Problem<'a>,
    incumbent: &'r mut Incumbent<'o>,
    slots: Vec<Slot<'a>>,
    work: u64,
    problem_bytes: usize,
    /// Why a search was last dropped.
    reason: Reason,
}

impl<'a, 'r, 'o> AnytimeScheduler<'a, 'r, 'o> {
    pub fn new(problem: &'a Problem<'a>, incumbent: &'r mut Incumbent<'o>) -> Self {
        let reason = Reason::Incomplete;
        AnytimeScheduler {
            problem,
            incumbent,
            slots: Vec::new(),
            work: 0,
            problem_bytes: 0,
            reason,
        }
    }

    /// Runs one of the classic algorithms to its end.
    pub fn run_classic(mut self) -> Result<(), Verdict> {
        self.add_all(searches(self.problem, self.incumbent.options)?, 1);
        let is_any = self.incumbent.options.objective == Objective::Any;
        self.run(&|scheduler| {
            scheduler.incumbent.is_proved() || is_any && scheduler.incumbent.solution.is_some()
        })
    }

    /// Improves `edited` until it is proved optimal, and then spends a while on the tie-break.
    pub fn improve(
        mut self,
        edited: EditableSolution,
        makers: Makers<'a, '_>,
    ) -> Result<(), Verdict> {
        let (problem, objective) = (self.problem, self.incumbent.options.objective);
        improving_searches(problem, objective, edited, makers)?
            .into_iter()
            .for_each(|row| self.add(row));
        self.run(&|scheduler| {
            scheduler.incumbent.is_proved() || scheduler.incumbent.is_good_enough(scheduler.work)
        })?;
        if !self.incumbent.is_proved() || self.incumbent.options.improving_work.is_some() {
            return Ok(());
        }
        // The searches for the fewest moves have been breaking ties all along.
        if objective == Objective::Pushes {
            while let Some(slot) = self.slots.iter().position(|slot| !slot.search.counts_moves()) {
                self.drop_slot(slot);
            }
            self.slots.iter_mut().for_each(|slot| slot.share = IMPROVER_SHARE);
            self.add_all(optimal_searches(problem, objective, true)?, proof_share(problem));
        }
        let until = 3 * self.work + TIE_BREAK_WORK;
        self.run(&|scheduler| scheduler.work > until)
    }

    fn add_all(&mut self, searches: Vec<BoxedSearch<'a>>, share: u64) {
        searches.into_iter().for_each(|search| self.add(Row::of(search, share)));
    }

    fn add(&mut self, Row { search, share, delay }: Row<'a>) {
        let least = self.slots.iter().map(|slot| slot.served).min().filter(|_| self.work > 0);
        let served = delay + least.unwrap_or(0);
        self.slots.push(Slot { search, share, served, found_at: 0, bytes: 0 });
    }

    fn drop_slot(&mut self, slot: usize) {
        self.problem.budget.hold(&mut self.slots.remove(slot).bytes, 0);
    }

    /// Takes turns until `is_done`, or nothing cheaper can exist, or the searches give up.
    fn run(&mut self, is_done: &dyn Fn(&Self) -> bool) -> Result<(), Verdict> {
        let ended = self.take_turns(is_done);
        for slot in 0..self.slots.len() {
            self.incumbent.raise_bound(self.slots[slot].search.lower_bound());
            if let Some(pushes) = self.slots[slot].search.salvage(self.incumbent.cost()) {
                self.accept(slot, pushes)?;
            }
        }
        if !self.slots.is_empty() {
            self.report(0);
        }
        ended
    }

    fn take_turns(&mut self, is_done: &dyn Fn(&Self) -> bool) -> Result<(), Verdict> {
        while !is_done(self) {
            self.enforce_memory_limit()?;
            if self.slots.is_empty() {
                return Err(Verdict::LimitReached(self.reason));
            }
            self.slots.sort_by_key(|slot| slot.served);
            let (mut halted, mut spent) = (Ok(()), Vec::new());
            for (slot, turn) in self.play().into_iter().enumerate() {
                self.incumbent.raise_bound(self.slots[slot].search.lower_bound());
                match turn {
                    Ok(TurnResult::Working) => {}
                    Ok(TurnResult::Found(pushes)) => self.accept(slot, pushes)?,
                    Ok(TurnResult::Exhausted) => spent.push(slot),
                    Err(halt) => halted = Err(halt),
                }
            }
            for slot in spent.into_iter().rev() {
                self.report(slot);
                if self.slots[slot].search.lower_bound() == NO_SOLUTION {
                    if self.incumbent.solution.is_some() {
                        return Ok(());
                    }
                    self.incumbent.search = Some(self.slots[slot].search.name());
                    return Err(Verdict::Unsolvable);
                }
                self.drop_slot(slot);
            }
            halted?;
            if self.incumbent.reporter.is_due() && !self.slots.is_empty() {
                self.report(0);
                self.incumbent.reporter.send();
            }
        }
        Ok(())
    }

    /// Gives a turn to the first slots, one for each thread.
    fn play(&mut self) -> Vec<Result<TurnResult, Halt>> {
        let limits = &self.problem.budget.limits;
        let threads = if self.work > SOLO_WORK { limits.threads.min(self.slots.len()) } else { 1 };
        // A nanosecond of work fills a byte at most.
        let longest = TURNS.1.min(limits.memory_bytes as u64 / 32).max(TURNS.0);
        let length = (self.work / 8).clamp(TURNS.0, longest);
        let to_beat = self.incumbent.cost();
        let mut turns: Vec<_> = (0..threads).map(|_| (Ok(TurnResult::Working), 0)).collect();
        let mut players = self.slots.iter_mut().zip(&mut turns);
        match players.next() {
            Some((slot, turn)) if threads == 1 => *turn = slot.play(length, to_beat),
            first => std::thread::scope(|scope| {
                for (slot, turn) in players {
                    // If the system refuses a thread, that search misses its turn.

                    let _ = search_thread()
                        .spawn_scoped(scope, move || *turn = slot.play(length, to_beat));
                }
                first.into_iter().for_each(|(slot, turn)| *turn = slot.play(length, to_beat));
            }),
        }
        self.work += turns.iter().map(|(_, work)| work).sum::<u64>();
        turns.into_iter().map(|(turn, _)| turn).collect()
    }

    fn accept(&mut self, slot: usize, pushes: Vec<Push>) -> Result<(), Verdict> {
        let Slot { search, found_at, .. } = &mut self.slots[slot];
        *found_at = search.work();
        let searched = (!search.is_improver()).then_some(self.work);
        let edited =
            self.incumbent.offer_pushes(self.problem, pushes, searched, Some(search.name()))?;
        for slot in &mut self.slots {
            if let Occupant::Improver(improver) = &mut slot.search {
                improver.learn(&edited);
            }
        }
        Ok(())
    }

    /// Makes the largest search release memory, or drops it, while the budget is near. A search's bytes include
    /// the growth that its tables are about to need, which counts as held only once it is granted.
    fn enforce_memory_limit(&mut self) -> Result<(), Halt> {
        let budget = self.problem.budget;
        let limit = budget.limits.memory_bytes;
        // Tables grow in chunks, which weigh more under a small limit.
        let near = limit - (limit / 8).max((limit / 4).min(1 << 20));
        budget.hold(&mut self.problem_bytes, self.problem.bytes());
        let wanted = |slot: &Slot| slot.search.bytes();
        while self.problem_bytes + self.slots.iter().map(wanted).sum::<usize>() > near
            && let Some(largest) = (0..self.slots.len()).max_by_key(|&at| wanted(&self.slots[at]))
        {
            let before = wanted(&self.slots[largest]);
            self.slots[largest].search.release_memory()?;
            if wanted(&self.slots[largest]) > before / 4 * 3 {
                self.report(largest);
                self.drop_slot(largest);
                self.reason = Reason::Memory;
            }
        }
        self.slots.iter_mut().for_each(|slot| budget.hold(&mut slot.bytes, slot.search.bytes()));
        Ok(())
    }

    fn report(&mut self, slot: usize) {
        let phase = if self.incumbent.solution.is_some() { "optimizing" } else { "searching" };
        let best = match &self.incumbent.solution {
            Some(_) => None,
            None => self.slots[slot].search.best(),
        };
        self.incumbent.reporter.note(self.slots[slot].search.name(), phase, best);
    }
}

impl Slot<'_> {
    /// One turn, and the work that it took.
    fn play(&mut self, length: u64, to_beat: i64) -> (Result<TurnResult, Halt>, u64) {
        let before = self.search.work();
        let turn = self.search.run(before + length, to_beat);
        self.search.flush();
        let total = self.search.work();
        let work = total - before;
        // An optimizer that has long found nothing makes way for the proofs.
        let is_stale =
            self.search.is_improver() && total > STALE_FACTOR * self.found_at + STALE_WORK;
        let share = if is_stale { self.share / STALE_DIVISOR } else { self.share };
        self.served += work * IMPROVER_SHARE / share;
        (turn, work)
    }
}
