//! SLC: `SokobanLevels > LevelCollection > Level > L`. Nothing is fetched, and no entity that a
//! file declares is expanded.

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::reader::Reader;

use super::board::MAX_PADDED_SIDE;
use super::builder::{CollectionBuilder, Notes, name, other_game};
use crate::puzzle::LevelError;

const MAX_DEPTH: usize = 64;

/// Whether text that begins with a tag has SLC's rows, or says that it is SLC.
pub(super) fn is_slc(text: &str) -> bool {
    ["<SokobanLevels", "</L>", "</l>", ":L>"].iter().any(|tag| text.contains(tag))
}

#[derive(Default)]
struct State {
    /// The rows and notes of the `Level` element that is open.
    level: Option<(Vec<String>, Notes)>,
    /// The author and the game of the `LevelCollection` element that is open.
    collection: Notes,
    /// The text since the last tag.
    content: String,
    depth: usize,
}

pub(super) fn read(text: &str, builder: &mut CollectionBuilder) -> Result<(), LevelError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // Files written by hand have titles such as "Tom & Jerry".
    reader.config_mut().allow_dangling_amp = true;
    let malformed = |cause: &str, offset: u64| {
        let line = text.bytes().take(offset as usize).filter(|&byte| byte == b'\n').count() + 1;
        LevelError::Malformed { format: "XML", cause: format!("{cause:.200} on line {line}") }
    };
    let mut state = State::default();
    loop {
        let event = reader.read_event();
        let offset = reader.buffer_position();
        match event.map_err(|error| malformed(&error.to_string(), reader.error_position()))? {
            Event::Start(_) if state.depth == MAX_DEPTH => {
                return Err(malformed(&format!("elements nest over {MAX_DEPTH} deep"), offset));
            }
            Event::Start(tag) => state.open(&tag).map_err(|cause| malformed(cause, offset))?,
            Event::End(tag) => state.close(tag.local_name().as_ref(), builder)?,
            Event::Text(text) => state.content.push_str(&text),
            Event::CData(text) => state.content.push_str(&text),
            Event::GeneralRef(entity) => push_entity(&entity, &mut state.content),
            Event::DocType(doctype) if doctype.contains("<!ENTITY") => {
                return Err(malformed("remove the entity declarations, which end", offset));
            }
            Event::Eof if state.depth > 0 => return Err(malformed("it is cut off", offset)),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

impl State {
    fn open(&mut self, tag: &BytesStart) -> Result<(), &'static str> {
        self.depth += 1;
        self.content.clear();
        let element = tag.local_name();
        let is = |wanted: &str| element.as_ref().eq_ignore_ascii_case(wanted);
        if is("Level") && self.level.replace((Vec::new(), attributes(tag))).is_some() {
            return Err("a Level is inside another");
        } else if is("LevelCollection") {
            self.collection = attributes(tag);
        } else if is("L") && self.level.is_none() {
            return Err("a row is outside any Level");
        }
        Ok(())
    }

    fn close(&mut self, element: &str, builder: &mut CollectionBuilder) -> Result<(), LevelError> {
        self.depth = self.depth.saturating_sub(1);
        let content = std::mem::take(&mut self.content);
        let is = |wanted: &str| element.eq_ignore_ascii_case(wanted);
        match &mut self.level {
            Some((rows, _)) if is("L") && rows.len() <= MAX_PADDED_SIDE => rows.push(content),
            Some((_, notes)) if is("Title") => notes.title = name(&content).or(notes.title.take()),
            Some((_, notes)) if is("Author") => notes.author = name(&content),
            Some((_, notes)) if is("Description") || is("Comment") => {
                notes.add_comment("", &content)
            }
            None if is("Description") => builder.header.add_comment("", &content),
            None if is("Email") || is("Url") || is("Copyright") => {
                builder.header.add_comment(element, &content);
            }
            None if is("LevelCollection") => {
                builder.header.comment += &std::mem::take(&mut self.collection.comment)
            }
            None if is("Title") => builder.header.title = name(&content),
            None if is("Author") => builder.header.author = name(&content),
            _ => {}
        }
        if let Some((rows, mut notes)) = self.level.take_if(|_| is("Level")) {
            notes.author = notes.author.or_else(|| self.collection.author.clone());
            notes.other_game = notes.other_game.or(self.collection.other_game);
            builder.add_rows(&rows, notes)?;
        }
        Ok(())
    }
}

fn attributes(tag: &BytesStart) -> Notes {
    let mut notes = Notes::default();
    // The check for repeated names could take quadratic time.
    for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
        let value = unescape(&attribute.value).unwrap_or(attribute.value.as_ref().into());
        match attribute.key.local_name().as_ref().to_ascii_lowercase().as_str() {
            "id" => notes.title = notes.title.take().or(name(&value)),
            "title" | "name" => notes.title = name(&value).or(notes.title.take()),
            "author" => notes.author = name(&value),
            "copyright" => {
                notes.author = name(&value);
                notes.add_comment("Copyright", &value);
            }
            "variant" | "game" => notes.other_game = other_game(&value),
            _ => {}
        }
    }
    notes
}

/// An unknown entity stays as it is written. In a row, its `&` is then an unknown character.
fn push_entity(entity: &BytesRef, content: &mut String) {
    match (entity.resolve_char_ref(), resolve_predefined_entity(entity)) {
        (Ok(Some(symbol)), _) => content.push(symbol),
        (_, Some(text)) => content.push_str(text),
        _ if &**entity == "nbsp" => content.push(' '),
        _ => content.extend(["&", entity, ";"]),
    }
}
