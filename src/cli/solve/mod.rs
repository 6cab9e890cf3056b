//! `sokod solve`: a file's levels, with no server.

mod args;
mod improve;
mod interrupt;
mod output;
mod pool;
mod report;
mod screen;
mod table;

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

pub use self::args::Args;
use self::output::Output;
use self::pool::Event;
use self::report::Report;
use self::screen::Screen;
use crate::jobs::Status;
use crate::puzzle::{Collection, Entry};
use crate::solver::Options;

const BAD_INPUT: u8 = 2;

pub fn run(args: Args) -> ExitCode {
    match solve_file(&args) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(message) => {
            _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::from(BAD_INPUT)
        }
    }
}

/// Whether every level was solved.
fn solve_file(args: &Args) -> Result<bool, String> {
    let options = args.options().map_err(|error| error.to_string())?;
    let is_stdin = args.file == Path::new("-");
    let source = if is_stdin { "standard input".into() } else { args.file.to_string_lossy() };
    let bytes = if is_stdin { read(io::stdin()) } else { File::open(&args.file).and_then(read) };
    let bytes = bytes.map_err(|error| format!("cannot read {source}: {error}"))?;
    let collection = Collection::read(&bytes, args.legend.as_ref());
    let collection = collection.map_err(|error| format!("{source}: {error}"))?;
    let entries = match &args.levels {
        Some(selection) => selection.of(&collection)?,
        None => collection.entries.iter().collect(),
    };
    if let Some(first) = entries.first().filter(|_| entries.iter().all(|e| e.error().is_some())) {
        return Err(format!("{source}: {}", nothing_playable(first, entries.len())));
    }
    args.improve.iter().try_for_each(|improve| improve.check(&entries))?;

    let path = args.output.as_deref();
    let unwritable =
        |error| format!("cannot write {}: {error}", path.unwrap_or(&args.file).display());
    let title = collection.title.as_deref();
    let output = path.map(|path| Output::prepare(path, &args.file, title, &entries));
    let mut output = output.transpose().map_err(unwritable)?;

    let began = Instant::now();
    let mut screen = Screen::new(entries.len(), args.json);
    let reports = watch(&entries, &options, args, &mut screen, output.as_mut());
    let reports = reports.map_err(|error| format!("cannot start the search: {error}"))?;
    let saved = output.map(|output| output.save(&reports));
    screen.finish(&reports, began.elapsed());
    saved.transpose().map_err(unwritable)?;
    match screen.broken.filter(|error| error.kind() != ErrorKind::BrokenPipe) {
        Some(error) => Err(format!("cannot write to standard output: {error}")),
        None => Ok(reports.iter().flatten().all(|report| report.status == Status::Solved)),
    }
}

/// Reads just enough to know that an input is too large.
fn read(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(Collection::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn nothing_playable(first: &Entry, levels: usize) -> String {
    let mut message = String::new();
    message.extend((levels > 1).then(|| format!("none of the {levels} levels is playable; ")));
    message += &format!("level {}", first.index);
    message.extend(first.title.as_ref().map(|title| format!(" ({title})")));
    message.extend(first.error().map(|error| format!(": {error}")));
    message.extend(first.warnings.iter().map(|warning| format!("\nwarning: {warning}")));
    message
}

/// Runs the searches, and returns a report for each entry.
fn watch<'a>(
    entries: &[&'a Entry],
    options: &Options,
    args: &Args,
    screen: &mut Screen,
    mut output: Option<&mut Output>,
) -> io::Result<Vec<Option<Report<'a>>>> {
    interrupt::cancel_on_signal(options.cancel.clone())?;
    let mut reports: Vec<Option<Report>> = entries.iter().map(|_| None).collect();
    let mut done = 0;
    pool::solve_all(entries, options, args.improve.as_ref(), args.jobs, |event| {
        match event {
            Event::Tick => screen.tick(),
            Event::Progress(index, progress) => screen.progress(index, &progress),
            Event::Done(offset, report) => {
                reports[offset] = Some(report);
                done += 1;
                screen.done(offset, &reports);
            }
        }
        match &mut output {
            Some(output) => output.checkpoint(&reports, done),
            // Nobody is left to see the results, as after `| head`.
            None if screen.broken.is_some() => options.cancel.cancel(),
            None => {}
        }
    })?;
    Ok(reports)
}
