//! Splits text into symbols. An emoji is one symbol, though it may be several characters.

use std::borrow::Cow;

const JOINER: char = '\u{200d}';
/// They ask for the text or the emoji style of the character before them.
const VARIATION_SELECTORS: [char; 2] = ['\u{fe0e}', '\u{fe0f}'];

/// Each character with the selectors, skin tone, keycap and joined characters that follow it.
pub(super) fn symbols(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut end = text.chars().next()?.len_utf8();
        let mut is_joined = false;
        for next in text[end..].chars() {
            let is_modifier = matches!(next, JOINER | '\u{20e3}' | '\u{1f3fb}'..='\u{1f3ff}')
                || VARIATION_SELECTORS.contains(&next);
            if next.is_ascii() || !(is_joined || is_modifier) {
                break;
            }
            is_joined = next == JOINER;
            end += next.len_utf8();
        }
        let symbol;
        (symbol, text) = text.split_at(end);
        Some(symbol)
    })
}

pub(super) fn is_one_symbol(text: &str) -> bool {
    symbols(text).next() == Some(text)
}

/// Keyboards and programs add and drop the selectors freely, so they never tell two symbols apart.
pub(super) fn without_selectors(symbol: &str) -> Cow<'_, str> {
    if symbol.contains(VARIATION_SELECTORS) {
        symbol.replace(VARIATION_SELECTORS, "").into()
    } else {
        symbol.into()
    }
}
