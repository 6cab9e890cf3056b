//! Moves as people paste them: either case, counts, groups, spaces and line breaks.

use std::borrow::Cow;
use std::fmt;

use super::limits::{MAX_MOVES, MAX_NESTING};
use super::run_length::{self, RunError};
use super::{Direction, Square};

/// Why a sequence of moves cannot be played, or is no solution.
///
/// ```
/// let level: sokod::Level = "######\n#@ $.#\n######".parse()?;
/// let error = level.after("ru").unwrap_err();
/// assert_eq!(error.index(), Some(2));
/// assert_eq!(error.square(), Some(sokod::Square { row: 1, col: 2 }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MoveError {
    /// A character is not a move.
    #[error("move {index} is {letter:?}: use the letters l, u, r and d")]
    UnknownLetter {
        /// The move at fault, counted from 1.
        index: usize,
        /// The character.
        letter: char,
    },
    /// A move walks into a wall, or pushes a box that cannot move.
    #[error("move {index} ({letter}) is blocked: from {player} the player would {obstacle}")]
    #[non_exhaustive]
    Blocked {
        /// The move at fault, counted from 1.
        index: usize,
        /// Its letter.
        letter: char,
        /// Where the player stands before it.
        player: Square,
        /// What is in the way.
        obstacle: Obstacle,
    },
    /// Every move is legal, but the level is not solved at the end.
    #[error("the moves are legal, but they do not solve the level: they stop after move {moves}")]
    #[non_exhaustive]
    Unfinished {
        /// How many moves there are.
        moves: usize,
    },
    /// The counts or brackets make no sense.
    #[error("the moves have a stray count or bracket: write them as in 3r2(dL)")]
    BadCount,
    /// The moves were played backward, from the goals.
    #[error("the moves are a reverse game, with jumps in [ ]: give forward moves")]
    Reverse,
    /// The counts stand for too many moves.
    #[error("the counts make more than {MAX_MOVES} moves, or nest more than {MAX_NESTING} deep")]
    TooMany,
}

/// What stops a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The player walks into a wall.
    Wall,
    /// The player pushes a box into a wall.
    BoxAgainstWall,
    /// The player pushes a box into another.
    BoxAgainstBox,
}

impl Obstacle {
    /// A name that stays the same in every release.
    pub fn code(self) -> &'static str {
        match self {
            Self::Wall => "wall",
            Self::BoxAgainstWall => "box_against_wall",
            Self::BoxAgainstBox => "box_against_box",
        }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Wall => "walk into a wall",
            Self::BoxAgainstWall => "push a box into a wall",
            Self::BoxAgainstBox => "push a box into another box",
        })
    }
}

impl MoveError {
    /// A name for the kind of fault that stays the same in every release.
    pub fn code(&self) -> &'static str {
        match self {
            Self::UnknownLetter { .. } | Self::BadCount | Self::Reverse => "unreadable_moves",
            Self::Blocked { .. } => "illegal_move",
            Self::Unfinished { .. } => "unfinished_solution",
            Self::TooMany => "too_many_moves",
        }
    }

    /// The move at fault, counted from 1, if one is.
    pub fn index(&self) -> Option<usize> {
        match self {
            Self::UnknownLetter { index, .. } | Self::Blocked { index, .. } => Some(*index),
            Self::Unfinished { moves } => Some(*moves).filter(|&moves| moves > 0),
            _ => None,
        }
    }

    /// Where the player stands when a move is blocked.
    pub fn square(&self) -> Option<Square> {
        match self {
            Self::Blocked { player, .. } => Some(*player),
            _ => None,
        }
    }

    /// Whether the moves pass a limit on size, as opposed to making no sense.
    pub fn is_too_large(&self) -> bool {
        *self == Self::TooMany
    }
}

/// The moves that `text` stands for, one letter each.
pub(super) fn spell_out(text: &str) -> Result<Cow<'_, str>, MoveError> {
    let is_move = |letter: char| Direction::from_letter(letter).is_some();
    if text.chars().all(is_move) {
        return Ok(Cow::Borrowed(text));
    }
    let is_ignored = |c: char| c.is_whitespace() || matches!(c, '*' | '\u{feff}' | '\u{200b}');
    let mut compact = Vec::with_capacity(text.len());
    let mut stray = None;
    for letter in text.chars().filter(|&letter| !is_ignored(letter)) {
        match letter {
            '[' | ']' => return Err(MoveError::Reverse),
            '0'..='9' | '(' | ')' => compact.push(letter as u8),
            _ if is_move(letter) => compact.push(letter as u8),
            _ => {
                stray.get_or_insert(letter);
                compact.push(b'?');
            }
        }
    }
    let mut moves = Vec::new();
    let expanded = run_length::expand(&compact, MAX_MOVES.max(compact.len()), &mut moves);
    match (stray.zip(memchr::memchr(b'?', &moves)), expanded) {
        (Some((letter, before)), _) => Err(MoveError::UnknownLetter { index: before + 1, letter }),
        (None, Err(RunError::Malformed)) => Err(MoveError::BadCount),
        (None, Err(RunError::TooLong | RunError::TooDeep)) => Err(MoveError::TooMany),
        (None, Ok(())) => Ok(moves.into_iter().map(char::from).collect()),
    }
}

/// The part of a saved game before the `*` that marks its current position.
pub(crate) fn until_mark(text: &str) -> &str {
    text.split_once('*').map_or(text, |(played, _)| played)
}
