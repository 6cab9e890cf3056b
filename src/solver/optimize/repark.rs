//! Finds a better square for a box to wait on between two of its moves. Waiting where it starts or
//! where it ends merges the two moves into one.

use std::ops::Range;

use super::solution::EditableSolution;
use super::tidy_budget::TidyBudget;
use crate::solver::board::{BoxSearch, ByMotion, Motion, Push, Sides, SquareMap};
use crate::solver::runtime::{Halt, Meter};

/// A square to wait on: the pushes by way of it, and its visits in the two searches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stop {
    pushes: usize,
    splits: bool,
    arrival: usize,
    departure: usize,
}

pub struct Reparker<'a> {
    anywhere: &'a SquareMap<Sides>,
    /// Where the box can go in its first move, and where it can come from in its second.
    box_searches: ByMotion<BoxSearch>,
    /// For each square, the attempt in which the box can get there, and its first visit.
    arrivals: SquareMap<(u32, u32)>,
    attempt: u32,
    stops: Vec<Stop>,
    trial: Vec<Push>,
}

impl<'a> Reparker<'a> {
    pub fn new(box_search: BoxSearch, anywhere: &'a SquareMap<Sides>) -> Self {
        let arrivals = box_search.grid().map((0, 0));
        let box_searches = [box_search.clone(), box_search];
        Reparker {
            anywhere,
            box_searches,
            arrivals,
            attempt: 0,
            stops: Vec::new(),
            trial: Vec::new(),
        }
    }

    /// Goes once through the solution, or as far as `allowance` goes. Two moves of a box may be
    /// `span` pushes apart, and `tries` squares are tried for each pair.
    pub fn sweep(
        &mut self,
        solution: &mut EditableSolution,
        (span, tries): (usize, usize),
        allowance: TidyBudget,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let (grid, mut start) = (solution.board.grid, 0);
        while start < solution.pushes().len() && allowance.is_left(solution, meter) {
            let first = solution.run(start);
            let parked = solution.pushes()[first.end - 1].to(&grid);
            let later = &solution.pushes()[first.end..];
            let gap = later.iter().take(span).position(|push| push.from == parked);
            meter.spend(20 + 2 * first.len() + gap.unwrap_or(span.min(later.len())))?;
            let is_changed = match gap {
                Some(gap) => {
                    let second = solution.run(first.end + gap);
                    self.repark(solution, first.clone(), second, tries, meter)?
                }
                None => false,
            };
            if !is_changed && !self.straighten(solution, first.clone(), meter)? {
                start = first.end;
            }
        }
        Ok(())
    }

    /// Gives one move its fewest pushes.
    fn straighten(
        &mut self,
        solution: &mut EditableSolution,
        run: Range<usize>,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let first = solution.pushes()[run.start];
        let last = solution.pushes()[run.end - 1];
        let turns = solution.pushes()[run.clone()].windows(2);
        if turns.filter(|pair| pair[0].heading != pair[1].heading).count() < 2 {
            return Ok(false);
        }
        self.search(solution, Motion::Push, run.start, first, run.len(), meter)?;
        let box_search = &self.box_searches[0];
        let end = last.to(&solution.board.grid);
        let mut visits = box_search.visits().iter();
        let Some(arrival) = visits.position(|visit| visit.square == end) else { return Ok(false) };
        self.trial.clear();
        box_search.route(Motion::Push, arrival, &mut self.trial);
        Ok(self.trial != solution.pushes()[run.clone()]
            && solution.replace(run, &self.trial, 1, meter)?)
    }

    fn repark(
        &mut self,
        solution: &mut EditableSolution,
        first: Range<usize>,
        second: Range<usize>,
        tries: usize,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let grid = solution.board.grid;
        let most = first.len() + second.len();
        let outset = solution.pushes()[first.start];
        let last = solution.pushes()[second.end - 1];
        self.search(solution, Motion::Pull, second.end, last, most, meter)?;
        self.search(solution, Motion::Push, first.start, outset, most, meter)?;
        let [there, onward] = &self.box_searches;
        self.attempt += 1;
        for (index, visit) in there.visits().iter().enumerate().rev() {
            self.arrivals[visit.square] = (self.attempt, index as u32);
        }
        let between = first.end..second.start;
        for push in &solution.pushes()[between.clone()] {
            self.arrivals[push.behind(&grid)].0 = 0;
            self.arrivals[push.to(&grid)].0 = 0;
        }
        meter.spend(9 * between.len() + 4 * onward.visits().len())?;
        self.stops.clear();
        for (departure, visit) in onward.visits().iter().enumerate() {
            let (attempt, arrival) = self.arrivals[visit.square];
            if attempt == self.attempt {
                let arrival = arrival as usize;
                let pushes = usize::from(there.visits()[arrival].distance + visit.distance);
                let splits = arrival != 0 && departure != 0;
                if pushes < most || pushes == most && !splits {
                    self.stops.push(Stop { pushes, splits, arrival, departure });
                }
            }
        }
        self.stops.sort_unstable();
        // Stops that are close together tend to fail alike, so the tries are spread over them all.
        let stride = self.stops.len().div_ceil(tries).max(1);
        for (index, stop) in self.stops.iter().enumerate() {
            if stop.splits && index % stride != 0 {
                continue;
            }
            self.trial.clear();
            there.route(Motion::Push, stop.arrival, &mut self.trial);
            self.trial.extend_from_slice(&solution.pushes()[between.clone()]);
            onward.route(Motion::Pull, stop.departure, &mut self.trial);
            meter.spend(40 * stop.pushes)?;
            // A merge is worth making even if it saves nothing yet.
            let saving = i64::from(stop.splits);
            if solution.replace(first.start..second.end, &self.trial, saving, meter)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Searches the moves of the box that `push` moves, in the position after `count` pushes: just
    /// before that push, or for pulls just after it.
    fn search(
        &mut self,
        solution: &mut EditableSolution,
        motion: Motion,
        count: usize,
        push: Push,
        range: usize,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let square = if motion == Motion::Push { push.from } else { push.to(&solution.board.grid) };
        let box_search = &mut self.box_searches[motion];
        solution.seek(count);
        solution.board.toggle(square);
        box_search.obstacles.set_boxes(solution.board.boxes());
        solution.board.toggle(square);
        box_search.clear();
        box_search.seed(square, Sides(1 << push.heading.opposite() as u8));
        box_search.run(motion, self.anywhere, range.min(usize::from(u16::MAX / 2)) as u16, meter)
    }
}
