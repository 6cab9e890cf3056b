//! The symbols that rules, frames and tables are drawn with.

pub(in crate::puzzle::read) const BARS: [char; 5] = ['|', '¦', '│', '┃', '║'];

pub(in crate::puzzle::read) fn is_box_drawing(symbol: char) -> bool {
    matches!(symbol, '─'..='╿')
}

/// Whether a symbol is a part of a rule that programs print.
pub(super) fn is_ruling(symbol: char) -> bool {
    matches!(symbol, '-' | '+' | '=' | ':') || BARS.contains(&symbol) || is_box_drawing(symbol)
}

/// Whether a symbol is a part of any frame or drawing. Shaded blocks are squares.
pub(in crate::puzzle::read) fn is_stroke(symbol: char) -> bool {
    is_ruling(symbol)
        || matches!(symbol, '_' | '/' | '\\' | '!' | '~' | '\'' | '`')
        || matches!(symbol, '¯' | '–' | '—' | '‾' | '▀'..='▐' | '▔'..='▟')
}
