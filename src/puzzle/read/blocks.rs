//! Finds where boards begin and end among the lines of a text.
//!
//! Rows that touch make a board. Where a line could belong to it or not, the player's area
//! decides: a board that is open on that side has lost a row.

use std::ops::Range;

use super::board::Board;
use super::drafter::Drafter;
use super::line::{Kind, Line};
use super::notes::is_comment;
use super::{margins, other_symbols};
use crate::puzzle::LevelError;
use crate::puzzle::limits::MAX_LEVELS;

/// A board, and the lines that it was drawn from.
pub(super) struct Block {
    pub lines: Range<usize>,
    pub board: Board,
}

/// The boards, and the runs of lines that were left as text but could be boards too.
pub(super) fn find(
    lines: &[Line],
    drafter: &mut Drafter,
) -> Result<(Vec<Block>, Vec<Range<usize>>), LevelError> {
    let mut finder = Finder { lines, drafter, blocks: Vec::new(), scrap: None };
    let mut last: Option<Block> = None;
    let mut next = 0;
    while let Some(rows) = touching_rows(lines, next) {
        next = rows.end;
        for block in finder.split_at_rulers(rows)? {
            last = match last.take() {
                Some(upper) if finder.are_halves(&upper, &block) => {
                    Some(finder.draw(upper.lines.start..block.lines.end)?)
                }
                Some(upper) => {
                    finder.keep(upper, block.lines.start)?;
                    Some(block)
                }
                None => Some(block),
            };
        }
    }
    if let Some(block) = last {
        finder.keep(block, lines.len())?;
    }
    // Among clean boards, a frame around stray symbols with no level in it is a banner.
    if finder.blocks.iter().any(|block| block.board.fault.is_none()) {
        finder.blocks.retain(|block| !is_banner(&block.board));
    }
    let Finder { mut blocks, scrap, .. } = finder;
    let doubtful = other_symbols::add_boards(lines, &mut blocks, drafter)?;
    // With nothing better, a scrap's own fault says more than "no board" would.
    blocks.extend(scrap.filter(|_| blocks.is_empty()));
    Ok((blocks, doubtful))
}

/// The first run of rows at or after line `from`.
fn touching_rows(lines: &[Line], from: usize) -> Option<Range<usize>> {
    // Where comments begin with `#`, an empty one looks like a row.
    let is_empty_comment = |at: usize| {
        at > 0
            && lines[at].text == "#"
            && lines[at].gap == 0
            && lines[at - 1].text.starts_with("# ")
            && lines[at - 1].kind == Kind::Doubtful
    };
    let start =
        (from..lines.len()).find(|&at| lines[at].kind == Kind::Row && !is_empty_comment(at))?;
    // Text copied from a web page may have a blank line after every row.
    let is_spaced_by = |gap| {
        let is_single_row = |line: &Line| line.kind == Kind::Row && !line.text.contains('|');
        let three = lines.get(start..start + 3).filter(|three| three.iter().all(is_single_row));
        three.is_some_and(|three| three[2].gap == gap)
            && lines.get(start + 3).is_none_or(|line| line.gap > 0 || line.kind != Kind::Row)
    };
    let gap = lines.get(start + 1).map(|line| line.gap).filter(|&gap| gap > 0 && is_spaced_by(gap));
    let inside = lines[start + 1..].iter().take_while(|line| {
        line.gap == gap.unwrap_or(0) && matches!(line.kind, Kind::Row | Kind::Floor | Kind::Loose)
    });
    let last = inside.enumerate().filter(|(_, line)| line.kind == Kind::Row).last();
    Some(start..start + last.map_or(1, |(offset, _)| offset + 2))
}

struct Finder<'a, 'b> {
    lines: &'a [Line<'a>],
    drafter: &'a mut Drafter<'b>,
    blocks: Vec<Block>,
    /// The longest block that was too little to be a level.
    scrap: Option<Block>,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Top,
    Bottom,
}

impl Finder<'_, '_> {
    fn draw(&mut self, range: Range<usize>) -> Result<Block, LevelError> {
        let lines = &self.lines[range.clone()];
        let is_row = |line: &&Line| line.kind != Kind::Text || !is_comment(line.text);
        let rows: Vec<&str> = lines.iter().filter(is_row).map(|line| line.text).collect();
        let mut board = self.drafter.draw(&rows)?;
        if lines[1..].iter().any(|line| line.gap > 0) {
            board.warnings.push("blank lines inside the board were left out".into());
        }
        Ok(Block { lines: range, board })
    }

    /// A line of dashes is an empty row, unless the boards on its sides each have a player.
    fn split_at_rulers(&mut self, rows: Range<usize>) -> Result<Vec<Block>, LevelError> {
        let whole = self.draw(rows.clone())?;
        let is_too_much = whole.board.players() > 1 || whole.board.rows.is_empty();
        if !is_too_much || self.lines[rows.clone()].iter().all(|line| line.kind == Kind::Row) {
            return Ok(vec![whole]);
        }
        let (mut parts, mut start) = (Vec::new(), rows.start);
        for run in self.lines[rows].chunk_by(|a, b| (a.kind == Kind::Row) == (b.kind == Kind::Row))
        {
            if run[0].kind == Kind::Row {
                let part = self.draw(start..start + run.len())?;
                if part.board.players() != 1 || parts.len() > MAX_LEVELS {
                    return Ok(vec![whole]);
                }
                parts.push(part);
            }
            start += run.len();
        }
        Ok(parts)
    }

    /// Whether two blocks are one board with a blank, a comment or a damaged row in it.
    fn are_halves(&self, upper: &Block, lower: &Block) -> bool {
        let between = &self.lines[upper.lines.end..lower.lines.start];
        let touches = between.iter().chain([&self.lines[lower.lines.start]]).all(|l| l.gap == 0);
        if !(between.is_empty() || touches && between.len() <= 3) {
            return false;
        }
        match (upper.board.players(), lower.board.players()) {
            (0, 0) => between.iter().any(|line| line.kind == Kind::Doubtful && has_player(line)),
            (_, 0) => is_open(&upper.board, Side::Bottom),
            (0, _) => is_open(&lower.board, Side::Top),
            _ => false,
        }
    }

    /// Adds the rows at a block's ends, up to line `limit`, and keeps it if it could be a level.
    fn keep(&mut self, mut block: Block, limit: usize) -> Result<(), LevelError> {
        let floor = self.blocks.last().map_or(0, |last| last.lines.end);
        loop {
            let Range { start, end } = block.lines;
            let joins = |line: usize, lower: usize, side| {
                self.lines[lower].gap == 0 && belongs(&self.lines[line], &block.board, side)
            };
            let wider = if start > floor && joins(start - 1, start, Side::Top) {
                start - 1..end
            } else if end < limit && joins(end, end, Side::Bottom) {
                start..end + 1
            } else {
                margins::around(self.lines, start..end, floor..limit, &block.board)
            };
            if wider == block.lines {
                break;
            }
            block = self.draw(wider)?;
        }
        let is_longest = self.scrap.as_ref().is_none_or(|it| it.lines.len() < block.lines.len());
        if could_be_level(&block.board) {
            self.blocks.push(block);
        } else if is_longest && block.board.height > 0 {
            self.scrap = Some(block);
        }
        if self.blocks.len() > MAX_LEVELS { Err(LevelError::TooManyLevels) } else { Ok(()) }
    }
}

/// Whether a line has the player's symbol, and not as part of an address.
fn has_player(line: &Line) -> bool {
    let mut after = line.text.split(['@', '+']).skip(1);
    after.any(|rest| !rest.starts_with(char::is_alphanumeric) || line.text.contains('$'))
}

fn belongs(line: &Line, board: &Board, side: Side) -> bool {
    let text = line.text.trim_matches([' ', '-', '_']);
    match line.kind {
        _ if board.fault.is_some() => false,
        // Boxes on goals may stand in for walls. A line of stars wider than the board is a ruler.
        Kind::Loose if text.starts_with('*') && text.ends_with('*') => {
            line.text.len() <= board.corner.col + board.width || is_open(board, side)
        }
        Kind::Loose if board.players() == 0 => text.contains('@'),
        Kind::Loose => is_open(board, side),
        // With one `#` it is a title, such as `Level #3`.
        Kind::Doubtful => text.matches('#').nth(1).is_some() && is_open(board, side),
        _ => false,
    }
}

fn is_open(board: &Board, side: Side) -> bool {
    let edge = if side == Side::Top { 0 } else { board.height.saturating_sub(1) };
    board.gaps().is_some_and(|gaps| gaps.iter().any(|gap| gap.row == edge))
}

fn is_banner(board: &Board) -> bool {
    // sokod itself writes `?` for an unknown symbol.
    matches!(board.fault, Some(LevelError::UnknownCharacter(symbol, _)) if symbol != '?')
        && (board.has_letters || !board.has(b"@@") || board.height < 3)
        && [b"@+", b"$*", b".*"].into_iter().filter(|pieces| board.has(pieces)).count() < 2
}

/// Banners, rulers and lettering are drawn with walls too.
fn could_be_level(board: &Board) -> bool {
    match board.height {
        0 => board.fault != Some(LevelError::NoPlayer),
        1 | 2 => board.has(b"@+") && board.has(b"$*"),
        _ => [b"@+", b"$*", b".?"].into_iter().any(|pieces| board.has(pieces)),
    }
}
