//! `sokod backup`

use std::path::PathBuf;
use std::process::ExitCode;

use super::settings::SettingArgs;
use crate::jobs::back_up;
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// The file to write. To restore it, put it in an empty data folder as jobs.redb
    file: PathBuf,
    #[command(flatten)]
    settings: SettingArgs,
}

pub fn run(Args { file, settings }: Args) -> ExitCode {
    let (cause, status) = match settings.read() {
        Err(cause) => (cause.to_string(), 2),
        Ok(Settings { nats: Some(nats), .. }) => {
            let stream = format!("KV_{}_state", nats.name);
            (format!("a cluster's jobs are in NATS: run `nats stream backup {stream} FOLDER`"), 2)
        }
        Ok(Settings { data_dir: None, .. }) => ("with in_memory there is no store".to_owned(), 2),
        Ok(Settings { data_dir: Some(data_dir), .. }) => match back_up(&data_dir, &file) {
            Err(cause) => (cause.to_string(), 1),
            Ok(jobs) => {
                eprintln!("sokod: wrote {}, checked (jobs: {jobs})", file.display());
                return ExitCode::SUCCESS;
            }
        },
    };
    eprintln!("sokod: no backup was made: {cause}");
    ExitCode::from(status)
}
