//! Undoes what editors, mail programs and forums do to text.

use std::borrow::Cow;

const OPENERS: [&str; 6] = ["[code]", "[pre]", "<pre>", "<code>", "```", "`"];
const CLOSERS: [&str; 9] =
    ["[/code]", "[/pre]", "</pre>", "</code>", "```", "`", "<br>", "<br/>", "<br />"];

/// Gives every line ending as a line feed and every kind of space as a plain one, and drops the
/// characters that cannot be seen.
pub(in crate::puzzle) fn tidy(text: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    let is_all = |test: &dyn Fn(&[u8]) -> bool| text.as_bytes().chunks(256).all(test);
    if is_all(&|chunk| chunk.iter().fold(true, |all, &b| all & is_plain(b))) {
        return Cow::Borrowed(text);
    }
    let has_only_returns =
        is_all(&|chunk| chunk.iter().fold(true, |all, &b| all & (is_plain(b) | (b == b'\r'))));
    let next_to_tidy = |rest: &str| match has_only_returns {
        true => memchr::memchr(b'\r', rest.as_bytes()),
        false => rest.bytes().position(|byte| !is_plain(byte)),
    };
    let mut tidied = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = next_to_tidy(rest) {
        tidied.push_str(&rest[..at]);
        let mut chars = rest[at..].chars();
        let symbol = chars.next().unwrap_or_default();
        rest = chars.as_str();
        match symbol {
            // A second conversion to DOS endings leaves two returns before the line feed.
            '\r' if rest.starts_with('\n') || rest.starts_with("\r\n") => {}
            '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => tidied.push('\n'),
            '\0' if separates_levels(&tidied, rest) => {
                tidied.push_str("\n\n");
                rest = rest.trim_start_matches('\0');
            }
            '\0' => rest = rest.trim_start_matches('\0'),
            '\u{1a}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => {}
            '\u{2060}' | '\u{feff}' => {}
            _ if symbol.is_whitespace() => tidied.push(' '),
            _ => tidied.push(symbol),
        }
    }
    tidied.push_str(rest);
    Cow::Owned(tidied)
}

/// Whether a NUL stands between levels: at an end of a line, beside a top or bottom wall, or after
/// a board on one line. UTF-16 that was decoded as bytes has one beside every character.
fn separates_levels(before: &str, after: &str) -> bool {
    if matches!(after.as_bytes(), [1..=255, 0, ..] | [1..=255] | []) {
        return false;
    }
    let mut line = before.chars().rev().take(1024).take_while(|&symbol| symbol != '\n');
    let last = line.next();
    let after = after.trim_start_matches('\0');
    after.starts_with(['\n', '\r'])
        || (last.is_some_and(char::is_alphanumeric)
            && after.trim_start_matches(' ').starts_with("###"))
        || (last == Some('#') && line.clone().any(|symbol| symbol == '|'))
        || line.all(|symbol| Some(symbol) == last || " -_".contains(symbol))
}

/// XML or JSON without a code fence around it, or comment lines above it.
pub(super) fn document(mut text: &str) -> &str {
    while (text.starts_with("```") || text.starts_with("//") || text.starts_with("# "))
        && let Some((_, rest)) = text.split_once('\n')
    {
        text = rest.trim_start();
    }
    text.trim_end_matches(|symbol: char| symbol.is_whitespace() || "`\u{1a}".contains(symbol))
}

/// Whether a text is one line, with a top wall, then a player, then a bottom wall.
pub(super) fn has_lost_line_breaks(text: &str) -> bool {
    let ends_row = |symbol: char| "|\0\n\r\u{b}\u{c}\u{85}\u{2028}\u{2029}".contains(symbol);
    let after_top = || text.split_once("###")?.1.split_once(['@', '+']);
    !text.contains(ends_row) && after_top().is_some_and(|(_, rest)| rest.contains("###"))
}

/// A line without the `>` marks of mail.
pub(super) fn unquote(mut text: &str) -> &str {
    while let Some(rest) = text.trim_ascii_start().strip_prefix('>') {
        text = rest;
    }
    text
}

/// A line without code fences, the markup of forums, or the quotes around a block of lines.
pub(super) fn unwrap(mut text: &str) -> &str {
    let fence = text.trim_ascii_start();
    let could_open = matches!(fence.as_bytes(), [b'`' | b'~' | b'[' | b'<' | b'"', ..]);
    if !could_open && !matches!(text.as_bytes(), [.., b'`' | b']' | b'>' | b'"']) {
        return text;
    }
    if (fence.starts_with("```") || fence.starts_with("~~~")) && !fence.contains('#') {
        return "";
    }
    for tag in OPENERS {
        if text.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag)) {
            text = &text[tag.len()..];
        }
    }
    for tag in CLOSERS {
        let at = text.len().saturating_sub(tag.len());
        if text.get(at..).is_some_and(|end| end.eq_ignore_ascii_case(tag)) {
            text = text[..at].trim_ascii_end();
        }
    }
    // A line with a quote at both ends is a title.
    if text.starts_with('"') == text.ends_with('"') { text } else { text.trim_matches('"') }
}

/// A line without the comment that follows its last wall.
pub(super) fn uncomment(text: &str) -> &str {
    let mut marks = memchr::memchr2_iter(b';', b'/', text.as_bytes());
    let comment = marks.find(|&at| matches!(text.as_bytes()[at..], [b';', ..] | [b'/', b'/', ..]));
    let row = comment.map(|at| text[..at].trim_ascii_end());
    row.filter(|row| row.len() > 1 && row.ends_with('#') && !text.ends_with('#')).unwrap_or(text)
}
