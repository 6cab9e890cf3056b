//! One end's turn at one zone: it moves toward the other end for as long as that is easy.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::distance_field::{DistanceField, UNREACHED};
use super::ends::Ends;
use super::fill_order::{FillOrder, Ordering};
use super::history::{History, Played};
use super::lookahead::{Guidance, Lookahead};
use super::task::{Subgoal, Task};
use super::transport::Transport;
use super::zones::sweep_order;
use crate::solver::board::{ByMotion, Grid, Motion, Sq, SquareMap};
use crate::solver::runtime::{Halt, Meter, Random};

/// The ways for a box to one target that are tried.
const TRIES: usize = 4;
/// A move makes the squares within this distance of its ends worth another lookahead.
const WAKE_DISTANCE: i16 = 3;

/// A first, short lookahead from every square comes before any full one.
const PASSES: u8 = 2;
const SHORT_LOOKAHEAD_DIVISOR: usize = 8;
/// While opening, a placed box is worth this much less.
const OPENING_DIVISOR: i32 = 4;
const MOST_NEGLECT: u8 = 30;

pub struct Phase {
    task: Option<Task>,
    order: FillOrder,
    transport: Transport,
    lookahead: Lookahead,
    to_targets: DistanceField,
    to_holes: DistanceField,
    is_measured: bool,
    /// Empty targets that are ready, the deepest first.
    holes: BinaryHeap<(u16, Reverse<u16>, Sq)>,
    /// Those for which no box was found, and whether a box has moved since the first of them.
    failed_holes: Vec<Sq>,
    should_retry: bool,
    /// For each square, how many lookaheads from it have failed, each larger than the last.
    failures: SquareMap<ByMotion<u8>>,
    /// How many may have failed at a square that is looked at in this pass.
    pass: u8,
    /// For each square, the last attempt that woke it.
    woken: SquareMap<u32>,
    attempt: u32,
    /// For each square, how often an attempt has ended with the two ends unlike on it.
    neglect: SquareMap<u8>,
    /// The next of the zone's squares to look at, and how many more there are before it gives up.
    cursor: usize,
    squares_left: usize,
    gains_left: usize,
}

impl Phase {
    pub fn new(grid: &Grid) -> Phase {
        Phase {
            task: None,
            order: FillOrder::new(grid),
            transport: Transport::new(grid),
            lookahead: Lookahead::new(grid),
            to_targets: DistanceField::new(grid),
            to_holes: DistanceField::new(grid),
            is_measured: false,
            holes: BinaryHeap::new(),
            failed_holes: Vec::new(),
            should_retry: false,
            failures: grid.map([0; 2]),
            pass: 0,
            woken: grid.map(0),
            attempt: 0,
            neglect: grid.map(0),
            cursor: 0,
            squares_left: 0,
            gains_left: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        let searches = self.order.bytes() + self.transport.bytes() + self.lookahead.bytes();
        searches
            + self.to_targets.bytes()
            + self.to_holes.bytes()
            + self.failures.bytes()
            + self.woken.bytes()
            + self.neglect.bytes()
    }

    pub fn begin(
        &mut self,
        ends: &mut Ends,
        task: Task,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let Task { zone, motion, .. } = task;
        let mut least = 0;
        if task.orders_from_afar && task.ordering != Ordering::None {
            let is_hole = |sq| ends.is_target(motion, sq) && !ends.has_box(motion, sq);
            meter.spend(self.to_holes.measure(ends, zone, motion.reversed(), is_hole))?;
            let boxes = ends.zones.squares[zone]
                .iter()
                .filter(|&&sq| ends.has_box(motion, sq) && !ends.is_target(motion, sq));
            let farthest =
                boxes.map(|&sq| self.to_holes.at(sq)).filter(|&far| far != UNREACHED).max();
            least = farthest.map_or(0, |farthest| farthest - farthest / 8);
        }
        self.order.plan(
            ends,
            (zone, motion),
            task.ordering,
            &|sq| self.to_holes.at(sq) >= least,
            meter,
        )?;
        self.transport.reset();
        self.task = Some(task);
        self.is_measured = false;
        self.pass = 0;
        self.holes.clear();
        self.failed_holes.clear();
        self.should_retry = false;
        self.squares_left = ends.zones.squares[task.zone].len();
        self.cursor = random.below(self.squares_left);
        self.gains_left = 2 * self.squares_left;
        Ok(())
    }

    /// Takes note of the squares on which an attempt has left the ends unlike. After one that
    /// `was_fresh`, the other squares are half forgiven.
    pub fn note_neglect(&mut self, ends: &Ends, zone: usize, was_fresh: bool) {
        for &sq in &ends.zones.squares[zone] {
            if ends.has_box(Motion::Push, sq) != ends.has_box(Motion::Pull, sq) {
                self.neglect[sq] = MOST_NEGLECT.min(self.neglect[sq] + 1);
            } else if was_fresh {
                self.neglect[sq] /= 2;
            }
        }
    }

    /// Begins an attempt, in which only the squares within `distance` of `centre` are awake so far.
    pub fn wake_only(&mut self, ends: &Ends, centre: Sq, distance: i16) {
        self.attempt = self.attempt.wrapping_add(1);
        for &sq in &ends.zones.squares[ends.zones.of(centre)] {
            if ends.grid().offset(sq, centre).iter().all(|gap| gap.abs() <= distance) {
                self.failures[sq] = [0; 2];
                self.woken[sq] = self.attempt;
            }
        }
    }

    /// Lets lookaheads be tried again from the squares within `distance` of `centre`.
    pub fn wake(&mut self, grid: &Grid, centre: Sq, distance: i16) {
        let (row, col) = (centre.index() / grid.stride, centre.index() % grid.stride);
        let span = |at: usize, len: usize| {
            at.saturating_sub(distance as usize)..len.min(at + distance as usize + 1)
        };
        for row in span(row, grid.len.div_ceil(grid.stride)) {
            for sq in span(col, grid.stride).map(|col| Sq((row * grid.stride + col) as u16)) {
                self.failures[sq] = [0; 2];
                self.woken[sq] = self.attempt;
            }
        }
    }

    fn is_asleep(&self, task: Task, sq: Sq) -> bool {
        task.stays_near && self.woken[sq] != self.attempt
    }

    /// Makes one transport or one lookahead. False when the phase is over.
    pub fn step(
        &mut self,
        ends: &mut Ends,
        histories: &mut ByMotion<History>,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let Some(task) = self.task.filter(|_| self.gains_left > 0) else { return Ok(false) };
        let (history, grid) = (&mut histories[task.motion], ends.grid());
        let before = history.len();
        if let Some(hole) = self.next_hole(ends, task) {
            if !self.fill(ends, history, task, hole, meter)? {
                self.failed_holes.push(hole);
            }
        } else if let Some(focus) = self.next_focus(ends, task) {
            self.look_ahead(ends, history, task, focus, random, meter)?;
        } else if self.pass + 1 < PASSES {
            self.pass += 1;
            self.squares_left = ends.zones.squares[task.zone].len();
        } else {
            self.task = None;
        }
        if history.len() > before {
            for Played { leg, .. } in &history.played[before..] {
                self.order.update(ends, &[leg.from, leg.to]);
                self.wake(&grid, leg.from, WAKE_DISTANCE);
                self.wake(&grid, leg.to, WAKE_DISTANCE);
            }
            self.transport.forget_failures();
            self.should_retry = !self.failed_holes.is_empty();
            self.squares_left = ends.zones.squares[task.zone].len();
            self.gains_left -= 1;
            self.pass = 0;
        }
        ends.spend(40 + 80 * (history.len() - before), meter).map(|()| self.task.is_some())
    }

    fn next_hole(&mut self, ends: &Ends, task: Task) -> Option<Sq> {
        // A thorough lookahead must be free to leave an easy target for later.
        if task.goal == Subgoal::Opening || task.effort.nodes_after_gain >= task.effort.nodes {
            return None;
        }
        loop {
            let entry = |sq: Sq| {
                (
                    self.order
                        .depth(sq)
                        .saturating_add(task.neglect_weight * u16::from(self.neglect[sq])),
                    Reverse(sweep_order(&ends.grid(), sq)),
                    sq,
                )
            };
            self.holes.extend(self.order.ready.iter().copied().map(entry));
            if self.holes.is_empty() && std::mem::take(&mut self.should_retry) {
                self.holes.extend(self.failed_holes.drain(..).map(entry));
            }
            self.order.ready.clear();
            let first @ (.., hole) = self.holes.pop()?;
            let is_repeated = self.holes.peek() == Some(&first);
            if !is_repeated
                && (task.goal != Subgoal::Neglected || self.neglect[hole] > 0)
                && !ends.has_box(task.motion, hole)
                && self.order.is_final(ends, hole)
            {
                return Some(hole);
            }
        }
    }

    fn fill(
        &mut self,
        ends: &mut Ends,
        history: &mut History,
        task @ Task { motion, effort, .. }: Task,
        hole: Sq,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let (before, shut_off) = (history.len(), ends.shut_off(motion));
        let reach = |ends: &Ends| ends.positions[motion].region_size(ends.positions[motion].player);
        let reach_before = reach(ends);
        self.transport.begin(ends, &self.order, motion, hole);
        for _ in 0..TRIES {
            let Some(legs) = self.transport.next(ends, &self.order, motion, meter)? else { break };
            // Shifting boxes between targets would only repeat an earlier failure.
            let is_stale = (self.is_asleep(task, hole) || self.failures[hole][motion] >= PASSES)
                && ends.is_target(motion, legs[0].from);
            if !is_stale && history.try_play(ends, legs) {
                meter.count_node()?;
                meter.count_generated(1);
                let is_open = ends.shut_off(motion) <= shut_off
                    && (effort.may_confine || 2 * reach(ends) >= reach_before);
                if ends.have_met()
                    || is_open
                        && !ends.is_frozen_astray(motion, hole)
                        && !self.lookahead.corrals.is_dead(ends, motion, hole)
                {
                    return Ok(true);
                }
                history.rewind(ends, before);
            }
        }
        Ok(false)
    }

    /// The next square where something is amiss, the player is near, and no lookahead has failed.
    fn next_focus(&mut self, ends: &mut Ends, task: Task) -> Option<Sq> {
        let (motion, grid) = (task.motion, ends.grid());
        while self.squares_left > 0 && task.goal != Subgoal::Neglected {
            ends.positions[motion].squares.work += 6;
            let (squares, position) = (&ends.zones.squares[task.zone], &ends.positions[motion]);
            let sq = squares[self.cursor];
            let is_amiss = || {
                let is_unfinished = ends.has_box(motion, sq) != self.order.is_final(ends, sq);
                is_unfinished && task.goal != Subgoal::Opening || ends.is_fence(motion, sq)
            };
            let is_near = || (0..8).any(|place| position.reaches(grid.neighbour(sq, place)));
            if self.failures[sq][motion] <= self.pass
                && !self.is_asleep(task, sq)
                && is_amiss()
                && is_near()
            {
                return Some(sq);
            }
            self.cursor = if self.cursor + 1 < squares.len() { self.cursor + 1 } else { 0 };
            self.squares_left -= 1;
        }
        None
    }

    fn look_ahead(
        &mut self,
        ends: &mut Ends,
        history: &mut History,
        task: Task,
        focus: Sq,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let Task { zone, motion, mut effort, .. } = task;
        if self.pass + 1 < PASSES {
            effort.nodes /= SHORT_LOOKAHEAD_DIVISOR;
        }
        if task.goal == Subgoal::Opening {
            effort.placed_worth /= OPENING_DIVISOR;
        }
        if !std::mem::replace(&mut self.is_measured, true) {
            let is_target = |sq| ends.is_target(motion, sq);
            let is_hole =
                |sq| is_target(sq) && !(ends.has_box(motion, sq) && self.order.is_final(ends, sq));
            let work = self.to_targets.measure(ends, zone, motion.reversed(), is_target)
                + self.to_holes.measure(ends, zone, motion.reversed(), is_hole);
            meter.spend(work)?;
        }
        let guidance = Guidance {
            motion,
            order: &self.order,
            transport: &self.transport,
            to_targets: &self.to_targets,
            to_holes: &self.to_holes,
        };
        if !self.lookahead.improve(ends, history, &guidance, focus, effort, random, meter)? {
            for sq in (0..8).map(|place| ends.grid().neighbour(focus, place)).chain([focus]) {
                self.failures[sq][motion] = self.failures[sq][motion].max(self.pass + 1);
            }
        }
        Ok(())
    }
}
