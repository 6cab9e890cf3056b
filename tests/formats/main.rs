//! Reading and writing level files, through the library.

mod boards;
mod encodings;
mod errors;
mod json;
mod layouts;
mod legends;
mod limits;
mod moves;
mod notes;
mod other_symbols;
mod pasted;
mod printed;
mod slc;
mod source;
mod spellings;
mod titles;
mod walls;
mod writing;
mod written_notes;

use sokod::{Collection, Entry, LevelError, Square};

const TINY: &str = "#####\n#@$.#\n#####";
/// Its rows differ in indentation and hold runs of spaces, so most damage changes it.
const ROOMY: [&str; 5] =
    ["        ####", "#########  #", "#         *#", "#@  $    . #", "############"];

fn read(text: &str) -> Vec<Entry> {
    Collection::from_text(text, None).unwrap_or_else(|error| panic!("{error}: {text:?}")).entries
}

/// The one entry of `text`, which must be playable.
fn only(text: &str) -> Entry {
    let [entry] = <[Entry; 1]>::try_from(read(text)).unwrap_or_else(|all| panic!("{all:#?}"));
    assert_eq!(entry.error(), None, "{text:?}");
    entry
}

fn read_with(text: &str, legend: &str) -> Vec<Entry> {
    let collection = Collection::from_text(text, Some(&legend.parse().unwrap()));
    collection.unwrap_or_else(|error| panic!("{error}: {text:?}")).entries
}

fn first_box(entry: &Entry) -> Option<Square> {
    entry.level().unwrap().boxes().next()
}

fn titles(text: &str) -> Vec<String> {
    read(text).into_iter().map(|entry| entry.title.unwrap_or_default()).collect()
}

fn error(text: &str) -> LevelError {
    text.parse::<sokod::Level>().expect_err(text)
}

fn at(row: usize, col: usize) -> Option<Square> {
    Some(Square { row, col })
}
