//! The text between two boards, and its paragraphs.

use std::ops::Range;

use super::note::{Key, Note, announces_game, note};
use crate::puzzle::read::board::Board;
use crate::puzzle::read::line::Line;

/// The lines between two boards, or between a board and an end of the file.
pub(in crate::puzzle::read) struct Gap<'a> {
    pub(super) lines: &'a [Line<'a>],
    /// What each line is.
    pub(super) notes: Vec<Note<'a>>,
    /// Whether its last line stands directly above a board.
    pub(super) touches_next: bool,
    /// Blank lines between it and the next board.
    pub(super) blanks_after: u8,
    /// How many of its lines stand directly under a board.
    pub(super) under: usize,
    /// Where its last paragraph begins, unless that stands directly under a board.
    pub(super) last_paragraph: Option<usize>,
}

impl<'a> Gap<'a> {
    /// `above` is the board before it, and `next` the first line of the board after it.
    pub fn new(lines: &'a [Line<'a>], above: Option<&Board>, next: Option<&Line>) -> Gap<'a> {
        let is_first = above.is_none();
        let last_paragraph = lines.iter().rposition(|line| line.gap > 0);
        Gap {
            lines,
            notes: notes_in(lines, above, next),
            touches_next: !lines.is_empty() && next.is_some_and(|row| row.gap == 0),
            blanks_after: next.map_or(0, |row| row.gap),
            under: if is_first { 0 } else { lines.iter().take_while(|line| line.gap == 0).count() },
            last_paragraph: last_paragraph.or(is_first.then_some(0)),
        }
    }

    /// Whether `lines` are notes, whatever shape they have: keys, a `Comment:` block or saved games.
    pub fn explains(&self, lines: Range<usize>) -> bool {
        let notes = &self.notes[lines.clone()];
        // The top and bottom of a board may be spelt as moves are.
        let inner = notes.get(1..notes.len() - 1).filter(|inner| !inner.is_empty());
        let is_unexplained = |at| matches!(self.notes[at], Note::Plain(_)) && !self.is_note(at);
        inner.unwrap_or(notes).iter().all(|it| matches!(it, Note::Moves(_)))
            || (self.has_note(lines.clone()) && !lines.into_iter().any(is_unexplained))
    }

    /// Whether any of `lines` is a key, a part of a `Comment:` block, or the heading of a game.
    pub fn has_note(&self, mut lines: Range<usize>) -> bool {
        lines.any(|at| self.is_note(at))
    }

    fn is_note(&self, at: usize) -> bool {
        match self.notes[at] {
            Note::Plain(_) => self.plain(at).is_none(),
            note => matches!(note, Note::Key(..) | Note::Remark),
        }
    }

    pub(super) fn last_key(&self, key: Key) -> Option<usize> {
        self.notes.iter().rposition(|note| matches!(note, Note::Key(found, _) if *found == key))
    }

    pub(super) fn has(&self, key: Key) -> bool {
        self.last_key(key).is_some()
    }

    /// Where the paragraph of line `at` begins.
    pub(super) fn paragraph_of(&self, at: usize) -> usize {
        self.lines[..=at].iter().rposition(|line| line.gap > 0).unwrap_or(0)
    }

    /// The text of a line that could be a level's title.
    pub(super) fn plain(&self, at: usize) -> Option<&'a str> {
        match self.notes.get(at..)? {
            [Note::Plain(text), Note::Moves(_), ..] if announces_game(text) => None,
            [Note::Plain(text), ..] => Some(text),
            _ => None,
        }
    }

    /// The last paragraph, if it begins with what could be a title and holds no saved game.
    pub(super) fn titled_paragraph(&self) -> Option<&[Note<'a>]> {
        let notes = &self.notes[self.last_paragraph?..];
        let first = notes.iter().find(|note| **note != Note::Nothing)?;
        let is_misplaced =
            |note: &Note| matches!(note, Note::Moves(_) | Note::Key(Key::Collection, _));
        (matches!(first, Note::Plain(text) if !announces_game(text))
            && !notes.iter().any(is_misplaced))
        .then_some(notes)
    }
}

/// How many of the first lines are keys, or parts of `Comment:` blocks.
pub(in crate::puzzle::read) fn leading_keys(lines: &[Line]) -> usize {
    let (mut keys, mut is_in_block) = (0, false);
    for (at, line) in lines.iter().enumerate() {
        match note(line) {
            Note::Key(Key::Comment, "") => is_in_block = true,
            Note::Key(Key::CommentEnd, _) => (keys, is_in_block) = (at + 1, false),
            _ if is_in_block => {}
            Note::Key(..) => keys = at + 1,
            _ => break,
        }
    }
    keys
}

fn notes_in<'a>(lines: &[Line<'a>], above: Option<&Board>, next: Option<&Line>) -> Vec<Note<'a>> {
    let mut notes: Vec<Note> = lines.iter().map(note).collect();
    let mut opened = None;
    for at in 0..notes.len() {
        match notes[at] {
            Note::Key(Key::Comment, _) => opened = opened.or(Some(at)),
            Note::Key(Key::CommentEnd, _) => {
                notes[opened.take().unwrap_or(at)..=at].fill(Note::Remark);
            }
            _ => {}
        }
    }
    // A short title such as `R2D2` reads as moves. It is a game only if something announces it, or
    // if it solves the board above and is no closer to the next.
    if let Some((last, before)) = notes.split_last_mut()
        && let Note::Moves(text) = *last
        && let Some(next) = next
        && text.len() <= 12
        && !before.last().is_some_and(|note| match note {
            Note::Moves(_) => lines[before.len()].gap == 0,
            Note::Key(key, value) => *key == Key::Solution && value.is_empty(),
            Note::Plain(text) => announces_game(text),
            _ => false,
        })
        && ((next.gap == 0 && lines[before.len()].gap > 0)
            || !above.is_some_and(|board| board.is_solved_by(text)))
    {
        *last = Note::Plain(text);
    }
    notes
}
