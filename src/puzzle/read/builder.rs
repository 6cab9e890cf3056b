//! Collects the boards that a format's reader finds, within the limits of one file.

use super::board::{Board, MAX_PADDED_SIDE};
use super::drafter::Drafter;
use super::paste;
use crate::puzzle::limits::{MAX_LEVELS, MAX_NAME_CHARS, MAX_SIDE, MAX_SQUARES};
use crate::puzzle::validate::validate;
use crate::puzzle::{Collection, Entry, Legend, LevelError, SavedGame, Square};

const LETTERS: &str = "p, P, b and B were read as the player and a box, off and on a goal: \
    give a legend if they mean something else";

/// What a file says about a board, or about itself.
#[derive(Debug, Default)]
pub(super) struct Notes {
    pub title: Option<String>,
    pub author: Option<String>,
    pub saved_games: Vec<SavedGame>,
    /// The relative of Sokoban that the board is for.
    pub other_game: Option<&'static str>,
}

/// The boards found so far, which become a [`Collection`].
pub(super) struct CollectionBuilder<'a> {
    pub drafter: Drafter<'a>,
    pub header: Notes,
    pub boards: Vec<(Board, Notes)>,
    /// Whether there is text besides the boards, or quoting around them.
    pub is_document: bool,
    squares: usize,
}

impl<'a> CollectionBuilder<'a> {
    pub fn new(legend: Option<&'a Legend>) -> CollectionBuilder<'a> {
        let drafter = Drafter::new(legend);
        CollectionBuilder {
            drafter,
            header: Notes::default(),
            boards: Vec::new(),
            is_document: false,
            squares: 0,
        }
    }

    pub fn add(&mut self, board: Board, notes: Notes) -> Result<(), LevelError> {
        self.squares += board.width * board.height;
        if self.squares > MAX_SQUARES {
            return Err(LevelError::TooManySquares);
        }
        if self.boards.len() == MAX_LEVELS {
            return Err(LevelError::TooManyLevels);
        }
        self.boards.push((board, notes));
        Ok(())
    }

    /// Adds a board whose format marks where each row begins and ends.
    pub fn add_rows(&mut self, rows: &[impl AsRef<str>], notes: Notes) -> Result<(), LevelError> {
        // One row too many is enough for the board to be refused.
        let tidied: Vec<_> =
            rows.iter().take(MAX_PADDED_SIDE + 1).map(|row| paste::tidy(row.as_ref())).collect();
        let rows: Vec<&str> = tidied.iter().map(|row| row.trim_ascii_end()).collect();
        let board = self.drafter.draw(&rows)?;
        self.add(board, notes)
    }

    pub fn finish(self) -> Result<Collection, LevelError> {
        if self.boards.is_empty() {
            return Err(LevelError::NoBoard);
        }
        // A program that sends a bare board counts squares in it, margin and all. In a document,
        // a margin that all boards share is only indentation.
        let is_bare = self.boards.len() == 1 && !self.is_document;
        let drawn = self.boards.iter().filter(|(board, _)| board.height > 0);
        let shared = drawn.map(|(board, _)| board.corner.col).min().unwrap_or(0);
        let entries = (1..).zip(self.boards).map(|(index, (mut board, mut notes))| {
            if !is_bare {
                board.corner = Square { row: 0, col: board.corner.col.saturating_sub(shared) };
            }
            if (board.corner.row + board.height).max(board.corner.col + board.width) > MAX_SIDE {
                board.corner = Square::ORIGIN;
            }
            let indent = if is_bare { 0 } else { board.corner.col };
            notes.author = notes.author.or_else(|| self.header.author.clone());
            notes.other_game = notes.other_game.or(self.header.other_game);
            Entry { indent, ..entry(index, board, notes) }
        });
        Ok(Collection { entries: entries.collect(), title: self.header.title })
    }
}

fn entry(index: usize, board: Board, notes: Notes) -> Entry {
    let Board { rows, corner, mut fault, mut warnings, has_letters, .. } = board;
    if let Some(at) = fault.as_mut().and_then(LevelError::square_mut) {
        *at = at.offset_by(corner);
    }
    let fault = notes.other_game.map(LevelError::OtherGame).or(fault);
    let error = fault.or_else(|| validate(&rows, corner, &mut warnings).err());
    if has_letters && error.is_some() {
        warnings.push(LETTERS.into());
    }
    let Notes { title, author, saved_games, .. } = notes;
    Entry { index, title, author, warnings, saved_games, board: rows, indent: 0, corner, error }
}

/// A title or an author as one short line. `None` if nothing is left of it.
pub(in crate::puzzle) fn name(text: &str) -> Option<String> {
    let text = paste::tidy(text);
    let text = text.trim_matches(|c: char| c == ' ' || c.is_control());
    let line = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut name: String = line.take(MAX_NAME_CHARS).collect();
    name.truncate(name.trim_end().len());
    (!name.is_empty()).then_some(name)
}

/// The relative of Sokoban that `text` names.
pub(super) fn other_game(text: &str) -> Option<&'static str> {
    let games = ["Hexoban", "Trioban", "Octoban"];
    games.into_iter().find(|game| text.trim().eq_ignore_ascii_case(game))
}
