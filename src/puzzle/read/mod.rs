//! The one reader. It tells encodings and formats apart by content.

mod blocks;
mod board;
mod builder;
mod canvas;
mod decode;
mod drafter;
mod json;
mod line;
mod note;
mod notes;
mod paste;
mod salvage;
mod slc;
mod text;

pub(super) use self::builder::name;
use self::builder::{CollectionBuilder, Notes};
use super::limits::MAX_FILE_BYTES;
use super::{Collection, Legend, LevelError};

pub(super) fn from_bytes(bytes: &[u8], legend: Option<&Legend>) -> Result<Collection, LevelError> {
    check_size(bytes.len())?;
    let decode::Decoded { text, guessed } = decode::decode(bytes)?;
    let mut collection = parse(&text, legend)?;
    for entry in &mut collection.entries {
        let is_at_stake = entry.title.iter().chain(&entry.author).any(|name| !name.is_ascii());
        entry.warnings.extend(guessed.filter(|_| is_at_stake).map(|encoding| {
            format!("the file is not UTF-8: its title and author were read as {encoding}")
        }));
    }
    Ok(collection)
}

pub(super) fn from_text(text: &str, legend: Option<&Legend>) -> Result<Collection, LevelError> {
    check_size(text.len())?;
    parse(text, legend)
}

pub(super) fn from_rows(rows: &[&str], legend: Option<&Legend>) -> Result<Collection, LevelError> {
    check_size(rows.iter().map(|row| row.len() + 1).sum())?;
    if rows.iter().all(|row| row.trim().is_empty()) {
        return Err(LevelError::Empty);
    }
    let mut builder = CollectionBuilder::new(legend);
    builder.add_rows(rows, Notes::default())?;
    builder.finish()
}

fn check_size(bytes: usize) -> Result<(), LevelError> {
    if bytes > MAX_FILE_BYTES { Err(LevelError::FileTooLarge) } else { Ok(()) }
}

fn parse(text: &str, legend: Option<&Legend>) -> Result<Collection, LevelError> {
    let read = parse_as_it_stands(text, legend);
    let has_nothing_playable = match &read {
        Ok(collection) => collection.entries.iter().all(|entry| entry.error.is_some()),
        Err(error) => matches!(error, LevelError::NoBoard | LevelError::OneLine),
    };
    if has_nothing_playable
        && let Some(plain) = salvage::undress(text)
        && let Ok(mut salvaged) = parse_as_it_stands(&plain, legend)
        // A guess is taken only when it gives a level with nothing odd about it.
        && salvaged.entries.iter().any(|entry| entry.error.is_none() && entry.warnings.is_empty())
    {
        salvaged.entries.iter_mut().for_each(|entry| entry.warnings.push(salvage::WARNING.into()));
        return Ok(salvaged);
    }
    read
}

fn parse_as_it_stands(text: &str, legend: Option<&Legend>) -> Result<Collection, LevelError> {
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if start.is_empty() {
        return Err(LevelError::Empty);
    }
    let start = paste::document(start);
    let mut builder = CollectionBuilder::new(legend);
    if start.starts_with('<') && slc::is_slc(start) {
        slc::read(start, &mut builder)?;
        return builder.finish();
    }
    let mut not_json = None;
    if start.starts_with(['{', '[', '"']) {
        match json::read(start, &mut builder) {
            Err(error) if error.is_too_large() => return Err(error),
            Ok(()) if !builder.boards.is_empty() => return builder.finish(),
            // A text may begin with a bracket too, as in `[Level 1]`.
            outcome => not_json = outcome.err().filter(|_| !start.starts_with('"')),
        }
        builder = CollectionBuilder::new(legend);
    }
    if not_json.is_none() && paste::has_lost_line_breaks(start) {
        return Err(LevelError::OneLine);
    }
    builder.header = text::read(text, &mut builder)?;
    let has_player = builder.boards.iter().any(|(board, _)| board.players() > 0);
    match not_json {
        Some(error) if !has_player => Err(error),
        None if builder.boards.is_empty() && start.starts_with("<?xml") => {
            Err(LevelError::NotText("XML of another kind than SLC"))
        }
        _ => builder.finish(),
    }
}
