//! The one reader. It tells encodings and formats apart by content.

mod blocks;
mod board;
mod builder;
mod canvas;
mod cells;
mod crop;
mod decode;
mod drafter;
mod evidence;
mod json;
mod layout;
mod line;
mod margins;
mod notes;
mod other_symbols;
mod paste;
mod readings;
mod slc;
mod source;
mod suggestion;
mod text;

pub(super) use self::builder::name;
use self::builder::{CollectionBuilder, Notes};
pub(super) use self::layout::is_only_comment;
pub(super) use self::notes::{announces_game, is_minor_key, is_prose};
pub(super) use self::other_symbols::could_be_listed_board;
pub(super) use self::paste::tidy;
use super::limits::MAX_FILE_BYTES;
use super::{Collection, Legend, LevelError, SokWriter};

pub(super) fn from_bytes(bytes: &[u8], legend: Option<&Legend>) -> Result<Collection, LevelError> {
    check_size(bytes.len())?;
    let outcome = decode_and_parse(bytes, legend);
    // Bytes may pass for UTF-16 by chance, but then they hold no board.
    match decode::as_wide_text(bytes).map(|text| parse(&text, legend)) {
        Some(wide) if findings(&wide) >= findings(&outcome).max(Findings::Boards) => wide,
        _ => outcome,
    }
}

/// What a text turned out to hold, the least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Findings {
    Nothing,
    Boards,
    Levels,
}

fn findings(outcome: &Result<Collection, LevelError>) -> Findings {
    match outcome {
        Ok(file) if file.entries.iter().any(|entry| entry.error.is_none()) => Findings::Levels,
        Err(LevelError::Empty | LevelError::NoBoard | LevelError::NotText(_)) => Findings::Nothing,
        _ => Findings::Boards,
    }
}

fn decode_and_parse(bytes: &[u8], legend: Option<&Legend>) -> Result<Collection, LevelError> {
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
    match one_board(rows, legend) {
        outcome if legend.is_some() => outcome,
        outcome => suggestion::suggest(outcome, rows, |legend| one_board(rows, Some(legend))),
    }
}

/// Whether rows are a level as they stand, without the spaces at their ends, or in a `.sok` file.
pub(super) fn could_be_played(rows: &[String]) -> bool {
    let is_level = |rows: &[&str]| findings(&one_board(rows, None)) == Findings::Levels;
    let whole = Vec::from_iter(rows.iter().map(String::as_str));
    let trimmed = Vec::from_iter(rows.iter().map(|row| row.trim_ascii_end()));
    let is_level_in_file = || {
        let mut sok = SokWriter::new(None);
        sok.level(None, None, rows);
        findings(&readings::best(&sok.finish(), None)) == Findings::Levels
    };
    rows.iter().any(|row| row.contains(['@', '+']))
        && (is_level(&whole) || (trimmed != whole && is_level(&trimmed)) || is_level_in_file())
}

fn one_board(rows: &[&str], legend: Option<&Legend>) -> Result<Collection, LevelError> {
    let mut builder = CollectionBuilder::new(legend);
    builder.add_rows(rows, Notes::default())?;
    builder.finish()
}

fn check_size(bytes: usize) -> Result<(), LevelError> {
    if bytes > MAX_FILE_BYTES { Err(LevelError::FileTooLarge) } else { Ok(()) }
}

fn parse(text: &str, legend: Option<&Legend>) -> Result<Collection, LevelError> {
    let sample = suggestion::sample(text);
    let outcome = readings::best(text, legend).map_err(|error| match error {
        LevelError::NoBoard if other_symbols::has_board(&tidy(sample), legend) => {
            LevelError::OtherSymbols
        }
        error => error,
    });
    if legend.is_some() {
        return outcome;
    }
    suggestion::suggest(outcome, &[sample], |legend| readings::best(sample, Some(legend)))
}
