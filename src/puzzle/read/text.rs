//! XSB, SOK and Boxoban: boards with any text around them.

use super::builder::{CollectionBuilder, Notes};
use super::notes::{self, Gap};
use super::{blocks, line, paste};
use crate::puzzle::LevelError;

/// Adds the boards of `text` to `builder`, and returns what the text says about itself.
pub(super) fn read(text: &str, builder: &mut CollectionBuilder) -> Result<Notes, LevelError> {
    let text = paste::tidy(text);
    let lines = line::split(&text, builder.drafter.legend)?;
    let blocks = blocks::find(&lines, &mut builder.drafter)?;
    let ends = [0].into_iter().chain(blocks.iter().map(|block| block.lines.end));
    let starts = blocks.iter().map(|block| block.lines.start).chain([lines.len()]);
    let gaps = ends.zip(starts).map(|(from, to)| Gap {
        lines: &lines[from..to],
        touches_next: from < to && lines.get(to).is_some_and(|row| row.gap == 0),
    });
    let (header, notes) = notes::read(&gaps.collect::<Vec<_>>());
    let is_bare = blocks.first().is_some_and(|block| block.lines.len() == lines.len());
    builder.is_document |= !is_bare || text.contains(['>', '\t']);
    for (block, notes) in blocks.into_iter().zip(notes) {
        builder.add(block.board, notes)?;
    }
    Ok(header)
}
