//! What the keys of an object say about their values.

use super::size::SizeKey;

/// Words in keys that say what their value is, where any other key would be its title.
const BOARD_WORDS: [&str; 18] = [
    "board",
    "cells",
    "content",
    "data",
    "field",
    "grid",
    "layout",
    "level",
    "lines",
    "map",
    "matrix",
    "puzzle",
    "rows",
    "text",
    "tiles",
    "xsb",
    "gamestr",
    "room_state",
];
/// Keys of a title, the best first.
pub(super) const TITLE_KEYS: [&str; 3] = ["title", "name", "id"];
pub(super) const AUTHOR_KEYS: [&str; 2] = ["author", "copyright"];
/// Keys whose text is kept as a comment, with the key that SOK has for it.
pub(super) const COMMENT_KEYS: [(&str, &str); 4] =
    [("comment", ""), ("description", ""), ("copyright", "Copyright"), ("license", "License")];

pub(super) fn is_board_key(key: &str) -> bool {
    let is_word = |word: &&str| key.starts_with(word) || key.ends_with(word);
    !key.contains(|symbol: char| symbol.is_ascii_digit() || symbol == ' ')
        && BOARD_WORDS.iter().any(is_word)
}

/// Whether a key gives a board's title, author or size.
pub(in crate::puzzle::read) fn is_note_key(key: &str) -> bool {
    TITLE_KEYS.iter().chain(&AUTHOR_KEYS).any(|known| key.eq_ignore_ascii_case(known))
        || SizeKey::of(key).is_some()
}
