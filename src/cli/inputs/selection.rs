//! `--levels`

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::Source;

/// Ranges of levels. One that is open ends at `usize::MAX`.
#[derive(Clone)]
pub(super) struct Selection(Vec<RangeInclusive<usize>>);

impl Selection {
    pub fn contains(&self, index: usize) -> bool {
        self.0.iter().any(|range| range.contains(&index))
    }

    /// Refuses an index that no file has.
    pub fn check(&self, sources: &[Source]) -> Result<(), String> {
        let collections = sources.iter().flat_map(|source| &source.collection);
        let levels = collections.map(|collection| collection.entries.len()).max().unwrap_or(0);
        let file = if sources.len() > 1 { "largest file" } else { "file" };
        let mut ends = self.0.iter().flat_map(|range| [*range.start(), *range.end()]);
        match ends.find(|&index| index > levels && index != usize::MAX) {
            Some(index) => {
                Err(format!("--levels names level {index}, but the {file} holds {levels}"))
            }
            None => Ok(()),
        }
    }
}

impl FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Selection, Self::Err> {
        let index = |text: &str| text.trim().parse::<u32>().ok().map(|index| index as usize);
        let range = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            let last = if last.trim().is_empty() { usize::MAX } else { index(last)? };
            index(first).filter(|first| (1..=last).contains(first)).map(|first| first..=last)
        };
        let ranges: Option<_> = text.split(',').map(range).collect();
        ranges.map(Selection).ok_or("give numbers from 1 and rising ranges, as in 1-10,29,80-")
    }
}
