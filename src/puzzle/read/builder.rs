//! Collects the boards that a format's reader finds, within the limits of one file.

use super::board::{Board, MAX_PADDED_SIDE};
use super::drafter::Drafter;
use super::paste;
use crate::puzzle::limits::{MAX_LEVELS, MAX_NAME_CHARS, MAX_SIDE, MAX_SQUARES};
use crate::puzzle::validate::validate;
use crate::puzzle::{Collection, Entry, Legend, LevelError, SavedGame, Square};

const LETTERS: &str = "p, P, b and B were read as the player and a box, off and on a goal: \
    give a legend if they mean something else";

const STRAY_DIGITS: &str = "digits in a board of plain rows were read as run lengths";

const GUESSED_TITLE: &str = "a title between two boards could belong to either";

/// What a file says about a board, or about itself.
#[derive(Debug, Default)]
pub(super) struct Notes {
    pub title: Option<String>,
    /// The side of a title on which its board was taken to stand, if the file does not show it.
    pub guessed_side: Option<&'static str>,
    pub author: Option<String>,
    pub saved_games: Vec<SavedGame>,
    /// Whatever else it says, with a line feed after each line.
    pub comment: String,
    /// The relative of Sokoban that the board is for.
    pub other_game: Option<&'static str>,
}

impl Notes {
    /// Adds `text` to the comment, after `key` unless that is empty.
    pub fn add_comment(&mut self, key: &str, text: &str) {
        for line in paste::tidy(text).lines().map(str::trim).filter(|line| !line.is_empty()) {
            self.comment.extend([key, if key.is_empty() { "" } else { ": " }, line, "\n"]);
        }
    }
}

/// The boards found so far, which become a [`Collection`].
pub(super) struct CollectionBuilder<'a> {
    pub drafter: Drafter<'a>,
    pub header: Notes,
    pub boards: Vec<(Board, Notes)>,
    /// Whether there is text besides the boards, or quoting around them.
    pub is_document: bool,
    /// Whether the text is source code, whose lists may be anything.
    pub is_code: bool,
    /// Whether lines have the numbers that they have in the file.
    pub has_file_lines: bool,
    /// Whether code beside the boards seems to hold more rows.
    pub has_leftovers: bool,
    /// Blocks that were read as text, but could be boards.
    pub doubts: usize,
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
            is_code: false,
            has_file_lines: false,
            has_leftovers: false,
            doubts: 0,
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
        let board = self.draw(rows)?;
        self.add(board, notes)
    }

    pub fn draw(&mut self, rows: &[impl AsRef<str>]) -> Result<Board, LevelError> {
        // One row too many is enough for the board to be refused.
        let tidied: Vec<_> =
            rows.iter().take(MAX_PADDED_SIDE + 1).map(|row| paste::tidy(row.as_ref())).collect();
        // Spaces up to the marked end of a row are floor.
        let rows = tidied.iter().map(|row| match row.trim_ascii_end() {
            end if row[end.len()..].bytes().all(|byte| byte == b' ') => row,
            end => end,
        });
        self.drafter.draw(&Vec::from_iter(rows))
    }

    pub fn finish(self) -> Result<Collection, LevelError> {
        if self.boards.is_empty() {
            return Err(LevelError::NoBoard);
        } else if self.boards.iter().all(|(board, _)| board.is_in_other_symbols) {
            return Err(LevelError::OtherSymbols);
        }
        // A program that sends a bare board counts squares in it, margin and all. In a document,
        // spaces that all boards share are only indentation.
        let is_bare = self.boards.len() == 1 && !self.is_document;
        let drawn = self.boards.iter().filter(|(board, _)| board.height > 0);
        let shared =
            drawn.map(|(board, _)| board.corner.col - board.written_margin.col).min().unwrap_or(0);
        let entries = (1..).zip(self.boards).map(|(index, (mut board, mut notes))| {
            if !is_bare {
                board.corner = Square {
                    row: board.written_margin.row,
                    col: board.corner.col.saturating_sub(shared),
                };
            }
            if (board.corner.row + board.height).max(board.corner.col + board.width) > MAX_SIDE {
                board.corner = Square::ORIGIN;
            }
            let margin = if is_bare { Square::ORIGIN } else { board.corner };
            notes.author = notes.author.or_else(|| self.header.author.clone());
            notes.other_game = notes.other_game.or(self.header.other_game);
            Entry { margin, ..entry(index, board, notes) }
        });
        Ok(Collection {
            entries: entries.collect(),
            title: self.header.title,
            comment: self.header.comment,
        })
    }
}

fn entry(index: usize, board: Board, notes: Notes) -> Entry {
    let Board { rows, corner, mut fault, mut warnings, has_letters, has_stray_digits, .. } = board;
    warnings.extend(has_stray_digits.then(|| STRAY_DIGITS.into()));
    if let Some(at) = fault.as_mut().and_then(LevelError::square_mut) {
        *at = at.offset_by(corner);
    }
    let fault = notes.other_game.map(LevelError::OtherGame).or(fault);
    let checked = fault.map_or_else(|| validate(&rows, corner, &mut warnings), Err);
    let checked = checked.and_then(|board| {
        let ambiguous = || LevelError::Ambiguous {
            first: "with its digits as run lengths".into(),
            second: "as labels".into(),
        };
        if board.is_open && has_stray_digits { Err(ambiguous()) } else { Ok(board) }
    });
    let is_open = checked.as_ref().is_ok_and(|board| board.is_open);
    let error = checked.err();
    if has_letters && error.is_some() {
        warnings.push(LETTERS.into());
    }
    let guess = |side| format!("{GUESSED_TITLE}: it was given to the board {side} it");
    warnings.extend(notes.guessed_side.map(guess));
    let Notes { title, author, saved_games, comment, .. } = notes;
    let margin = Square::ORIGIN;
    Entry {
        index,
        title,
        author,
        warnings,
        saved_games,
        comment,
        board: rows,
        margin,
        corner,
        is_open,
        error,
    }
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
