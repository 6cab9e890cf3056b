//! Says what one line of the text around boards is.

use crate::puzzle::read::layout::counts_columns;
use crate::puzzle::read::line::{Kind, Line};

/// Keys that are kept only as comments. They matter because such a line is never a title.
#[rustfmt::skip]
const OTHER_KEYS: [&str; 33] = [
    "author comment", "author's note", "boxes", "boxorder", "comments", "copyright", "created",
    "date", "date created", "date of last change", "description", "difficulty", "e-mail", "email",
    "goalorder", "height", "homepage", "id", "license", "note", "notes", "optimality", "optimizer",
    "own solution", "pushes", "solution comment", "solution name", "solver", "time", "url", "view",
    "website", "width",
];

const KEYS: [(&str, Key); 13] = [
    ("title", Key::Title),
    ("name", Key::Name),
    ("author", Key::Author),
    ("authors", Key::Author),
    ("collection", Key::Collection),
    ("set", Key::Collection),
    ("game", Key::Game),
    ("solution", Key::Solution),
    ("moves", Key::Solution),
    ("lurd", Key::Solution),
    ("comment", Key::Comment),
    ("comment-end", Key::CommentEnd),
    ("comment_end", Key::CommentEnd),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    Title,
    Name,
    Author,
    Collection,
    Game,
    Solution,
    Comment,
    CommentEnd,
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Note<'a> {
    Key(Key, &'a str),
    Moves(&'a str),
    Plain(&'a str),
    /// A line of a `Comment:` block.
    Remark,
    /// A ruler, or a comment for people who edit the file.
    Nothing,
}

pub(in crate::puzzle::read) fn is_comment(text: &str) -> bool {
    [";", "//", "::"].iter().any(|mark| text.trim_start().starts_with(mark))
}

/// A line without the marks of a comment or a Markdown heading.
pub(super) fn unmarked(text: &str) -> &str {
    let text = text.trim_start();
    let heading = text.trim_start_matches('#');
    let text = if heading.starts_with(' ') { heading.trim_end_matches('#') } else { text };
    text.strip_prefix("//").unwrap_or(text).trim_start_matches(';').trim()
}

pub(super) fn unquoted(text: &str) -> &str {
    let inside = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('\'').or(inside('"').filter(|inner| !inner.contains('"'))).unwrap_or(text)
}

pub(in crate::puzzle::read) fn is_moves(text: &str) -> bool {
    let is_letter = |byte: u8| b"lurd".iter().fold(false, |is, &it| is | (it == byte | b' '));
    let is_mark =
        |byte| matches!(byte, b'0'..=b'9' | b'('..=b'*' | b'[' | b']' | b'{' | b'}' | b' ');
    let is_known = |byte| is_letter(byte) || is_mark(byte);
    // Without a branch for each byte, many are tested at once.
    let are_letters = || text.bytes().fold(true, |all, byte| all & is_letter(byte));
    text.bytes().next().is_some_and(is_known)
        && (are_letters() || (text.bytes().all(is_known) && text.bytes().any(is_letter)))
}

pub(super) fn note<'a>(line: &Line<'a>) -> Note<'a> {
    let text = unmarked(line.text);
    let is_ruler = text.bytes().all(|byte| b"#-_=*~+:/ \t".contains(&byte));
    if is_ruler
        || line.kind == Kind::Row
        || text.starts_with("::")
        || (is_code(text) && !is_sok_note(text))
        || counts_columns(text)
    {
        return Note::Nothing;
    }
    let key = memchr::memchr(b':', text.as_bytes()).and_then(|colon| {
        let name = text[..colon].trim_ascii_end();
        let is = |known: &str| name.eq_ignore_ascii_case(known);
        let other = || OTHER_KEYS.iter().any(|other| is(other)).then_some(Key::Other);
        let key = KEYS.iter().find(|(known, _)| is(known)).map(|&(_, key)| key).or_else(other)?;
        Some(Note::Key(key, text[colon + 1..].trim()))
    });
    key.unwrap_or(if is_moves(text) && !is_comment(line.text) {
        Note::Moves(text)
    } else {
        Note::Plain(text)
    })
}

/// Whether a line only opens or closes a list, a string or a comment, as `levels = [` does.
fn is_code(text: &str) -> bool {
    matches!(text, "<!--" | "-->" | "{-" | "-}" | "--[[")
        || text.bytes().all(|byte| b"[]{}()\"'`,;/* ".contains(&byte))
        || memchr::memchr(b'=', text.as_bytes()).is_some()
            && (text.ends_with(['[', '{', '(', '`']) || text.matches('"').count() % 2 == 1)
}

pub(in crate::puzzle) fn announces_game(text: &str) -> bool {
    let text = text.as_bytes();
    let has_at = |at: usize, word: &str| {
        text.get(at..at + word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word.as_bytes()))
    };
    // Each word is found by its rarest letter.
    let is_at = |at: usize, (word, offset)| at >= offset && has_at(at - offset, word);
    let with_v = |at| [("save", 2), ("moves", 2)].into_iter().any(|word| is_at(at, word));
    memchr::memchr2_iter(b'v', b'V', text).any(with_v)
        || memchr::memchr2_iter(b'u', b'U', text).any(|at| is_at(at, ("solution", 3)))
        || memchr::memchr2_iter(b'p', b'P', text).any(|at| is_at(at, ("snapshot", 3)))
}

/// Whether no reading can make a row of a line: it has no wall, no box and no end of a row.
pub(in crate::puzzle) fn is_prose(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric) && !text.contains(['#', '$', '|', '＃', '＄', '｜'])
}

/// Whether a line is prose with a known key, such as `Copyright:`, that changes no level.
pub(in crate::puzzle) fn is_minor_key(text: &str) -> bool {
    let note = || note(&Line { text, kind: Kind::Text, gap: 0 });
    is_prose(text) && matches!(note(), Note::Key(Key::Other, _))
}

/// Whether a line has a key that a file has more often than a level.
pub(super) fn is_about_file(text: &str) -> bool {
    let keys =
        ["copyright", "description", "e-mail", "email", "homepage", "license", "url", "website"];
    let key = unmarked(text).split_once(':').map(|(key, _)| key.trim_ascii_end());
    key.is_some_and(|key| keys.iter().any(|known| key.eq_ignore_ascii_case(known)))
}

/// Whether a line is one that a plain `.sok` file has between its boards.
pub(in crate::puzzle::read) fn is_plain_note(text: &str) -> bool {
    is_sok_note(text) || is_prose(text) || is_moves(text)
}

/// The title that a line above a list in source code could give it.
pub(in crate::puzzle::read) fn heading(text: &str) -> Option<&str> {
    match note(&Line { text, kind: Kind::Text, gap: 0 }) {
        Note::Plain(title) if !title.contains(['=', '>', '`', ';']) => Some(title),
        Note::Key(Key::Title | Key::Name, title) => Some(title),
        _ => None,
    }
}

/// Whether a line is one that SOK files have, and so no code, whatever it quotes.
pub(in crate::puzzle::read) fn is_sok_note(text: &str) -> bool {
    ["::", "Title:", "Author:", "Collection:"].iter().any(|start| text.starts_with(start))
}
