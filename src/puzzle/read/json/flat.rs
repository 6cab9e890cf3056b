//! A board given as one run of cells, row after row, with its width beside it.

use crate::puzzle::read::board::MAX_PADDED_SIDE;
use crate::puzzle::read::line;
use crate::puzzle::symbols::symbols;
use crate::puzzle::{Legend, LevelError};

/// The rows of `map`. The width is worked out from the height if it is not given.
pub(super) fn rows(
    map: &str,
    [width, height]: [Option<usize>; 2],
    legend: Option<&Legend>,
) -> Result<Vec<String>, LevelError> {
    let is_list = legend.is_some_and(|legend| line::is_number_list(map, legend))
        || (map.contains(',') && legend.is_none_or(|legend| legend.meaning(",").is_none()));
    let most = MAX_PADDED_SIDE * MAX_PADDED_SIDE;
    let cells: Vec<&str> = match legend {
        Some(legend) if line::is_number_list(map, legend) => {
            line::cells(map, legend).take(most + 1).collect()
        }
        _ if is_list => map.split(',').take(most + 1).collect(),
        _ => symbols(map).take(most + 1).collect(),
    };
    if cells.len() > most {
        return Err(LevelError::TooLarge);
    }
    let width = width.or_else(|| cells.len().checked_div(height?)).unwrap_or(0);
    let rows = cells.len().checked_div(width).unwrap_or(0);
    if rows == 0 || rows * width != cells.len() || height.is_some_and(|height| height != rows) {
        let height = height.map_or("whole".into(), |height| height.to_string());
        let cause = format!("a map of {} cells is not {height} rows of {width}", cells.len());
        return Err(LevelError::Malformed { format: "JSON", cause });
    }
    Ok(cells.chunks(width).map(|row| row.join(if is_list { "," } else { "" })).collect())
}
