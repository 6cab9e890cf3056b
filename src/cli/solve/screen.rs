//! Standard output, and the progress line on standard error.

use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use super::progress_line::ProgressLine;
use super::report::Report;
use super::table;
use crate::cli::inputs::printable;
use crate::cli::outcome::warn;
use crate::jobs::Status;
use crate::puzzle::counted;
use crate::solver::Progress;

const BAR_COLUMNS: usize = 10;

pub struct Screen {
    line: ProgressLine,
    began: Instant,
    is_json: bool,
    has_several_files: bool,
    levels: usize,
    done: usize,
    solved: usize,
    printed: usize,
    /// The file of the row that was printed last.
    file: String,
    /// The latest word from any search.
    progress: Option<Progress>,
    /// Why standard output can take no more.
    pub broken: Option<io::Error>,
}

impl Screen {
    pub fn new(levels: usize, has_several_files: bool, is_json: bool) -> Screen {
        let mut screen = Screen {
            line: ProgressLine::new(),
            began: Instant::now(),
            is_json,
            has_several_files,
            levels,
            done: 0,
            solved: 0,
            printed: 0,
            file: String::new(),
            progress: None,
            broken: None,
        };
        if levels > 1 && !is_json {
            screen.print(&table::header());
        }
        screen
    }

    /// A collection's bar fills with levels, and a single level's with packed boxes.
    pub fn tick(&mut self) {
        let Screen { levels, done, solved, .. } = *self;
        self.line.draw(|| {
            let seconds = self.began.elapsed().as_secs();
            let mut text =
                format!("{}:{:02}:{:02} ", seconds / 3600, seconds / 60 % 60, seconds % 60);
            let boxes = self.progress.as_ref().map_or((0, 1), |it| (it.packed, it.boxes));
            let (part, whole) = if levels > 1 { (done, levels) } else { boxes };
            text += &format!("[{:BAR_COLUMNS$}]", "=".repeat(BAR_COLUMNS * part / whole.max(1)));
            text.extend((levels > 1).then(|| format!(" {done}/{levels} levels, {solved} solved;")));
            if let Some(Progress { phase, packed, boxes, nodes, .. }) = &self.progress {
                let boxes = counted(*boxes, "box", "boxes");
                text += &format!(" {packed}/{boxes}, {}", table::nodes(*nodes, table::rounded));
                text.extend((levels == 1).then(|| format!(", {phase}")));
            }
            text.trim_end_matches(';').into()
        });
    }

    pub fn progress(&mut self, progress: Progress) {
        self.progress = Some(progress);
    }

    /// Counts the level at `offset`, and prints every report whose turn has come.
    pub fn done(&mut self, offset: usize, reports: &[Option<Report>]) {
        let is_solved = reports[offset].as_ref().is_some_and(|it| it.status == Status::Solved);
        (self.done, self.solved) = (self.done + 1, self.solved + usize::from(is_solved));
        self.progress = None;
        while let Some(Some(report)) = reports.get(self.printed) {
            self.printed += 1;
            if self.is_json {
                self.print(&(report.json() + "\n"));
            } else if self.levels == 1 {
                self.print(&table::single(report));
            } else if report.status != Status::Cancelled || report.stats.nodes > 0 {
                // The summary counts the levels that Ctrl-C kept from starting.
                if self.has_several_files && self.file != report.file {
                    self.file = report.file.into();
                    self.print(&format!("{}:\n", printable(report.file)));
                }
                self.print(&table::row(report));
            }
        }
    }

    pub fn warn(&mut self, message: &str) {
        self.line.clear();
        warn(message);
    }

    pub fn finish(&mut self, reports: &[Option<Report>]) {
        self.line.clear();
        let summary = || table::summary(reports, self.began.elapsed());
        if self.levels > 1 && !self.is_json {
            self.print(&summary());
        } else if self.levels > 1 && io::stderr().is_terminal() {
            _ = io::stderr().write_all(summary().as_bytes());
        }
    }

    fn print(&mut self, text: &str) {
        if self.broken.is_none() {
            self.line.clear();
            self.broken = io::stdout().write_all(text.as_bytes()).err();
        }
    }
}
