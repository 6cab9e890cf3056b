//! The command line. Each subcommand has a module with its `Args` and a `run` function.

mod backup;
mod health;
mod inputs;
mod outcome;
mod process;
mod serve;
mod settings;
mod solve;
mod telemetry;
mod verify;
mod worker;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A Sokoban solver. With no command it runs the service.
#[derive(Parser)]
#[command(name = "sokod", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    serve: serve::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Run the HTTP service
    Serve(serve::Args),
    /// Solve the jobs of a cluster
    Worker(settings::SettingArgs),
    /// Exit with 0 if the service with these settings is alive, and otherwise with 1
    Health(settings::SettingArgs),
    /// Copy the store to a file, while the service runs or not
    Backup(backup::Args),
    /// Solve the levels of files, with no server
    Solve(solve::Args),
    /// Replay the solutions that level files hold
    Verify(verify::Args),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    match cli.command.unwrap_or(Command::Serve(cli.serve)) {
        Command::Serve(args) => serve::run(args),
        Command::Worker(settings) => worker::run(settings),
        Command::Health(settings) => health::run(settings),
        Command::Backup(args) => backup::run(args),
        Command::Solve(args) => solve::run(args),
        Command::Verify(args) => verify::run(args),
    }
}
