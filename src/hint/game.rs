//! A level with the moves played, and what its book says about it.

use std::sync::Arc;

use super::answer::Hint;
use super::book::{Book, Place, Way};
use super::floor::Walks;
use super::key::{Key, key_of};
use super::trail::{Repeats, Trail};
use crate::puzzle::{Level, Position, Tile};

pub struct Game {
    pub level: Level,
    pub book: Arc<Book>,
    pub played: Trail,
}

/// Work for a search thread. Requests that need the same share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Task {
    /// Finds out whether this position can be won.
    Settle(Place),
    /// Solves the game's anchor, which is this position.
    Anchor(Place),
    /// Finds how far the game with this key must be taken back.
    Undo(Key),
    /// Analyzes the level, and reads the features of the game with this key: all along, or at its end.
    Analyze(Key, bool),
}

impl Game {
    /// Stands for the start and the pushes. The walks between them do not count.
    pub fn key(&self) -> Key {
        let pushes = self.played.pushes.iter().map(|push| push.stand << 2 | push.heading as u32);
        key_of((self.place_of(self.level.start()), Vec::from_iter(pushes)))
    }

    /// The boxes, and the player's very square.
    pub fn place_of(&self, position: &Position) -> Place {
        (self.book.floor.key_of_boxes(position), self.book.floor.spot(position.player))
    }

    /// Unlike the rules, this takes a board that starts so as solved: it may be a game's last.
    pub fn is_solved(&self, position: &Position) -> bool {
        position.boxes.iter().all(|&at| self.level.tile(at) == Tile::Goal)
    }

    /// The best hint that is known, and the work that would improve on it.
    pub fn consult(&self) -> (Hint, Option<Task>) {
        if self.is_solved(&self.played.end) {
            return (Hint::SOLVED, None);
        }
        let walks = self.book.floor.walks(&self.played.end);
        let place = (self.played.end_boxes, walks.region);
        let pages = self.book.read();
        let (way, dead) = (pages.way(place.0, &walks), pages.dead.get(&place).cloned());
        drop(pages);
        match (way, dead.flatten()) {
            (Some(way), _) => self.lead(way, &walks),
            (None, Some(deadlock)) => {
                let key = self.key();
                let undo = self.book.read().undos.get(&key).copied().unwrap_or_default();
                let kept = undo.solvable_after.map(|pushes| self.played.pushes[pushes].moves);
                let moves = kept.map(|kept| self.played.lurd.len() - kept);
                let is_plain = self.played.pushes.is_empty();
                let hint = Hint::deadlocked(&deadlock, moves, undo.is_proved || is_plain);
                (hint, (!undo.is_final && !is_plain).then_some(Task::Undo(key)))
            }
            (None, None) => (Hint::UNKNOWN, Some(Task::Settle(place))),
        }
    }

    /// The position just after the push that set the anchor, if the game has repeated any push.
    ///
    /// Caches that disagree could send a player to and fro for ever. The anchor depends on the moves
    /// alone, and so does its solution, so whoever is on that solution is kept on it. Following it
    /// repeats no push often enough to move the anchor, and any loop moves the anchor to itself.
    pub fn anchor(&self) -> (Option<Position>, Repeats) {
        let (floor, pushes) = (&self.book.floor, &self.played.pushes);
        let (mut repeats, mut last) = (Repeats::new(pushes.len()), None);
        for (index, push) in pushes.iter().enumerate() {
            last = repeats.sets_anchor(push).then_some(index).or(last);
        }
        let after = |index: usize| Position {
            player: floor.square(pushes[index].ends(floor).0),
            ..self.played.before(floor, index + 1)
        };
        (last.map(after), repeats)
    }

    fn lead(&self, mut way: Way, walks: &Walks) -> (Hint, Option<Task>) {
        let ((anchor, mut repeats), mut task) = (self.anchor(), None);
        if let Some(place) = anchor.map(|anchor| self.place_of(&anchor)) {
            let known = self.book.read().anchors.get(&place).cloned();
            task = known.is_none().then_some(Task::Anchor(place));
            if let Some(line) = known.flatten()
                && let Some(next) = (line.pushes.iter()).rposition(|push| {
                    push.boxes == self.played.end_boxes && walks.reaches(push.stand)
                })
            {
                way = Way { line, next };
            }
        }
        let mut step = way.line.step_from(&self.book.floor, way.next);
        // The next request must start on the new anchor, to be sure of being on its solution.
        if let Some(last) = step.clone().find(|&at| repeats.sets_anchor(&way.line.pushes[at])) {
            step.end = last + 1;
        }
        (Hint::solvable(&self.book.floor, &way.line, step, walks), task)
    }
}
