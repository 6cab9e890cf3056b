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
    /// What it is filed under.
    pub key: Key,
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
    solutions: Solutions,
    /// The solutions that came from outside, by their exact start and newest first. No search may find them again, so they
    /// outlast the others.
    given: VecDeque<(PositionKey, Arc<Replay>)>,
    /// What `solutions` took with those alone.
    given_bytes: usize,
    /// The bytes of all that follows.
    other_bytes: usize,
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
}

#[derive(Default)]
struct Solutions {
    /// Every position along them. Each leads to one with fewer pushes left.
    suffixes: BTreeMap<PositionKey, SolutionSuffix>,
    recent: VecDeque<Arc<Replay>>,
    bytes: usize,
}

impl SolutionSuffix {
    fn pushes_left(&self) -> usize {
        self.solution.pushes.len() - self.next
    }
}

impl LevelCache {
    pub fn new(key: Key, serial: u64, floor: Floor, most_bytes: usize) -> LevelCache {
        LevelCache {
            key,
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

    /// Accounts for one more entry of `bytes` that is not a solution. Those have a quarter of the
    /// room, and are dropped together when it is full.
    pub fn write(&self, bytes: usize) -> MutexGuard<'_, Entries> {
        let mut entries = self.read();
        if entries.other_bytes > self.most_bytes / 4 {
            let Entries { solutions, given, given_bytes, .. } = std::mem::take(&mut *entries);
            *entries = Entries { solutions, given, given_bytes, ..Entries::default() };
        }
        entries.other_bytes += bytes + ENTRY_BYTES;
        self.measure(&entries);
        entries
    }

    /// Stores every position of a solution. When their room is full, the earlier solutions are
    /// dropped together, since one with a position missing could lead in circles.
    pub fn insert_solution(&self, solution: &Arc<Replay>) {
        let mut entries = self.read();
        if entries.solutions.bytes - entries.given_bytes > self.most_bytes / 4 * 3 {
            entries.keep_only_given();
        }
        entries.solutions.insert(solution);
        self.measure(&entries);
    }

    /// Stores a solution that came from outside. The newest of those stays, and so do the ones
    /// before it while they take no more than the level's room once again.
    pub fn insert_given(&self, start: PositionKey, solution: &Arc<Replay>) {
        let mut entries = self.read();
        entries.given.push_front((start, solution.clone()));
        entries.given_bytes += entries.solutions.insert(solution);
        if entries.given.len() > RECENT || entries.given_bytes > self.most_bytes {
            let mut bytes = 0;
            let fit = entries.given.iter().take(RECENT / 2).take_while(|(_, given)| {
                bytes += given.bytes() + given.pushes.len() * ENTRY_BYTES;
                bytes <= self.most_bytes
            });
            let kept = fit.count().max(1);
            entries.given.truncate(kept);
            entries.keep_only_given();
        }
        self.measure(&entries);
    }

    fn measure(&self, entries: &Entries) {
        self.bytes.store(entries.solutions.bytes + entries.other_bytes, Relaxed);
    }
}

impl Solutions {
    /// Keeps each suffix unless one as short is known from there, and gives the bytes added.
    fn insert(&mut self, solution: &Arc<Replay>) -> usize {
        let before = self.suffixes.len();
        for (next, push) in solution.pushes.iter().enumerate() {
            let suffix = || SolutionSuffix { solution: solution.clone(), next };
            let known = self.suffixes.entry((push.boxes, push.stand)).or_insert_with(suffix);
            if solution.pushes.len() - next < known.pushes_left() {
                *known = suffix();
            }
        }
        self.recent.truncate(RECENT - 1);
        self.recent.push_front(solution.clone());
        let added = solution.bytes() + (1 + self.suffixes.len() - before) * ENTRY_BYTES;
        self.bytes += added;
        added
    }
}

fn anywhere(boxes: Key) -> RangeInclusive<PositionKey> {
    (boxes, SquareIndex::MIN)..=(boxes, SquareIndex::MAX)
}

impl Entries {
    fn keep_only_given(&mut self) {
        self.solutions = Solutions::default();
        // They would keep the dropped solutions in memory.
        self.anchors.clear();
        self.given_bytes =
            self.given.iter().rev().map(|(_, given)| self.solutions.insert(given)).sum();
    }

    /// The solutions that a player may be near, newest first. One may come twice.
    pub fn solutions(&self) -> impl Iterator<Item = &Arc<Replay>> {
        self.solutions.recent.iter().chain(self.given.iter().map(|(_, given)| given))
    }

    /// Whether a solution was given from this start.
    #[cfg(feature = "server")]
    pub fn has_given(&self, start: PositionKey) -> bool {
        self.given.iter().any(|(from, _)| *from == start)
    }

    /// Whether a solution is known for these boxes, from any region.
    pub fn has_suffix(&self, boxes: Key) -> bool {
        self.solutions.suffixes.range(anywhere(boxes)).next().is_some()
    }

    /// Whether these boxes are proved dead, for any region.
    pub fn has_dead(&self, boxes: Key) -> bool {
        self.dead.range(anywhere(boxes)).next().is_some()
    }

    /// The known suffix with the fewest pushes.
    pub fn suffix(&self, boxes: Key, walks: &Walks) -> Option<SolutionSuffix> {
        let suffixes = self
            .solutions
            .suffixes
            .range(anywhere(boxes))
            .filter(|(position_key, _)| walks.reaches(position_key.1));
        suffixes.map(|(_, suffix)| suffix).min_by_key(|suffix| suffix.pushes_left()).cloned()
    }
}
