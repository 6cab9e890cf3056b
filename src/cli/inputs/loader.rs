//! Reads files from the disk, and walks folders.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use super::{Inputs, Source, archive, natural_order, printable};
use crate::cli::outcome::warn;
use crate::puzzle::{Collection, Legend, LevelError};

pub(super) struct Loader<'a> {
    legend: Option<&'a Legend>,
    /// Files to pass over, and the folders already walked, so that links cannot make a loop.
    seen: HashSet<PathBuf>,
    pub inputs: Inputs,
}

impl<'a> Loader<'a> {
    pub fn new(legend: Option<&'a Legend>, except: &[PathBuf]) -> Loader<'a> {
        let seen = except.iter().filter_map(|path| fs::canonicalize(path).ok()).collect();
        Loader { legend, seen, inputs: Inputs { sources: Vec::new(), paths: Vec::new() } }
    }

    /// Adds an input that the user named.
    pub fn add(&mut self, path: &Path) -> Result<(), String> {
        if path == Path::new("-") {
            self.add_file(path, io::stdin(), true)
                .map_err(|error| format!("cannot read standard input: {error}"))
        } else if path.is_dir() {
            self.add_folder(path)
        } else {
            File::open(path)
                .and_then(|file| self.add_file(path, file, true))
                .map_err(unreadable(path))
        }
    }

    fn add_folder(&mut self, folder: &Path) -> Result<(), String> {
        if !self.seen.insert(fs::canonicalize(folder).map_err(unreadable(folder))?) {
            return Ok(());
        }
        let listing = fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut children = listing.map_err(unreadable(folder))?;
        children.retain(|child| !is_hidden(&child.file_name().to_string_lossy()));
        children
            .sort_by_cached_key(|child| natural_order::key(&child.file_name().to_string_lossy()));
        for path in children.iter().map(fs::DirEntry::path) {
            if path.is_dir() {
                self.add_folder(&path)?;
            } else if !path.is_file() || path.extension().is_some_and(|it| it == "bak") {
                warn(&format!(
                    "skipped {}: it is a backup, or no ordinary file",
                    printable(&path.to_string_lossy())
                ));
            } else if !fs::canonicalize(&path).is_ok_and(|path| self.seen.contains(&path)) {
                let added = File::open(&path).and_then(|file| self.add_file(&path, file, false));
                added.map_err(unreadable(&path))?;
            }
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path, mut file: impl Read, is_named: bool) -> io::Result<()> {
        let name = path.to_string_lossy().into_owned();
        let before = self.inputs.sources.len();
        let mut bytes = read_level_file(&mut file)?;
        if archive::is_zip(&bytes) {
            file.take(archive::MAX_BYTES).read_to_end(&mut bytes)?;
            self.inputs.sources.extend(archive::read(&name, Cursor::new(bytes), self.legend)?);
        } else if is_named {
            let collection = Collection::read(&bytes, self.legend);
            self.inputs.sources.push(Source { name, collection });
        } else {
            self.inputs.sources.extend(if_level_file(name, &bytes, self.legend));
        }
        if is_named || self.inputs.sources.len() > before {
            self.inputs.paths.push(path.to_owned());
        }
        Ok(())
    }
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> String {
    move |error| format!("cannot read {}: {error}", printable(&path.to_string_lossy()))
}

/// Reads just enough to know that a file is too large.
pub(super) fn read_level_file(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(Collection::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// What version control and file managers leave in folders and archives.
pub(super) fn is_hidden(name: &str) -> bool {
    (name.starts_with('.') && name != "." && name != "..") || name == "__MACOSX"
}

/// A library holds other files too, such as pictures and notes. They are skipped with a warning.
pub(super) fn if_level_file(name: String, bytes: &[u8], legend: Option<&Legend>) -> Option<Source> {
    let collection = Collection::read(bytes, legend);
    let error = match &collection {
        // Its start shows whether it is text at all.
        Err(LevelError::FileTooLarge) => {
            Collection::read(&bytes[..4096], legend).err().filter(|it| it.code() == "not_text")
        }
        outcome => outcome.as_ref().err().cloned(),
    };
    let cause = match error {
        Some(LevelError::NotText(kind)) => format!("it is {kind}"),
        Some(LevelError::NoBoard | LevelError::Empty) => "no board was found in it".into(),
        _ => return Some(Source { name, collection }),
    };
    warn(&format!("skipped {}: {cause}", printable(&name)));
    None
}
