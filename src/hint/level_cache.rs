//! Everything that is known about one level's walls and goals, whatever the boxes' start.

use std::collections::{BTreeMap, VecDeque};
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::{Mutex, MutexGuard};

use super::floor::{Floor, SquareIndex, Walks};
use super::key::Key;
use super::replay::Replay;
use crate::solver::Features;
use crate::solver::explain::Deadlock;
use crate::solver::explain::Survey;

/// What an entry takes, with its share of a half-full tree node.
const ENTRY_BYTES: usize = 100;
/// Solutions that a player who sends the board alone may be led back to.
const RECENT: usize = 8;

/// The boxes, and the player's square or one that stands for the player's region.
pub type PositionKey = (Key, SquareIndex);

/// A solution from one of its pushes on.
#[derive(Clone)]
pub struct SolutionSuffix {
    pub solution: Arc<Replay>,
    pub next: usize,
}

/// How far a lost game must be taken back.
#[derive(Clone, Copy, Default)]
pub struct Undo {
    /// The pushes that lead to the last position known to be solvable.
    pub solvable_after: Option<usize>,
    /// Whether every later position is proved dead.
    pub is_proved: bool,
    /// Whether more search would change nothing.
    pub is_final: bool,
}

/// What is known about the positions of one level.
pub struct LevelCache {
    /// Tells it from every other one, earlier ones of the same level too.
    #[cfg_attr(not(feature = "server"), expect(dead_code, reason = "it names shared searches"))]
    pub serial: u64,
    pub floor: Floor,
    entries: Mutex<Entries>,
    bytes: AtomicUsize,
    most_bytes: usize,
}

/// The contents of a [`LevelCache`].
#[derive(Default)]
pub struct Entries {
    /// Every position along the solutions found. Each leads to one with fewer pushes left.
    suffixes: BTreeMap<PositionKey, SolutionSuffix>,
    /// Positions proved dead, with the cause once somebody has asked for it.
    pub dead: BTreeMap<PositionKey, Option<Arc<Deadlock>>>,
    /// The solution that every server finds from this exact position, or none if that is too hard.
    pub anchors: BTreeMap<PositionKey, Option<Arc<Replay>>>,
    /// By the game's key.
    pub undos: BTreeMap<Key, Undo>,
    /// By the level's exact start.
    pub surveys: BTreeMap<PositionKey, Arc<Survey>>,
    /// By the game's key, and whether they trace all of it.
    pub feature_traces: BTreeMap<(Key, bool), Arc<[Features]>>,
    pub recent: VecDeque<Arc<Replay>>,
}

impl SolutionSuffix {
    fn pushes_left(&self) -> usize {
        self.solution.pushes.len() - self.next
    }
}

impl LevelCache {
    pub fn new(serial: u64, floor: Floor, most_bytes: usize) -> LevelCache {
        LevelCache {
            serial,
            floor,
            entries: Mutex::default(),
            bytes: AtomicUsize::new(0),
            most_bytes,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<LevelCache>() + 20 * ENTRY_BYTES + self.floor.bytes() + self.bytes.load(Relaxed)
    }

    pub fn read(&self) -> MutexGuard<'_, Entries> {
        self.entries.lock()
    }

    /// Accounts for one more entry of `bytes`. A full cache is emptied, since a solution with a
    /// position missing could lead in circles.
    pub fn write(&self, bytes: usize) -> MutexGuard<'_, Entries> {
        let mut entries = self.read();
        if self.bytes.load(Relaxed) > self.most_bytes {
            *entries = Entries::default();
            self.bytes.store(0, Relaxed);
        }
        self.bytes.fetch_add(bytes + ENTRY_BYTES, Relaxed);
        entries
    }

    /// Stores every position of a solution, unless a suffix as short is known from there.
    pub fn insert_solution(&self, solution: &Arc<Replay>) {
        let mut entries = self.write(solution.bytes());
        let before = entries.suffixes.len();
        for (next, push) in solution.pushes.iter().enumerate() {
            let suffix = SolutionSuffix { solution: solution.clone(), next };
            let known =
                entries.suffixes.entry((push.boxes, push.stand)).or_insert_with(|| suffix.clone());
            if suffix.pushes_left() < known.pushes_left() {
                *known = suffix;
            }
        }
        self.bytes.fetch_add((entries.suffixes.len() - before) * ENTRY_BYTES, Relaxed);
        entries.recent.truncate(RECENT - 1);
        entries.recent.push_front(solution.clone());
    }
}

fn anywhere(boxes: Key) -> RangeInclusive<PositionKey> {
    (boxes, SquareIndex::MIN)..=(boxes, SquareIndex::MAX)
}

impl Entries {
    /// Whether anything is known about these boxes, for any region.
    pub fn mentions(&self, boxes: Key) -> bool {
        self.suffixes.range(anywhere(boxes)).next().is_some()
            || self.dead.range(anywhere(boxes)).next().is_some()
    }

    /// The known suffix with the fewest pushes.
    pub fn suffix(&self, boxes: Key, walks: &Walks) -> Option<SolutionSuffix> {
        let suffixes = self
            .suffixes
            .range(anywhere(boxes))
            .filter(|(position_key, _)| walks.reaches(position_key.1));
        suffixes.map(|(_, suffix)| suffix).min_by_key(|suffix| suffix.pushes_left()).cloned()
    }
}
