//! Signs that a text is source code with more in it than the boards that were found.

use crate::puzzle::Legend;
use crate::puzzle::read::blocks::Block;
use crate::puzzle::read::line::{Kind, Line};
use crate::puzzle::read::notes::{is_comment, is_minor_key, is_sok_note};
use crate::puzzle::symbols::symbols;

const CODE: [char; 12] = ['[', ']', '(', ')', '{', '}', '"', '\'', '`', '/', '<', '>'];

/// A board with a thick wall is closed even without the row that shares a line with a bracket or a
/// quote, so nothing else shows that it has lost one.
pub(in crate::puzzle::read) fn exist(
    text: &str,
    lines: &[Line],
    blocks: &[Block],
    legend: Option<&Legend>,
) -> bool {
    let is_code = |line: &Line| {
        line.kind != Kind::Row
            && line.text.contains(CODE)
            && !is_comment(line.text)
            && !is_sok_note(line.text)
            && !is_minor_key(line.text)
    };
    let is_in_code = |block: &Block| {
        let (first, next) = (&lines[block.lines.start], lines.get(block.lines.end));
        let above =
            block.lines.start.checked_sub(1).filter(|_| first.gap == 0).map(|at| &lines[at]);
        let mut neighbours = above.into_iter().chain(next.filter(|line| line.gap == 0));
        first.text.trim_ascii_start().starts_with(['[', '(', '{'])
            || neighbours
                .any(|line| is_code(line) && holds_row(line.text, block.board.width, legend))
    };
    let has_level = blocks.iter().any(|block| block.board.players() > 0);
    // Searching the whole text first is far quicker.
    let has_literal = |start: &str| {
        memchr::memmem::find(text.as_bytes(), start.as_bytes()).is_some()
            && lines.iter().any(|line| is_code(line) && line.text.contains(start))
    };
    blocks.iter().any(is_in_code) || (has_level && ["\"###", "'###"].into_iter().any(has_literal))
}

/// Whether a line has three walls in a row, or one symbol as often as a margin would.
fn holds_row(text: &str, width: usize, legend: Option<&Legend>) -> bool {
    let is_wall = |symbol| legend.map_or(symbol == "#", |it| it.meaning(symbol) == Some(b'#'));
    let (mut last, mut run) = ("", 0);
    symbols(text).filter(|&symbol| symbol != " " && symbol != ",").any(|symbol| {
        (last, run) = (symbol, if symbol == last { run + 1 } else { 1 });
        run >= 3 && (run >= width || is_wall(symbol))
    })
}
