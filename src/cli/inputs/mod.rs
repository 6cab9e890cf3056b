//! The files, folders and zip archives that a command reads, and the levels chosen from them.

mod archive;
mod loader;
mod natural_order;
mod selection;

use std::path::PathBuf;

use self::loader::Loader;
use self::selection::Selection;
use crate::puzzle::{Collection, Entry, Legend, LevelError};

#[derive(clap::Args)]
pub struct InputArgs {
    /// Level files (XSB, SOK, SLC or JSON), folders or zip archives, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub paths: Vec<PathBuf>,
    /// The levels of each file to take, counted from 1, as in 1-10,29,80- [default: all]
    #[arg(long, value_name = "LIST")]
    levels: Option<Selection>,
    /// What the file's symbols or numbers mean, as in wall=X,box=B,player=P, or one of
    /// gym-sokoban, reasoning-gym, ragen and puzzlescript
    #[arg(long)]
    legend: Option<Legend>,
}

/// One level file.
pub struct Source {
    /// Its path. That of an archive's member goes on from the archive's.
    pub name: String,
    pub collection: Result<Collection, LevelError>,
}

pub struct Inputs {
    /// There is at least one.
    pub sources: Vec<Source>,
    /// The files on disk that they came from.
    pub paths: Vec<PathBuf>,
}

/// A chosen level, or a file that could not be read.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub source: &'a Source,
    pub entry: Result<&'a Entry, &'a LevelError>,
    pub place: Place,
}

/// The number of a source among the inputs, and a level's index in it.
pub type Place = (usize, usize);

impl InputArgs {
    /// Reads every input. Files in folders are passed over if they are among `except`.
    pub fn load(&self, except: &[PathBuf]) -> Result<Inputs, String> {
        let mut loader = Loader::new(self.legend.as_ref(), except);
        self.paths.iter().try_for_each(|path| loader.add(path))?;
        let inputs = loader.inputs;
        match inputs.sources.first() {
            None => {
                Err(format!("{} holds no level file", printable(&self.paths[0].to_string_lossy())))
            }
            Some(source @ Source { collection: Err(error), .. })
                if inputs.sources.iter().all(|source| source.collection.is_err()) =>
            {
                Err(format!("{}: {error}", source.label()))
            }
            Some(_) => Ok(inputs),
        }
    }

    /// The chosen levels, each once and in the order of the inputs.
    pub fn choose<'a>(&self, inputs: &'a Inputs) -> Result<Vec<Task<'a>>, String> {
        let Some(selection) = &self.levels else { return Ok(inputs.tasks().collect()) };
        selection.check(&inputs.sources)?;
        let is_chosen = |task: &Task| task.entry.is_err() || selection.contains(task.place.1);
        Ok(inputs.tasks().filter(is_chosen).collect())
    }
}

impl Inputs {
    /// Every level, chosen or not.
    pub fn tasks(&self) -> impl Iterator<Item = Task<'_>> {
        self.sources.iter().enumerate().flat_map(|(number, source)| {
            let entries = source.collection.iter().flat_map(|collection| &collection.entries);
            entries.map(Ok).chain(source.collection.as_ref().err().map(Err)).map(move |entry| {
                Task { source, entry, place: (number, entry.map_or(0, |entry| entry.index)) }
            })
        })
    }
}

impl Source {
    /// Its name in a message.
    pub fn label(&self) -> String {
        if self.name == "-" { "standard input".into() } else { printable(&self.name) }
    }
}

/// A file's name may hold anything, such as the escape sequences of a terminal.
pub fn printable(name: &str) -> String {
    name.replace(char::is_control, "\u{fffd}")
}
