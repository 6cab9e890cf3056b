//! The cells of a row that is read with a legend: its symbols, or its numbers.

use crate::puzzle::Legend;
use crate::puzzle::symbols::symbols;

/// Whether a line is numbers with separators, as in `[1, 0, 1],` or `1. 0. 1.`.
pub(super) fn is_number_list(text: &str, legend: &Legend) -> bool {
    let is_part = |byte: u8| matches!(byte, b'0'..=b'9' | b'-' | b'.' | b'e' | b'+');
    (legend.has_numeric_floor() || (text.contains(',') && legend.meaning(",").is_none()))
        && text.bytes().all(|byte| is_part(byte) || is_separator(byte.into()))
        && numbers(text).all(|number| number.parse::<i16>().is_ok())
        && numbers(text).nth(2).is_some()
}

fn is_separator(symbol: char) -> bool {
    matches!(symbol, ' ' | '\t' | ',' | ';' | '|' | '[' | ']' | '{' | '}' | '(' | ')')
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|number| !number.is_empty()).map(without_fraction)
}

/// A whole number without the fraction that an array of floats gives it.
pub(super) fn without_fraction(number: &str) -> &str {
    let parts = number.strip_suffix("e+00").unwrap_or(number).split_once('.');
    parts.filter(|(_, zeros)| zeros.bytes().all(|it| it == b'0')).map_or(number, |it| it.0)
}

/// The symbols of a row, one for each square: its numbers if it is a list, else its characters.
pub(super) fn of<'a>(text: &'a str, legend: &Legend) -> Box<dyn Iterator<Item = &'a str> + 'a> {
    if is_number_list(text, legend) { Box::new(numbers(text)) } else { Box::new(symbols(text)) }
}
