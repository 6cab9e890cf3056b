//! How programs lay a board out: with row labels, rulers, a frame, or separators between cells.
//!
//! [`mark`] finds the lines of a text that belong to such a board. [`readings`] then lists what
//! its rows could mean, and the drafter keeps the reading with the best evidence.

mod labels;
mod marking;
mod rulers;
mod separators;
mod strokes;

use std::borrow::Cow;

pub(super) use self::labels::labelled_rows;
pub(super) use self::marking::{is_surrounding, mark};
pub(super) use self::rulers::counts_columns;
pub(in crate::puzzle) use self::separators::is_only_comment;
pub(super) use self::separators::unseparated_row;
pub(super) use self::strokes::{BARS, is_box_drawing, is_stroke};
use super::line;
use crate::puzzle::Legend;

/// What a reading leaves out of the rows as they were written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Omission {
    Labels,
    /// Labels that are padded to one width.
    PaddedLabels,
    Rulers,
    Separators,
}

#[derive(Clone)]
pub(super) struct Reading<'a> {
    pub rows: Vec<Cow<'a, str>>,
    pub omissions: Vec<Omission>,
    /// Whether it counts only if it closes the wall.
    pub is_unlikely: bool,
}

impl<'a> Reading<'a> {
    fn new(rows: &[&'a str], omissions: &[Omission]) -> Reading<'a> {
        let rows = rows.iter().copied().map(Cow::Borrowed).collect();
        Reading { rows, omissions: omissions.to_vec(), is_unlikely: false }
    }

    pub fn name(&self) -> String {
        let names = self.omissions.iter().map(|omission| match omission {
            Omission::Labels => "with a number before each row",
            Omission::PaddedLabels => "with a padded number before each row",
            Omission::Rulers => "with a ruler or a frame",
            Omission::Separators => "with separators between its cells",
        });
        let name = Vec::from_iter(names).join(" and ");
        if name.is_empty() { "with each character a square".into() } else { name }
    }

    pub fn warnings(&self, legend: Option<&Legend>) -> impl Iterator<Item = String> {
        let warnings = self.omissions.iter().filter_map(move |omission| match omission {
            Omission::Labels | Omission::PaddedLabels => {
                Some("the numbers beside the rows were read as line numbers")
            }
            Omission::Rulers => Some("the ruler or frame around the board was left out"),
            // The programs that need a legend print their boards in this way.
            Omission::Separators if legend.is_some() => None,
            Omission::Separators => Some("the separators between the cells were left out"),
        });
        warnings.map(String::from)
    }
}

/// The ways to read `rows`, the likeliest first. `None` if they can only be read as they stand.
pub(super) fn readings<'a>(rows: &[&'a str], legend: Option<&Legend>) -> Option<Vec<Reading<'a>>> {
    // Most boards are told at once by two walls side by side, with no label before or after them.
    let is_wall = |row: &&str| {
        let has_pair = || row.as_bytes().windows(2).any(|pair| pair == b"##");
        line::is_plain(row) && (has_pair() || (rows.len() == 1 && row.len() < 3))
    };
    if rows.first().is_some_and(is_wall) && rows.last().is_some_and(|row| line::is_plain(row)) {
        return None;
    }
    let mut readings = Vec::new();
    for mut reading in without_surroundings(rows, legend) {
        if let Some(cells) = separators::unseparated(&reading.rows, legend) {
            let omissions = [&reading.omissions[..], &[Omission::Separators]].concat();
            let rows = cells.rows.into_iter().map(Cow::Owned).collect();
            readings.push(Reading { rows, omissions, is_unlikely: reading.is_unlikely });
            reading.is_unlikely |= cells.is_clear;
        }
        readings.push(reading);
    }
    readings.iter().any(|reading| !reading.omissions.is_empty()).then_some(readings)
}

/// The readings without labels, rulers and frames, and the rows as they stand if those could be
/// squares too.
fn without_surroundings<'a>(rows: &[&'a str], legend: Option<&Legend>) -> Vec<Reading<'a>> {
    let as_they_stand = Reading::new(rows, &[]);
    let unframed = |rows: &[&'a str]| -> Option<Vec<&'a str>> {
        rows.iter().map(|row| rulers::unframed(row, legend)).collect()
    };
    let (inner, ruler) = rulers::without_rulers(rows, legend);
    if let Some(labelled) = labels::unlabelled(&inner, ruler, legend) {
        let mut readings = Vec::new();
        for (rows, omission) in labelled.variants {
            readings.push(Reading::new(&unframed(&rows).unwrap_or(rows), &[omission]));
        }
        readings.extend((!labelled.is_clear).then_some(as_they_stand));
        return readings;
    }
    let rows = unframed(&inner).or_else(|| rulers::under_ruler(rows));
    let reading = rows.filter(|rows| !rows.is_empty());
    let reading = reading.map(|rows| Reading::new(&rows, &[Omission::Rulers]));
    reading.into_iter().chain([as_they_stand]).collect()
}

/// Whether a mark can be layout: the legend gives it no meaning.
fn is_free(mark: &str, legend: Option<&Legend>) -> bool {
    legend.is_none_or(|legend| legend.meaning(mark).is_none())
}

fn indent(row: &str) -> usize {
    row.len() - row.trim_start_matches([' ', '\t']).len()
}

/// Rows without the indentation that they share, or without `most` bytes of it.
fn dedented<'a>(rows: &[&'a str], most: usize) -> Vec<&'a str> {
    let filled = rows.iter().filter(|row| indent(row) < row.len());
    let shared = filled.map(|row| indent(row)).min().unwrap_or(0).min(most);
    rows.iter().map(|row| row.get(shared..).unwrap_or("")).collect()
}
