//! What an object says about the boards in it.

use std::borrow::Cow;

use super::keys::{AUTHOR_KEYS, COMMENT_KEYS, TITLE_KEYS, is_board_key};
use super::size::{Size, SizeKey};
use super::{Value, flat, is_row};
use crate::puzzle::LevelError;
use crate::puzzle::read::board::Board;
use crate::puzzle::read::builder::{CollectionBuilder, Notes, name};
use crate::puzzle::read::other_symbols;

/// Anything shorter is a setting, such as a position or a colour.
const LEAST_MAP_BYTES: usize = 9;
const MOST_MAPS: usize = 16;

pub(super) struct Object<'a> {
    /// How many boards were found before it.
    first: usize,
    titles: [Option<String>; TITLE_KEYS.len()],
    /// Its author and its comment.
    notes: Notes,
    /// Whether a board in it has a title of its own, so that the object's is the collection's.
    is_list: bool,
    size: Size,
    /// Values that could be a flat map, and whether their key says so.
    maps: Vec<(Cow<'a, str>, bool)>,
}

impl<'a> Object<'a> {
    pub fn new(builder: &CollectionBuilder) -> Object<'a> {
        Object {
            first: builder.boards.len(),
            titles: Default::default(),
            notes: Notes::default(),
            is_list: false,
            size: Size::default(),
            maps: Vec::new(),
        }
    }

    /// `boards` are those that were found in the value.
    pub fn member(&mut self, key: &str, value: Value<'a>, boards: &mut [(Board, Notes)]) {
        if let [(_, notes)] = boards {
            self.is_list |= notes.title.is_some();
            if notes.title.is_none() && !is_board_key(key) {
                notes.title = name(key);
            }
        }
        let text = match value {
            Value::Text(text) => text,
            Value::Number(number) => number.to_string().into(),
            Value::Cells(cells) | Value::Words(cells) => return self.add_map(key, cells.into()),
            Value::Size(size) if SizeKey::of(key).is_some() => return self.size.merge(size),
            Value::Size(_) | Value::Other => return,
        };
        let is = |wanted: &str| key.eq_ignore_ascii_case(wanted);
        if let Some((_, key)) = COMMENT_KEYS.into_iter().find(|(known, _)| is(known)) {
            self.notes.add_comment(key, &text);
        }
        if let Some(rank) = TITLE_KEYS.into_iter().position(is) {
            self.titles[rank] = name(&text);
        } else if AUTHOR_KEYS.into_iter().any(is) {
            self.notes.author = name(&text).or(self.notes.author.take());
        } else if !SizeKey::of(key).is_some_and(|key| self.size.set(key, &text)) {
            self.add_map(key, text);
        }
    }

    fn add_map(&mut self, key: &str, map: Cow<'a, str>) {
        if map.len() >= LEAST_MAP_BYTES && self.maps.len() < MOST_MAPS && !map.contains('\n') {
            self.maps.push((map, is_board_key(&key.to_ascii_lowercase())));
        }
    }

    /// Its own width and height, or else those of the objects around it.
    pub fn size_or(&self, outer: Size) -> Size {
        let is_better = outer.is_given() && !outer.is_unordered && self.size.is_unordered;
        if is_better || !self.size.is_given() { outer } else { self.size }
    }

    pub fn finish(
        self,
        builder: &mut CollectionBuilder,
        outer_size: Size,
    ) -> Result<(), LevelError> {
        let size = self.size_or(outer_size);
        if size.is_given() && builder.boards.len() == self.first {
            for (map, is_named) in &self.maps {
                let is_board = *is_named && is_row(map, builder);
                match flat::rows(map, size, builder) {
                    Ok(rows) if is_board || other_symbols::is_board(&rows) => {
                        builder.add_rows(&rows, Notes::default())?
                    }
                    Err(error) if is_board => {
                        builder.add(Board::refused(error), Notes::default())?
                    }
                    _ => {}
                }
            }
        }
        // A map whose width is not given, or not understood, keeps its place.
        let is_level = |map: &str| match builder.drafter.legend {
            Some(legend) => legend.has_wall_and_player_in(&[map]),
            None => map.contains("###") && map.contains('$'),
        };
        let is_unknown = |map: &str| !builder.is_code && other_symbols::could_be_flat_map(map);
        let is_flat = |(map, is_named): &(Cow<str>, bool)| {
            *is_named && ((is_level(map) && is_row(map, builder)) || is_unknown(map))
        };
        if builder.boards.len() == self.first && self.maps.iter().any(is_flat) {
            let cause = "a map on one line needs a `width` or a `size` before or beside it".into();
            let error = LevelError::Malformed { format: "JSON", cause };
            builder.add(Board::refused(error), Notes::default())?;
        }
        let title = self.titles.into_iter().flatten().next();
        let Notes { author, comment, .. } = self.notes;
        let owner = match &mut builder.boards[self.first..] {
            [] => return Ok(()),
            [(_, notes)] if !self.is_list => notes,
            _ => &mut builder.header,
        };
        owner.title = title.or(owner.title.take());
        owner.comment += &comment;
        for (_, notes) in builder.boards[self.first..].iter_mut().filter(|_| author.is_some()) {
            notes.author = notes.author.take().or_else(|| author.clone());
        }
        Ok(())
    }
}
