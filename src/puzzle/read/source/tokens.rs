//! The tokens that most programming languages share.

use crate::puzzle::read::cells::without_fraction;
use crate::puzzle::read::notes::is_sok_note;

pub(super) enum Token<'a> {
    /// A string literal of one line, with its escapes resolved.
    Text(String),
    Number(i64),
    /// A name, or a value that is neither of the above.
    Word(&'a str),
    Open(char),
    Close,
    /// A comma or a semicolon.
    Comma,
    LineEnd,
    /// The `...` of an array that was printed in part.
    Ellipsis,
}

pub(super) struct Tokens<'a> {
    pub rest: &'a str,
}

impl<'a> Tokens<'a> {
    /// At the start of a line, passes over it if it is a note of a level file.
    pub fn skip_sok_note(&mut self) {
        if is_sok_note(self.rest) {
            self.skip_to("\n");
        }
    }

    /// Takes the `:` or `=` that makes a key of the token before it.
    pub fn take_assignment(&mut self) -> Option<char> {
        let text = self.rest.trim_start_matches(' ');
        let sign = text.chars().next().filter(|sign| matches!(sign, ':' | '='))?;
        self.rest = Some(&text[1..]).filter(|rest| !rest.starts_with(sign))?;
        Some(sign)
    }

    fn skip_to(&mut self, end: &str) {
        self.rest = &self.rest[self.rest.find(end).unwrap_or(self.rest.len())..];
    }

    fn skip_past(&mut self, start: &str, end: &str) {
        self.rest = self.rest[start.len()..].split_once(end).map_or("", |(_, rest)| rest);
    }

    fn word(&mut self) -> Token<'a> {
        let is_number = self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let is_part = |c: char| c.is_alphanumeric() || c == '_' || (is_number && ".+-".contains(c));
        let word;
        (word, self.rest) =
            self.rest.split_at(self.rest.find(|c| !is_part(c)).unwrap_or(self.rest.len()));
        // An apostrophe in a word begins no string, though `b'` and `r'` do.
        if word.len() > 1 || !word.starts_with(['b', 'f', 'r', 'u', 'L']) {
            self.rest = self.rest.strip_prefix('\'').unwrap_or(self.rest);
        }
        without_fraction(word).parse().map_or(Token::Word(word), Token::Number)
    }

    /// What follows an opening quote, if the line has a closing one.
    fn string(&mut self, quote: char) -> Option<Token<'a>> {
        let (mut text, mut chars) = (String::new(), self.rest.chars());
        loop {
            match chars.next().filter(|&symbol| symbol != '\n')? {
                symbol if symbol == quote => break,
                '\\' => match chars.next().filter(|&symbol| symbol != '\n')? {
                    'n' => text.push('\n'),
                    'r' => text.push('\r'),
                    't' => text.push('\t'),
                    symbol if symbol.is_ascii_punctuation() => text.push(symbol),
                    symbol => text.extend(['\\', symbol]),
                },
                symbol => text.push(symbol),
            }
        }
        self.rest = chars.as_str();
        Some(Token::Text(text))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let text = self.rest;
            let mut chars = text.chars();
            let symbol = chars.next()?;
            let after = chars.as_str();
            match symbol {
                '#' => self.skip_to("\n"),
                '/' | '-' if after.starts_with(symbol) => self.skip_to("\n"),
                '/' if after.starts_with('*') => self.skip_past("/*", "*/"),
                '"' | '\'' if text.starts_with("\"\"\"") || text.starts_with("'''") => {
                    self.skip_past(&text[..3], &text[..3]);
                    return Some(Token::Word(&text[..3]));
                }
                '.' if after.starts_with("..") => {
                    self.rest = &text[3..];
                    return Some(Token::Ellipsis);
                }
                '-' if after.starts_with(|c: char| c.is_ascii_digit()) => return Some(self.word()),
                _ if symbol.is_alphanumeric() || symbol == '_' => return Some(self.word()),
                _ => {
                    self.rest = after;
                    match symbol {
                        '"' | '\'' => match self.string(symbol) {
                            Some(token) => return Some(token),
                            // An apostrophe, or a lifetime. Anything else opens a string of several lines.
                            None if after.starts_with(char::is_alphabetic) => {}
                            None => self.skip_to("\n"),
                        },
                        '\\' => self.rest = after.strip_prefix(['"', '\'']).unwrap_or(after),
                        '[' | '(' | '{' => return Some(Token::Open(symbol)),
                        ']' | ')' | '}' => return Some(Token::Close),
                        ',' | ';' => return Some(Token::Comma),
                        '\n' => return Some(Token::LineEnd),
                        _ => {}
                    }
                }
            }
        }
    }
}
