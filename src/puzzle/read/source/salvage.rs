//! Takes rows out of what surrounds them, line by line: string literals, comments, HTML, Markdown
//! and quoting that could as well be a comment.

use super::escapes::unescaped;
use crate::puzzle::Legend;
use crate::puzzle::read::line::{Kind, classify};
use crate::puzzle::read::notes::{is_comment, is_sok_note};
use crate::puzzle::read::{other_symbols, paste};
use crate::puzzle::symbols::symbols;

/// Each of these has a character that is a square too.
const BLOCK_COMMENTS: [(&str, &str); 6] =
    [("/**", "*/"), ("/*", "*/"), ("(*", "*)"), ("{-", "-}"), ("<!--", "-->"), ("#|", "|#")];
/// The last character of the code before a row.
const OPENERS: &str = "\"'`[({;/!%:|>]=";
/// The first character of the code after a row.
const CLOSERS: &str = "\"'`])};/%<";
const COMMENT_WORDS: [&str; 5] = ["REM ", "rem ", "dnl ", "echo ", "DATA "];

pub(in crate::puzzle::read) struct Salvaged {
    pub text: String,
    /// Whether spaces before the rows may be the indentation of code, and so no margin.
    pub is_indented: bool,
}

/// A line of the salvaged text.
struct Piece {
    text: String,
    /// How many characters of code were cut off before it.
    cut: usize,
}

/// The text without what surrounds its rows, if anything did. Boards in `;`, `//` and `::`
/// comments come out only `with_comments`.
pub(in crate::puzzle::read) fn undress(
    text: &str,
    legend: Option<&Legend>,
    with_comments: bool,
) -> Option<Salvaged> {
    if let Some(slc) = embedded_slc(text) {
        return Some(Salvaged { text: slc.to_owned(), is_indented: false });
    }
    let text = paste::tidy(text);
    let mut salvager = Salvager { legend, pieces: Vec::new(), is_in_comment: false };
    let mut is_indented = false;
    let mut others = other_symbols::cut_out(&text);
    others.retain(|(_, rows)| salvager.would_damage(rows));
    let (mut others, mut end) = (others.into_iter().peekable(), 0);
    for line in text.split_terminator('\n') {
        end += line.len() + 1;
        if let Some((bytes, rows)) = others.next_if(|(bytes, _)| bytes.end < end) {
            if with_comments || !text[bytes.clone()].lines().all(is_comment) {
                rows.iter().for_each(|row| salvager.push(row, 0));
            } else {
                text[bytes].lines().for_each(|line| salvager.push(line, 0));
            }
            continue;
        } else if others.peek().is_some_and(|(bytes, _)| bytes.start < end) {
            continue;
        }
        let is_drawn = |literal: &&str| {
            let is_margin = |row: &str| row.len() >= 3 && row.trim_ascii().is_empty();
            unescaped(literal).lines().any(|row| salvager.is_drawn(row) || is_margin(row))
        };
        if !with_comments && (is_comment(line) || is_sok_note(line)) {
            salvager.push(line, 0);
        } else if let Some(found) = literals(line).filter(|found| found.iter().any(is_drawn)) {
            for literal in found.into_iter().map(unescaped) {
                salvager.push(literal.strip_suffix('\n').unwrap_or(&literal), 0);
            }
        } else {
            let line = unescaped(line.strip_suffix('\\').unwrap_or(line));
            for part in line.strip_suffix('\n').unwrap_or(&line).split('\n') {
                is_indented |= salvager.take_line(part);
            }
        }
    }
    let plain = salvager.finish();
    (plain.trim_end() != text.trim_end()).then_some(Salvaged { text: plain, is_indented })
}

struct Salvager<'a> {
    legend: Option<&'a Legend>,
    pieces: Vec<Piece>,
    is_in_comment: bool,
}

impl Salvager<'_> {
    fn push(&mut self, text: &str, cut: usize) {
        // Further blank lines would only take memory.
        let is_blank = |pieces: &[Piece; 3]| pieces.iter().all(|piece| piece.text.is_empty());
        if !(text.is_empty() && self.pieces.last_chunk().is_some_and(is_blank)) {
            self.pieces.push(Piece { text: text.into(), cut });
        }
    }

    fn is_drawn(&self, text: &str) -> bool {
        match classify(text.trim_ascii_end(), self.legend) {
            Kind::Row => !text.contains(['"', '\'', '`']),
            Kind::Floor | Kind::Loose => text.trim_ascii().len() >= 3,
            Kind::Doubtful | Kind::Text => false,
        }
    }

    /// Whether rows with a closed wall are in other symbols, which could pass for code. They may
    /// as well be a frame around a board.
    fn would_damage(&self, rows: &[String]) -> bool {
        let rows = Vec::from_iter(rows.iter().map(|row| unescaped(row)));
        let is_wall =
            |it: &&str| self.legend.map_or(*it == "#", |legend| legend.meaning(it) == Some(b'#'));
        rows.iter().flat_map(|row| symbols(row)).filter(is_wall).nth(2).is_none()
            && !rows.iter().all(|row| self.is_drawn(row))
    }

    fn is_mark(&self, marks: &str, symbol: char) -> bool {
        let is_square = |legend: &Legend| legend.meaning(symbol.encode_utf8(&mut [0; 4])).is_some();
        marks.contains(symbol) && !self.legend.is_some_and(is_square)
    }

    /// Returns whether any code was taken off the line.
    fn take_line(&mut self, line: &str) -> bool {
        let (cut, text) = self.without_comment_marks(line);
        let text = text.as_str();
        if cut > 0 || self.is_drawn(text) {
            self.push(text, cut);
            return text != line;
        }
        // One string may end and the next begin on the same line.
        let end = text.find(|symbol| self.is_mark(CLOSERS, symbol)).unwrap_or(text.len());
        let (last_row, code) = text.split_at(end);
        let has_last_row = self.is_drawn(last_row);
        if has_last_row {
            self.push(last_row, 0);
        }
        let first_row = self.after_code(if has_last_row { code } else { text });
        if has_last_row && (first_row.is_some() || code.starts_with(['"', '\'', '`', ']', ')'])) {
            self.push("", 0);
        }
        match first_row {
            Some((row, rest)) => self.push(row, text[..text.len() - rest].chars().count()),
            None if has_last_row => {}
            None if COMMENT_WORDS.iter().any(|word| word.trim() == text.trim()) => self.push("", 0),
            None => self.push(text.trim_start_matches([';', '/', '%', '!']), 0),
        }
        has_last_row || first_row.is_some() || text != line
    }

    /// The row after the code that a line begins with, and the bytes from its start to the end.
    fn after_code<'a>(&self, text: &'a str) -> Option<(&'a str, usize)> {
        let start = text.trim_ascii_start();
        let word = COMMENT_WORDS.iter().find_map(|word| start.strip_prefix(word));
        let parts = text.rmatch_indices(|symbol| self.is_mark(OPENERS, symbol)).take(4);
        let rests = parts.map(|(at, _)| &text[at + 1..]).chain(word);
        let mut rows = rests.map(|rest| {
            (rest, &rest[..rest.find(|symbol| self.is_mark(CLOSERS, symbol)).unwrap_or(rest.len())])
        });
        let (rest, row) = rows.find(|(_, row)| row.trim_ascii().len() > 1 && self.is_drawn(row))?;
        // A wall in what is cut off would be a part of the row.
        let code = &text[..text.len() - rest.len()];
        (!code.replace("r#\"", "").replace("\"#", "").contains('#')).then_some((row, rest.len()))
    }

    /// A line without the marks of a block comment, and how many characters stood before it.
    fn without_comment_marks(&mut self, line: &str) -> (usize, String) {
        let start = line.trim_ascii_start();
        let indent = line.len() - start.len();
        let opener = BLOCK_COMMENTS.iter().find(|(opener, _)| start.starts_with(opener));
        let is_starred = self.is_in_comment && (start == "*" || start.starts_with("* "));
        self.is_in_comment |= opener.is_some();
        let (cut, mut text) = match opener {
            Some((opener, _)) => (indent + opener.len(), start[opener.len()..].to_owned()),
            None if is_starred => (0, line.replacen('*', " ", 1)),
            None => (0, line.to_owned()),
        };
        let closer =
            BLOCK_COMMENTS.iter().find(|(_, closer)| text.trim_ascii_end().ends_with(closer));
        if let Some((_, closer)) = closer.filter(|_| self.is_in_comment) {
            text.truncate(text.trim_ascii_end().len() - closer.len());
            self.is_in_comment = false;
        }
        (cut, text)
    }

    /// A first row that followed code keeps its column if the rows below line up with it.
    fn finish(self) -> String {
        let mut plain = String::new();
        for (at, piece) in self.pieces.iter().enumerate() {
            if piece.cut > 0 {
                let below = self.pieces[at + 1..].iter();
                let rows = below.take_while(|below| below.cut == 0 && self.is_drawn(&below.text));
                let indent =
                    rows.map(|row| row.text.len() - row.text.trim_ascii_start().len()).min();
                if indent.is_some_and(|indent| indent >= piece.cut) {
                    plain += &" ".repeat(piece.cut);
                }
            }
            plain.extend([&piece.text, "\n"]);
        }
        plain
    }
}

fn embedded_slc(text: &str) -> Option<&str> {
    const END: &str = "</SokobanLevels>";
    text.get(text.find("<SokobanLevels")?..text.rfind(END)? + END.len())
}

/// The string literals of a line of source code, without the keys, and an empty one wherever a
/// list ends.
fn literals(mut line: &str) -> Option<Vec<&str>> {
    let mut found = Vec::new();
    let ends_list = |code: &str| code.contains([']', '}']);
    while let Some(open) = line.find(['"', '\'']) {
        let code = &line[..open];
        if ends_list(code) {
            found.push("");
        } else if code.starts_with(',') && code[1..].trim_ascii_end().ends_with(',') {
            // An item that is no literal is a row all the same, and must not vanish.
            found.push(code);
        }
        let (literal, rest) = line[open + 1..].split_once(&line[open..=open])?;
        found.extend((!rest.trim_ascii_start().starts_with(':')).then_some(literal));
        line = rest;
    }
    found.extend(ends_list(line).then_some(""));
    Some(found)
}
