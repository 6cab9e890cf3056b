//! Takes the margins off a board in which floor is a space, `-` or `_`.

use crate::puzzle::grid::USUAL_ROWS;
use crate::puzzle::limits::MAX_SIDE;
use crate::puzzle::{LevelError, Square, grid};

pub(super) struct Cropped {
    /// With a space for every floor, and a line feed after each row.
    pub rows: String,
    pub corner: Square,
    pub width: usize,
    pub height: usize,
}

fn is_blank<const N: usize>(symbol: &u8, blanks: &[u8; N]) -> bool {
    blanks.iter().fold(false, |found, blank| found | (blank == symbol))
}

/// A row without the `blanks` at its end. A lone `-` stands for an empty row.
fn trimmed<'a, const N: usize>(row: &'a [u8], blanks: &[u8; N]) -> &'a [u8] {
    let kept =
        &row[..row.iter().rposition(|symbol| !is_blank(symbol, blanks)).map_or(0, |at| at + 1)];
    let is_lone = matches!(kept, [.., b'-' | b'_']) && row.trim_ascii().len() == 1;
    if is_lone { &[] } else { kept }
}

/// The top left corner of what is not `blanks`, and the square beyond its bottom right corner.
pub(super) fn bounds<const N: usize>(padded: &[u8], blanks: &[u8; N]) -> Option<(Square, Square)> {
    bounds_of(grid::rows(padded).map(|row| trimmed(row, blanks)), blanks)
}

fn bounds_of<'a, const N: usize>(
    rows: impl Iterator<Item = &'a [u8]>,
    blanks: &[u8; N],
) -> Option<(Square, Square)> {
    let (mut corner, mut end) = (Square { row: usize::MAX, col: usize::MAX }, Square::ORIGIN);
    for (row, symbols) in rows.enumerate() {
        if !symbols.is_empty() {
            let indent = symbols
                .iter()
                .take(corner.col)
                .take_while(|symbol| is_blank(symbol, blanks))
                .count();
            corner = Square { row: corner.row.min(row), col: indent };
            end = Square { row: row + 1, col: end.col.max(symbols.len()) };
        }
    }
    (end.row > 0).then_some((corner, end))
}

impl Cropped {
    /// Cuts off the margins, and the ends of rows, that have only `blanks`.
    pub fn new<const N: usize>(padded: &[u8], blanks: &[u8; N]) -> Result<Cropped, LevelError> {
        let mut kept = Vec::with_capacity(USUAL_ROWS);
        kept.extend(grid::rows(padded).map(|row| trimmed(row, blanks)));
        let (corner, end) = bounds_of(kept.iter().copied(), blanks).ok_or(LevelError::NoPlayer)?;
        let (width, height) = (end.col - corner.col, end.row - corner.row);
        if width.max(height) > MAX_SIDE {
            return Err(LevelError::TooLarge);
        }
        let mut rows = Vec::with_capacity(padded.len().min((width + 1) * height));
        for row in &kept[corner.row..end.row] {
            rows.extend_from_slice(row.get(corner.col..).unwrap_or_default());
            rows.push(b'\n');
        }
        for symbol in &mut rows {
            *symbol = if matches!(*symbol, b'-' | b'_') { b' ' } else { *symbol };
        }
        Ok(Cropped { rows: String::from_utf8(rows).unwrap_or_default(), corner, width, height })
    }
}
