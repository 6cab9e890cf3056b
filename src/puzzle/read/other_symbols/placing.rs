//! Gives each board in other symbols its place among the boards of a text, or else a warning.

use std::ops::Range;

use super::inside::Verdict;
use super::{Found, find};
use crate::puzzle::LevelError;
use crate::puzzle::limits::{MAX_DOUBTS, MAX_LEVELS};
use crate::puzzle::read::blocks::Block;
use crate::puzzle::read::drafter::Drafter;
use crate::puzzle::read::evidence::{Evidence, weigh};
use crate::puzzle::read::line::Line;
use crate::puzzle::read::notes::{Gap, leading_keys};

/// Whether a block may be only those rows of a board that XSB happens to have symbols for.
fn could_be_part(Block { board, .. }: &Block) -> bool {
    board.height > 0 && !board.has(b"##") && weigh(board).0 <= Evidence::Open
}

/// Such a board gets an error, and the levels after it keep their indexes. Returns the runs of
/// lines that stay text, but could be boards too.
pub(in crate::puzzle::read) fn add_boards(
    lines: &[Line],
    blocks: &mut Vec<Block>,
    drafter: &mut Drafter,
) -> Result<Vec<Range<usize>>, LevelError> {
    let with_code = !blocks.is_empty();
    let parts = Vec::from_iter(blocks.extract_if(.., |block| could_be_part(block)));
    let mut is_replaced = vec![false; parts.len()];
    let ends = [0].into_iter().chain(blocks.iter().map(|block| block.lines.end));
    let starts = blocks.iter().map(|block| block.lines.start).chain([lines.len()]);
    let mut doubtful = Vec::new();
    for (start, end) in Vec::from_iter(ends.zip(starts)) {
        let (between, mut gap) = (&lines[start..end], None);
        // Most text is the keys under a board. Only the last could stand before a top row.
        let keys = leading_keys(between).saturating_sub(1);
        for Found { rows, verdict } in find(&between[keys..], drafter.legend, with_code) {
            let rows = keys + rows.start..keys + rows.end;
            let gap = gap.get_or_insert_with(|| Gap::new(between, None, None));
            // A key may stand before a row, or look like one.
            let verdict = if gap.has_note(rows.clone()) { Verdict::Doubtful } else { verdict };
            let place = start + rows.start..start + rows.end;
            let met = parts.partition_point(|part| part.lines.end <= place.start)
                ..parts.partition_point(|part| part.lines.start < place.end);
            let gives_way = |Block { lines: part, .. }: &Block| {
                verdict == Verdict::Board
                    && *part != place
                    && (place.start <= part.start && part.end <= place.end)
            };
            if !parts[met.clone()].iter().all(gives_way) || gap.explains(rows.clone()) {
                continue;
            } else if verdict == Verdict::Doubtful {
                doubtful.push(place);
                continue;
            } else if blocks.len() == MAX_LEVELS {
                return Err(LevelError::TooManyLevels);
            }
            is_replaced[met].fill(true);
            let board = drafter.draw(&Vec::from_iter(between[rows].iter().map(|it| it.text)))?;
            blocks.push(Block { lines: place, board: board.in_other_symbols() });
        }
    }
    blocks.extend(parts.into_iter().zip(is_replaced).filter(|it| !it.1).map(|(part, _)| part));
    blocks.sort_by_cached_key(|block| block.lines.start);
    Ok(doubtful)
}

/// Names each run of `doubtful` lines in a warning of the next board, whose index it would change,
/// or else of the last. `text` gives them their numbers.
pub(in crate::puzzle::read) fn warn_of_doubts(
    doubtful: &[Range<usize>],
    lines: &[Line],
    text: Option<&str>,
    blocks: &mut [Block],
) {
    let (mut counted, mut number) = (0, 1);
    let mut number_of = |line: &Line, text: &str| {
        let start = line.start_in(text).max(counted);
        number += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..start]).count();
        counted = start;
        number
    };
    for rows in doubtful {
        let next = blocks.partition_point(|block| block.lines.start < rows.start);
        let Some(block) = blocks.iter_mut().take(next + 1).next_back() else { return };
        if block.board.warnings.len() >= MAX_DOUBTS {
            continue;
        }
        let (first, last) = (&lines[rows.start], &lines[rows.end - 1]);
        let place = match text.map(|text| (number_of(first, text), number_of(last, text))) {
            Some((first, last)) if first == last => format!("line {first}"),
            Some((first, last)) => format!("lines {first} to {last}"),
            None => {
                let start = String::from_iter(first.text.trim().chars().take(20));
                format!("the lines from {start:?} on")
            }
        };
        block.board.warnings.push(format!(
            "{place} could be a board in other symbols: this was read as text, and has no index"
        ));
    }
}
