//! The chosen levels with their solutions, as a `.sok` file.

use std::collections::HashMap;

use super::earlier::Written;
use super::file::Row;
use crate::cli::inputs::{Inputs, Place};
use crate::puzzle::{Collection, Entry, LevelError, SavedGame, SokWriter};

/// A `.sok` that is too large for the reader is read in parts of about this size. Even the smallest
/// levels keep such a part within the reader's limits.
const PART_BYTES: usize = 256 << 10;

pub(super) fn render<'a>(
    rows: impl Iterator<Item = Row<'a>>,
    inputs: &Inputs,
    more_games: &HashMap<Place, Vec<SavedGame>>,
) -> String {
    let only = match &inputs.sources[..] {
        [source] => source.collection.as_ref().ok(),
        _ => None,
    };
    let mut sok = SokWriter::new(only.and_then(|collection| collection.title.as_deref()));
    only.into_iter().for_each(|collection| sok.comment(&collection.comment));
    let mut last_source = None;
    for row in rows {
        match row {
            Row::Carried(Written::Sok(entry)) => {
                add_board(&mut sok, entry);
                entry.saved_games.iter().for_each(|game| sok.saved_game(game));
            }
            Row::Carried(_) => {}
            Row::Chosen(task, report) => {
                let (Ok(entry), Ok(collection)) = (task.entry, &task.source.collection) else {
                    continue;
                };
                add_board(&mut sok, entry);
                // What each of several files says about itself goes with its first level.
                if only.is_none() && last_source.replace(task.place.0) != Some(task.place.0) {
                    let title = collection.title.as_ref().map(|title| format!(" ({title})"));
                    let origin =
                        format!("From {}{}", task.source.label(), title.unwrap_or_default());
                    sok.comment(&format!("{origin}\n{}", collection.comment));
                }
                let solution = report.and_then(|report| report.solution.as_ref());
                let games = entry
                    .saved_games
                    .iter()
                    .chain(more_games.get(&task.place).into_iter().flatten());
                // The run's solution comes first, under the title that it had if it was saved already.
                let (same, others): (Vec<_>, Vec<_>) =
                    games.partition(|game| solution.is_some_and(|it| it.lurd == game.moves));
                solution
                    .filter(|_| same.is_empty())
                    .into_iter()
                    .for_each(|it| sok.solution(&it.lurd));
                same.into_iter().chain(others).for_each(|game| sok.saved_game(game));
            }
        }
    }
    sok.finish()
}

fn add_board(sok: &mut SokWriter, entry: &Entry) {
    sok.entry(entry.title.as_deref(), entry.author.as_deref(), &entry.rows());
    if let Some(LevelError::OtherGame(game)) = entry.error() {
        sok.other_game(game);
    }
    sok.comment(&entry.comment);
}

/// The levels of a `.sok` of any size.
pub(super) fn read(mut bytes: &[u8]) -> Result<Vec<Entry>, LevelError> {
    match Collection::read(bytes, None) {
        Err(error) if error.is_too_large() => {}
        outcome => return outcome.map(|collection| collection.entries),
    }
    let mut entries = Vec::new();
    while !bytes.is_empty() {
        let part;
        (part, bytes) = bytes.split_at(start_of_level(bytes, PART_BYTES).unwrap_or(bytes.len()));
        entries.extend(Collection::read(part, None)?.entries);
    }
    Ok(entries)
}

/// Where a level begins after byte `from`, in a file as sokod writes it.
fn start_of_level(bytes: &[u8], from: usize) -> Option<usize> {
    let breaks = || {
        memchr::memmem::find_iter(bytes.get(from..).unwrap_or_default(), b"\n\n")
            .map(|at| from + at)
    };
    let is_board = |at: usize| bytes[at..].trim_ascii_start().starts_with(b"#");
    let (before, board) = breaks().zip(breaks().skip(1)).find(|&(_, at)| is_board(at))?;
    let is_title = !bytes[before + 2..board].contains(&b'\n');
    Some(if is_title { before } else { board })
}
