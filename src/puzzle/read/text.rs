//! XSB, SOK and Boxoban: boards with any text around them.

use super::builder::{CollectionBuilder, Notes};
use super::notes::{self, Gap};
use super::readings::SALVAGED;
use super::source::{comment_marks, leftovers};
use super::{blocks, layout, line, other_symbols, paste};
use crate::puzzle::LevelError;

/// Adds the boards of `text` to `builder`, and returns what the text says about itself.
pub(super) fn read(text: &str, builder: &mut CollectionBuilder) -> Result<Notes, LevelError> {
    let text = paste::tidy(text);
    let mut lines =
        line::split(&text, &other_symbols::walled_by_markup(&text), builder.drafter.legend)?;
    let comments = comment_marks::strip(&mut lines, &mut builder.drafter)?;
    layout::mark(&mut lines, builder.drafter.legend);
    let (mut blocks, doubtful) = blocks::find(&lines, &mut builder.drafter)?;
    builder.doubts += doubtful.len();
    let numbered = builder.has_file_lines.then_some(&*text);
    other_symbols::warn_of_doubts(&doubtful, &lines, numbered, &mut blocks);
    let ends = [0].into_iter().chain(blocks.iter().map(|block| block.lines.end));
    let starts = blocks.iter().map(|block| block.lines.start).chain([lines.len()]);
    let gaps = ends.zip(starts).enumerate().map(|(at, (from, to))| {
        Gap::new(&lines[from..to], blocks[..at].last().map(|block| &block.board), lines.get(to))
    });
    let (header, notes) = notes::read(&gaps.collect::<Vec<_>>());
    let is_bare = blocks.first().is_some_and(|block| block.lines.len() == lines.len());
    let is_quoted =
        || text.lines().any(|line| line.trim_start_matches(' ').starts_with(['>', '\t']));
    builder.is_document |= !is_bare || !comments.is_empty() || is_quoted();
    builder.has_leftovers |= leftovers::exist(&text, &lines, &blocks, builder.drafter.legend);
    for (mut block, notes) in blocks.into_iter().zip(notes) {
        let at = comments.partition_point(|comment| comment.lines.end <= block.lines.start);
        match comments.get(at).filter(|comment| comment.lines.contains(&block.lines.start)) {
            Some(comment) if comment.is_doubtful => {
                let (first, second) = ("as a comment".into(), "with the marks as squares".into());
                block.board.fault = Some(LevelError::Ambiguous { first, second });
            }
            Some(_) => block.board.warnings.push(SALVAGED.into()),
            None => {}
        }
        builder.add(block.board, notes)?;
    }
    Ok(header)
}

/// Whether a text has only rows of plain XSB and notes, as every `.sok` that sokod writes has.
pub(super) fn is_plain_sok(text: &str) -> bool {
    let is_row =
        |line: &str| line.trim_end_matches('|').bytes().all(|it| b"#@+$*. -?".contains(&it));
    paste::tidy(text).lines().all(|line| is_row(line) || notes::is_plain_note(line))
}
