//! Rewrites the lists, tuples, arrays and maps of source code as JSON Lines, for the JSON reader.
//! It takes what Python, numpy and torch print as well, with or without commas.

use std::fmt::Write;

use serde_json::Value;

use super::tokens::{Token, Tokens};
use crate::puzzle::LevelError;
use crate::puzzle::read::json::{self, SizeKey};
use crate::puzzle::read::notes;

const MAX_DEPTH: usize = 32;
/// Arguments that numpy and torch print after an array.
const ARRAY_OPTIONS: [&str; 4] = ["dtype", "device", "requires_grad", "grad_fn"];
/// A key that the JSON reader takes for a board's, and not for its title.
const NO_KEY: &str = "map";

/// `None` if the brackets do not match.
pub(in crate::puzzle::read) fn to_json(text: &str) -> Result<Option<String>, LevelError> {
    let mut tokens = Tokens { rest: text };
    let mut top = Statements::default();
    let mut open: Vec<Group> = Vec::new();
    let mut line_start = 0;
    tokens.skip_sok_note();
    while let Some(token) = tokens.next() {
        let depth = open.len();
        let group = open.last_mut().unwrap_or(&mut top.group);
        match token {
            Token::Text(_) | Token::Number(_) | Token::Word(_) => match tokens.take_assignment() {
                Some(sign) => group.begin_key(token, sign),
                None => group.item.push(token),
            },
            Token::Ellipsis if group.opener == '[' && group.has_values() => {
                let cause = "it was printed in part, with ...: print all of it, as with tolist()";
                return Err(LevelError::Malformed { format: "array data", cause: cause.into() });
            }
            Token::Ellipsis => {}
            Token::Open(_) if depth == MAX_DEPTH => return Ok(None),
            Token::Open(opener) => open.push(Group { opener, ..Group::default() }),
            Token::Close => {
                if let Some(json) = open.pop().and_then(Group::finish) {
                    open.last_mut().unwrap_or(&mut top.group).item.push_json(&json);
                }
            }
            Token::LineEnd if depth == 0 => {
                let end = text.len() - tokens.rest.len();
                top.end_line(&text[std::mem::replace(&mut line_start, end)..end]);
                tokens.skip_sok_note();
            }
            Token::LineEnd => {}
            Token::Comma => {
                group.has_commas = true;
                group.end_item();
            }
        }
    }
    top.end_line(&text[line_start..]);
    Ok(open.is_empty().then_some(top.json))
}

/// The code outside any bracket.
#[derive(Default)]
struct Statements {
    json: String,
    group: Group,
    /// The line above, if it could be a title, and whether it is a comment.
    heading: Option<(String, bool)>,
    /// The latest of each kind of size, as members of an object, for a flat map that follows.
    sizes: [String; 3],
}

impl Statements {
    fn end_line(&mut self, line: &str) {
        let is_assignment = self.group.key.is_some() || !self.group.members.is_empty();
        let size = self.group.key.as_deref().and_then(SizeKey::of);
        let mut group = std::mem::take(&mut self.group);
        group.opener = '(';
        let has_value = line.contains(['[', '(', '{', '"', '\'']) && !notes::is_sok_note(line);
        let is_size = |json: &str| {
            let mut sides = json.trim_matches(['[', ']']).split(',').map(|it| it.trim_matches('"'));
            sides.by_ref().take(2).all(|side| side.parse::<u16>().is_ok()) && sides.next().is_none()
        };
        if let Some(size) = size.filter(|_| is_size(&group.item.json)) {
            self.sizes[size as usize] = format!("\"{}\":{},", size.name(), group.item.json);
        } else if has_value && let Some(value) = group.finish_as_value() {
            let title = self.heading.take().filter(|&(_, is_comment)| is_comment || !is_assignment);
            let title = Value::from(title.map(|(title, _)| title));
            let sizes = self.sizes.concat();
            _ = writeln!(self.json, "{{\"title\":{title},{sizes}\"{NO_KEY}\":{value}}}");
        } else if !line.trim().is_empty() {
            let is_comment = line.trim_start().starts_with(['#', '/', ';']);
            self.heading = notes::heading(line.trim()).map(|title| (title.into(), is_comment));
        }
    }
}

/// What stands between two brackets, so far.
#[derive(Default)]
struct Group {
    opener: char,
    /// Finished `"key":value` pairs, with a comma after each.
    members: String,
    /// Finished values without a key, with a comma after each.
    elements: String,
    element_count: usize,
    has_commas: bool,
    key: Option<String>,
    item: Item,
}

impl Group {
    fn has_values(&self) -> bool {
        self.element_count + self.item.count > 0
    }

    fn begin_key(&mut self, name: Token, sign: char) {
        self.end_item();
        let name = match name {
            Token::Text(name) => name,
            Token::Number(number) => number.to_string(),
            // A variable's name is no title, as a key of a map is.
            Token::Word(word) if sign == ':' || json::is_note_key(word) => word.into(),
            Token::Word(word) if ARRAY_OPTIONS.contains(&word) => word.into(),
            _ => NO_KEY.into(),
        };
        self.key = Some(name);
    }

    fn end_item(&mut self) {
        let (json, count) = std::mem::take(&mut self.item).finish(self.has_commas);
        match self.key.take() {
            Some(key) if count == 0 || ARRAY_OPTIONS.contains(&&*key) => {}
            Some(key) => {
                self.gather_elements();
                let value = if count == 1 { json } else { format!("[{json}]") };
                _ = write!(self.members, "{}:{value},", Value::from(key));
            }
            None if count == 0 => {}
            None => {
                self.elements.extend([&json, ","]);
                self.element_count += count;
            }
        }
    }

    /// Makes one member of the elements, so that boards keep their order.
    fn gather_elements(&mut self) {
        if let Some(elements) = std::mem::take(&mut self.elements).strip_suffix(',') {
            _ = write!(self.members, "\"{NO_KEY}\":[{elements}],");
        }
    }

    /// As [`Group::finish`], but a key is only the name of a variable.
    fn finish_as_value(mut self) -> Option<String> {
        self.key = None;
        self.item.words = 0;
        self.finish()
    }

    fn finish(mut self) -> Option<String> {
        self.end_item();
        if !self.members.is_empty() {
            self.gather_elements();
            return Some(format!("{{{}}}", self.members.strip_suffix(',')?));
        }
        let elements = self.elements.strip_suffix(',')?;
        // The brackets of a call, as in `np.int64(0)`, make no list.
        let is_call = self.opener == '(' && self.element_count == 1;
        Some(if is_call { elements.into() } else { format!("[{elements}]") })
    }
}

/// What stands between two commas, so far.
#[derive(Default)]
struct Item {
    /// Its values, with commas between them.
    json: String,
    count: usize,
    /// Its strings run together, and how many they are.
    text: String,
    strings: usize,
    words: usize,
    /// The last word, if it is one letter.
    letter: Option<char>,
}

impl Item {
    fn push(&mut self, token: Token) {
        match token {
            Token::Text(text) => {
                self.text += &text;
                self.strings += 1;
                self.push_json(&Value::from(text).to_string());
            }
            Token::Number(number) => self.push_json(&number.to_string()),
            Token::Word(word) => (self.words, self.letter) = (self.words + 1, word.parse().ok()),
            _ => {}
        }
    }

    fn push_json(&mut self, json: &str) {
        self.json.extend([if self.count > 0 { "," } else { "" }, json]);
        self.count += 1;
    }

    /// Its values as JSON, and how many they are. What cannot be known is null, and never vanishes.
    fn finish(self, has_commas: bool) -> (String, usize) {
        let is_joined = self.count > 1 && self.strings == self.count;
        match self.count {
            0 if self.words == 0 => (self.json, 0),
            0 => {
                let symbol = self.letter.filter(|_| self.words == 1).map(String::from);
                (Value::from(symbol).to_string(), 1)
            }
            _ if is_joined && self.text.contains('\n') => (Value::from(self.text).to_string(), 1),
            // Either a comma is missing, or one row is written in parts.
            _ if is_joined && has_commas => ("null".into(), 1),
            count => (self.json, count),
        }
    }
}
