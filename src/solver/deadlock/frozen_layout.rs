//! The board with its frozen boxes turned into walls, and the dead squares that follow.

use std::sync::Arc;

use super::retrograde::UnfillableTargets;
use crate::solver::board::{Bitboard, BoardContext, Live, Motion, Sources};
use crate::solver::collections::HashIndex;
use crate::solver::runtime::Halt;

/// The cache starts over rather than hold more than this.
const MAX_BYTES: usize = 8 << 20;
/// Up to this many targets times squares, sources are worked out for each set of frozen boxes.
const EXACT_SOURCES: usize = 12_000;
/// Up to this many, those of the empty board are used. Past it there is no matching.
const ANY_SOURCES: usize = 1_000_000;

pub struct FrozenLayout<const N: usize> {
    frozen: Bitboard<N>,
    pub live: Live<N>,
    pub sources: Arc<Sources<N>>,
    pub unfillable: UnfillableTargets<N>,
}

/// The layouts met so far, for one motion.
pub struct FrozenLayouts<const N: usize> {
    motion: Motion,
    known: Vec<FrozenLayout<N>>,
    index: HashIndex,
    on_empty_board: Option<Arc<Sources<N>>>,
    bytes: usize,
}

impl<const N: usize> FrozenLayouts<N> {
    pub fn new(motion: Motion) -> Self {
        FrozenLayouts {
            motion,
            known: Vec::new(),
            index: HashIndex::default(),
            on_empty_board: None,
            bytes: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes + self.index.bytes()
    }

    /// The `frozen` boxes must stand on targets.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn get(
        &mut self,
        context: &mut BoardContext<N>,
        frozen: &Bitboard<N>,
    ) -> Result<&FrozenLayout<N>, Halt> {
        let known =
            self.index.find(frozen.quick_hash(0), |at| self.known[at as usize].frozen == *frozen);
        let at = match known {
            Some(at) => at as usize,
            None => self.add(context, frozen)?,
        };
        Ok(&self.known[at])
    }

    #[inline(never)]
    fn add(&mut self, context: &mut BoardContext<N>, frozen: &Bitboard<N>) -> Result<usize, Halt> {
        if self.bytes > MAX_BYTES {
            self.known = Vec::new();
            self.index = HashIndex::default();
            self.bytes = 0;
        }
        let (board, motion) = (context.board, self.motion);
        let end = board.end(motion);
        let targets = end.targets - *frozen;
        let live = context.box_search.live(
            motion,
            &targets,
            frozen,
            &end.live.sides,
            &mut context.meter,
        )?;
        let size = end.targets.len() * board.floor.len();
        let sources = if size <= EXACT_SOURCES {
            self.bytes += targets.len() * size_of::<(u64, Bitboard<N>)>();
            context.sources(motion, &targets, frozen)?
        } else if let Some(sources) = &self.on_empty_board {
            Arc::clone(sources)
        } else {
            let targets = if size <= ANY_SOURCES { &end.targets } else { &Bitboard::EMPTY };
            Arc::clone(self.on_empty_board.insert(context.sources(
                motion,
                targets,
                &Bitboard::EMPTY,
            )?))
        };
        let unfillable = UnfillableTargets::new(board, motion, frozen, &mut context.meter)?;
        self.bytes += size_of::<FrozenLayout<N>>() + live.sides.bytes() + unfillable.bytes();
        self.index.insert(frozen.quick_hash(0), self.known.len() as u32, &mut context.meter)?;
        self.known.push(FrozenLayout { frozen: *frozen, live, sources, unfillable });
        Ok(self.known.len() - 1)
    }
}
