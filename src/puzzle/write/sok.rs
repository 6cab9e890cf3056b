use std::borrow::Cow;

use crate::puzzle::SavedGame;
use crate::puzzle::floor_marks::looks_spaced;
use crate::puzzle::read::{
    announces_game, could_be_listed_board, is_minor_key, is_only_comment, is_prose, name, tidy,
};

/// Moves on one line, as other programs write them.
const LINE_MOVES: usize = 70;

/// Writes levels and their solutions as a `.sok` file. Reading it back gives the same levels,
/// titles and authors, whatever the titles, authors and comments hold.
///
/// ```
/// let mut sok = sokod::SokWriter::new(None);
/// sok.level(Some("One push"), None, &["#####", "#@$.#", "#####"]);
/// sok.solution("R");
/// assert_eq!(sok.finish(), "One push\n\n#####\n#@$.#\n#####\nTitle: One push\n\nSolution\nR\n");
/// ```
#[derive(Clone, Debug, Default)]
pub struct SokWriter {
    text: String,
    /// Where the last board ends, and whether it has a player.
    last_board: Option<(usize, bool)>,
}

impl SokWriter {
    /// Begins a file, with the collection's title if it has one.
    pub fn new(title: Option<&str>) -> SokWriter {
        let mut writer = SokWriter::default();
        writer.key("Collection", title);
        writer
    }

    /// Adds a board, given as plain XSB rows. One without rows is left out.
    pub fn level(&mut self, title: Option<&str>, author: Option<&str>, rows: &[impl AsRef<str>]) {
        if rows.iter().any(|row| !row.as_ref().trim_end().is_empty()) {
            self.entry(title, author, rows);
        }
    }

    /// [`SokWriter::level`], where even a board without rows keeps its place.
    pub(crate) fn entry(
        &mut self,
        title: Option<&str>,
        author: Option<&str>,
        rows: &[impl AsRef<str>],
    ) {
        let rows = written_rows(rows);
        // Some programs know only the line above the board, and some only `Title:`.
        if let Some(title) = title.and_then(name).filter(|title| can_stand_alone(title)) {
            self.paragraph();
            self.line(&title);
        }
        let rows = Vec::from_iter(rows.iter().map(AsRef::as_ref));
        let has_player = count(&rows, "@+") > 0;
        // With only a blank line between them, the two could pass for halves of one board.
        if self.last_board == Some((self.text.len(), !has_player)) {
            self.line("::");
        }
        self.paragraph();
        self.board(&rows);
        self.last_board = Some((self.text.len(), has_player));
        self.key("Title", title);
        self.key("Author", author);
    }

    /// Adds a solution of the level that was added last.
    pub fn solution(&mut self, lurd: &str) {
        self.game("Solution", lurd, "()");
    }

    /// Adds a saved game of the level that was added last, as it was read.
    pub fn saved_game(&mut self, game: &SavedGame) {
        let is_safe = |title: &String| can_stand_alone(title) && !title.contains('=');
        let heading = match game.title.as_deref().and_then(name).filter(is_safe) {
            Some(title) if announces_game(&title) => title,
            // Without such a word, a few moves could pass for the next level's title.
            Some(title) => format!("{title} (moves)"),
            None => "Moves".into(),
        };
        self.game(&heading, &game.moves, "()[]{}*");
    }

    /// Writes the moves, their counts and `marks`.
    fn game(&mut self, heading: &str, moves: &str, marks: &str) {
        let is_kept = |c: &char| "lurdLURD0123456789".contains(*c) || marks.contains(*c);
        let moves = String::from_iter(moves.chars().filter(is_kept));
        let is_move = |symbol: char| symbol.is_ascii_alphabetic();
        // A heading without moves would be the next level's title.
        if !moves.contains(is_move) {
            return;
        }
        self.paragraph();
        self.line(heading);
        // A line without a letter would not be read as moves.
        let mut rest = moves.as_str();
        while let Some(end) = rest.get(LINE_MOVES - 1..).and_then(|tail| tail.find(is_move))
            && let (line, more) = rest.split_at(LINE_MOVES + end)
            && more.contains(is_move)
        {
            self.line(line);
            rest = more;
        }
        self.line(rest);
    }

    /// Adds a comment on the level that was added last, or on the file if there is none yet.
    pub fn comment(&mut self, comment: &str) {
        let mut is_open = false;
        for line in tidy(comment).lines() {
            let line = line.replace(char::is_control, " ");
            let line = line.trim();
            let is_marked = line.starts_with("::") && is_only_comment(line);
            let stands_alone = is_marked || is_minor_key(line);
            if line.is_empty() {
                continue;
            } else if is_open == stands_alone && !is_marked {
                self.line(if is_open { "Comment-End:" } else { "Comment:" });
                is_open = !is_open;
            }
            let could_end_block =
                line.get(..7).is_some_and(|it| it.eq_ignore_ascii_case("comment"));
            let is_safe = stands_alone || (is_prose(line) && !could_end_block);
            let mark = if is_safe { "" } else { ":: " };
            self.line(&format!("{mark}{line}"));
        }
        if is_open {
            self.line("Comment-End:");
        }
    }

    /// Says that the level that was added last is for a relative of Sokoban, so that it stays refused.
    #[cfg(feature = "server")]
    pub(crate) fn other_game(&mut self, game: &str) {
        self.key("Game", Some(game));
    }

    /// The file's text.
    pub fn finish(self) -> String {
        self.text
    }

    fn board(&mut self, rows: &[&str]) {
        // The player's area shows a reader which rows belong together, but not on such a board.
        let is_broken = count(rows, "@+") > 1 || count(rows, "?") > 0;
        let needs_marks = is_broken || has_ends_like_text(rows);
        let indent = |row: &str| row.len() - row.trim_start().len();
        let is_mark = |word| matches!(word, "#" | "##" | "*" | "-" | "--");
        let looks_commented = rows.iter().all(|row| {
            indent(row) == indent(rows[0]) && row.split_whitespace().next().is_none_or(is_mark)
        });
        let is_spaced = looks_spaced(rows);
        for row in rows {
            let is_symbol = |symbol: char| "#@+$*. -".contains(symbol);
            let mut row: String = row.chars().map(|c| if is_symbol(c) { c } else { '?' }).collect();
            if looks_commented || is_spaced {
                let squares = row.split_off(indent(&row));
                row += &squares.replace(' ', "-");
            }
            if row.is_empty() {
                self.line(if is_broken { "-|" } else { "-" });
            } else if (needs_marks && !row.contains('#')) || (rows.len() == 1 && !row.contains('?'))
            {
                // The end-of-row mark makes a row of anything, and keeps a single row to itself.
                self.line(&format!("{row}|"));
            } else {
                self.line(&row);
            }
        }
    }

    fn key(&mut self, key: &str, value: Option<&str>) {
        if let Some(value) = value.and_then(name) {
            self.line(&format!("{key}: {value}"));
        }
    }

    fn paragraph(&mut self) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
    }

    fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }
}

/// The rows of a board as a file holds them. Unknown symbols stand between walls: without those
/// they would be text, and the levels after them would lose their indexes.
pub(crate) fn written_rows(rows: &[impl AsRef<str>]) -> Vec<Cow<'_, str>> {
    let trimmed = rows.iter().map(|row| row.as_ref().trim_end());
    let mut rows = Vec::from_iter(trimmed.skip_while(|row| row.is_empty()));
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    if count(&rows, "@+$*.?") == 0 {
        rows.push("#?#");
    }
    let is_walled = |row: &str| row.trim_start().starts_with('#') && row.ends_with('#');
    let needs_walls = rows.iter().any(|row| row.contains('?') && !is_walled(row));
    // Fewer than three rows are taken for a board only if they could be played.
    let could_be_played = !needs_walls && count(&rows, "@+") > 0 && count(&rows, "$*") > 0;
    let least = if could_be_played { 0 } else { 3_usize };
    let mut written = vec![Cow::Borrowed("###"); least.saturating_sub(rows.len())];
    if needs_walls {
        written.extend(unindented(&rows).map(|row| format!("#{row}#").into()));
    } else {
        written.extend(rows.into_iter().map(Cow::Borrowed));
    }
    written
}

fn count(rows: &[&str], symbols: &str) -> usize {
    let squares = rows.iter().flat_map(|row| row.bytes());
    squares.filter(|square| symbols.as_bytes().contains(square)).count()
}

/// Rows without the indentation that they share.
pub(crate) fn unindented(rows: &[impl AsRef<str>]) -> impl Iterator<Item = &str> {
    let rows = rows.iter().map(AsRef::as_ref);
    let indent = rows.clone().filter_map(|row| row.find(|symbol| symbol != ' ')).min().unwrap_or(0);
    rows.map(move |row| row.get(indent..).unwrap_or(""))
}

/// Whether a row above the first wall or below the last could pass for text or a ruler.
fn has_ends_like_text(rows: &[&str]) -> bool {
    let Some(first) = rows.iter().position(|row| row.contains('#')) else { return true };
    let end = rows.iter().rposition(|row| row.contains('#')).unwrap_or(first) + 1;
    // Without two walls side by side, the spaces in a row could pass for separators.
    let walled = rows[first..end].iter().filter(|row| row.contains("##"));
    let width = walled.map(|row| row.trim_end_matches('-').len()).max().unwrap_or(0);
    let is_walled_by_boxes = |row: &&str| {
        row.trim_start().starts_with('*')
            && row.ends_with('*')
            && row.len() <= width
            && !row.contains(['@', '+'])
    };
    !rows[..first].iter().chain(&rows[end..]).all(is_walled_by_boxes)
}

/// Whether no program could take a title on a line of its own for a row, moves or a key.
fn can_stand_alone(title: &str) -> bool {
    is_prose(title)
        && !title.contains(':')
        && !could_be_listed_board(title)
        && (title.chars().any(|c| c.is_alphabetic() && !"lurdpbLURDPB".contains(c))
            || title.chars().all(|c| c.is_ascii_digit()))
}
