//! JSON. No two programs share a layout, so boards are taken wherever they stand: an array of
//! rows, an array of arrays of cells, a string that holds whole boards, or a flat map with a width.
//! The document is never built in memory.

mod flat;
mod keys;
mod object;
mod row;
mod size;
mod value;

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

pub(super) use self::keys::is_note_key;
use self::object::Object;
use self::row::Row;
use self::size::Size;
pub(super) use self::size::SizeKey;
use self::value::Value;
use super::board::MAX_PADDED_SIDE;
use super::builder::{CollectionBuilder, Notes};
use super::line::{self, Kind};
use super::other_symbols::{self, Verdict};
use super::{paste, text};
use crate::puzzle::LevelError;
use crate::puzzle::symbols::is_one_symbol;

pub(super) fn read(text: &str, builder: &mut CollectionBuilder) -> Result<(), LevelError> {
    if text.is_empty() {
        return Ok(());
    }
    let mut walker = Walker { builder, size: Size::default(), refusal: None };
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

struct Walker<'a, 'b> {
    builder: &'a mut CollectionBuilder<'b>,
    /// The width and height that the enclosing objects have given so far.
    size: Size,
    /// The limit that ended the walk.
    refusal: Option<LevelError>,
}

impl Walker<'_, '_> {
    fn check<E: de::Error>(&mut self, added: Result<(), LevelError>) -> Result<(), E> {
        added.map_err(|refusal| E::custom(self.refusal.insert(refusal)))
    }

    fn string<'a, E: de::Error>(&mut self, text: Cow<'a, str>) -> Result<Value<'a>, E> {
        let rows = text.split(['\n', '\r', '|']).filter(|row| is_row(row, self.builder));
        // `# | # | #` is one row.
        let is_cells = || !text.contains('\n') && text.split('|').all(|it| it.trim().len() <= 1);
        if rows.take(3).count() == 3 && !is_cells() {
            let added = text::read(&text, self.builder).map(|_| ());
            return self.check(added).map(|()| Value::Other);
        } else if text.contains('\n') {
            self.add_if_board(&Vec::from_iter(text.lines().take(MAX_PADDED_SIDE + 1)))?;
        } else {
            let added = self.add_if_parted(&text);
            self.check(added)?;
        }
        Ok(Value::Text(text))
    }

    /// Adds a board whose rows stand on one line, with a mark between them.
    fn add_if_parted(&mut self, line: &str) -> Result<(), LevelError> {
        let legend = self.builder.drafter.legend;
        let found = other_symbols::partings(line).find(|(mark, rows)| {
            legend.is_none_or(|it| it.meaning(mark).is_none()) && other_symbols::is_board(rows)
        });
        let Some((_, rows)) = found else { return Ok(()) };
        let mut board = self.builder.draw(&rows)?;
        if board.fault.is_none() {
            // Only the mark is unknown, so the error must name it.
            board = self.builder.draw(&[line])?;
        }
        self.builder.add(board.in_other_symbols(), Notes::default())
    }

    fn array<E: de::Error>(&mut self, items: &[Value]) -> Result<(), E> {
        if !items.iter().any(Value::could_be_row) {
            let rows = items.iter().filter_map(|item| match item {
                Value::Words(row) => Some(row),
                _ => None,
            });
            return self.add_if_board(&Vec::from_iter(rows));
        }
        let rows = Vec::from_iter(items.iter().map(|item| match item {
            Value::Text(text) => Cow::Borrowed(&**text),
            Value::Number(number) => number.to_string().into(),
            Value::Cells(cells) => cells.into(),
            // The commas were not sent, so no error may name one.
            Value::Words(words) => words.replace(',', "").into(),
            Value::Size(_) | Value::Other => "?".into(),
        }));
        let grid_rows = grid_rows(items);
        // A single wall is a cell, as in a row of words.
        let walled =
            rows.iter().filter(|it| !is_one_symbol(it) && is_row(it, self.builder)).count();
        let has_player = || rows.iter().any(|row| row.contains(['@', '+']));
        let is_board = if self.builder.is_code {
            // Code is full of other lists, such as those of symbols or colours.
            let known = items.iter().filter(|item| item.could_be_row());
            let is_wide = rows.iter().filter(|row| row.len() >= 3).count() >= 3;
            (walled >= 2 && is_wide && known.count() + 1 >= items.len())
                || (grid_rows >= 3 && other_symbols::is_board(&rows))
        } else {
            grid_rows >= 3 || walled >= 2 || (walled == 1 && has_player())
        };
        if is_board && items.iter().any(|item| matches!(item, Value::Words(_))) {
            self.add_refused(&rows)
        } else if is_board {
            let added = self.builder.add_rows(&rows, Notes::default());
            self.check(added)
        } else if items.iter().any(|item| matches!(item, Value::Number(_)))
            && other_symbols::judge(&rows) != Verdict::Board
        {
            // Without a wall, numbers of equal length are just numbers.
            Ok(())
        } else {
            self.add_if_board(&rows)
        }
    }

    /// Adds rows without a known wall, if they are a board in other symbols.
    fn add_if_board<E: de::Error>(&mut self, rows: &[impl AsRef<str>]) -> Result<(), E> {
        if other_symbols::is_board(rows) { self.add_refused(rows) } else { Ok(()) }
    }

    /// Adds a board that is in other symbols, whatever XSB would make of them.
    fn add_refused<E: de::Error>(&mut self, rows: &[impl AsRef<str>]) -> Result<(), E> {
        let board = self.builder.draw(rows);
        let added = board.and_then(|it| self.builder.add(it.in_other_symbols(), Notes::default()));
        self.check(added)
    }
}

/// The rows that were given cell by cell. Words before or after all others are a heading or notes.
fn grid_rows(items: &[Value]) -> usize {
    let (mut rows, mut words) = (0, 0);
    for item in items {
        match item {
            Value::Cells(_) => rows += 1 + std::mem::take(&mut words),
            Value::Words(_) if rows > 0 => words += 1,
            _ => {}
        }
    }
    rows
}

fn is_row(text: &str, builder: &CollectionBuilder) -> bool {
    line::classify(paste::tidy(text).trim_end(), builder.drafter.legend) == Kind::Row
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
        let (mut items, mut row) = (Vec::new(), Row::default());
        while let Some(item) = array.next_element_seed(&mut *self)? {
            row.push(&item);
            // One item too many is enough for a board to be refused.
            if items.len() <= MAX_PADDED_SIDE {
                items.push(item);
            }
        }
        if let Some(cells) = row.take_cells() {
            return Ok(Value::Cells(cells));
        } else if let [first, second] = &items[..]
            && let Some((first, second)) = first.side().zip(second.side())
        {
            return Ok(Value::Size(Size::sides(first, Some(second))));
        }
        let before = self.builder.boards.len();
        self.array(&items)?;
        let words = row.into_words().filter(|_| self.builder.boards.len() == before);
        Ok(words.map_or(Value::Other, Value::Words))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Value<'de>, A::Error> {
        let outer_size = self.size;
        let mut object = Object::new(self.builder);
        while let Some(key) = members.next_key::<String>()? {
            let before = self.builder.boards.len();
            let value = members.next_value_seed(&mut *self)?;
            object.member(&key, value, &mut self.builder.boards[before..]);
            self.size = object.size_or(outer_size);
        }
        self.size = outer_size;
        let size = object.size_or(Size::default());
        let added = object.finish(self.builder, outer_size);
        self.check(added).map(|()| if size.is_given() { Value::Size(size) } else { Value::Other })
    }
}
