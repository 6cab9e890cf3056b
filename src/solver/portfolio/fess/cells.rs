//! The feature space: a queue of moves in each cell, and whose turn it is.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashMap};

use super::feature_space::{Rating, Score};
use crate::solver::api::{Cell, Features};
use crate::solver::board::{MacroMove, Move};
use crate::solver::portfolio::core::{NodeData, NodeId, Tree};
use crate::solver::runtime::{Halt, Meter, Random};

/// A cell's quota is this many nodes, and one of [`QUOTAS`] equal parts of them all.
const LEAST_QUOTA: u64 = 100;
const QUOTAS: u64 = 16;

/// Entries that freeing memory goes through between two looks at the budget.
const CHUNK: usize = 1024;

/// With more cells than this, a round of them all takes too long.
const MANY_CELLS: usize = 8;
/// The best cells among which the lightest move is looked for, and what each rank adds to its weight.
const LEADERS: usize = 12;
const RANK_WEIGHT: usize = 20;

/// How the cells share the turns. Some of the turns always go round them all.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum TurnOrder {
    /// Every second turn is the best cell's.
    #[default]
    Paper,
    /// The same, but the best cell gives up its extra turns to the next best while it has had more
    /// than its quota of the nodes. That helps when it is a trap.
    Spread,
    /// The same with three turns in four, and half of the others go to cells near the best.
    Leaders,
    /// As with leaders, but seven turns in eight go to the lightest move among the best cells.
    Lightest,
}

impl TurnOrder {
    /// One turn in this many is not the favourite's.
    fn period(self) -> u32 {
        match self {
            TurnOrder::Paper | TurnOrder::Spread => 2,
            TurnOrder::Leaders => 4,
            TurnOrder::Lightest => 8,
        }
    }
}

/// What waits in a queue.
#[derive(Clone, Copy, Debug)]
pub enum Pending {
    /// A move, with the number of regions after it.
    Move { mv: Move, new_regions: i8, is_checked: bool },
    /// The rest of the node's moves. Most are never wanted, so they are not stored.
    OtherMoves,
}

impl Pending {
    #[inline(always)]
    pub fn of(found: &MacroMove, is_checked: bool) -> Pending {
        Pending::Move { mv: found.mv, new_regions: found.new_regions, is_checked }
    }
}

/// A pending move of a node, with its place in the order.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The weight, over the score's cell.
    major: u64,
    tie: u32,
    pub node: NodeId,
    pub pending: Pending,
}

impl Entry {
    pub fn new(weight: u16, score: Score, node: NodeId, pending: Pending) -> Entry {
        Entry { major: u64::from(weight) << 48 | score.cell, tie: score.tie, node, pending }
    }

    pub fn weight(&self) -> u16 {
        (self.major >> 48) as u16
    }

    pub fn score(&self) -> Score {
        Score { cell: self.major << 16 >> 16, tie: self.tie }
    }

    #[inline(always)]
    fn key(&self) -> u128 {
        u128::from(self.major) << 64 | u128::from(self.tie) << 32 | u128::from(!self.node.0)
    }
}

/// The greatest entry is served first: least weight, then best score, then newest node.
impl Ord for Entry {
    #[inline(always)]
    fn cmp(&self, other: &Entry) -> Ordering {
        other.key().cmp(&self.key())
    }
}

impl PartialOrd for Entry {
    #[inline(always)]
    fn partial_cmp(&self, other: &Entry) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Entry) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Entry {}

/// A cell's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellId(pub u32);

struct Queue {
    coordinates: u64,
    features: Features,
    nodes: u64,
    entries: BinaryHeap<Entry>,
}

/// The cells of one search.
#[derive(Default)]
pub struct Cells {
    queues: Vec<Queue>,
    /// Every cell, the best first.
    ranked: Vec<CellId>,
    /// The next cell of the round.
    cursor: usize,
    /// The turns since the last that was not the best cell's.
    turns: u32,
    last: Option<CellId>,
    is_repeated: bool,
    entries: usize,
    nodes: u64,
    order: TurnOrder,
    random: Random,
}

impl Cells {
    pub fn new(order: TurnOrder) -> Cells {
        Cells { order, ..Cells::default() }
    }

    /// The cell for a new node: its own if that is better than its parent's, or else the parent's,
    /// which is that of its best ancestor.
    pub fn project(&mut self, rating: &Rating, parents: Option<CellId>) -> CellId {
        let coordinates = rating.score.cell;
        let inherited = parents.filter(|&cell| self.queue(cell).coordinates <= coordinates);
        let cell = inherited.unwrap_or_else(|| {
            match self
                .ranked
                .binary_search_by_key(&coordinates, |&cell| self.queue(cell).coordinates)
            {
                Ok(rank) => self.ranked[rank],
                Err(rank) => {
                    let cell = CellId(self.queues.len() as u32);
                    let features = rating.values.features();
                    self.ranked.insert(rank, cell);
                    // A new cell is served at once.
                    self.cursor = self.queues.len();
                    self.queues.push(Queue {
                        coordinates,
                        features,
                        nodes: 0,
                        entries: BinaryHeap::new(),
                    });
                    cell
                }
            }
        });
        self.queues[cell.0 as usize].nodes += 1;
        self.nodes += 1;
        cell
    }

    pub fn coordinates(&self, cell: CellId) -> u64 {
        self.queue(cell).coordinates
    }

    pub fn features(&self, cell: CellId) -> Features {
        self.queue(cell).features
    }

    pub fn push(&mut self, cell: CellId, entry: Entry) {
        let entries = &mut self.queues[cell.0 as usize].entries;
        if entries.len() == entries.capacity() {
            // Growing by a quarter keeps the memory held close to the memory used.
            let before = entries.capacity();
            entries.reserve_exact(before / 4 + 16);
            self.entries += entries.capacity() - before;
        }
        entries.push(entry);
    }

    pub fn pop(&mut self, cell: CellId) -> Option<Entry> {
        self.queues[cell.0 as usize].entries.pop()
    }

    /// The next cell that has work.
    pub fn next_turn(&mut self) -> Option<CellId> {
        let has_work = |&cell: &CellId| !self.queue(cell).entries.is_empty();
        self.last =
            self.last.filter(has_work).filter(|_| self.is_repeated).or_else(|| self.pass_turn());
        self.is_repeated = false;
        self.last
    }

    /// Gives the cell that had the last turn another, since that one came to nothing.
    pub fn repeat_turn(&mut self) {
        self.is_repeated = true;
    }

    fn pass_turn(&mut self) -> Option<CellId> {
        let favours_leaders = matches!(self.order, TurnOrder::Leaders | TurnOrder::Lightest);
        self.turns = (self.turns + 1) % self.order.period();
        if self.turns > 0
            && let favourite @ Some(_) = self.favourite()
        {
            return favourite;
        }
        let count = self.queues.len();
        // Among many cells, those just behind the best are the likeliest to lead past it.
        if favours_leaders && count > MANY_CELLS && self.random.below(2) > 0 {
            let reach = 2 << self.random.below(count.ilog2() as usize);
            let skipped = self.random.below(reach);
            if let found @ Some(_) = self
                .ranked
                .iter()
                .copied()
                .skip(skipped)
                .find(|&cell| !self.queue(cell).entries.is_empty())
            {
                return found;
            }
        }
        let mut round = (self.cursor..count).chain(0..self.cursor);
        let index = round.find(|&index| !self.queues[index].entries.is_empty())?;
        self.cursor = (index + 1) % count;
        Some(CellId(index as u32))
    }

    fn favourite(&self) -> Option<CellId> {
        let mut ranked = self.ranked.iter().copied();
        let quota = match self.order {
            TurnOrder::Paper => u64::MAX,
            TurnOrder::Spread | TurnOrder::Leaders => LEAST_QUOTA + self.nodes / QUOTAS,
            TurnOrder::Lightest => {
                let weighed = ranked.enumerate().filter_map(|(rank, cell)| {
                    let lightest = self.queue(cell).entries.peek()?.weight();
                    Some((usize::from(lightest) + RANK_WEIGHT * rank, cell))
                });
                return weighed
                    .take(LEADERS)
                    .min_by_key(|&(weight, _)| weight)
                    .map(|(_, cell)| cell);
            }
        };
        ranked.find(|&cell| !self.queue(cell).entries.is_empty() && self.queue(cell).nodes < quota)
    }

    pub fn bytes(&self) -> usize {
        self.entries * size_of::<Entry>() + self.queues.capacity() * size_of::<Queue>()
    }

    /// Keeps the best quarter of each queue, and the nodes of `tree` that those moves need. Returns
    /// the new id of each of those.
    pub fn release_memory<const N: usize, T: NodeData>(
        &mut self,
        tree: &mut Tree<N, T>,
        meter: &mut Meter,
    ) -> Result<Vec<NodeId>, Halt> {
        for queue in &mut self.queues {
            queue.entries = best_quarter(queue.entries.as_slice(), meter)?;
        }
        self.entries = self.queues.iter().map(|queue| queue.entries.capacity()).sum();
        let mut nodes = self.queues.iter().flat_map(|queue| &queue.entries).map(|entry| entry.node);
        let new_ids = tree.retain(&mut nodes, meter)?;
        for queue in &mut self.queues {
            let mut entries = std::mem::take(&mut queue.entries).into_vec();
            for chunk in entries.chunks_mut(CHUNK) {
                meter.spend(10 * chunk.len())?;
                chunk.iter_mut().for_each(|entry| entry.node = new_ids[entry.node.0 as usize]);
            }
            queue.entries = entries.into();
        }
        Ok(new_ids)
    }

    /// The cells, with those merged that differ only in features which are not reported.
    pub fn summary(&self) -> Vec<Cell> {
        let (mut cells, mut places) = (Vec::<Cell>::new(), HashMap::new());
        for Queue { features, nodes, entries, .. } in &self.queues {
            let place = *places.entry(*features).or_insert(cells.len());
            if place == cells.len() {
                cells.push(Cell { features: *features, nodes: 0, weight: None });
            }
            let (cell, weight) =
                (&mut cells[place], entries.peek().map(|entry| entry.weight().into()));
            cell.nodes += nodes;
            cell.weight = cell.weight.into_iter().chain(weight).min();
        }
        cells
    }

    fn queue(&self, cell: CellId) -> &Queue {
        &self.queues[cell.0 as usize]
    }
}

/// About the best quarter of `entries`, judged by a sample.
fn best_quarter(entries: &[Entry], meter: &mut Meter) -> Result<BinaryHeap<Entry>, Halt> {
    let mut sample = Vec::from_iter(entries.iter().step_by(entries.len() / 64 + 1));
    sample.sort_unstable();
    let mut kept = BinaryHeap::with_capacity(entries.len() / 4);
    for chunk in entries.chunks(CHUNK) {
        meter.spend(10 * chunk.len())?;
        kept.extend(chunk.iter().filter(|&entry| entry >= sample[sample.len() * 3 / 4]));
    }
    kept.shrink_to_fit();
    Ok(kept)
}
