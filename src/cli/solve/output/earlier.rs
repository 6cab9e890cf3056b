//! What an output file holds from an earlier run. Its content tells its format, not its name.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{csv, sok};
use crate::cli::solve::report::level_hash;
use crate::puzzle::{Entry, SavedGame};
use crate::solver::Stats;

/// One level's result. Nothing in it has been checked.
pub(super) struct Record {
    pub file: Option<String>,
    pub index: Option<usize>,
    pub level_hash: Option<String>,
    pub games: Vec<SavedGame>,
    pub algorithm: Option<String>,
    pub objective: Option<String>,
    pub is_optimal: bool,
    pub lower_bound: Option<usize>,
    pub stats: Stats,
    pub written: Written,
}

/// A record as its file had it.
pub(super) enum Written {
    Sok(Box<Entry>),
    Csv(Vec<String>),
    /// On one line.
    Json(String),
}

impl Record {
    pub fn game(moves: String) -> SavedGame {
        SavedGame { title: Some("Solution".into()), moves }
    }
}

pub(super) fn records(bytes: &[u8]) -> Result<Vec<Record>, String> {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii();
    if text.is_empty() {
        Ok(Vec::new())
    } else if text.starts_with(b"index,") || text.starts_with(b"index;") {
        csv::read(text).map_err(|error| error.to_string())
    } else if text.starts_with(b"[") || text.starts_with(b"{") {
        json_records(text).map_err(|error| format!("it does not hold results: {error}"))
    } else {
        let entries = sok::read(bytes).map_err(|error| error.to_string())?;
        Ok(entries.into_iter().map(sok_record).collect())
    }
}

fn sok_record(entry: Entry) -> Record {
    Record {
        file: None,
        index: None,
        level_hash: Some(level_hash(&entry)),
        games: entry.saved_games.clone(),
        algorithm: None,
        objective: None,
        is_optimal: false,
        lower_bound: None,
        stats: Stats::default(),
        written: Written::Sok(Box::new(entry)),
    }
}

#[derive(Deserialize)]
struct JsonReport {
    /// Every report has it, which tells results from other JSON.
    #[serde(rename = "status")]
    _status: String,
    file: Option<String>,
    index: Option<usize>,
    level_hash: Option<String>,
    algorithm: Option<String>,
    objective: Option<String>,
    solution: Option<JsonSolution>,
    #[serde(default)]
    stats: Stats,
}

#[derive(Deserialize)]
struct JsonSolution {
    lurd: String,
    #[serde(default)]
    optimal: bool,
    lower_bound: Option<usize>,
}

fn json_records(text: &[u8]) -> serde_json::Result<Vec<Record>> {
    let reports: Vec<&RawValue> = if text.starts_with(b"[") {
        serde_json::from_slice(text)?
    } else {
        // The last line is cut short if `--json` was sent to the file, and the run was killed.
        let lines = serde_json::Deserializer::from_slice(text).into_iter();
        lines
            .take_while(|line| !line.as_ref().is_err_and(serde_json::Error::is_eof))
            .collect::<Result<_, _>>()?
    };
    reports.into_iter().map(|report| json_record(report.get())).collect()
}

fn json_record(text: &str) -> serde_json::Result<Record> {
    let JsonReport { file, index, level_hash, algorithm, objective, solution, stats, .. } =
        serde_json::from_str(text)?;
    Ok(Record {
        file,
        index,
        level_hash,
        algorithm,
        objective,
        is_optimal: solution.as_ref().is_some_and(|solution| solution.optimal),
        lower_bound: solution.as_ref().and_then(|solution| solution.lower_bound),
        games: Vec::from_iter(solution.map(|solution| Record::game(solution.lurd))),
        stats,
        written: Written::Json(text.replace(['\n', '\r'], "")),
    })
}
