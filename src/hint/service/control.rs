//! How a search thread is paused, given a deadline and stopped.

use std::panic::RefUnwindSafe;
use std::time::Instant;

use parking_lot::{Condvar, Mutex};

use crate::hint::stopping::Control;
use crate::solver::explain::Pace;

/// What a search thread is told to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Somebody waits, and wants any solution by then.
    Run(Instant),
    Pause,
    Stop,
}

/// Passes the latest [`Command`] to a search thread.
#[derive(Debug)]
pub struct SearchControl {
    command: Mutex<Command>,
    changed: Condvar,
}

impl SearchControl {
    pub fn new(due: Instant) -> SearchControl {
        SearchControl { command: Mutex::new(Command::Run(due)), changed: Condvar::new() }
    }

    pub fn send(&self, command: Command) {
        let mut current = self.command.lock();
        *current = match (*current, command) {
            (Command::Run(due), Command::Run(other)) => Command::Run(due.max(other)),
            _ => command,
        };
        self.changed.notify_all();
    }

    pub fn is_paused(&self) -> bool {
        *self.command.lock() == Command::Pause
    }
}

impl Control for SearchControl {
    fn due(&self) -> Option<Instant> {
        let mut command = self.command.lock();
        self.changed.wait_while(&mut command, |command| *command == Command::Pause);
        match *command {
            Command::Run(due) => Some(due),
            Command::Pause | Command::Stop => None,
        }
    }
}

// The lock guards one value that is replaced whole, so a panic cannot leave it half changed.
impl RefUnwindSafe for SearchControl {}

impl Pace for SearchControl {
    fn may_go_on(&self) -> bool {
        self.due().is_some()
    }
}
