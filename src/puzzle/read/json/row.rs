//! An array whose items are the cells of a row, or of a flat map.

use std::fmt::Write;

use super::Value;
use crate::puzzle::symbols::is_one_symbol;

#[derive(Default)]
pub(super) struct Row {
    /// Numbers with commas between them, or symbols run together.
    cells: String,
    numbers: usize,
    symbols: usize,
    has_others: bool,
    /// The items with a comma after each, as far as they are words.
    words: String,
    has_more_than_words: bool,
}

impl Row {
    pub fn push(&mut self, item: &Value) {
        match item {
            _ if self.has_more_than_words => {}
            Value::Text(text) if is_word(text.trim()) => self.words.extend([text.trim(), ","]),
            _ => self.has_more_than_words = true,
        }
        match item {
            _ if self.has_others => {}
            Value::Number(number) => {
                _ = write!(self.cells, "{}{number}", if self.numbers > 0 { "," } else { "" });
                self.numbers += 1;
            }
            Value::Text(text) if is_one_symbol(cell(text)) => {
                self.cells += cell(text);
                self.symbols += 1;
            }
            _ => self.has_others = true,
        }
    }

    /// The cells, if there are at least three and all are of one kind.
    pub fn take_cells(&mut self) -> Option<String> {
        let is_row = matches!((self.numbers, self.symbols), (3.., 0) | (0, 3..));
        (is_row && !self.has_others).then(|| std::mem::take(&mut self.cells))
    }

    /// The items with commas between them, if all are words.
    pub fn into_words(mut self) -> Option<String> {
        self.words.pop().filter(|_| !self.has_more_than_words).map(|_| self.words)
    }
}

/// A cell without its padding. An empty one is floor.
fn cell(text: &str) -> &str {
    Some(text.trim_ascii()).filter(|cell| !cell.is_empty()).unwrap_or(" ")
}

/// With a wall in it, a longer string is a row or a colour.
fn is_word(text: &str) -> bool {
    text == "#"
        || !text.contains(|symbol: char| symbol.is_whitespace() || matches!(symbol, '#' | ','))
}
