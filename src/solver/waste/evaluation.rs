//! The value of a group of boxes in a relaxed game, by iterative deepening.
//!
//! A group is made of smaller ones that share no box. Their values add up to a lower bound on its
//! own, and are found by the same search.

use super::game::{Game, LOST};
use super::rules::FORBIDDEN;
use crate::puzzle::Direction;
use crate::solver::board::{Bitboard, BoardContext, Motion, Move, Position, Sq, State};
use crate::solver::deadlock::pi_corral;
use crate::solver::runtime::Halt;

/// A set of boxes, by their numbers.
pub type Members = u64;
pub const MOST_BOXES: usize = Members::BITS as usize;

/// The search gives up rather than go deeper, to spare the stack.
const MOST_DEPTH: usize = 160;
/// The most boxes around the last step that are tried by themselves.
const MOST_NEARBY: usize = 7;

#[derive(Clone, Default)]
pub struct Group {
    pub members: Members,
    /// The smaller groups in it, by their numbers.
    pub parts: Vec<usize>,
}

/// Why a search ended with no answer. What it proved on the way is kept.
pub enum Stop {
    Halted(Halt),
    GaveUp,
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Stop {
        Stop::Halted(halt)
    }
}

/// Some boxes where they now stand, and the player.
#[derive(Clone, Copy)]
pub struct Question<'g> {
    pub members: Members,
    pub parts: &'g [usize],
    pub player: Sq,
    /// The box that made the last step.
    pub moved: Option<usize>,
}

/// Whether a budget is enough.
enum Trial {
    /// It is, beginning with this step.
    Won(Move),
    Needs(u16),
}

/// A step that may keep within the budget. The likeliest comes first.
#[derive(Clone, Copy)]
struct Step {
    order: (usize, bool),
    number: usize,
    mv: Move,
    waste: u16,
    entry: usize,
}

pub struct Evaluation<'e, 'a, const N: usize> {
    pub game: &'e mut Game<N>,
    pub context: &'e mut BoardContext<'a, N>,
    pub groups: &'e [Group],
    /// Where each box stands.
    pub squares: [Sq; MOST_BOXES],
    /// It gives up when the meter reads this.
    pub until: u64,
    pub depth: usize,
}

/// The numbers in `members`.
pub fn numbers(mut members: Members) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let number = (members != 0).then_some(members.trailing_zeros() as usize);
        members &= members.wrapping_sub(1);
        number
    })
}

impl<'e, const N: usize> Evaluation<'e, '_, N> {
    /// The value, which is known to be `least` or more. If it is over `limit`, a lower bound on it
    /// that is over `limit` too.
    pub fn value(&mut self, question: Question<'e>, least: u16, limit: u16) -> Result<u16, Stop> {
        let entry = self.entry(question.members, question.player)?;
        self.game.raise(entry, least);
        self.settle(question, entry, limit)
    }

    fn entry(&mut self, members: Members, player: Sq) -> Result<usize, Halt> {
        let boxes = numbers(members).map(|number| self.squares[number]).collect();
        self.game.entry(self.context, &Position { boxes, player })
    }

    pub fn among(&self, members: Members, boxes: &Bitboard<N>) -> Members {
        let present = numbers(members).filter(|&number| boxes.contains(self.squares[number]));
        present.fold(0, |all, number| all | 1 << number)
    }

    /// The same for the `entry` of the question.
    pub fn settle(
        &mut self,
        mut question: Question<'e>,
        entry: usize,
        limit: u16,
    ) -> Result<u16, Stop> {
        loop {
            let known = &self.game.entries[entry];
            if known.is_exact || known.least > limit {
                return Ok(known.least);
            }
            if self.depth == MOST_DEPTH || self.context.meter.work() > self.until {
                return Err(Stop::GaveUp);
            }
            let (budget, members) =
                (known.least, self.among(question.members, &known.position.boxes));
            question.members = members;
            while let Some(&whole) =
                question.parts.iter().find(|&&part| members & !self.groups[part].members == 0)
            {
                question.parts = &self.groups[whole].parts;
            }
            self.depth += 1;
            let state = self.context.board.state(&known.position);
            let trial = self.try_budget(question, &state, budget)?;
            self.depth -= 1;
            match trial {
                Trial::Needs(least) => drop(self.game.raise(entry, least)),
                Trial::Won(step) => {
                    let known = &mut self.game.entries[entry];
                    (known.is_exact, known.winning_step) = (true, Some(step));
                }
            }
        }
    }

    fn part(&self, question: Question<'e>, part: usize) -> Question<'e> {
        let Group { members, parts } = &self.groups[part];
        Question { members: members & question.members, parts, ..question }
    }

    /// `budget` is known to be needed.
    fn try_budget(
        &mut self,
        question: Question<'e>,
        state: &State<N>,
        budget: u16,
    ) -> Result<Trial, Stop> {
        self.context.meter.count_node()?;
        self.context.meter.spend(150 + 40 * N)?;
        let nearby = self.nearby(question, state);
        let mut values = Vec::with_capacity(question.parts.len());
        let (mut sum, mut apart) = (0, 0);
        for &part in question.parts {
            let part = self.part(question, part);
            let value = if part.members == 0 { 0 } else { self.value(part, 0, budget - sum)? };
            sum += value;
            if sum > budget {
                return Ok(Trial::Needs(sum));
            }
            apart += if part.members & nearby == 0 { value } else { 0 };
            values.push((part, value));
        }
        if nearby.count_ones() > 1 && nearby != question.members {
            let alone = Question { members: nearby, parts: &[], ..question };
            let least = apart + self.value(alone, 0, budget - apart)?;
            if least > budget {
                return Ok(Trial::Needs(least));
            }
        }

        let (steps, mut least) = self.steps(question, state, &values, budget)?;
        for Step { number, mv, waste, entry, .. } in steps {
            let rest = self.after(question, number, mv, |this, after| {
                this.settle(after, entry, budget - waste)
            })?;
            if waste + rest <= budget {
                return Ok(Trial::Won(mv));
            }
            least = least.min(waste + rest);
        }
        Ok(Trial::Needs(least))
    }

    /// The boxes around the last step, and around the corrals that it touches.
    fn nearby(&self, question: Question, state: &State<N>) -> Members {
        let (board, grid) = (self.context.board, &self.context.board.grid);
        let moved = question.moved.filter(|moved| question.members >> moved & 1 != 0);
        let Some(moved) = moved else { return 0 };

        let around = grid.around(&Bitboard::single(self.squares[moved]));
        let closed = board.floor - state.boxes - state.reach;
        let fence = (around | grid.around(&grid.flood(around & closed, &closed))) & state.boxes;
        let is_few = fence.len() <= MOST_NEARBY && fence != state.boxes;
        self.among(question.members, if is_few { &fence } else { &around })
    }

    /// The steps that may keep within `budget`, and the least that the others lead to. `parts` has
    /// the exact value of each part.
    fn steps(
        &mut self,
        question: Question<'e>,
        state: &State<N>,
        parts: &[(Question<'e>, u16)],
        budget: u16,
    ) -> Result<(Vec<Step>, u16), Stop> {
        let (board, motion) = (self.context.board, self.game.rules.motion);
        let live = &board.end(motion).live.squares;
        let movers = match motion {
            Motion::Push => pi_corral(board, state, live, &state.boxes, &mut self.context.meter)?,
            Motion::Pull => state.boxes,
        };
        let movable = board.steps(motion, state, live);
        let sum: u16 = parts.iter().map(|(_, value)| value).sum();
        let (mut steps, mut least) = (Vec::new(), LOST);
        for number in numbers(self.among(question.members, &movers)) {
            let from = self.squares[number];
            let own = parts.iter().find(|(part, _)| part.members >> number & 1 != 0);
            self.context.meter.spend(25)?;
            for heading in
                Direction::ALL.into_iter().filter(|&way| movable[way as usize].contains(from))
            {
                let mv = board.single_step(motion, from, heading);
                let waste = self.game.rules.waste[mv.to][motion.heading(heading) as usize];
                if waste == FORBIDDEN {
                    continue;
                }
                let waste = u16::from(waste);
                let mut needed = waste + sum - own.map_or(0, |&(_, value)| value);
                if let Some(&(part, value)) = own.filter(|_| needed <= budget) {
                    needed += self.after(part, number, mv, |this, after| {
                        this.value(after, value.saturating_sub(waste), budget - needed)
                    })?;
                }
                if needed <= budget {
                    let entry = self.after(question, number, mv, |this, after| {
                        this.entry(after.members, after.player)
                    })?;
                    needed = waste + self.game.raise(entry, budget - waste);
                    let left = self.game.entries[entry].position.boxes;
                    let order = (left.len(), question.moved != Some(number));
                    let step = Step { order, number, mv, waste, entry };
                    // Losing boxes for nothing and moving no other is as good as any step.
                    if waste == 0 && left.is_subset(&state.boxes) {
                        return Ok((vec![step], LOST));
                    }
                    steps.extend((needed <= budget).then_some(step));
                }
                least = if needed > budget { least.min(needed) } else { least };
            }
        }
        steps.sort_by_key(|step| step.order);
        Ok((steps, least))
    }

    /// Asks about the position after a step of the box `number`.
    fn after<T>(
        &mut self,
        question: Question<'e>,
        number: usize,
        mv: Move,
        ask: impl FnOnce(&mut Self, Question<'e>) -> T,
    ) -> T {
        let player = mv.side.map_or(mv.from, |side| self.context.board.grid.step(mv.to, side));
        self.squares[number] = mv.to;
        let answer = ask(self, Question { player, moved: Some(number), ..question });
        self.squares[number] = mv.from;
        answer
    }
}
