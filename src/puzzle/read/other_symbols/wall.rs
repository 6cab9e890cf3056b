//! Finds the symbols of a line that could be walls, and the cells that go with each.

use crate::puzzle::read::board::MAX_PADDED_SIDE;
use crate::puzzle::symbols::symbols;

/// Columns from one cell to the next, as in `X | X`.
const MOST_STRIDE: usize = 4;
/// Stands for a cell of several symbols, which no board has.
pub(super) const WORD: char = '\0';

/// A symbol that occurs in three cells side by side.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Wall {
    pub symbol: char,
    stride: usize,
    /// The first column that holds cells.
    start: usize,
}

impl Wall {
    pub fn all_in(row: &str) -> impl Iterator<Item = Wall> {
        let row = columns(row, MOST_STRIDE * MAX_PADDED_SIDE);
        (0..row.len()).filter_map(move |at| {
            let symbol = Some(row[at]).filter(|it| !it.is_whitespace())?;
            let between = row[at + 1..].iter().take(MOST_STRIDE);
            let stride = 1 + between.take_while(|it| is_separator(**it) && **it != symbol).count();
            let three = row.get(at..=at + 2 * stride).filter(|_| stride <= MOST_STRIDE)?;
            let is_run = three[..=stride].iter().eq(&three[stride..]);
            is_run.then_some(Wall { symbol, stride, start: at % stride })
        })
    }

    pub fn cells(self, row: &str) -> Vec<char> {
        let row = columns(row, self.stride * MAX_PADDED_SIDE);
        if self.stride == 1 {
            return row;
        }
        let cells = row.get(self.start..).unwrap_or_default().chunks(self.stride);
        let is_one =
            |cell: &[char]| cell[0] == self.symbol || cell[1..].iter().copied().all(is_separator);
        cells.map(|cell| if is_one(cell) { cell[0] } else { WORD }).collect()
    }

    /// The column of the text in which a cell stands.
    pub fn column_of(self, cell: usize) -> usize {
        self.start + cell * self.stride
    }
}

pub(super) fn is_separator(symbol: char) -> bool {
    matches!(symbol, ' ' | '\t' | ',' | ';' | '|')
}

fn columns(row: &str, most: usize) -> Vec<char> {
    if row.is_ascii() {
        return row.bytes().take(most).map(char::from).collect();
    }
    symbols(row).filter_map(|symbol| symbol.chars().next()).take(most).collect()
}

/// A quick test that most lines of text fail.
pub(super) fn could_hold_wall(row: &str, could_be_wall: impl Fn(char) -> bool) -> bool {
    let bytes = row.as_bytes();
    let repeats = |at: usize, stride: usize| {
        [at + stride, at + 2 * stride].iter().all(|&at_too| bytes.get(at_too) == Some(&bytes[at]))
    };
    bytes.windows(2).enumerate().any(|(at, pair)| {
        let is_run = || match pair[1] {
            next if next == pair[0] => repeats(at, 1),
            next => is_separator(next.into()) && (2..=MOST_STRIDE).any(|it| repeats(at, it)),
        };
        pair[0] != b' ' && (!pair[0].is_ascii() || is_run()) && could_be_wall(pair[0].into())
    })
}
