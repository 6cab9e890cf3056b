//! Splits the boxes of a position into groups that each must waste something.
//!
//! A few neighbouring groups are tried together. If they waste more than they do apart, those that
//! the proof needs become one group. This is how core-guided solvers bound an optimum.

use super::evaluation::{Evaluation, Group, MOST_BOXES, Members, Question, Stop, numbers};
use super::game::Game;
use crate::solver::board::{Bitboard, BoardContext, Move, Position, Sq};
use crate::solver::runtime::Halt;

/// How many groups are tried together, in turn. Then all are.
const SIZES: [usize; 7] = [1, 2, 3, 4, 6, 9, 14];
/// The work for one trial in the first round. It doubles with each round, up to the second figure.
const ALLOWANCES: (u64, u64) = (100_000, 50_000_000);
/// After this many trials that gave up, no larger ones are made in the round, but for all groups.
const MOST_UNDECIDED: usize = 3;
/// The trials' worth of work that the trial of all groups gets.
const WHOLE_TRIALS: u64 = 4;

/// The square of a number that no box has.
const NOWHERE: Sq = Sq(u16::MAX);

/// A group that is part of no other, and a lower bound on its value.
#[derive(Clone, Copy)]
struct Unit {
    group: usize,
    value: u16,
}

pub struct Cores<const N: usize> {
    pub root: Position<N>,
    /// Where each box stands there. Those that cannot leave for nothing come first.
    pub squares: [Sq; MOST_BOXES],
    groups: Vec<Group>,
    units: Vec<Unit>,
    /// The steps on foot between each two boxes.
    distances: Vec<Vec<u16>>,
    /// The next trial: its place in [`SIZES`], and the unit at its centre.
    size: usize,
    centre: usize,
    undecided: usize,
    allowance: u64,
    /// Whether its bound is the game's value.
    pub is_exact: bool,
}

impl<const N: usize> Cores<N> {
    pub fn new(
        game: &Game<N>,
        context: &mut BoardContext<N>,
        root: &Position<N>,
    ) -> Result<Self, Halt> {
        let board = context.board;
        // Leaving boxes out only makes the game easier.
        let stuck = game.rules.reduce(context, board.state(root), &Bitboard::EMPTY)?.boxes;
        let (mut squares, free) = ([NOWHERE; MOST_BOXES], root.boxes - stuck);
        squares.iter_mut().zip(stuck.iter().chain(free.iter())).for_each(|(place, sq)| *place = sq);
        let stuck = Vec::from_iter(stuck.iter().take(MOST_BOXES));
        let mut distances = Vec::new();
        for &sq in &stuck {
            let walks = board.walking_distances(&[sq].into_iter().collect(), &mut context.meter)?;
            distances.push(stuck.iter().map(|&other| walks[other]).collect());
        }
        let single = |number: usize| Group { members: 1 << number, parts: Vec::new() };
        Ok(Cores {
            root: *root,
            squares,
            groups: (0..stuck.len()).map(single).collect(),
            units: (0..stuck.len()).map(|group| Unit { group, value: 0 }).collect(),
            distances,
            size: 0,
            centre: 0,
            undecided: 0,
            allowance: ALLOWANCES.0,
            is_exact: stuck.is_empty(),
        })
    }

    /// The least that the boxes waste.
    pub fn bound(&self) -> u32 {
        self.units.iter().map(|unit| u32::from(unit.value)).sum()
    }

    /// Makes one trial. [`Cores::bound`] must be below
    /// [`LOST`](super::game::LOST).
    pub fn step(&mut self, game: &mut Game<N>, context: &mut BoardContext<N>) -> Result<(), Halt> {
        // A nanosecond of work fills half a byte at most, and a core takes several trials.
        let most_work = context.meter.budget.limits.memory_bytes as u64 / 16;
        let size = SIZES.get(self.size).copied().filter(|_| self.undecided < MOST_UNDECIDED);
        let size = size.unwrap_or(usize::MAX).min(self.units.len());
        let is_whole = size == self.units.len();
        let allowance = most_work.min(self.allowance * if is_whole { WHOLE_TRIALS } else { 1 });
        let mut chosen = self.nearest(size);
        context.meter.spend(100 + 20 * self.distances.len())?;
        match self.excess(game, context, &chosen, allowance)? {
            Some(0) if is_whole => self.is_exact = true,
            Some(mut excess @ 1..) => {
                for index in (0..chosen.len()).rev() {
                    let unit = chosen.remove(index);
                    match self.excess(game, context, &chosen, allowance)? {
                        Some(found @ 1..) => excess = found,
                        _ => chosen.insert(index, unit),
                    }
                }
                self.merge(&chosen, excess);
            }
            None if is_whole => {
                self.allowance = ALLOWANCES.1.min(2 * self.allowance);
                (self.size, self.centre, self.undecided) = (0, 0, 0);
            }
            excess => {
                self.undecided += usize::from(excess.is_none());
                self.centre = (self.centre + 1) % self.units.len();
                self.size += usize::from(self.centre == 0);
            }
        }
        Ok(())
    }

    /// The `count` units nearest the centre, the nearest first.
    fn nearest(&self, count: usize) -> Vec<Unit> {
        let members = |unit: &Unit| numbers(self.groups[unit.group].members);
        let mut units = self.units.clone();
        units.sort_by_cached_key(|unit| {
            let from = |first: usize| members(unit).map(move |other| self.distances[first][other]);
            members(&self.units[self.centre]).flat_map(from).min()
        });
        units.truncate(count);
        units
    }

    fn union(&self, units: &[Unit]) -> Group {
        let members = units.iter().map(|unit| self.groups[unit.group].members);
        Group {
            members: members.fold(0, |all: Members, members| all | members),
            parts: units.iter().filter(|unit| unit.value > 0).map(|unit| unit.group).collect(),
        }
    }

    /// How much more `units` are proved to waste together than apart. None if it is not known.
    fn excess(
        &self,
        game: &mut Game<N>,
        context: &mut BoardContext<N>,
        units: &[Unit],
        allowance: u64,
    ) -> Result<Option<u16>, Halt> {
        let Group { members, parts } = &self.union(units);
        let question = Question { members: *members, parts, player: self.root.player, moved: None };
        let sum = units.iter().map(|unit| unit.value).sum();
        let (groups, squares, until) =
            (&self.groups, self.squares, context.meter.work() + allowance);
        match (Evaluation { game, context, groups, squares, until, depth: 0 })
            .value(question, sum, sum)
        {
            Ok(value) => Ok(Some(value - sum)),
            Err(Stop::GaveUp) => Ok(None),
            Err(Stop::Halted(halt)) => Err(halt),
        }
    }

    /// A lower bound on the value of `position`, whose boxes are among `squares`. It stops once
    /// that is over `limit`, or `work` is spent.
    pub fn estimate(
        &self,
        game: &mut Game<N>,
        context: &mut BoardContext<N>,
        squares: &[Sq; MOST_BOXES],
        position: &Position<N>,
        limit: u16,
        work: u64,
    ) -> Result<u16, Halt> {
        let entry = game.entry(context, position)?;
        let (groups, until) = (&self.groups, context.meter.work() + work);
        let mut evaluation =
            Evaluation { game, context, groups, squares: *squares, until, depth: 0 };
        let parts = &self.union(&self.units).parts;
        let members = evaluation.among(Members::MAX, &position.boxes);
        let question = Question { members, parts, player: position.player, moved: None };
        match evaluation.settle(question, entry, limit) {
            Err(Stop::Halted(halt)) => Err(halt),
            _ => Ok(game.entries[entry].least),
        }
    }

    /// The known winning step in `position`, or else those of its groups; and the boxes that
    /// cannot leave for nothing.
    pub fn advice(
        &self,
        game: &mut Game<N>,
        context: &mut BoardContext<N>,
        squares: &[Sq; MOST_BOXES],
        position: &Position<N>,
    ) -> Result<(Vec<Move>, Bitboard<N>), Halt> {
        let id = game.entry(context, position)?;
        let whole = game.entries[id];
        let mut steps = Vec::from_iter(whole.winning_step);
        for unit in self.units.iter().filter(|unit| unit.value > 0 && !whole.is_exact) {
            let boxes: Bitboard<N> =
                numbers(self.groups[unit.group].members).map(|number| squares[number]).collect();
            let id =
                game.entry(context, &Position { boxes: boxes & position.boxes, ..*position })?;
            steps.extend(game.entries[id].winning_step);
        }
        Ok((steps, whole.position.boxes))
    }

    fn merge(&mut self, units: &[Unit], excess: u16) {
        let value = excess + units.iter().map(|unit| unit.value).sum::<u16>();
        let mut group = units[0].group;
        if units.len() > 1 {
            group = self.groups.len();
            self.groups.push(self.union(units));
        }
        self.units.retain(|kept| units.iter().all(|unit| unit.group != kept.group));
        self.units.insert(0, Unit { group, value });
        (self.size, self.centre, self.undecided) = (0, 0, 0);
    }
}
