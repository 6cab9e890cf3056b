//! Files for other programs to read.

#[cfg(feature = "server")]
mod csv;
mod sok;

#[cfg(feature = "server")]
pub(crate) use self::csv::{CSV_HEADER, CsvRow, csv_table, csv_text, write_csv};
pub use self::sok::SokWriter;
#[cfg(feature = "server")]
pub(crate) use self::sok::{unindented, written_rows};
