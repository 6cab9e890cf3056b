//! Results for people to read.

use std::fmt::Write;
use std::time::Duration;

use super::report::Report;
use crate::jobs::{Status, reason_name};

/// The title comes last, so that its length and script cannot upset the columns.
fn columns([level, status, moves, pushes, nodes, time, title]: [&str; 7]) -> String {
    let row =
        format!("{level:>5}  {status:<13} {moves:>8} {pushes:>8} {nodes:>13} {time:>10}  {title}");
    format!("{}\n", row.trim_end())
}

pub fn header() -> String {
    columns(["level", "status", "moves", "pushes", "nodes", "time", "title"])
}

pub fn row(report: &Report) -> String {
    let solution = report.solution.as_ref();
    let mut text = columns([
        &index(report),
        &status(report),
        &solution.map_or("-".into(), |solution| solution.moves.to_string()),
        &solution.map_or("-".into(), |solution| solution.pushes.to_string()),
        &grouped(report.stats.nodes),
        &time(report.stats.elapsed_ms),
        report.title.unwrap_or_default(),
    ]);
    for remark in remarks(report) {
        _ = writeln!(text, "       {remark}");
    }
    text
}

/// The result of a run of one level, with its solution on the last line.
pub fn single(report: &Report) -> String {
    let mut text = format!("Level {}", index(report));
    text.extend(report.title.map(|title| format!(" ({title})")));
    let (nodes, time) = (nodes(report.stats.nodes, grouped), time(report.stats.elapsed_ms));
    _ = writeln!(text, ": {}, after {time} and {nodes}", status(report));
    for remark in remarks(report) {
        _ = writeln!(text, "{remark}");
    }
    if let Some(solution) = &report.solution {
        _ = write!(text, "moves: {}, pushes: {}", solution.moves, solution.pushes);
        text.extend(solution.lower_bound.map(|bound| format!(", lower bound: {bound}")));
        _ = writeln!(text, "\n{}", solution.lurd);
    }
    text
}

/// Totals for each status that occurs.
pub fn summary(reports: &[Option<Report>], wall_clock: Duration) -> String {
    let with = |status| reports.iter().flatten().filter(move |report| report.status == status);
    let mut text =
        format!("\n{}", columns(["count", "status", "moves", "pushes", "nodes", "time", ""]));
    for status in Status::ALL.into_iter().filter(|&status| with(status).next().is_some()) {
        let solutions = || with(status).filter_map(|report| report.solution.as_ref());
        let total =
            |sum: usize| if status == Status::Solved { sum.to_string() } else { "-".into() };
        text += &columns([
            &with(status).count().to_string(),
            &status.name().replace('_', " "),
            &total(solutions().map(|solution| solution.moves).sum()),
            &total(solutions().map(|solution| solution.pushes).sum()),
            &grouped(with(status).map(|report| report.stats.nodes).sum()),
            &time(with(status).map(|report| report.stats.elapsed_ms).sum()),
            "",
        ]);
    }
    let (solved, time) = (with(Status::Solved).count(), time(wall_clock.as_secs_f64() * 1e3));
    _ = writeln!(text, "\nSolved {solved} of {} levels in {time}.", reports.len());
    text
}

fn status(report: &Report) -> String {
    match report.reason.map(reason_name) {
        Some("incomplete") => "incomplete".into(),
        Some(limit) => format!("out of {limit}"),
        None if report.kept => "solved (kept)".into(),
        None if report.solution.as_ref().is_some_and(|found| found.optimal) => "optimal".into(),
        None => report.status.name().into(),
    }
}

fn remarks<'a>(report: &'a Report) -> impl Iterator<Item = String> + 'a {
    let errors = report.error.iter().map(|fault| format!("error: {}", fault.detail));
    let warnings = report.warnings.iter().map(|warning| format!("warning: {warning}"));
    errors.chain(unfillable_goals(report)).chain(warnings)
}

fn unfillable_goals(report: &Report) -> Option<String> {
    let goals = &report.unfillable_goals;
    let subject = match goals.len() {
        0 => return None,
        1 => "this goal cannot be filled",
        _ => "these goals cannot all be filled",
    };
    let squares = Vec::from_iter(goals.iter().map(|goal| goal.to_string()));
    Some(format!("{subject}: {}", squares.join("; ")))
}

fn time(milliseconds: f64) -> String {
    match milliseconds {
        ..10.0 => format!("{milliseconds:.2} ms"),
        ..1000.0 => format!("{milliseconds:.0} ms"),
        _ => format!("{:.2} s", milliseconds / 1e3),
    }
}

fn index(report: &Report) -> String {
    report.index.map_or("-".into(), |index| index.to_string())
}

/// A count of nodes as `spell` writes it, with its noun.
pub fn nodes(count: u64, spell: fn(u64) -> String) -> String {
    format!("{} {}", spell(count), if count == 1 { "node" } else { "nodes" })
}

/// A count with commas between its thousands.
fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// A count in a few columns.
pub fn rounded(count: u64) -> String {
    match count {
        ..10_000 => count.to_string(),
        10_000..10_000_000 => format!("{}k", count / 1000),
        _ => format!("{}M", count / 1_000_000),
    }
}
