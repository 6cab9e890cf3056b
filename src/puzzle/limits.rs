//! What the reader accepts at most. `docs/formats.md` lists the same figures.

/// Bytes in a file.
pub(crate) const MAX_FILE_BYTES: usize = 8 << 20;
/// Rows, and columns, of a board with its outer wall.
pub(crate) const MAX_SIDE: usize = 256;
/// Levels in a file.
pub(crate) const MAX_LEVELS: usize = 20_000;
/// Lines of a text that are not blank. Each takes many times its own size in memory.
pub(crate) const MAX_LINES: usize = 2_000_000;
/// Width times height, summed over a file's boards. Run lengths could otherwise fill gigabytes.
pub(crate) const MAX_SQUARES: usize = 1 << 24;
/// Moves that counts may stand for: a few bytes must not buy a long replay.
pub(crate) const MAX_MOVES: usize = 1_000_000;
/// Groups within groups, in run lengths.
pub(crate) const MAX_NESTING: usize = 32;
/// Characters kept of a title or an author.
pub(crate) const MAX_NAME_CHARS: usize = 256;
/// Saved games kept for one level.
pub(crate) const MAX_SAVED_GAMES: usize = 1000;
/// Blocks of text that one level's warnings name as possible boards.
pub(super) const MAX_DOUBTS: usize = 10;
