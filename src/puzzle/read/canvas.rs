//! Turns rows as they were written into plain XSB.

use super::board::{Board, MAX_PADDED_SIDE};
use super::crop::{Cropped, bounds};
use super::{cells, line};
use crate::puzzle::grid::{self, Grid};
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

/// Floor that was written with a symbol.
const WRITTEN_FLOOR: u8 = b'-';
/// Spaces at the end of a row, in a format that marks where the row ends.
const PADDING: u8 = b'_';

const PLAIN: [u8; 256] = {
    let mut plain = [b'?'; 256];
    let (written, meant) = (b"#@+$*. -_pPbB", b"#@+$*. --@+$*");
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
            for cell in cells::of(row, legend) {
                let shown =
                    |symbol| if symbol == b' ' && cell != " " { WRITTEN_FLOOR } else { symbol };
                self.put(start, cell, legend.meaning(cell).map(shown));
            }
        } else if line::is_plain(row) {
            self.symbols.extend_from_slice(row.as_bytes());
        } else {
            self.write_unusual(row)?;
        }
        if row.ends_with(' ') {
            let end = start + self.symbols[start..].trim_ascii_end().len();
            self.symbols[end..].iter_mut().filter(|it| **it == b' ').for_each(|it| *it = PADDING);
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

    /// Takes the margins off. `written` are the rows as they stood in the file. Written floor at
    /// the edge is a margin too, unless the wall is open: then the player can walk on it.
    pub fn crop(self, written: &[&str]) -> Result<Board, LevelError> {
        let mut cropped = Cropped::new(&self.symbols, b" -_")?;
        let mut written_margin = Square::ORIGIN;
        let is_floor = |symbol: Option<&u8>| matches!(symbol, Some(&(WRITTEN_FLOOR | PADDING)));
        let ends_in_floor = |row: &[u8]| is_floor(row.first()) || is_floor(row.last());
        if memchr::memchr2(WRITTEN_FLOOR, PADDING, &self.symbols).is_some()
            && grid::rows(&self.symbols).map(<[u8]>::trim_ascii).any(ends_in_floor)
        {
            let mut grid = Grid::new(&cropped.rows);
            let player = grid.players().next();
            if player.is_some_and(|player| !grid.flood(player).gaps.is_empty()) {
                cropped = Cropped::new(&self.symbols, b" ")?;
            } else if let Some((corner, _)) = bounds(&self.symbols, b" _") {
                written_margin = cropped.corner.counted_from(corner);
            }
        }
        let Cropped { rows, corner, width, height } = cropped;
        let fault = self.unknown.map(|symbol| {
            let at =
                Grid::new(&rows).find(|symbol| symbol == b'?').next().unwrap_or(Square::ORIGIN);
            match symbol.chars().next().filter(|_| is_one_symbol(&symbol)) {
                Some(character) => LevelError::UnknownCharacter(character, at),
                None => LevelError::UnknownNumber(symbol, at),
            }
        });
        let has_digit = |row: &&str| row.bytes().any(|byte| byte.is_ascii_digit());
        let has_stray_digits = self.encoded_rows > 0
            && written.iter().any(has_digit)
            && written.iter().any(|row| row.contains("####") && !row.contains('|'));

        Ok(Board {
            has_letters: self.has_letters,
            rows,
            width,
            height,
            corner,
            written_margin,
            is_in_other_symbols: false,
            fault,
            has_stray_digits,
            warnings: Vec::new(),
        })
    }
}
