//! Comment marks that are squares too: the `#` of Python, the `*` of a block comment, and `--`.

use std::ops::Range;

use crate::puzzle::LevelError;
use crate::puzzle::read::drafter::Drafter;
use crate::puzzle::read::evidence::{Evidence, weigh};
use crate::puzzle::read::layout;
use crate::puzzle::read::line::{Kind, Line, classify};
use crate::puzzle::symbols::is_one_symbol;

const MARKS: [&str; 5] = ["#", "##", "*", "--", "-"];

/// The mark that a line begins with, and what follows it after a space.
fn split(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_ascii_start();
    let end = text.bytes().take(3).position(|byte| matches!(byte, b' ' | b'\t'));
    let (mark, rest) = text.split_at(end.unwrap_or(text.len()));
    MARKS.contains(&mark).then(|| (mark, rest.get(1..).unwrap_or("")))
}

/// Lines whose mark was taken off.
pub(in crate::puzzle::read) struct Comment {
    pub lines: Range<usize>,
    /// Whether the marks could as well be a column of the board.
    pub is_doubtful: bool,
}

/// Takes the mark off each run of lines that all have it and hold a board without it.
pub(in crate::puzzle::read) fn strip(
    lines: &mut [Line],
    drafter: &mut Drafter,
) -> Result<Vec<Comment>, LevelError> {
    let (mut runs, mut end) = (Vec::new(), 0);
    while end < lines.len() {
        let start = end;
        end += 1;
        // A run that touches other rows is the inside of an ordinary board.
        let is_drawn = |line: &Line| matches!(line.kind, Kind::Row | Kind::Floor | Kind::Loose);
        if start > 0 && lines[start].gap == 0 && is_drawn(&lines[start - 1]) {
            continue;
        }
        let Some((mark, _)) = split(lines[start].text) else { continue };
        let indent = |line: &Line| line.text.len() - line.text.trim_ascii_start().len();
        let is_alike = |line: &&Line| {
            line.gap == 0
                && indent(line) == indent(&lines[start])
                && split(line.text).is_some_and(|(other, _)| other == mark)
        };
        end += lines[end..].iter().take_while(is_alike).count();
        if end - start < 3 || lines.get(end).is_some_and(|line| line.gap == 0 && is_drawn(line)) {
            continue;
        }
        if let Some((inner, is_doubtful)) = uncommented(&lines[start..end], mark, drafter)? {
            lines[start..end].copy_from_slice(&inner);
            runs.push(Comment { lines: start..end, is_doubtful });
        }
    }
    Ok(runs)
}

fn uncommented<'a>(
    run: &[Line<'a>],
    mark: &str,
    drafter: &mut Drafter,
) -> Result<Option<(Vec<Line<'a>>, bool)>, LevelError> {
    let legend = drafter.legend;
    let (mut inner, mut follows_blank) = (Vec::with_capacity(run.len()), false);
    for line in run {
        let (_, text) = split(line.text).unwrap_or_default();
        let kind = if text.is_empty() { Kind::Text } else { classify(text, legend) };
        let gap = line.gap.max(u8::from(follows_blank || text.is_empty()));
        inner.push(Line { text, kind, gap });
        follows_blank = text.is_empty();
    }
    // The corners of a banner or a table are no players.
    let is_frame = |line: &Line| line.text.starts_with("+-") && line.text.ends_with("-+");
    let has_squares = |line: &Line| line.text.contains(['#', '$', '*', '@']);
    if legend.is_none() && inner.iter().any(is_frame) && !inner.iter().any(has_squares) {
        return Ok(Some((inner, false)));
    }
    // With spaces between the cells, the mark is the first of them.
    let could_be_cell = mark == "#" || mark == "-" || (mark == "*" && legend.is_some());
    let is_spaced = |line: &Line| line.text.split_ascii_whitespace().all(is_one_symbol);
    let is_numbers = |line: &Line| line.text.contains(|symbol: char| symbol.is_ascii_digit());
    let mut rows = inner.iter().filter(|line| line.kind == Kind::Row).peekable();
    if rows.peek().is_none() || (could_be_cell && rows.all(|it| is_spaced(it) && !is_numbers(it))) {
        return Ok(None);
    }
    layout::mark(&mut inner, legend);
    let mut is_doubtful = None;
    let is_row = |line: &Line| matches!(line.kind, Kind::Row | Kind::Loose | Kind::Floor);
    for rows in inner.chunk_by(|a, b| is_row(a) && is_row(b)).filter(|rows| rows.len() >= 3) {
        let board = drafter.draw(&Vec::from_iter(rows.iter().map(|line| line.text)))?;
        // A board that writes its floor out has no use for the space after the mark.
        let writes_floor = rows.iter().all(|line| !line.text.contains(' '))
            && (legend.is_some() || rows.iter().any(|line| line.text.contains(['-', '_'])));
        match weigh(&board).0 {
            Evidence::Closed | Evidence::ClosedAndPlayable => return Ok(Some((inner, false))),
            Evidence::OpenAndPlayable => is_doubtful = Some(!writes_floor && mark != "--"),
            Evidence::Open | Evidence::Unexplained => {}
        }
    }
    Ok(is_doubtful.map(|is_doubtful| (inner, is_doubtful)))
}
