//! Standard output, and the progress bar on standard error.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use super::report::Report;
use super::table;
use crate::jobs::Status;
use crate::solver::Progress;

const COLLECTION_BAR: &str = "{elapsed_precise} [{bar:20}] {pos}/{len} levels, {prefix} {wide_msg}";
const LEVEL_BAR: &str = "{elapsed_precise} [{bar:20}] {wide_msg}";

pub struct Screen {
    /// Hidden unless standard error is a terminal.
    bar: ProgressBar,
    is_json: bool,
    is_collection: bool,
    solved: usize,
    printed: usize,
    /// Why standard output can take no more.
    pub broken: Option<io::Error>,
}

impl Screen {
    pub fn new(levels: usize, is_json: bool) -> Screen {
        let is_collection = levels > 1;
        let template = if is_collection { COLLECTION_BAR } else { LEVEL_BAR };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let bar = ProgressBar::new(levels as u64).with_style(style.progress_chars("=> "));
        let bar = bar.with_prefix("0 solved");
        let mut screen =
            Screen { bar, is_json, is_collection, solved: 0, printed: 0, broken: None };
        if is_collection && !is_json {
            screen.print(&table::header());
        }
        screen
    }

    pub fn tick(&self) {
        self.bar.tick();
    }

    /// A collection's bar fills with levels, and a single level's with packed boxes.
    pub fn progress(&self, index: usize, progress: &Progress) {
        let Progress { phase, packed, boxes, nodes, .. } = progress;
        if !self.is_collection {
            self.bar.set_length(*boxes as u64);
            self.bar.set_position(*packed as u64);
        }
        let nodes = HumanCount(*nodes);
        self.bar
            .set_message(format!("level {index}: {packed}/{boxes} boxes, {nodes} nodes, {phase}"));
    }

    /// Counts the level at `offset`, and prints every report whose turn has come.
    pub fn done(&mut self, offset: usize, reports: &[Option<Report>]) {
        if reports[offset].as_ref().is_some_and(|report| report.status == Status::Solved) {
            self.solved += 1;
            self.bar.set_prefix(format!("{} solved", self.solved));
        }
        self.bar.set_message("");
        self.bar.inc(1);
        while let Some(Some(report)) = reports.get(self.printed) {
            self.printed += 1;
            if self.is_json {
                self.print(
                    &(serde_json::to_string(report).expect("a report is plain data") + "\n"),
                );
            } else if !self.is_collection {
                self.print(&table::single(report));
            } else if report.status != Status::Cancelled || report.stats.nodes > 0 {
                // The summary counts the levels that Ctrl-C kept from starting.
                self.print(&table::row(report));
            }
        }
    }

    pub fn finish(&mut self, reports: &[Option<Report>], wall_clock: Duration) {
        self.bar.finish_and_clear();
        if self.is_collection && !self.is_json {
            self.print(&table::summary(reports, wall_clock));
        } else if self.is_collection && io::stderr().is_terminal() {
            _ = io::stderr().write_all(table::summary(reports, wall_clock).as_bytes());
        }
    }

    fn print(&mut self, text: &str) {
        if self.broken.is_none() {
            self.broken = self.bar.suspend(|| io::stdout().write_all(text.as_bytes())).err();
        }
    }
}
