//! Everything that is known about one level's walls and goals, whatever the boxes' start.

use std::collections::{BTreeMap, VecDeque};
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::{Mutex, MutexGuard};

use super::floor::{Floor, Spot, Walks};
use super::key::Key;
use super::trail::Trail;
use crate::solver::Features;
use crate::solver::advice::Deadlock;
use crate::solver::analysis::Survey;

/// What an entry takes, with its share of a half-full tree node.
const ENTRY_BYTES: usize = 100;
/// Solutions that a player who sends the board alone may be led back to.
const RECENT: usize = 8;

/// The boxes, and a spot of the player's region.
pub type Place = (Key, Spot);

/// A solution from one of its pushes on.
#[derive(Clone)]
pub struct Way {
    pub line: Arc<Trail>,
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

pub struct Book {
    /// Tells it from every other book, earlier ones of the same level too.
    pub serial: u64,
    pub floor: Floor,
    pages: Mutex<Pages>,
    bytes: AtomicUsize,
    most_bytes: usize,
}

#[derive(Default)]
pub struct Pages {
    /// Every position along the solutions found. Each way leads to one with fewer pushes left.
    ways: BTreeMap<Place, Way>,
    /// Positions proved dead, with the cause once somebody has asked for it.
    pub dead: BTreeMap<Place, Option<Arc<Deadlock>>>,
    /// The solution that every server finds from this exact position, or none if that is too hard.
    pub anchors: BTreeMap<Place, Option<Arc<Trail>>>,
    /// By the game's key.
    pub undos: BTreeMap<Key, Undo>,
    /// By the level's exact start.
    pub surveys: BTreeMap<Place, Arc<Survey>>,
    /// By the game's key, and whether they trace all of it.
    pub readings: BTreeMap<(Key, bool), Arc<[Features]>>,
    pub recent: VecDeque<Arc<Trail>>,
}

impl Way {
    fn pushes_left(&self) -> usize {
        self.line.pushes.len() - self.next
    }
}

impl Book {
    pub fn new(serial: u64, floor: Floor, most_bytes: usize) -> Book {
        Book { serial, floor, pages: Mutex::default(), bytes: AtomicUsize::new(0), most_bytes }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Book>() + 20 * ENTRY_BYTES + self.floor.bytes() + self.bytes.load(Relaxed)
    }

    pub fn read(&self) -> MutexGuard<'_, Pages> {
        self.pages.lock()
    }

    /// Makes room for one entry that holds `bytes`. A full book starts over, since a way with a
    /// position missing could lead in circles.
    pub fn write(&self, bytes: usize) -> MutexGuard<'_, Pages> {
        let mut pages = self.read();
        if self.bytes.load(Relaxed) > self.most_bytes {
            *pages = Pages::default();
            self.bytes.store(0, Relaxed);
        }
        self.bytes.fetch_add(bytes + ENTRY_BYTES, Relaxed);
        pages
    }

    /// Files every position of a solution, unless a way from there is known that is no longer.
    pub fn file_solution(&self, line: &Arc<Trail>) {
        let mut pages = self.write(line.bytes());
        let before = pages.ways.len();
        for (next, push) in line.pushes.iter().enumerate() {
            let way = Way { line: line.clone(), next };
            let known = pages.ways.entry((push.boxes, push.stand)).or_insert_with(|| way.clone());
            if way.pushes_left() < known.pushes_left() {
                *known = way;
            }
        }
        self.bytes.fetch_add((pages.ways.len() - before) * ENTRY_BYTES, Relaxed);
        pages.recent.truncate(RECENT - 1);
        pages.recent.push_front(line.clone());
    }
}

fn anywhere(boxes: Key) -> RangeInclusive<Place> {
    (boxes, Spot::MIN)..=(boxes, Spot::MAX)
}

impl Pages {
    /// Whether anything is known about these boxes, for any region.
    pub fn mentions(&self, boxes: Key) -> bool {
        self.ways.range(anywhere(boxes)).next().is_some()
            || self.dead.range(anywhere(boxes)).next().is_some()
    }

    /// The known way with the fewest pushes.
    pub fn way(&self, boxes: Key, walks: &Walks) -> Option<Way> {
        let ways = self.ways.range(anywhere(boxes)).filter(|(place, _)| walks.reaches(place.1));
        ways.map(|(_, way)| way).min_by_key(|way| way.pushes_left()).cloned()
    }
}
