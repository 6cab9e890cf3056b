use crate::puzzle::SavedGame;
use crate::puzzle::read::{announces_game, is_minor_key, name};

/// Moves on one line, as other programs write them.
const LINE_MOVES: usize = 70;

/// Writes levels and their solutions as a `.sok` file. Reading it back gives the same levels,
/// titles and authors, whatever the titles hold.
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
        let rows: Vec<&str> = rows.iter().map(|row| row.as_ref().trim_end()).collect();
        let Some(first) = rows.iter().position(|row| !row.is_empty()) else { return };
        // Some programs know only the line above the board, and some only `Title:`.
        if let Some(title) = title.and_then(name).filter(|title| can_stand_alone(title)) {
            self.paragraph();
            self.line(&title);
        }
        self.paragraph();
        let end = rows.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1);
        self.board(&rows[first..end]);
        self.key("Title", title);
        self.key("Author", author);
    }

    /// Adds a solution of the level that was added last.
    pub fn solution(&mut self, lurd: &str) {
        self.paragraph();
        self.line("Solution");
        let moves: Vec<u8> = lurd.bytes().filter(|b| b"lurdLURD0123456789()".contains(b)).collect();
        for line in moves.chunks(LINE_MOVES) {
            self.line(&String::from_utf8_lossy(line));
        }
    }

    /// Adds a saved game of the level that was added last, as it was read.
    pub fn saved_game(&mut self, game: &SavedGame) {
        let is_safe = |title: &String| can_stand_alone(title) && !title.contains(['$', '@']);
        self.paragraph();
        match game.title.as_deref().and_then(name).filter(is_safe) {
            Some(title) if announces_game(&title) => self.line(&title),
            // Without such a word, a few moves could pass for the next level's title.
            Some(title) => self.line(&format!("{title} (moves)")),
            None => self.line("Moves"),
        }
        let is_kept = |symbol: &char| "lurdLURD0123456789()[]{}*".contains(*symbol);
        let moves = String::from_iter(game.moves.chars().filter(is_kept));
        let is_move = |symbol: char| symbol.is_ascii_alphabetic();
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
        for line in comment.split(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']) {
            let line = line.replace(char::is_control, " ");
            let line = line.trim();
            let could_be_row =
                line.contains(['#', '$', '|']) || !line.starts_with(char::is_alphanumeric);
            let stands_alone = line.starts_with("::") || (!could_be_row && is_minor_key(line));
            if line.is_empty() {
                continue;
            } else if is_open == stands_alone && !line.starts_with("::") {
                self.line(if is_open { "Comment-End:" } else { "Comment:" });
                is_open = !is_open;
            }
            let could_end_block =
                line.get(..7).is_some_and(|it| it.eq_ignore_ascii_case("comment"));
            let mark = if !stands_alone && (could_be_row || could_end_block) { ":: " } else { "" };
            self.line(&format!("{mark}{line}"));
        }
        if is_open {
            self.line("Comment-End:");
        }
    }

    /// The file's text.
    pub fn finish(self) -> String {
        self.text
    }

    fn board(&mut self, rows: &[&str]) {
        let needs_marks = has_ends_like_text(rows);
        let indent = |row: &str| row.len() - row.trim_start().len();
        let is_mark = |word| matches!(word, "#" | "##" | "*" | "-" | "--");
        let looks_commented = rows.iter().all(|row| {
            indent(row) == indent(rows[0]) && row.split_whitespace().next().is_some_and(is_mark)
        });
        let is_unknown =
            rows.iter().any(|row| row.contains('?')) && !rows.iter().any(|row| row.contains('#'));
        for row in rows {
            let is_symbol = |symbol: char| "#@+$*. -".contains(symbol);
            let mut row: String = row.chars().map(|c| if is_symbol(c) { c } else { '?' }).collect();
            let indent = indent(&row);
            if let Some(space) = row[indent..].find(' ').filter(|_| looks_commented) {
                row.replace_range(indent + space..=indent + space, "-");
            }
            if row.is_empty() {
                self.line("-");
            } else if is_unknown {
                // Without walls it would be text, and the levels after it would lose their indexes.
                self.line(&format!("#{row}#"));
            } else if needs_marks && !row.contains('#') {
                // The end-of-row mark makes a row of anything.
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

/// Whether a row above the first wall or below the last could pass for text or a ruler.
fn has_ends_like_text(rows: &[&str]) -> bool {
    let Some(first) = rows.iter().position(|row| row.contains('#')) else { return true };
    let end = rows.iter().rposition(|row| row.contains('#')).unwrap_or(first) + 1;
    let width = rows[first..end].iter().map(|row| row.len()).max().unwrap_or(0);
    let is_walled_by_boxes =
        |row: &&str| row.trim_start().starts_with('*') && row.ends_with('*') && row.len() <= width;
    !rows[..first].iter().chain(&rows[end..]).all(is_walled_by_boxes)
}

/// Whether no program could take a title on a line of its own for a row, moves or a key.
fn can_stand_alone(title: &str) -> bool {
    title.starts_with(char::is_alphanumeric)
        && !title.contains([':', '#', '|'])
        && (title.chars().any(|c| c.is_alphabetic() && !"lurdpbLURDPB".contains(c))
            || title.chars().all(|c| c.is_ascii_digit()))
}
