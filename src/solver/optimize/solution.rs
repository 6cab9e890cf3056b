//! A solution that is being edited. It is a whole solution after every call, even a halted one.

use std::ops::Range;

use crate::solver::board::{Push, Sq, WalkBoard};
use crate::solver::graph::{CostModel, Problem};
use crate::solver::runtime::{Halt, Meter};

/// A solution's pushes, with the walks between them.
#[derive(Clone)]
pub struct EditableSolution {
    pub costs: CostModel,
    /// The boxes as they stand after the first `cursor` pushes.
    pub board: WalkBoard,
    cursor: usize,
    start: Sq,
    pushes: Vec<Push>,
    /// The steps on foot before each push.
    walks: Vec<i64>,
    moves: usize,
    /// The most moves and pushes that an edit may lead to.
    ceiling: (usize, usize),
    trial_walks: Vec<i64>,
}

impl EditableSolution {
    /// None if `pushes` cannot be played.
    pub fn new(
        problem: &Problem,
        pushes: Vec<Push>,
        meter: &mut Meter,
    ) -> Result<Option<EditableSolution>, Halt> {
        let board = WalkBoard::new(problem.grid, problem.floor, problem.boxes());
        let start = problem.player;
        let mut solution = EditableSolution {
            costs: CostModel::BALANCED,
            board,
            cursor: 0,
            start,
            pushes: Vec::new(),
            walks: Vec::new(),
            moves: 0,
            ceiling: (usize::MAX, usize::MAX),
            trial_walks: Vec::new(),
        };
        let Some(steps) = solution.try_pushes(start, &pushes, None, i64::MAX, meter)? else {
            return Ok(None);
        };
        solution.moves = steps as usize + pushes.len();
        solution.pushes = pushes;
        solution.walks = std::mem::take(&mut solution.trial_walks);
        Ok(Some(solution))
    }

    /// From now on, no edit leads to more moves or more pushes than there are now.
    pub fn cap(&mut self) {
        self.ceiling = (self.moves, self.pushes.len());
    }

    /// From now on, edits go by `costs` alone.
    pub fn aim(&mut self, costs: CostModel) {
        self.costs = costs;
        self.ceiling = (usize::MAX, usize::MAX);
    }

    pub fn pushes(&self) -> &[Push] {
        &self.pushes
    }

    pub fn moves(&self) -> usize {
        self.moves
    }

    pub fn cost(&self) -> i64 {
        self.costs.total(self.moves, self.pushes.len())
    }

    pub fn bytes(&self) -> usize {
        self.board.bytes() + self.pushes.len() * (size_of::<Push>() + 2 * size_of::<i64>())
    }

    /// The steps on foot before the push at `index`. There are none after the last.
    #[inline]
    pub fn walk_before(&self, index: usize) -> i64 {
        self.walks.get(index).copied().unwrap_or(0)
    }

    /// Where the player stands after `count` pushes.
    #[inline]
    pub fn player(&self, count: usize) -> Sq {
        count.checked_sub(1).map_or(self.start, |last| self.pushes[last].from)
    }

    /// Whether the push at `index` moves another box than the one before it, or is past the end.
    #[inline]
    pub fn changes_box(&self, index: usize) -> bool {
        index == 0
            || index >= self.pushes.len()
            || self.pushes[index - 1].to(&self.board.grid) != self.pushes[index].from
    }

    /// The pushes from `start` on that move one box.
    pub fn run(&self, start: usize) -> Range<usize> {
        start..(start + 1..).find(|&index| self.changes_box(index)).unwrap_or(start)
    }

    /// Sets the board to the position after `count` pushes.
    pub fn seek(&mut self, count: usize) {
        self.board.flip(&self.pushes[count.min(self.cursor)..count.max(self.cursor)]);
        self.cursor = count;
    }

    /// The steps on foot that it takes to make `pushes` on the board and to get behind `next`, if
    /// that can be done in `limit`. The board is left as it was.
    pub fn try_pushes(
        &mut self,
        mut player: Sq,
        pushes: &[Push],
        next: Option<Push>,
        limit: i64,
        meter: &mut Meter,
    ) -> Result<Option<i64>, Halt> {
        self.trial_walks.clear();
        let (mut steps, mut made, mut end) = (0, 0, Ok(true));
        for &push in pushes.iter().chain(&next) {
            let behind = push.behind(&self.board.grid);
            let walk = match self.board.allows(push) {
                true => self.board.walk(player, behind, limit - steps, meter),
                false => Ok(None),
            };
            let Ok(Some(walk)) = walk else {
                end = walk.map(|_| false);
                break;
            };
            self.trial_walks.push(walk);
            steps += walk;
            player = push.from;
            if made < pushes.len() {
                self.board.flip(&[push]);
                made += 1;
            }
        }
        self.board.flip(&pushes[..made]);
        meter.spend(20 + 14 * made)?;
        Ok(end?.then_some(steps))
    }

    /// Puts `pushes`, which move the boxes to the same squares, in the place of `range`, if they
    /// can be played and cost at least `saving` less.
    pub fn replace(
        &mut self,
        range: Range<usize>,
        pushes: &[Push],
        saving: i64,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let walked = range.start..self.pushes.len().min(range.end + 1);
        let steps: i64 = self.walks[walked.clone()].iter().sum();
        let fewer = range.len() as i64 - pushes.len() as i64;
        let spare_moves = (self.ceiling.0 - self.moves).min(u32::MAX as usize) as i64 + fewer;
        let spare = (fewer * self.costs.push - saving).div_euclid(self.costs.walk);
        if self.pushes.len() - range.len() + pushes.len() > self.ceiling.1
            || range.len() == self.pushes.len() && pushes.is_empty()
        {
            return Ok(false);
        }
        self.seek(range.start);
        let player = self.player(range.start);
        let next = self.pushes.get(range.end).copied();
        let limit = steps + spare.min(spare_moves);
        let Some(new_steps) = self.try_pushes(player, pushes, next, limit, meter)? else {
            return Ok(false);
        };
        self.moves = (self.moves as i64 + new_steps - steps - fewer) as usize;
        self.pushes.splice(range, pushes.iter().copied());
        self.walks.splice(walked, self.trial_walks.iter().copied());
        meter.spend(60 + self.pushes.len() / 4).map(|()| true)
    }

    /// Becomes the solution that makes `pushes`, if that is cheaper.
    pub fn adopt(&mut self, pushes: &[Push], meter: &mut Meter) -> Result<bool, Halt> {
        Ok(!pushes.is_empty() && self.replace(0..self.pushes.len(), pushes, 1, meter)?)
    }

    /// The moves, with the shortest walks between the pushes.
    pub fn lurd(&mut self, meter: &mut Meter) -> Result<String, Halt> {
        let mut lurd = String::with_capacity(self.moves);
        for index in 0..self.pushes.len() {
            self.seek(index);
            let push = self.pushes[index];
            let player = self.player(index);
            self.board.append_lurd(player, push.behind(&self.board.grid), &mut lurd, meter)?;
            lurd.push(push.heading.letter(true));
        }
        Ok(lurd)
    }
}
