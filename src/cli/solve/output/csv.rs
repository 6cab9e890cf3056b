//! The results as CSV: the columns of the service's export, and more after them.

use csv::StringRecord;

use super::earlier::{Record, Written};
use super::file::Row;
use crate::cli::solve::report::Report;
use crate::jobs::reason_name;
use crate::puzzle::{CSV_HEADER, CsvRow, csv_table, csv_text};
use crate::solver::Stats;

const MORE_COLUMNS: [&str; 7] =
    ["file", "algorithm", "objective", "lower_bound", "search", "peak_memory_bytes", "level_hash"];

fn columns() -> impl Iterator<Item = &'static str> {
    CSV_HEADER.into_iter().chain(MORE_COLUMNS)
}

pub(super) fn render<'a>(rows: impl Iterator<Item = Row<'a>>) -> String {
    let records = rows.filter_map(|row| match row {
        Row::Chosen(_, report) => report.map(cells),
        Row::Carried(Written::Csv(cells)) => Some(cells.clone()),
        Row::Carried(_) => None,
    });
    csv_table([columns().map(String::from).collect()].into_iter().chain(records))
}

fn cells(report: &Report) -> Vec<String> {
    let row = CsvRow {
        index: report.index.unwrap_or_default(),
        title: report.title,
        author: report.author,
        status: report.status.name(),
        reason: report.reason.map(reason_name).or(report.error.as_ref().map(|fault| &*fault.code)),
        solution: report.solution.as_ref(),
        elapsed_ms: Some(report.stats.elapsed_ms),
        nodes: Some(report.stats.nodes),
    };
    let mut cells = Vec::from(row.cells());
    if report.index.is_none() {
        cells[0].clear();
    }
    let lower_bound = report.solution.as_ref().and_then(|solution| solution.lower_bound);
    cells.extend([
        csv_text(Some(report.file)),
        csv_text(report.algorithm.as_deref()),
        csv_text(report.objective.as_deref()),
        lower_bound.map(|bound| bound.to_string()).unwrap_or_default(),
        csv_text(report.stats.search.as_deref()),
        report.stats.peak_memory_bytes.to_string(),
        report.level_hash.clone().unwrap_or_default(),
    ]);
    cells
}

/// Reads the results back, from this release's columns or from the first eleven.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Record>, csv::Error> {
    // A spreadsheet may have saved the file again, with semicolons.
    let delimiter = bytes.get("index".len()).copied().unwrap_or(b',');
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).flexible(true).from_reader(bytes);
    let header = reader.headers()?.clone();
    reader.records().map(|cells| Ok(record(&header, &cells?))).collect()
}

fn record(header: &StringRecord, cells: &StringRecord) -> Record {
    let cell = |name: &str| {
        cells.get(header.iter().position(|it| it == name)?).filter(|it| !it.is_empty())
    };
    let text = |name| cell(name).map(String::from);
    let whole = |name| cell(name)?.parse::<u64>().ok();
    Record {
        file: text("file"),
        index: whole("index").map(|index| index as usize),
        level_hash: text("level_hash"),
        games: Vec::from_iter(text("lurd").map(Record::game)),
        algorithm: text("algorithm"),
        objective: text("objective"),
        is_optimal: cell("optimal").is_some_and(|it| it.eq_ignore_ascii_case("true")),
        lower_bound: whole("lower_bound").map(|bound| bound as usize),
        stats: Stats {
            elapsed_ms: cell("elapsed_ms").and_then(|it| it.parse().ok()).unwrap_or_default(),
            nodes: whole("nodes").unwrap_or_default(),
            peak_memory_bytes: whole("peak_memory_bytes").unwrap_or_default(),
            search: text("search"),
            ..Stats::default()
        },
        written: Written::Csv(columns().map(|name| text(name).unwrap_or_default()).collect()),
    }
}
