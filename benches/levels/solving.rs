//! Runs the solver on each level.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use serde_json::{Value, json};
use sokod::unstable::{Tuning, solve_tuned};
use sokod::{Collection, Level, Options, Verdict};

use super::{Args, Result};

/// One line for each level, with the fields of `sokod solve --json` that say how it went.
pub fn solve_all(args: &Args) -> Result<String> {
    let (options, tuning) = args.options()?;
    let levels = read_levels(args)?;
    let next = AtomicUsize::new(0);
    let work = || {
        let mut lines = Vec::new();
        while let Some((index, level)) = levels.get(next.fetch_add(1, Relaxed)) {
            let result = solve_one(*index, level, &options, &tuning)?;
            if args.each {
                print_line(&result);
            }
            lines.push((*index, format!("{result}\n")));
        }
        Result::Ok(lines)
    };
    let mut lines = Vec::new();
    std::thread::scope(|scope| {
        let threads = Vec::from_iter((0..args.jobs).map(|_| scope.spawn(work)));
        threads.into_iter().try_for_each(|thread| {
            lines.extend(thread.join().expect("the solver does not panic")?);
            Result::Ok(())
        })
    })?;
    lines.sort();
    Ok(lines.into_iter().map(|(_, line)| line).collect())
}

fn read_levels(args: &Args) -> Result<Vec<(usize, Level)>> {
    let mut entries = Vec::new();
    for path in &args.files {
        let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        entries.extend(Collection::read(&bytes, None)?.entries);
    }
    let is_chosen = |index: &usize| args.levels.is_empty() || args.levels.contains(index);
    let chosen = (1..).zip(entries).filter(|(index, _)| is_chosen(index));
    chosen.map(|(index, entry)| Ok((index, entry.level()?))).collect()
}

fn solve_one(index: usize, level: &Level, options: &Options, tuning: &Tuning) -> Result<Value> {
    let (outcome, spending) = solve_tuned(level, options, tuning);
    let status = match outcome.verdict {
        Verdict::Solved => "solved",
        Verdict::Unsolvable => "unsolvable",
        Verdict::Failed(cause) => return Err(format!("level {index}: {cause}").into()),
        _ => "limit_reached",
    };
    let strategies = spending.strategies.iter().map(|usage| {
        let ms = usage.elapsed.as_secs_f64() * 1e3;
        json!({ "name": usage.strategy, "work_ms": usage.work as f64 / 1e6, "ms": ms })
    });
    Ok(json!({
        "index": index,
        "status": status,
        "boxes": outcome.progress.boxes,
        "packed": outcome.progress.packed,
        "solution": outcome.solution,
        "stats": outcome.stats,
        "work_ms": spending.work as f64 / 1e6,
        "longest_thread_ms": spending.threads.iter().max().map(|&work| work as f64 / 1e6),
        "strategies": Vec::from_iter(strategies),
    }))
}

fn print_line(result: &Value) {
    let number = |pointer| result.pointer(pointer).and_then(Value::as_f64).unwrap_or(0.0);
    let text = |pointer| result.pointer(pointer).and_then(Value::as_str).unwrap_or("");
    println!(
        "{:>5} {:<13} {:>4}/{:<4} boxes {:>9.1} ms {:>9.1} ms of work {:>8} nodes {:>4.0} MB {:>6} moves {:>6} pushes, bound {} {}",
        number("/index"),
        text("/status"),
        number("/packed"),
        number("/boxes"),
        number("/stats/elapsed_ms"),
        number("/work_ms"),
        number("/stats/nodes"),
        number("/stats/peak_memory_bytes") / 1e6,
        number("/solution/moves"),
        number("/solution/pushes"),
        number("/solution/lower_bound"),
        text("/stats/search"),
    );
}
