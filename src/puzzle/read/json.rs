//! JSON. No two programs share a layout, so boards are taken wherever they stand: an array of
//! rows, an array of arrays of cells, or a string that holds whole boards. The document is never
//! built in memory.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::board::MAX_PADDED_SIDE;
use super::builder::{CollectionBuilder, Notes, name};
use super::line::{self, Kind};
use super::{paste, text};
use crate::puzzle::LevelError;

/// Words in keys that say what their value is, where any other key would be its title.
const BOARD_WORDS: [&str; 16] = [
    "board", "cells", "content", "data", "field", "grid", "layout", "level", "lines", "map",
    "matrix", "puzzle", "rows", "text", "tiles", "xsb",
];
/// Keys of a title, the best first.
const TITLE_KEYS: [&str; 3] = ["title", "name", "id"];

pub(super) fn read(text: &str, builder: &mut CollectionBuilder) -> Result<(), LevelError> {
    let mut walker = Walker { builder, refusal: None };
    walk(text, &mut walker).map_err(|error| {
        let malformed = LevelError::Malformed { format: "JSON", cause: error.to_string() };
        walker.refusal.unwrap_or(malformed)
    })
}

fn walk(text: &str, walker: &mut Walker) -> serde_json::Result<()> {
    let mut parser = Deserializer::from_str(text);
    walker.deserialize(&mut parser)?;
    // JSON Lines has one document after another.
    for document in parser.into_iter::<&RawValue>() {
        walker.deserialize(&mut Deserializer::from_str(document?.get()))?;
    }
    Ok(())
}

fn is_board_key(key: &str) -> bool {
    let is_word = |word: &&str| key.starts_with(word) || key.ends_with(word);
    !key.contains(|symbol: char| symbol.is_ascii_digit() || symbol == ' ')
        && BOARD_WORDS.iter().any(is_word)
}

/// What a value is to the array or object that holds it.
enum Value<'a> {
    Text(Cow<'a, str>),
    Number(i64),
    /// A row that was given cell by cell.
    Cells(String),
    Other,
}

struct Walker<'a, 'b> {
    builder: &'a mut CollectionBuilder<'b>,
    /// The limit that ended the walk.
    refusal: Option<LevelError>,
}

impl Walker<'_, '_> {
    fn check<E: de::Error>(&mut self, added: Result<(), LevelError>) -> Result<(), E> {
        added.map_err(|refusal| E::custom(self.refusal.insert(refusal)))
    }

    fn is_row(&self, text: &str) -> bool {
        line::classify(paste::tidy(text).trim_end(), self.builder.drafter.legend) == Kind::Row
    }

    fn string<'a, E: de::Error>(&mut self, text: Cow<'a, str>) -> Result<Value<'a>, E> {
        if text.split(['\n', '\r', '|']).filter(|row| self.is_row(row)).nth(2).is_none() {
            return Ok(Value::Text(text));
        }
        let added = text::read(&text, self.builder).map(|_| ());
        self.check(added).map(|()| Value::Other)
    }

    fn array<E: de::Error>(&mut self, items: &[Value]) -> Result<Value<'static>, E> {
        if items.iter().all(|item| matches!(item, Value::Other)) {
            return Ok(Value::Other);
        }
        let mut rows: Vec<Cow<str>> = Vec::new();
        let (mut numbers, mut symbols, mut grid_rows) = (0, 0, 0);
        for item in items {
            rows.push(match item {
                Value::Text(text) => text.as_ref().into(),
                Value::Number(number) => number.to_string().into(),
                Value::Cells(cells) => cells.into(),
                Value::Other => "?".into(),
            });
            numbers += usize::from(matches!(item, Value::Number(_)));
            symbols += usize::from(matches!(item, Value::Text(text) if text.chars().count() <= 1));
            grid_rows += usize::from(matches!(item, Value::Cells(_)));
        }
        if rows.len() > MAX_PADDED_SIDE && numbers.max(symbols) == rows.len() {
            return Ok(Value::Cells("#".repeat(rows.len())));
        } else if rows.len() >= 3 && numbers == rows.len() {
            return Ok(Value::Cells(rows.join(",")));
        } else if rows.len() >= 3 && symbols == rows.len() {
            let cells = rows.iter().map(|cell| if cell.is_empty() { " " } else { cell });
            return Ok(Value::Cells(cells.collect()));
        }
        let walled = rows.iter().filter(|row| self.is_row(row)).count();
        let has_player = || rows.iter().any(|row| row.contains(['@', '+']));
        if grid_rows >= 3 || walled >= 2 || (walled == 1 && has_player()) {
            let added = self.builder.add_rows(&rows, Notes::default());
            self.check(added)?;
        }
        Ok(Value::Other)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walker<'_, '_> {
    type Value = Value<'de>;

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Result<Value<'de>, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Walker<'_, '_> {
    type Value = Value<'de>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Value<'de>, E> {
        Ok(Value::Other)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Value<'de>, E> {
        Ok(Value::Other)
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value<'de>, E> {
        Ok(Value::Number(number))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value<'de>, E> {
        Ok(number.try_into().map_or(Value::Other, Value::Number))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value<'de>, E> {
        Ok(if number.fract() == 0.0 { Value::Number(number as i64) } else { Value::Other })
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Value<'de>, E> {
        self.string(text.into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value<'de>, E> {
        self.string(text.to_owned().into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Value<'de>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = array.next_element_seed(&mut *self)? {
            // One item too many is enough for a board to be refused.
            if items.len() <= MAX_PADDED_SIDE {
                items.push(item);
            }
        }
        self.array(&items)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Value<'de>, A::Error> {
        let first = self.builder.boards.len();
        let (mut titles, mut author) = ([const { None }; TITLE_KEYS.len()], None);
        let mut is_list = false;
        while let Some(key) = object.next_key::<String>()? {
            let before = self.builder.boards.len();
            let text = match object.next_value_seed(&mut *self)? {
                Value::Text(text) => Some(text),
                Value::Number(number) => Some(number.to_string().into()),
                _ => None,
            };
            let is = |wanted: &str| key.eq_ignore_ascii_case(wanted);
            if let Some(rank) = TITLE_KEYS.into_iter().position(is) {
                titles[rank] = text.as_deref().and_then(name);
            } else if is("author") || is("copyright") {
                author = text.as_deref().and_then(name).or(author);
            }
            if let [(_, notes)] = &mut self.builder.boards[before..] {
                is_list |= notes.title.is_some();
                if notes.title.is_none() && !is_board_key(&key) {
                    notes.title = name(&key);
                }
            }
        }
        let title = titles.into_iter().flatten().next();
        match &mut self.builder.boards[first..] {
            [] => {}
            [(_, notes)] if !is_list => notes.title = title.or(notes.title.take()),
            _ => self.builder.header.title = title.or(self.builder.header.title.take()),
        }
        for (_, notes) in self.builder.boards[first..].iter_mut().filter(|_| author.is_some()) {
            notes.author = notes.author.take().or_else(|| author.clone());
        }
        Ok(Value::Other)
    }
}
