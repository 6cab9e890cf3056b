//! How far the boxes are from a set of targets, each box going to a target of its own.
//!
//! This is a minimum-cost matching by shortest augmenting paths. One position is much like the
//! last, so the matching and its dual variables are kept, and only the boxes that moved are matched again.
//! It steers searches and proves nothing: long distances are cut short to fit vector lanes, and
//! the player's side is ignored. The exact assignment, for bounds, is in `graph/lower_bound`.

use crate::solver::board::{Bitboard, BoardContext, BoxSearch, Motion, Sq, SquareMap};
use crate::solver::runtime::{Halt, Meter};

/// The distance to a target that a box cannot be taken to.
const FAR: u16 = 250;
/// Past this many targets times squares, each box simply goes to its nearest target.
const MAX_SIZE: usize = 500_000;
/// Dual variables only rise. Past this the matching starts over.
const MAX_DUAL: i32 = 1 << 14;
const LANES: usize = 8;
/// A key is a cost, then whether the target is held, then the target. Ties go to free targets.
const COST_SHIFT: u32 = 13;
const HELD: i32 = 1 << 12;
/// Keeps a target out of every minimum.
const OUT: i32 = 1 << 30;

/// The assignment for the position last set.
pub struct AssignmentEstimate<const N: usize> {
    pub targets: Bitboard<N>,
    /// For each square, the distance to each target. Empty on a board that is too large.
    rows: Vec<[u16; LANES]>,
    nearest: SquareMap<u16>,
    /// The boxes that are matched.
    boxes: Bitboard<N>,
    target_of: SquareMap<u16>,
    holders: Vec<Sq>,
    /// For each target, the distance of its box.
    held: Vec<i32>,
    /// For each target, the key of its dual variable.
    duals: Vec<[i32; LANES]>,
    /// The least keys so far while augmenting, and the cost of each trade once a box is lifted.
    keys: Vec<[i32; LANES]>,
    /// The targets that an augmenting search has settled, each with its cost.
    settled: Vec<(usize, i32)>,
    lifted: i32,
    needs_reset: bool,
}

impl<const N: usize> AssignmentEstimate<N> {
    pub fn new(
        context: &mut BoardContext<N>,
        motion: Motion,
        targets: Bitboard<N>,
    ) -> Result<Self, Halt> {
        let BoardContext { board, box_search, meter } = context;
        let mut spread = |box_search: &mut BoxSearch, seeds: &Bitboard<N>| {
            box_search.spread(motion.reversed(), seeds, &Bitboard::EMPTY, &board.anywhere, meter)
        };
        let count = if targets.len() * board.grid.len > MAX_SIZE { 0 } else { targets.len() };
        let width = count.div_ceil(LANES);
        let mut rows = vec![[FAR; LANES]; width * board.grid.len];
        for (target, sq) in targets.iter().take(count).enumerate() {
            spread(box_search, &Bitboard::single(sq))?;
            for visit in box_search.visits().iter().rev() {
                rows[visit.square.index() * width + target / LANES][target % LANES] =
                    visit.distance.min(FAR);
            }
        }
        spread(box_search, &targets)?;
        let mut assignment = AssignmentEstimate {
            targets,
            rows,
            nearest: box_search.distances(),
            boxes: Bitboard::EMPTY,
            target_of: board.grid.map(0),
            holders: vec![Sq::default(); count],
            held: vec![0; count],
            duals: vec![[OUT; LANES]; width],
            keys: vec![[0; LANES]; width],
            settled: Vec::new(),
            lifted: 0,
            needs_reset: false,
        };
        assignment.start_over();
        Ok(assignment)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.rows) + 2 * self.nearest.bytes()
    }

    /// Takes `boxes`, as many as there are targets, as the position, and returns its distance.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn set(&mut self, boxes: &Bitboard<N>, meter: &mut Meter) -> Result<u32, Halt> {
        if self.rows.is_empty() {
            meter.spend(N + 2 * boxes.len())?;
            return Ok(boxes.iter().map(|sq| u32::from(self.nearest[sq].min(FAR))).sum());
        }
        if self.needs_reset {
            self.start_over();
        }
        for sq in (self.boxes - *boxes).iter() {
            self.duals.as_flattened_mut()[usize::from(self.target_of[sq])] &= !HELD;
        }
        let (mut highest, arrivals) = (0, *boxes - self.boxes);
        for sq in arrivals.iter() {
            highest = highest.max(self.augment(sq));
            meter.spend((self.settled.len() + 2) * (8 + 2 * self.keys.len()))?;
        }
        self.boxes = *boxes;
        self.needs_reset |= highest > MAX_DUAL;
        Ok(self.held.iter().sum::<i32>() as u32)
    }

    /// Takes the box on `from` out of the position, for [`AssignmentEstimate::change`].
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn lift(&mut self, from: Sq) {
        if self.rows.is_empty() {
            self.lifted = self.nearest[from].min(FAR).into();
            return;
        }
        let freed = usize::from(self.target_of[from]);
        self.lifted = self.held[freed];
        let column = &self.rows.as_flattened()[freed..];
        let stride = self.keys.len() * LANES;
        let (trades, padding) = self.keys.as_flattened_mut().split_at_mut(self.holders.len());
        for ((trade, sq), held) in trades.iter_mut().zip(&self.holders).zip(&self.held) {
            *trade = i32::from(column[sq.index() * stride]) - held;
        }
        padding.fill(OUT);
    }

    /// The change in distance once the lifted box is on `to`, if it keeps its target or trades with
    /// one other box.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn change(&self, to: Sq) -> i32 {
        if self.rows.is_empty() {
            return i32::from(self.nearest[to].min(FAR)) - self.lifted;
        }
        let mut least = [OUT; LANES];
        for (row, trades) in self.row(to).iter().zip(&self.keys) {
            for lane in 0..LANES {
                least[lane] = least[lane].min(i32::from(row[lane]) + trades[lane]);
            }
        }
        least.into_iter().fold(OUT, i32::min) - self.lifted
    }

    /// The boxes that are matched to a target that they cannot be taken to.
    #[inline(always)]
    pub fn lost(&self) -> u16 {
        self.held.iter().filter(|&&distance| distance >= FAR.into()).count() as u16
    }

    /// What a [`AssignmentEstimate::change`] does to [`AssignmentEstimate::lost`], as a rule.
    #[inline(always)]
    pub fn lost_by(change: i32) -> i16 {
        (change / (i32::from(FAR) * 3 / 5)).signum() as i16
    }

    /// Whether a lone box can be taken from `sq` to some target.
    pub fn is_live(&self, sq: Sq) -> bool {
        self.nearest[sq] != u16::MAX
    }

    /// The sum of the distances from `sq` to every target that it can be taken to.
    pub fn total(&self, sq: Sq) -> u32 {
        if self.rows.is_empty() {
            return self.nearest[sq].min(FAR).into();
        }
        self.row(sq)
            .as_flattened()
            .iter()
            .filter(|&&far| far < FAR)
            .map(|&far| u32::from(far))
            .sum()
    }

    /// The work of one [`AssignmentEstimate::change`].
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.keys.len()
    }

    fn start_over(&mut self) {
        self.boxes = Bitboard::EMPTY;
        self.needs_reset = false;
        for target in 0..self.holders.len() {
            self.duals.as_flattened_mut()[target] = target as i32;
        }
    }

    #[inline(always)]
    fn row(&self, sq: Sq) -> &[[u16; LANES]] {
        &self.rows[sq.index() * self.keys.len()..][..self.keys.len()]
    }

    #[inline(always)]
    fn distance(&self, sq: Sq, target: usize) -> i32 {
        self.rows.as_flattened()[sq.index() * self.keys.len() * LANES + target].into()
    }

    /// Gives the box on `newcomer` a target, and returns the highest dual that it changed.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn augment(&mut self, newcomer: Sq) -> i32 {
        self.keys.fill([i32::MAX; LANES]);
        self.settled.clear();
        let (mut sq, mut base) = (newcomer, 0);
        let (mut target, total) = loop {
            let row = &self.rows[sq.index() * self.keys.len()..];
            let mut least = [i32::MAX; LANES];
            for ((keys, row), duals) in self.keys.iter_mut().zip(row).zip(&self.duals) {
                for lane in 0..LANES {
                    let key = ((base + i32::from(row[lane])) << COST_SHIFT) + (duals[lane] & !OUT);
                    keys[lane] = keys[lane].min(key);
                    least[lane] = least[lane].min(keys[lane] | duals[lane] & OUT);
                }
            }
            let key = least.into_iter().fold(i32::MAX, i32::min);
            let target = (key & (HELD - 1)) as usize;
            let cost = key >> COST_SHIFT;
            if key & HELD == 0 {
                break (target, cost);
            }
            sq = self.holders[target];
            base = cost - self.held[target] - self.dual(target);
            self.duals.as_flattened_mut()[target] |= OUT;
            self.settled.push((target, cost));
        };
        self.duals.as_flattened_mut()[target] |= HELD;
        // Each target on the path takes the box through which it got its cost.
        let mut cost = total;
        let mut before = self.settled.len();
        while self.distance(newcomer, target) + self.dual(target) != cost {
            let is_source = |&(other, its_cost): &(usize, i32)| {
                let offer = |to: usize| self.distance(self.holders[other], to) + self.dual(to);
                its_cost + offer(target) - offer(other) == cost
            };
            before =
                self.settled[..before].iter().position(is_source).expect("a cost has a source");
            self.hold(target, self.holders[self.settled[before].0]);
            (target, cost) = self.settled[before];
        }
        self.hold(target, newcomer);
        let mut highest = 0;
        for &(target, cost) in &self.settled {
            let dual = &mut self.duals.as_flattened_mut()[target];
            *dual = (*dual & !OUT) + ((total - cost) << COST_SHIFT);
            highest = highest.max(*dual >> COST_SHIFT);
        }
        highest
    }

    #[inline(always)]
    fn dual(&self, target: usize) -> i32 {
        (self.duals.as_flattened()[target] & !OUT) >> COST_SHIFT
    }

    #[inline(always)]
    fn hold(&mut self, target: usize, sq: Sq) {
        self.holders[target] = sq;
        self.target_of[sq] = target as u16;
        self.held[target] = self.distance(sq, target);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::runtime::Random;
    use crate::solver::testing::{random_level, with_generator};

    /// The least sum over every way to give the `boxes` the `free` targets.
    fn least(assignment: &AssignmentEstimate<4>, boxes: &[Sq], free: u32) -> i32 {
        let Some((&first, rest)) = boxes.split_first() else { return 0 };
        let targets = (0..32).filter(|target| free >> target & 1 != 0);
        let sum = |target| {
            assignment.distance(first, target) + least(assignment, rest, free ^ 1 << target)
        };
        targets.map(sum).min().unwrap()
    }

    #[test]
    fn the_distance_is_the_least_and_an_estimate_is_never_below_it() {
        for seed in 0..20 {
            with_generator::<4, _>(&random_level(seed * 2, 8, 9, 5), |generator| {
                let board = generator.context.board;
                let mut random = Random(seed);
                let mut assignment =
                    AssignmentEstimate::new(&mut generator.context, Motion::Push, *board.goals())
                        .unwrap();
                let mut boxes = board.start.boxes;
                let mut pick = |set: Bitboard<4>| set.iter().nth(random.below(set.len())).unwrap();
                let mut estimate = i32::MAX;
                for _ in 0..300 {
                    let distance =
                        assignment.set(&boxes, &mut generator.context.meter).unwrap() as i32;
                    let list = Vec::from_iter(boxes.iter());
                    assert_eq!(distance, least(&assignment, &list, (1 << list.len()) - 1));
                    assert!(estimate >= distance);
                    let from = pick(boxes);
                    let to = pick(board.floor - boxes);
                    assignment.lift(from);
                    estimate = distance + assignment.change(to);
                    boxes = boxes.without(from).with(to);
                }
            });
        }
    }
}
