//! Levels, and reading them.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use sokod::{Collection, Entry, Legend, Level, LevelError, Square};

use crate::error::{ErrorFields, fields, raise};
use crate::options::Text;

pub type Pair = (usize, usize);

pub fn pair(square: Square) -> Pair {
    (square.row, square.col)
}

/// A playable level.
#[pyclass(frozen, module = "sokod._native")]
pub struct Board(pub Level);

#[pymethods]
impl Board {
    fn rows(&self) -> Vec<String> {
        self.0.rows()
    }

    fn player(&self) -> Pair {
        pair(self.0.player())
    }

    fn boxes(&self) -> Vec<Pair> {
        self.0.boxes().map(pair).collect()
    }

    fn goals(&self) -> Vec<Pair> {
        self.0.goals().map(pair).collect()
    }

    fn walls(&self) -> Vec<Pair> {
        self.0.walls().map(pair).collect()
    }

    fn after(&self, moves: Text) -> PyResult<Board> {
        self.0.after(&moves.0).map(Board).map_err(raise)
    }
}

/// Index, title, author, warnings and saved games.
type Notes = (usize, Option<String>, Option<String>, Vec<String>, Vec<String>);

#[derive(IntoPyObject)]
pub enum Drawn {
    Playable(Board),
    /// The rows, and what is wrong with them.
    Unplayable((Vec<String>, ErrorFields)),
}

/// The levels of a text, of a file's bytes, or of one board's rows. With `select`, only the level
/// at `index`, or the only one.
#[pyfunction]
pub fn read(
    source: &Bound<PyAny>,
    legend: Option<Text>,
    select: bool,
    index: Option<usize>,
) -> PyResult<Vec<(Drawn, Notes)>> {
    let legend = legend.map(|text| text.0.parse::<Legend>()).transpose().map_err(raise)?;
    let collection = collection(source, legend.as_ref())?.map_err(raise)?;
    Ok(match select {
        true => vec![unpack(collection.select(index).map_err(raise)?.clone())],
        false => collection.entries.into_iter().map(unpack).collect(),
    })
}

fn collection(
    source: &Bound<PyAny>,
    legend: Option<&Legend>,
) -> PyResult<Result<Collection, LevelError>> {
    if let Ok(text) = source.cast::<PyString>() {
        Ok(Collection::from_text(&text.to_string_lossy(), legend))
    } else if let Ok(bytes) = source.cast::<PyBytes>() {
        let bytes = bytes.as_bytes();
        Ok(source.py().detach(|| Collection::read(bytes, legend)))
    } else {
        let rows = Vec::from_iter(source.extract::<Vec<Text>>()?.into_iter().map(|row| row.0));
        Ok(Collection::from_rows(&rows, legend))
    }
}

fn unpack(entry: Entry) -> (Drawn, Notes) {
    let drawn = match entry.level() {
        Ok(level) => Drawn::Playable(Board(level)),
        Err(error) => Drawn::Unplayable((entry.rows(), fields(error))),
    };
    let Entry { index, title, author, warnings, saved_games, .. } = entry;
    let saved_games = saved_games.into_iter().map(|game| game.moves).collect();
    (drawn, (index, title, author, warnings, saved_games))
}
