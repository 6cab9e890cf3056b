use super::floor_marks::{mark_floor, with_margin};
use super::limits::MAX_FILE_BYTES;
use super::validate::validate;
use super::{Legend, Level, LevelError, Square, read};

/// The levels of one file.
///
/// ```
/// use sokod::Collection;
///
/// let file = b"; First\n#####\n#@$.#\n#####\n\n; Second\n5#|#@$$#|5#\n";
/// let collection = Collection::read(file, None)?;
/// assert_eq!(collection.entries[0].title.as_deref(), Some("First"));
/// assert!(collection.entries[0].level().is_ok());
/// assert_eq!(collection.entries[1].error().unwrap().code(), "unequal_boxes_and_goals");
/// # Ok::<(), sokod::LevelError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Collection {
    /// The name of the whole, if the file gives one.
    pub title: Option<String>,
    /// Whatever else the file says about itself, such as its copyright, a line at a time.
    pub comment: String,
    /// Every board in the file, playable or not. There is at least one.
    pub entries: Vec<Entry>,
}

/// One board of a file, with what the file says about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Its place in the file, counted from 1.
    pub index: usize,
    /// Its title, on one line.
    pub title: Option<String>,
    /// Its author, or else the collection's.
    pub author: Option<String>,
    /// What was odd about the board or had to be guessed.
    pub warnings: Vec<String>,
    /// The solutions and saved games that follow the board. None has been checked.
    pub saved_games: Vec<SavedGame>,
    /// Whatever else the file says about it, a line at a time.
    pub comment: String,
    /// Plain XSB with a line feed after each row. A [`Level`] is many times larger, so it is
    /// built on demand.
    pub(super) board: String,
    /// The margin that [`Entry::rows`] shows.
    pub(super) margin: Square,
    /// Where the top left of `board` lies in the board as it was sent.
    pub(super) corner: Square,
    /// Whether it is playable, but its wall is open.
    pub(super) is_open: bool,
    pub(super) error: Option<LevelError>,
}

/// Moves that a file holds for a level. [`Solution::check`](super::Solution::check) tells whether
/// they solve it, and [`Level::after`] where they lead.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SavedGame {
    /// The line above the moves, such as `Solution`.
    pub title: Option<String>,
    /// The moves as written, counts included, on one line.
    pub moves: String,
}

impl Collection {
    /// The largest file that is read.
    pub const MAX_BYTES: usize = MAX_FILE_BYTES;

    /// Reads a file, telling its encoding and format by its content. A board that is not playable
    /// is no error here: its [`Entry`] holds the error.
    pub fn read(bytes: &[u8], legend: Option<&Legend>) -> Result<Collection, LevelError> {
        read::from_bytes(bytes, legend)
    }

    /// Reads a file that is already decoded.
    pub fn from_text(text: &str, legend: Option<&Legend>) -> Result<Collection, LevelError> {
        read::from_text(text, legend)
    }

    /// Reads one board, given row by row.
    pub fn from_rows(
        rows: &[impl AsRef<str>],
        legend: Option<&Legend>,
    ) -> Result<Collection, LevelError> {
        read::from_rows(&rows.iter().map(AsRef::as_ref).collect::<Vec<_>>(), legend)
    }

    /// The entry with that index, counted from 1. Without an index, the only entry.
    pub fn select(&self, index: Option<usize>) -> Result<&Entry, LevelError> {
        let levels = self.entries.len();
        if index.is_none() && levels > 1 {
            return Err(LevelError::IndexRequired(levels));
        }
        let index = index.unwrap_or(1);
        self.entries.get(index.wrapping_sub(1)).ok_or(LevelError::NoSuchLevel { index, levels })
    }
}

impl Entry {
    /// The board in plain XSB, without the indentation that all of the file's boards share. `?`
    /// stands for an unknown symbol, and a board that is too large has no rows. Where the wall is
    /// open, floor at the edge is written `-`. If the rows of a refused board would pass for a
    /// playable one, its player is a `?` too, so that no copy of them can be played. The rows of
    /// another game are left as they are, since a note can name the game.
    pub fn rows(&self) -> Vec<String> {
        let mut rows = Vec::from_iter(self.board.lines().map(Vec::from));
        if self.is_open {
            mark_floor(&mut rows);
        }
        let mut rows = with_margin(&rows, self.margin);
        let is_faulty = !matches!(self.error, None | Some(LevelError::OtherGame(_)));
        if is_faulty && read::could_be_played(&rows) {
            rows.iter_mut().for_each(|row| *row = row.replace(['@', '+'], "?"));
        }
        rows
    }

    /// Why the board is not playable.
    pub fn error(&self) -> Option<&LevelError> {
        self.error.as_ref()
    }

    /// The level, with this entry's warnings.
    pub fn level(&self) -> Result<Level, LevelError> {
        if let Some(error) = &self.error {
            return Err(error.clone());
        }
        let board = validate(&self.board, self.corner, &mut Vec::new())?;
        Ok(Level::new(board, self.corner, &self.warnings))
    }
}
