//! One line on standard error that is drawn again and again, if that is a terminal.

use std::time::{Duration, Instant};

use console::Term;

const MOST_COLUMNS: usize = 80;
/// A terminal echoes Ctrl-C as `^C`. If that wrapped, the line above could not be cleared.
const SPARE_COLUMNS: usize = 3;
const REDRAW_EVERY: Duration = Duration::from_millis(100);

pub struct ProgressLine {
    terminal: Option<Term>,
    drawn_at: Option<Instant>,
    is_shown: bool,
}

impl ProgressLine {
    pub fn new() -> ProgressLine {
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        let terminal = Some(Term::buffered_stderr()).filter(|it| it.is_term() && !is_dumb);
        ProgressLine { terminal, drawn_at: None, is_shown: false }
    }

    /// `text` is ASCII. It is not asked for more often than the eye can follow.
    pub fn draw(&mut self, text: impl FnOnce() -> String) {
        let is_due = self.drawn_at.is_none_or(|at| at.elapsed() >= REDRAW_EVERY);
        let Some(terminal) = self.terminal.as_ref().filter(|_| is_due) else { return };
        let columns =
            usize::from(terminal.size().1).min(MOST_COLUMNS).saturating_sub(SPARE_COLUMNS);
        _ = terminal.clear_line();
        _ = terminal.write_str(&String::from_iter(text().chars().take(columns)));
        _ = terminal.flush();
        (self.drawn_at, self.is_shown) = (Some(Instant::now()), true);
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            self.erase();
        }
    }

    /// Clears the terminal's last line, whoever drew it.
    pub fn erase(&self) {
        if let Some(terminal) = &self.terminal {
            _ = terminal.clear_line().and_then(|()| terminal.flush());
        }
    }
}
