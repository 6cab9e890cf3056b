//! How `solve` and `verify` speak to standard error, and how they end.

use std::io::{self, Write};
use std::process::ExitCode;

const BAD_INPUT: u8 = 2;

pub fn warn(message: &str) {
    _ = writeln!(io::stderr(), "warning: {message}");
}

/// `outcome` says whether all went well, or why the command could not do its work.
pub fn exit_code(outcome: Result<bool, String>) -> ExitCode {
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(message) => {
            _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::from(BAD_INPUT)
        }
    }
}
