//! `sokod solve`: the levels of files, with no server.

mod args;
mod improve;
mod interrupt;
mod output;
mod pool;
mod progress_line;
mod report;
mod screen;
mod table;
mod units;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

pub use self::args::Args;
use self::output::Outputs;
use self::pool::Event;
use self::report::Report;
use self::screen::Screen;
use super::inputs::Task;
use super::outcome::exit_code;
use crate::jobs::Status;
use crate::solver::Options;

pub fn run(args: Args) -> ExitCode {
    exit_code(solve_inputs(&args))
}

/// Whether every level was solved.
fn solve_inputs(args: &Args) -> Result<bool, String> {
    let options = args.options().map_err(|error| error.to_string())?;
    // The output of the run that is resumed may lie in a folder of its inputs.
    let inputs = args.inputs.load(if args.resume { &args.output } else { &[] })?;
    let tasks = args.inputs.choose(&inputs)?;
    check_playable(&tasks)?;
    args.improve.iter().try_for_each(|improve| improve.check(&tasks))?;
    let mut outputs = Outputs::prepare(args, &inputs, &tasks)?;

    let mut screen = Screen::new(tasks.len(), inputs.sources.len() > 1, args.json);
    let reports = watch(&tasks, &options, args, &mut screen, &mut outputs);
    let reports = reports.map_err(|error| format!("cannot start the search: {error}"))?;
    let saved = outputs.save(&reports, |message| screen.warn(message));
    screen.finish(&reports);
    saved?;
    match screen.broken.filter(|error| error.kind() != ErrorKind::BrokenPipe) {
        Some(error) => Err(format!("cannot write to standard output: {error}")),
        None => Ok(reports.iter().flatten().all(|report| report.status == Status::Solved)),
    }
}

/// Refuses a run in which no level is playable, with the fault of the first.
fn check_playable(tasks: &[Task]) -> Result<(), String> {
    let entries = || tasks.iter().filter_map(|task| Some((task.source, task.entry.ok()?)));
    let is_any_playable = entries().any(|(_, entry)| entry.error().is_none());
    let Some((source, first)) = entries().next().filter(|_| !is_any_playable) else {
        return Ok(());
    };
    let mut message = format!("{}: ", source.label());
    let levels = entries().count();
    message.extend((levels > 1).then(|| format!("none of the {levels} levels is playable; ")));
    message += &format!("level {}", first.index);
    message.extend(first.title.as_ref().map(|title| format!(" ({title})")));
    message.extend(first.error().map(|error| format!(": {error}")));
    message.extend(first.warnings.iter().map(|warning| format!("\nwarning: {warning}")));
    Err(message)
}

/// Runs the searches, and returns a report for each task.
fn watch<'a>(
    tasks: &[Task<'a>],
    options: &Options,
    args: &Args,
    screen: &mut Screen,
    outputs: &mut Outputs<'a>,
) -> io::Result<Vec<Option<Report<'a>>>> {
    interrupt::cancel_on_signal(options.cancel.clone())?;
    let mut reports = Vec::from_iter(tasks.iter().map(|task| outputs.kept(task, options)));
    let (kept, rest): (Vec<_>, Vec<_>) = (0..tasks.len()).partition(|&at| reports[at].is_some());
    kept.into_iter().for_each(|offset| screen.done(offset, &reports));
    pool::solve_all(tasks, &rest, options, args.improve.as_ref(), args.jobs, |event| {
        match event {
            Event::Tick => {}
            Event::Progress(progress) => screen.progress(progress),
            Event::Found(offset, solution) => {
                outputs.found(offset, Report::cancelled(&tasks[offset], options).solved(solution));
            }
            Event::Done(offset, report) => {
                reports[offset] = Some(*report);
                outputs.done(offset);
                screen.done(offset, &reports);
            }
        }
        outputs.checkpoint(&reports, |message| screen.warn(message));
        screen.tick();
        // Nobody is left to see the results, as after `| head`.
        if args.output.is_empty() && screen.broken.is_some() {
            options.cancel.cancel();
        }
    })?;
    Ok(reports)
}
