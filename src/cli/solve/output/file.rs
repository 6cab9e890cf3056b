//! One output file: its format, and what it held before this run.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::destination::Destination;
use super::earlier::{self, Record, Written};
use super::{Results, csv, sok};
use crate::cli::inputs::{Place, Task};
use crate::cli::solve::report::{Report, level_hash};
use crate::puzzle::{SavedGame, Solution};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Sok,
    Csv,
    Json,
    JsonLines,
}

impl Format {
    fn of(path: &Path) -> Format {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("csv") => Format::Csv,
            Some("json") => Format::Json,
            Some("jsonl" | "ndjson") => Format::JsonLines,
            _ => Format::Sok,
        }
    }

    /// Whether a file of this format can hold a record as it was written.
    pub fn holds(self, written: &Written) -> bool {
        matches!(
            (self, written),
            (Format::Sok, Written::Sok(_))
                | (Format::Csv, Written::Csv(_))
                | (Format::Json | Format::JsonLines, Written::Json(_))
        )
    }
}

/// A part of the file.
pub(super) enum Row<'a> {
    Chosen(&'a Task<'a>, Option<&'a Report<'a>>),
    /// A level of an earlier run that this one does not take up.
    Carried(&'a Written),
}

pub(super) struct OutputFile {
    name: String,
    destination: Destination,
    pub format: Format,
    /// What the file held, and may lose when it is saved.
    pub earlier: Vec<Record>,
    /// What it held and keeps as it is, with its place among the inputs.
    pub carried: Vec<(Place, Written)>,
    /// Further solutions that it held for the chosen levels.
    pub more_games: HashMap<Place, Vec<SavedGame>>,
}

impl OutputFile {
    pub fn open(path: &Path, inputs: &[PathBuf], resumes: bool) -> Result<OutputFile, String> {
        let name = path.display().to_string();
        let destination = Destination::prepare(path, inputs)
            .map_err(|error| format!("cannot write {name}: {error}"))?;
        let read = destination.read().map_err(|error| error.to_string());
        let earlier = match read.and_then(|bytes| earlier::records(&bytes)) {
            Ok(records) => records,
            Err(cause) if resumes => return Err(format!("cannot resume from {name}: {cause}")),
            Err(_) => Vec::new(),
        };
        let format = Format::of(path);
        Ok(OutputFile {
            name,
            destination,
            format,
            earlier,
            carried: Vec::new(),
            more_games: HashMap::new(),
        })
    }

    pub fn is_same_as(&self, other: &OutputFile) -> bool {
        self.destination == other.destination
    }

    pub fn save(
        &mut self,
        results: &Results,
        is_last: bool,
        mut warn: impl FnMut(&str),
    ) -> Result<(), String> {
        if self.destination.is_stream() && !is_last {
            return Ok(());
        }
        let name = &self.name;
        let unwritable = |error| format!("cannot write {name}: {error}");
        let lost = self.count_lost(results);
        if lost > 0 {
            let backup = self.destination.back_up().map_err(unwritable)?;
            warn(&format!(
                "{name} held solutions that this run replaces or drops ({lost} so far), so the old file is kept as {}; --resume keeps every solution that is still right",
                backup.display()
            ));
        }
        // A search only improves on its solution, so what is not lost now never will be.
        self.earlier = Vec::new();
        self.destination.write(&self.render(results)).map_err(unwritable)
    }

    /// How many of the earlier solutions have none as good in `results`.
    fn count_lost(&self, results: &Results) -> usize {
        if self.earlier.iter().all(|record| record.games.is_empty()) {
            return 0;
        }
        let (mut by_hash, mut by_index, mut in_input) =
            (HashMap::new(), HashMap::new(), HashSet::new());
        for (task, report) in &results.levels {
            let Ok(entry) = task.entry else { continue };
            let hash = level_hash(entry);
            let saved = entry.saved_games.iter().filter(|_| self.format == Format::Sok);
            in_input.extend(saved.map(|game| (hash.clone(), &game.moves)));
            if let Some(solution) = report.and_then(|report| report.solution.as_ref()) {
                by_hash.insert(hash, (entry, solution));
                by_index.entry(entry.index).or_insert((entry, solution));
            }
        }
        let is_kept = |record: &Record, game: &SavedGame| {
            let (entry, new) = match &record.level_hash {
                Some(hash) if in_input.contains(&(hash.clone(), &game.moves)) => return Some(true),
                Some(hash) => by_hash.get(hash)?,
                None => by_index.get(&record.index?)?,
            };
            let old = Solution::check(&entry.level().ok()?, &game.moves).ok()?;
            Some(new.moves <= old.moves && new.pushes <= old.pushes)
        };
        let lost = |record: &Record| {
            record.games.iter().filter(|game| is_kept(record, game) != Some(true)).count()
        };
        self.earlier.iter().map(lost).sum()
    }

    fn render(&self, results: &Results) -> String {
        let chosen =
            results.levels.iter().map(|&(task, report)| (task.place, Row::Chosen(task, report)));
        let carried = self.carried.iter().map(|(place, written)| (*place, Row::Carried(written)));
        let mut rows = Vec::from_iter(chosen.chain(carried));
        rows.sort_by_key(|&(place, _)| place);
        let rows = rows.into_iter().map(|(_, row)| row);
        let json = |row| match row {
            Row::Chosen(_, report) => report.map(Report::json),
            Row::Carried(Written::Json(text)) => Some(text.clone()),
            Row::Carried(_) => None,
        };
        match self.format {
            Format::Sok => sok::render(rows, results.inputs, &self.more_games),
            Format::Csv => csv::render(rows),
            Format::Json => {
                format!("[\n{}\n]\n", Vec::from_iter(rows.filter_map(json)).join(",\n"))
            }
            Format::JsonLines => rows.filter_map(json).map(|line| line + "\n").collect(),
        }
    }
}
