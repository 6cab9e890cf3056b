//! `sokod verify`: replays the solutions that level files hold.

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use serde::Serialize;

use super::inputs::{InputArgs, Task};
use super::outcome::exit_code;
use crate::jobs::Fault;
use crate::puzzle::{Level, LevelError, MoveError, SavedGame, Solution};

const EXAMPLES: &str = "Examples:
  sokod verify solved.sok
  sokod verify library.zip more/ --json

Exit status: 0 if every solution is right, 1 if any is wrong, 2 for bad usage or input, or if
there is no solution to replay.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    inputs: InputArgs,
    /// Print one line of JSON for each solution
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Verdict {
    Right,
    Wrong,
    /// A game in progress or a reverse game, which does not claim to be a solution.
    Skipped,
}

/// A line of `--json`: a saved game, or a file that could not be read.
#[derive(Serialize)]
struct Check<'a> {
    file: &'a str,
    index: Option<usize>,
    title: Option<&'a str>,
    /// Its place among the level's saved games, from 1.
    game: Option<usize>,
    status: Verdict,
    moves: Option<usize>,
    pushes: Option<usize>,
    error: Option<Fault>,
}

pub fn run(args: Args) -> ExitCode {
    exit_code(verify(&args))
}

/// Whether no solution is wrong.
fn verify(args: &Args) -> Result<bool, String> {
    let inputs = args.inputs.load(&[])?;
    let tasks = args.inputs.choose(&inputs)?;
    let (mut counts, mut without_games) = ([0; 3], 0);
    let mut printed = Ok(());
    for task in &tasks {
        let checks = checks(task);
        without_games += usize::from(checks.is_empty());
        for check in checks {
            counts[check.status as usize] += 1;
            let line = if args.json {
                serde_json::to_string(&check).expect("a check is plain data")
            } else {
                describe(task, &check)
            };
            printed = printed.and_then(|()| writeln!(io::stdout(), "{line}"));
        }
    }
    let [right, wrong, skipped] = counts;
    if right + wrong == 0 {
        return Err("there is no solution to replay: none follows any of the boards".into());
    } else if !args.json {
        let totals = format!("{right} right, {wrong} wrong, {skipped} skipped");
        let rest = format!("Levels without a saved game: {without_games}");
        printed = printed.and_then(|()| writeln!(io::stdout(), "\nSolutions: {totals}. {rest}."));
    }
    match printed {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}"))
        }
        _ => Ok(wrong == 0),
    }
}

fn checks<'a>(task: &Task<'a>) -> Vec<Check<'a>> {
    let check = |game, status, outcome: Result<Solution, Fault>| Check {
        file: &task.source.name,
        index: task.entry.ok().map(|entry| entry.index),
        title: task.entry.ok().and_then(|entry| entry.title.as_deref()),
        game,
        status,
        moves: outcome.as_ref().ok().map(|solution| solution.moves),
        pushes: outcome.as_ref().ok().map(|solution| solution.pushes),
        error: outcome.err(),
    };
    match task.entry {
        Err(error) => vec![check(None, Verdict::Wrong, Err(error.into()))],
        Ok(entry) if entry.saved_games.is_empty() => Vec::new(),
        Ok(entry) => {
            let level = entry.level();
            let replays = entry.saved_games.iter().map(|game| replay(&level, game));
            (1..)
                .zip(replays)
                .map(|(game, (status, outcome))| check(Some(game), status, outcome))
                .collect()
        }
    }
}

fn replay(
    level: &Result<Level, LevelError>,
    game: &SavedGame,
) -> (Verdict, Result<Solution, Fault>) {
    let error = match level.as_ref().map(|level| Solution::check(level, &game.moves)) {
        Ok(Ok(solution)) => return (Verdict::Right, Ok(solution)),
        Ok(Err(error)) => error,
        Err(error) => return (Verdict::Wrong, Err(error.into())),
    };
    let title = game.title.as_deref().unwrap_or_default().to_lowercase();
    let is_in_progress = !title.contains("solution")
        && (title.contains("save") || title.contains("snapshot") || game.moves.contains('*'));
    let verdict = match error {
        MoveError::Reverse => Verdict::Skipped,
        MoveError::Unfinished { .. } if is_in_progress => Verdict::Skipped,
        _ => Verdict::Wrong,
    };
    (verdict, Err(Fault::new(error.code(), &error).at(error.square())))
}

fn describe(task: &Task, check: &Check) -> String {
    let mut line = task.source.label();
    line.extend(check.index.map(|index| format!(", level {index}")));
    line.extend(check.title.map(|title| format!(" ({title})")));
    line.extend(check.game.map(|game| format!(", game {game}")));
    let cause = check.error.as_ref().map_or("", |error| &error.detail);
    match (check.status, check.moves.zip(check.pushes)) {
        (_, Some((moves, pushes))) => format!("{line}: right; moves: {moves}, pushes: {pushes}"),
        (Verdict::Skipped, None) => format!("{line}: skipped: {cause}"),
        _ => format!("{line}: wrong: {cause}"),
    }
}
