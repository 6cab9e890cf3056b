//! Trains the solver's policy, starting from the weights that it was built with. Each round solves
//! levels, and fits the weights to the solutions.
//!
//! `cargo bench --bench train -- FILE... [OPTIONS]`

mod curriculum;
mod model;

use std::collections::VecDeque;
use std::error::Error;
use std::path::PathBuf;

use clap::Parser;
use curriculum::Exercise;
use model::Model;
use sokod::Collection;
use sokod::unstable::{Example, Network, POLICY, Policy};

/// The rounds whose examples are kept.
const KEPT_ROUNDS: usize = 20;
/// Larger levels take too long for what they teach.
const MOST_BOXES: usize = 150;

#[derive(Parser)]
struct Args {
    /// Level files
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Times that the levels are tried and the networks fitted
    #[arg(long, default_value_t = 30)]
    rounds: usize,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Threads. The weights do not depend on their number
    #[arg(long, default_value_t = 2)]
    threads: usize,
    /// The folder for the new weights, which are written after each round
    #[arg(long, default_value = "src/solver/portfolio/fess/policy/weights")]
    output: PathBuf,
}

fn main() -> Result<(), Box<dyn Error>> {
    let args = Args::parse_from(std::env::args().filter(|word| word != "--bench"));
    let mut exercises = Vec::new();
    for path in &args.files {
        let bytes = std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        for entry in Collection::read(&bytes, None)?.entries {
            if let Some(level) = entry.level().ok().filter(|it| it.boxes().count() <= MOST_BOXES) {
                exercises.push(Exercise::new(level, args.seed + exercises.len() as u64));
            }
        }
    }
    let (mut policy, mut models) = (&POLICY, POLICY.map(|network| Model::new(&network)));
    let mut rounds = VecDeque::new();
    for round in 1..=args.rounds {
        rounds.truncate(KEPT_ROUNDS - 1);
        rounds.push_front(collect(&mut exercises, policy, args.threads.max(1)));
        let mut next = *policy;
        print!("round {round}:");
        for (index, (model, Network { name, weights })) in
            models.iter_mut().zip(&mut next).enumerate()
        {
            let is_own = |example: &&Example| example.network == index;
            let new = Vec::from_iter(rounds[0].iter().filter(is_own));
            print!(" {name} {} new at {:.3} bits,", new.len(), model.loss(&new));
            let epochs = if round == args.rounds { 3 } else { 1 };
            model.fit(&Vec::from_iter(rounds.iter().flatten().filter(is_own)), epochs);
            *weights = (&*model.to_bytes().leak()).try_into()?;
            std::fs::write(args.output.join(format!("{name}.bin")), weights)?;
        }
        println!();
        policy = Box::leak(Box::new(next));
    }
    Ok(())
}

fn collect(exercises: &mut [Exercise], policy: &'static Policy, threads: usize) -> Vec<Example> {
    let mut found = Vec::from_iter(exercises.iter().map(|_| Vec::new()));
    let waiting = parking_lot::Mutex::new(exercises.iter_mut().zip(&mut found));
    let next = || waiting.lock().next();
    std::thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(|| {
                while let Some((exercise, examples)) = next() {
                    *examples = exercise.attempt(policy);
                }
            });
        }
    });
    found.into_iter().flatten().collect()
}
