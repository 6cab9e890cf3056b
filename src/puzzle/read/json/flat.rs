//! A board given as one run of cells, row after row, with its size beside it.

use super::size::Size;
use crate::puzzle::read::board::MAX_PADDED_SIDE;
use crate::puzzle::read::builder::CollectionBuilder;
use crate::puzzle::read::evidence::{Evidence, weigh};
use crate::puzzle::read::{cells, other_symbols};
use crate::puzzle::symbols::symbols;
use crate::puzzle::{Legend, LevelError, counted};

/// The rows of `map`. Where the order of its sides is not known, just one order must close the wall.
pub(super) fn rows(
    map: &str,
    size: Size,
    builder: &mut CollectionBuilder,
) -> Result<Vec<String>, LevelError> {
    let legend = builder.drafter.legend;
    let rows = cut(map, [size.width, size.height], legend)?;
    if !size.is_unordered {
        return Ok(rows);
    }
    let turned = cut(map, [size.height, size.width], legend)?;
    if turned == rows {
        return Ok(rows);
    }
    let mut is_closed = |rows: &[String]| {
        Ok::<_, LevelError>(match weigh(&builder.draw(rows)?).0 {
            Evidence::Unexplained => other_symbols::is_board(rows),
            evidence => evidence >= Evidence::Closed,
        })
    };
    match (is_closed(&rows)?, is_closed(&turned)?) {
        (true, false) => Ok(rows),
        (false, true) => Ok(turned),
        _ => {
            let (first, second) = (turned.len(), rows.len());
            let cause = format!("a map may be {first} or {second} squares wide: give its `width`");
            Err(LevelError::Malformed { format: "JSON", cause })
        }
    }
}

fn is_walled_by_commas(map: &str) -> bool {
    map.contains(",,,")
        && map.split(',').any(|cell| symbols(cell.trim_ascii()).nth(1).is_some())
        && !map.contains('#')
}

/// The width is worked out from the height if it is not given.
fn cut(
    map: &str,
    [width, height]: [Option<usize>; 2],
    legend: Option<&Legend>,
) -> Result<Vec<String>, LevelError> {
    let is_list = legend.is_some_and(|legend| cells::is_number_list(map, legend))
        || (map.contains(',')
            && legend.is_none_or(|legend| legend.meaning(",").is_none())
            && !is_walled_by_commas(map));
    let most = MAX_PADDED_SIDE * MAX_PADDED_SIDE;
    let cells: Vec<&str> = match legend {
        Some(legend) if cells::is_number_list(map, legend) => {
            cells::of(map, legend).take(most + 1).collect()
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
        let rows = height.map_or("whole rows".into(), |height| counted(height, "row", "rows"));
        let cells = counted(cells.len(), "cell", "cells");
        let cause = format!("a map of {cells} is not {rows} of {width}");
        return Err(LevelError::Malformed { format: "JSON", cause });
    }
    Ok(cells.chunks(width).map(|row| row.join(if is_list { "," } else { "" })).collect())
}
