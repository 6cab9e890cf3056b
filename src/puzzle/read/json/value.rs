//! What a value is to the array or object that holds it.

use std::borrow::Cow;

use super::size::Size;

pub(super) enum Value<'a> {
    Text(Cow<'a, str>),
    Number(i64),
    /// A row that was given cell by cell.
    Cells(String),
    /// A row whose cells are words, with commas between them.
    Words(String),
    /// Two numbers, or an object with a width or a height.
    Size(Size),
    Other,
}

impl Value<'_> {
    pub fn could_be_row(&self) -> bool {
        !matches!(self, Value::Words(_) | Value::Size(_) | Value::Other)
    }

    /// The length of a side, as a number or in a string.
    pub fn side(&self) -> Option<usize> {
        match self {
            Value::Number(number) => usize::try_from(*number).ok(),
            Value::Text(text) => text.trim().parse().ok(),
            _ => None,
        }
        .filter(|&side| side > 0)
    }
}
