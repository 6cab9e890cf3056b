//! Ctrl-C. The first stops the searches, so that their results are kept. The second exits.

use std::io;

use super::progress_line::ProgressLine;
use crate::solver::Cancel;

/// What a shell reports for a program that Ctrl-C ended.
const ABORTED: i32 = 130;

/// Takes over the signals before it returns, and watches them for the rest of the process.
pub fn cancel_on_signal(cancel: Cancel) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
    let mut next_signal = {
        let _context = runtime.enter();
        listen()?
    };
    std::thread::Builder::new().spawn(move || {
        runtime.block_on(next_signal());
        cancel.cancel();
        runtime.block_on(next_signal());
        // The lock keeps the line from being drawn again.
        let _stderr = io::stderr().lock();
        ProgressLine::new().erase();
        std::process::exit(ABORTED);
    })?;
    Ok(())
}

#[cfg(unix)]
fn listen() -> io::Result<impl AsyncFnMut() + Send + use<>> {
    use tokio::signal::unix::{SignalKind, signal};

    let mut interrupts = signal(SignalKind::interrupt())?;
    let mut terminations = signal(SignalKind::terminate())?;
    Ok(async move || {
        tokio::select! {
            _ = interrupts.recv() => {}
            _ = terminations.recv() => {}
        }
    })
}

#[cfg(windows)]
fn listen() -> io::Result<impl AsyncFnMut() + Send + use<>> {
    let mut interrupts = tokio::signal::windows::ctrl_c()?;
    Ok(async move || _ = interrupts.recv().await)
}
