//! The cache: a book for each level, bounded by size.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use lru::LruCache;
use parking_lot::Mutex;

use super::book::Book;
use super::floor::Floor;
use super::game::Game;
use super::key::{Key, key_of};
use crate::puzzle::{Level, Position, Square};

/// One level may fill this part of the cache.
const BOOK_SHARE: usize = 4;
/// How many requests are remembered, and the most that the game of each may hold.
const REQUESTS: NonZero<usize> = NonZero::new(256).unwrap();
const GAME_BYTES: usize = 32 << 10;

pub struct Shelf {
    books: Mutex<Books>,
    most_bytes: usize,
    serials: AtomicU64,
}

struct Books {
    /// Each with its size when it was last weighed.
    by_level: LruCache<Key, (Arc<Book>, usize)>,
    bytes: usize,
    /// What recent requests asked, each with its level's key. All their books are on the shelf.
    by_request: LruCache<Key, (Key, Asked)>,
}

/// A game, and the milliseconds allowed for its hint.
pub type Asked = (Arc<Game>, u64);

/// The same for every position on one board.
fn key_of_level(level: &Level) -> Key {
    let player = Square { row: 0, col: 0 };
    key_of(level.starting_at(Position { player, boxes: BTreeSet::new(), pushed: false }))
}

impl Shelf {
    pub fn new(most_bytes: usize) -> Shelf {
        let (by_level, by_request) = (LruCache::unbounded(), LruCache::new(REQUESTS));
        let books = Mutex::new(Books { by_level, bytes: 0, by_request });
        Shelf { books, most_bytes, serials: AtomicU64::new(0) }
    }

    pub fn bytes(&self) -> usize {
        self.books.lock().bytes
    }

    /// The book of `level`, which may be a new and empty one.
    pub fn open(&self, level: &Level) -> Arc<Book> {
        let key = key_of_level(level);
        if let Some((book, _)) = self.books.lock().by_level.get(&key) {
            return book.clone();
        }
        let serial = self.serials.fetch_add(1, Relaxed);
        let book = Book::new(serial, Floor::new(level), self.most_bytes / BOOK_SHARE);
        let book = self.books.lock().by_level.get_or_insert(key, || (book.into(), 0)).0.clone();
        self.weigh(level);
        book
    }

    /// Keeps a small game, so that the same request need not be read and replayed again.
    pub fn remember(&self, request: Key, asked: Asked) {
        let Game { level, book, played } = &*asked.0;
        if level.bytes() + played.bytes() > GAME_BYTES {
            return;
        }
        let (key, mut books) = (key_of_level(level), self.books.lock());
        if books.by_level.peek(&key).is_some_and(|(shelved, _)| Arc::ptr_eq(shelved, book)) {
            books.by_request.put(request, (key, asked));
        }
    }

    pub fn recall(&self, request: Key) -> Option<Asked> {
        let Books { by_level, by_request, .. } = &mut *self.books.lock();
        let (level, asked) = by_request.get(&request)?;
        by_level.promote(level);
        Some(asked.clone())
    }

    /// Takes note of what the book of `level` has gained, and drops the oldest books to pay for it.
    pub fn weigh(&self, level: &Level) {
        let (key, mut dropped) = (key_of_level(level), Vec::new());
        let Books { by_level, bytes, by_request } = &mut *self.books.lock();
        if let Some((book, weight)) = by_level.get_mut(&key) {
            *bytes -= std::mem::replace(weight, book.bytes());
            *bytes += *weight;
        }
        while *bytes > self.most_bytes
            && by_level.len() > 1
            && let Some((_, (book, weight))) = by_level.pop_lru()
        {
            *bytes -= weight;
            by_request.clear();
            // A large book is slow to free, so that waits until the lock is released.
            dropped.push(book);
        }
    }
}
