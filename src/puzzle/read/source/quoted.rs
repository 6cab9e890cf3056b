//! The rows that the strings of one line of code hold.

use super::tokens::{Token, Tokens};
use crate::puzzle::read::board::MAX_PADDED_SIDE;
use crate::puzzle::symbols::is_one_symbol;

/// A string is a row, or several. Strings of one symbol are the cells of a row.
pub(in crate::puzzle::read) fn quoted_rows(line: &str) -> Vec<String> {
    let (mut rows, mut cells) = (Vec::new(), String::new());
    let mut tokens = Tokens { rest: line };
    while rows.len() < MAX_PADDED_SIDE
        && let Some(token) = tokens.next()
    {
        match token {
            Token::Text(_) if tokens.take_assignment().is_some() => {}
            Token::Text(text) if is_one_symbol(&text) => cells += &text,
            Token::Text(text) => rows.extend(text.lines().take(MAX_PADDED_SIDE).map(String::from)),
            Token::Close if !cells.is_empty() => rows.push(std::mem::take(&mut cells)),
            _ => {}
        }
    }
    rows.extend(Some(cells).filter(|cells| !cells.is_empty()));
    rows
}
