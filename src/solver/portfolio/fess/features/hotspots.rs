//! Hotspots: boxes that, as walls, would keep another box from some of its goals.

use crate::solver::board::{Bitboard, BoardContext, Motion, Sq};
use crate::solver::collections::LazyTable;
use crate::solver::runtime::Halt;

/// Goals that the same squares feed count as one. Past this many kinds, the rest share the last.
const MAX_KINDS: usize = 4;
/// On a board of more squares, nothing counts as a hotspot.
const MAX_SQUARES: usize = 1500;

/// The feature, with its tables.
pub struct Hotspots<const N: usize> {
    /// Goals, and the squares that feed them on the empty board.
    kinds: Vec<(Bitboard<N>, Bitboard<N>)>,
    blocked_by: LazyTable<Bitboard<N>>,
    /// The position's boxes that could block something, each with the squares that it blocks.
    blockers: Vec<(Sq, Bitboard<N>)>,
    /// Of those, the ones that block no box while one is lifted.
    idle: Vec<Bitboard<N>>,
    value: u16,
}

impl<const N: usize> Hotspots<N> {
    pub fn new(context: &mut BoardContext<N>) -> Result<Self, Halt> {
        let board = context.board;
        let mut kinds: Vec<(Bitboard<N>, Bitboard<N>)> = Vec::new();
        if board.floor.len() <= MAX_SQUARES {
            for &(goal, feeding) in
                &*context.sources(Motion::Push, board.goals(), &Bitboard::EMPTY)?
            {
                let feeding = feeding - *board.goals();
                let same = kinds.iter().position(|kind| kind.1 == feeding);
                match same.or((kinds.len() == MAX_KINDS).then(|| kinds.len() - 1)) {
                    Some(at) => kinds[at] = (kinds[at].0.with(goal), kinds[at].1 | feeding),
                    None => kinds.push((Bitboard::single(goal), feeding)),
                }
            }
        }
        let blocked_by = LazyTable::new(board.grid.len, 0);
        Ok(Hotspots { kinds, blocked_by, blockers: Vec::new(), idle: Vec::new(), value: 0 })
    }

    pub fn bytes(&self) -> usize {
        self.blocked_by.bytes()
    }

    /// The squares off goals whose box a wall on `sq` would keep from a goal.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn blocked_by(
        &mut self,
        context: &mut BoardContext<N>,
        sq: Sq,
    ) -> Result<&Bitboard<N>, Halt> {
        if self.kinds.is_empty() {
            return Ok(&Bitboard::EMPTY);
        }
        self.blocked_by.get(sq.index(), || {
            let wall = Bitboard::single(sq);
            let mut blocked = Bitboard::EMPTY;
            let allowed = &context.board.end(Motion::Push).live.sides;
            for (goals, feeding) in
                self.kinds.iter().filter(|_| !context.board.goals().contains(sq))
            {
                blocked |= *feeding
                    - context.box_search.spread(
                        Motion::Pull,
                        goals,
                        &wall,
                        allowed,
                        &mut context.meter,
                    )?;
            }
            Ok(blocked - wall)
        })
    }

    /// Takes `boxes` as the position, and returns its value.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn set(&mut self, context: &mut BoardContext<N>, boxes: &Bitboard<N>) -> Result<u16, Halt> {
        self.blockers.clear();
        for sq in boxes.iter() {
            let blocked = *self.blocked_by(context, sq)?;
            if !blocked.is_empty() {
                self.blockers.push((sq, blocked));
            }
        }
        Ok(self.blockers.iter().filter(|blocker| blocker.1.meets(boxes)).count() as u16)
    }

    /// The hotspot that blocks the most of `boxes`.
    pub fn hottest(&self, boxes: &Bitboard<N>) -> Option<Sq> {
        let heat = self.blockers.iter().map(|(sq, blocked)| ((*blocked & *boxes).len(), *sq));
        heat.max().filter(|&(blocked, _)| blocked > 0).map(|(_, sq)| sq)
    }

    /// Lifts one box of the position, which leaves the `others`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn lift(&mut self, others: &Bitboard<N>) {
        self.idle.clear();
        self.value = 0;
        for (_, blocked) in self.blockers.iter().filter(|blocker| others.contains(blocker.0)) {
            if blocked.meets(others) { self.value += 1 } else { self.idle.push(*blocked) }
        }
    }

    /// The value once the lifted box is put on `sq`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn with(
        &mut self,
        context: &mut BoardContext<N>,
        others: &Bitboard<N>,
        sq: Sq,
    ) -> Result<u16, Halt> {
        let woken = self.idle.iter().filter(|blocked| blocked.contains(sq)).count() as u16;
        Ok(self.value + woken + u16::from(self.blocked_by(context, sq)?.meets(others)))
    }
}
