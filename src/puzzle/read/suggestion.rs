//! Names the built-in legend that a file seems to need.

use crate::puzzle::legend::BUILT_IN;
use crate::puzzle::{Collection, Legend, LevelError};

/// A few boards show the legend, and a large file must not be read four times more.
const SAMPLE_BYTES: usize = 64 << 10;

/// The start of a text, in whole lines. A JSON document cannot be cut, so more of it is taken.
pub(super) fn sample(text: &str) -> &str {
    let is_json = text.trim_start().starts_with(['[', '{']);
    if text.len() <= if is_json { 16 * SAMPLE_BYTES } else { SAMPLE_BYTES } {
        return text;
    }
    let end = memchr::memrchr(b'\n', &text.as_bytes()[..SAMPLE_BYTES]);
    &text[..end.unwrap_or(0)]
}

/// Adds a legend's name to each error of `outcome`, if nothing in it is playable and `read` finds a
/// closed level with that legend. `sample` is the text that `read` reads.
pub(super) fn suggest(
    outcome: Result<Collection, LevelError>,
    sample: &[&str],
    read: impl Fn(&Legend) -> Result<Collection, LevelError>,
) -> Result<Collection, LevelError> {
    let could_help = match &outcome {
        Ok(collection) => collection.entries.iter().all(|entry| entry.error.is_some()),
        Err(error) => !error.is_too_large(),
    };
    let fits = |(name, _): &(&str, &str)| {
        let Ok(legend) = name.parse::<Legend>() else { return false };
        let entries = || read(&legend).map(|collection| collection.entries).unwrap_or_default();
        legend.has_wall_and_player_in(sample)
            && entries().iter().any(|entry| entry.error.is_none() && !entry.is_open)
    };
    let Some((name, _)) = BUILT_IN.into_iter().filter(|_| could_help).find(fits) else {
        return outcome;
    };
    let named = |cause| LevelError::NeedsLegend { name, cause: Box::new(cause) };
    let mut collection = outcome.map_err(named)?;
    collection.entries.iter_mut().for_each(|entry| entry.error = entry.error.take().map(named));
    Ok(collection)
}
