//! The rules and the file formats. Nothing here knows about the solver's bitboards.

mod collection;
mod error;
mod floor_marks;
mod grid;
mod legend;
mod level;
mod limits;
mod moves;
mod read;
mod replay;
mod run_length;
mod solution;
mod square;
mod symbols;
mod validate;
mod write;

pub use collection::{Collection, Entry, SavedGame};
pub use error::LevelError;
pub(crate) use error::counted;
#[cfg(feature = "server")]
pub(crate) use error::other_game_in;
pub(crate) use grid::Numbering;
pub use legend::Legend;
pub use level::Level;
pub(crate) use level::{Position, Tile};
pub(crate) use moves::until_mark;
pub use moves::{MoveError, Obstacle};
pub use solution::{Solution, Step};
pub(crate) use square::Direction;
pub use square::Square;
pub use write::SokWriter;
#[cfg(feature = "server")]
pub(crate) use write::{
    CSV_HEADER, CsvRow, csv_table, csv_text, unindented, write_csv, written_rows,
};
