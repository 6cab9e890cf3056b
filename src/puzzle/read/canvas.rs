//! Turns rows as they were written into plain XSB.

use super::board::{Board, MAX_PADDED_SIDE};
use super::line;
use crate::puzzle::grid::{self, Grid};
use crate::puzzle::limits::MAX_SIDE;
use crate::puzzle::run_length::{self, RunError};
use crate::puzzle::symbols::is_one_symbol;
use crate::puzzle::{Legend, LevelError, Square};

const MAX_PADDED_BYTES: usize = MAX_PADDED_SIDE * (MAX_PADDED_SIDE + 1);

/// A board being written out, margins and all.
#[derive(Default)]
pub(super) struct Canvas {
    symbols: Vec<u8>,
    tab: usize,
    /// The first symbol without a meaning.
    unknown: Option<String>,
    encoded_rows: usize,
    has_letters: bool,
}

const PLAIN: [u8; 256] = {
    let mut plain = [b'?'; 256];
    let (written, meant) = (b"#@+$*. -_pPbB", b"#@+$*.   @+$*");
    let mut index = 0;
    while index < written.len() {
        plain[written[index] as usize] = meant[index];
        index += 1;
    }
    plain
};

impl Canvas {
    /// `tab` is the distance between tab stops.
    pub fn new(tab: usize, rows: &[&str]) -> Canvas {
        let bytes: usize = rows.iter().map(|row| row.len() + 1).sum();
        Canvas {
            symbols: Vec::with_capacity(bytes.min(MAX_PADDED_BYTES)),
            tab,
            ..Canvas::default()
        }
    }

    pub fn written(&self) -> usize {
        self.symbols.len()
    }

    pub fn write(&mut self, row: &str, legend: Option<&Legend>) -> Result<(), LevelError> {
        let start = self.symbols.len();
        if let Some(legend) = legend {
            line::cells(row, legend).for_each(|cell| self.put(start, cell, legend.meaning(cell)));
        } else if line::is_plain(row) {
            self.symbols.extend_from_slice(row.as_bytes());
        } else {
            self.write_unusual(row)?;
        }
        self.symbols.push(b'\n');
        if self.symbols.len() > MAX_PADDED_BYTES { Err(LevelError::TooLarge) } else { Ok(()) }
    }

    fn write_unusual(&mut self, row: &str) -> Result<(), LevelError> {
        let start = self.symbols.len();
        self.has_letters |= row.bytes().any(|byte| matches!(byte, b'p' | b'P' | b'b' | b'B'));
        if row.bytes().all(|byte| PLAIN[usize::from(byte)] != b'?') {
            self.symbols.extend(row.bytes().map(|byte| PLAIN[usize::from(byte)]));
        } else if line::is_encoded(row) {
            let row = row.strip_suffix('|').unwrap_or(row);
            run_length::expand(row.as_bytes(), MAX_PADDED_BYTES, &mut self.symbols).map_err(
                |error| {
                    if error == RunError::TooDeep {
                        LevelError::TooDeep
                    } else {
                        LevelError::TooLarge
                    }
                },
            )?;
            for symbol in &mut self.symbols[start..] {
                *symbol = match *symbol {
                    b'|' => b'\n',
                    b'\t' => b' ',
                    _ => PLAIN[usize::from(*symbol)],
                };
            }
            self.encoded_rows += 1;
        } else {
            for (at, symbol) in row.char_indices() {
                let meaning = u8::try_from(symbol).ok().map(|byte| PLAIN[usize::from(byte)]);
                let cell = &row[at..at + symbol.len_utf8()];
                self.put(start, cell, meaning.filter(|&meaning| meaning != b'?'));
            }
        }
        Ok(())
    }

    fn put(&mut self, row_start: usize, cell: &str, meaning: Option<u8>) {
        let col = self.symbols.len() - row_start;
        match (meaning, cell) {
            _ if self.symbols.len() > MAX_PADDED_BYTES => {}
            (Some(symbol), _) => self.symbols.push(symbol),
            (None, "\t") => self.symbols.extend(&[b' '; 8][..self.tab - col % self.tab]),
            // Word processors make one character of three goals.
            (None, "…") => self.symbols.extend(b"..."),
            (None, _) => {
                self.unknown.get_or_insert_with(|| cell.to_owned());
                self.symbols.push(b'?');
            }
        }
    }

    /// Takes the margins off. `written` are the rows as they stood in the file.
    pub fn crop(self, written: &[&str]) -> Result<Board, LevelError> {
        let padded = &self.symbols;
        let filled = || {
            let rows = grid::rows(padded).map(<[u8]>::trim_ascii_end).enumerate();
            rows.filter(|(_, row)| !row.is_empty())
        };
        let (mut corner, mut end) = (Square { row: usize::MAX, col: usize::MAX }, Square::ORIGIN);
        for (row, symbols) in filled() {
            let indent = symbols.len() - symbols.trim_ascii_start().len();
            corner = Square { row: corner.row.min(row), col: corner.col.min(indent) };
            end = Square { row: row + 1, col: end.col.max(symbols.len()) };
        }
        if end.row == 0 {
            return Err(LevelError::NoPlayer);
        }
        let (width, height) = (end.col - corner.col, end.row - corner.row);
        if width.max(height) > MAX_SIDE {
            return Err(LevelError::TooLarge);
        }
        let mut rows = Vec::with_capacity(padded.len().min((width + 1) * height));
        for row in grid::rows(padded).take(end.row).skip(corner.row) {
            rows.extend_from_slice(row.trim_ascii_end().get(corner.col..).unwrap_or_default());
            rows.push(b'\n');
        }
        let rows = String::from_utf8(rows).unwrap_or_default();
        let fault = self.unknown.map(|symbol| {
            let at =
                Grid::new(&rows).find(|symbol| symbol == b'?').next().unwrap_or(Square::ORIGIN);
            match symbol.chars().next().filter(|_| is_one_symbol(&symbol)) {
                Some(character) => LevelError::UnknownCharacter(character, at),
                None => LevelError::UnknownNumber(symbol, at),
            }
        });
        let has_digit = |row: &&str| row.bytes().any(|byte| byte.is_ascii_digit());
        let is_mixed = self.encoded_rows > 0
            && written.iter().any(has_digit)
            && written.iter().any(|row| row.contains("####") && !row.contains('|'));
        let mixed = || "digits in a board of plain rows were read as run lengths".to_owned();

        Ok(Board {
            has_letters: self.has_letters,
            rows,
            width,
            height,
            corner,
            fault,
            warnings: Vec::from_iter(is_mixed.then(mixed)),
        })
    }
}
