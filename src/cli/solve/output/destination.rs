//! Writes a file so that a reader, or a crash, never finds half of it.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

#[derive(PartialEq)]
pub(super) struct Destination {
    path: PathBuf,
    /// A pipe or a device. It is written once, in place.
    is_stream: bool,
}

impl Destination {
    /// Finds out whether `path` can be written. Leaves it as it is.
    pub fn prepare(path: &Path, inputs: &[PathBuf]) -> io::Result<Destination> {
        let existing = fs::metadata(path).ok();
        if path == Path::new("-") || existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::Error::other("give the name of a file"));
        }
        let is_stream = existing.as_ref().is_some_and(|found| !found.is_file());
        if !is_stream && existing.is_some() {
            if inputs.iter().any(|input| is_same_file(path, input)) {
                return Err(io::Error::other("it is an input file, which is never overwritten"));
            }
            File::options().append(true).open(path)?;
        }
        // Saving replaces the file, and must not replace a link to it.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let destination = Destination { path, is_stream };
        if !is_stream {
            File::create_new(destination.draft_path())?;
            fs::remove_file(destination.draft_path())?;
        }
        Ok(destination)
    }

    pub fn is_stream(&self) -> bool {
        self.is_stream
    }

    /// What the file holds now.
    pub fn read(&self) -> io::Result<Vec<u8>> {
        if self.is_stream || !self.path.exists() { Ok(Vec::new()) } else { fs::read(&self.path) }
    }

    /// Copies the file to the first of `NAME.bak`, `NAME.2.bak` and so on that does not exist.
    pub fn back_up(&self) -> io::Result<PathBuf> {
        let mut original = File::open(&self.path)?;
        let mut number = 1;
        loop {
            let mut backup = self.path.clone().into_os_string();
            backup.push(if number == 1 { ".bak".into() } else { format!(".{number}.bak") });
            match File::create_new(&backup) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
                created => {
                    let mut copy = created?;
                    _ = copy.set_permissions(original.metadata()?.permissions());
                    io::copy(&mut original, &mut copy)?;
                    return copy.sync_data().map(|()| backup.into());
                }
            }
        }
    }

    pub fn write(&self, text: &str) -> io::Result<()> {
        if self.is_stream {
            return fs::write(&self.path, text);
        }
        let draft = self.draft_path();
        let mut file = File::create_new(&draft)?;
        if let Ok(old) = fs::metadata(&self.path) {
            _ = file.set_permissions(old.permissions());
        }
        let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_data());
        written.and_then(|()| fs::rename(&draft, &self.path)).inspect_err(|_| {
            _ = fs::remove_file(&draft);
        })
    }

    fn draft_path(&self) -> PathBuf {
        self.path.with_file_name(format!(".sokod-{}.tmp", std::process::id()))
    }
}

/// Sees through links, and through a shell's `< file`.
#[cfg(unix)]
fn is_same_file(output: &Path, input: &Path) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let input = if input == Path::new("-") {
        io::stdin().as_fd().try_clone_to_owned().and_then(|stdin| File::from(stdin).metadata())
    } else {
        fs::metadata(input)
    };
    let identity = |found: fs::Metadata| (found.dev(), found.ino());
    matches!((fs::metadata(output).map(identity), input.map(identity)), (Ok(a), Ok(b)) if a == b)
}

#[cfg(not(unix))]
fn is_same_file(output: &Path, input: &Path) -> bool {
    matches!((fs::canonicalize(output), fs::canonicalize(input)), (Ok(a), Ok(b)) if a == b)
}
