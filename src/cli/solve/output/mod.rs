//! The files that `--output` names.

mod csv;
mod destination;
mod earlier;
mod file;
mod resume;
mod sok;

use std::collections::HashMap;
use std::time::{Duration, Instant};

use self::file::OutputFile;
use self::resume::Resumption;
use super::Args;
use super::report::Report;
use crate::cli::inputs::{Inputs, Task};
use crate::solver::Options;

/// A long run is saved as it goes, so that a crash or a power cut costs little.
const SAVE_EVERY: Duration = Duration::from_secs(1);
/// Saving a large library takes at most about this share of the run's time.
const SAVING_SHARE: u32 = 4;

pub struct Outputs<'a> {
    files: Vec<OutputFile>,
    inputs: &'a Inputs,
    tasks: &'a [Task<'a>],
    resumption: Resumption,
    /// The best solutions so far of the searches that are still running, by task.
    running: HashMap<usize, Report<'a>>,
    has_news: bool,
    next_save: Instant,
}

/// What there is to save.
struct Results<'a> {
    inputs: &'a Inputs,
    /// Each chosen level, with its report if it has one yet.
    levels: Vec<(&'a Task<'a>, Option<&'a Report<'a>>)>,
}

impl<'a> Outputs<'a> {
    /// Finds out before any search whether each file can be written, and what it holds already.
    pub fn prepare(
        args: &Args,
        inputs: &'a Inputs,
        tasks: &'a [Task<'a>],
    ) -> Result<Outputs<'a>, String> {
        let mut files: Vec<OutputFile> = Vec::new();
        for path in &args.output {
            let file = OutputFile::open(path, &inputs.paths, args.resume)?;
            if files.iter().any(|other| other.is_same_as(&file)) {
                return Err(format!("--output names {} twice", path.display()));
            }
            files.push(file);
        }
        let mut resumption = Resumption::default();
        if args.resume {
            resumption.take_over(&mut files, inputs, tasks, args.improve.is_some());
        }
        let (running, next_save) = (HashMap::new(), Instant::now() + SAVE_EVERY);
        Ok(Outputs { files, inputs, tasks, resumption, running, has_news: false, next_save })
    }

    /// The report of a level that `--resume` found solved.
    pub fn kept(&self, task: &Task<'a>, options: &Options) -> Option<Report<'a>> {
        self.resumption.report(task, options)
    }

    /// Notes a solution whose search goes on.
    pub fn found(&mut self, offset: usize, report: Report<'a>) {
        self.running.insert(offset, report);
        self.has_news = true;
    }

    pub fn done(&mut self, offset: usize) {
        self.running.remove(&offset);
        self.has_news = true;
    }

    /// Saves if it is time to. A failure is left for the last save to report.
    pub fn checkpoint(&mut self, reports: &[Option<Report>], warn: impl FnMut(&str)) {
        let began = Instant::now();
        if self.has_news && began >= self.next_save && !self.files.is_empty() {
            self.has_news = self.write(reports, false, warn).is_err();
            self.next_save = began + SAVE_EVERY.max(began.elapsed() * SAVING_SHARE);
        }
    }

    /// `reports` has a place for each task. A file that fails does not keep the others from being
    /// saved.
    pub fn save(
        &mut self,
        reports: &[Option<Report>],
        warn: impl FnMut(&str),
    ) -> Result<(), String> {
        self.write(reports, true, warn)
    }

    fn write(
        &mut self,
        reports: &[Option<Report>],
        is_last: bool,
        mut warn: impl FnMut(&str),
    ) -> Result<(), String> {
        let reports =
            reports.iter().enumerate().map(|(at, it)| it.as_ref().or(self.running.get(&at)));
        let results =
            Results { inputs: self.inputs, levels: self.tasks.iter().zip(reports).collect() };
        let saves = self.files.iter_mut().map(|file| file.save(&results, is_last, &mut warn));
        Vec::from_iter(saves).into_iter().collect()
    }
}
