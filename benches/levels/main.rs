//! Solves files of levels with the library, and sums up the run or compares it with another.
//!
//! `cargo bench --bench levels -- FILE... [OPTIONS]`

mod args;
mod plot;
mod runs;
mod solving;
mod summary;

use std::error::Error;
use std::path::Path;

use args::Args;
use clap::Parser;
use runs::Run;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> std::process::ExitCode {
    let args = Args::parse_from(std::env::args().filter(|word| word != "--bench"));
    benchmark(&args).map_or_else(
        |error| {
            eprintln!("error: {error}");
            2.into()
        },
        |()| 0.into(),
    )
}

fn read(path: &Path) -> Result<String> {
    Ok(std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?)
}

fn benchmark(args: &Args) -> Result<()> {
    // A fault in the baseline should show before the long run, not after it.
    let baseline = args.baseline.as_ref().map(|path| Run::from_text(&args.name, &read(path)?));
    let baseline = baseline.transpose()?;
    let results = match args.recorded {
        true => args.files.iter().map(|path| read(path)).collect::<Result<String>>()?,
        false => solving::solve_all(args)?,
    };
    if let Some(path) = &args.save {
        std::fs::write(path, &results)?;
    }
    let mut runs = vec![Run::from_text("sokod", &results)?];
    if let Some(mut baseline) = baseline {
        baseline.levels.retain(|index, _| runs[0].levels.contains_key(index));
        runs.push(baseline);
    }
    runs.iter().for_each(summary::totals);
    if args.by_boxes {
        summary::by_boxes(&runs[0]);
    }
    if args.by_strategy {
        summary::by_strategy(&runs[0]);
    }
    if let [ours, theirs] = &runs[..] {
        summary::compare(ours, theirs);
    }
    args.plot_sizes.as_ref().map_or(Ok(()), |path| plot::draw_by_size(&runs, path))?;
    args.plot.as_ref().map_or(Ok(()), |path| plot::draw(&runs, path))
}
