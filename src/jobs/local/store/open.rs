//! Opening the store, or saying why not and leaving it as it was.

use std::fs::{self, File, TryLockError};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use parking_lot::Mutex;
use redb::backends::InMemoryBackend;
use redb::{Builder, Database, ReadableDatabase, ReadableTable};

use super::changes::Tables;
use super::held_file::HeldFile;
use super::index::Index;
use super::tables::{FORMAT, META, StoreError};

pub(super) const FILE_NAME: &str = "jobs.redb";
/// Locked during each commit, and by a backup that needs the store to stand still.
pub(super) const COMMIT_LOCK: &str = "commit.lock";
/// The system's page cache does the rest.
const CACHE_BYTES: usize = 8 << 20;

/// Why the store cannot be opened.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("cannot use {}: {}. Choose another data_dir, or set in_memory", .0.display(), .1)]
    Unusable(PathBuf, StoreError),
    #[error("the store in {} is already in use by another sokod: stop that one, or choose another data_dir", .0.display())]
    InUse(PathBuf),
    #[error("the store {} is damaged ({}), and was left untouched: restore a backup, or move it away to start empty", .0.display(), .1)]
    Damaged(PathBuf, StoreError),
    #[error("the store {} is from a newer version of sokod (format {}, and this one reads up to {FORMAT}), and was left untouched: upgrade sokod", .0.display(), .1)]
    Newer(PathBuf, u64),
    #[error("cannot start a thread: {0}")]
    Thread(io::Error),
}

/// An open database.
pub(super) struct Opened {
    pub database: Database,
    /// To be released before the first commit. `None` in memory.
    pub file: Option<HeldFile>,
    pub index: Mutex<Index>,
}

impl Opened {
    fn new(database: Database, file: Option<HeldFile>) -> Result<Opened, StoreError> {
        let index = Mutex::new(Index::build(&database.begin_read()?)?);
        Ok(Opened { database, file, index })
    }
}

/// A data folder that this process has to itself.
pub(super) struct Folder {
    pub file: PathBuf,
    _lock: File,
    commit_lock: File,
}

pub(super) struct CommitLock<'a>(&'a File);

impl Drop for CommitLock<'_> {
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

impl Folder {
    /// Makes the folder and an empty store if there are none.
    pub fn claim(path: &Path) -> Result<Folder, OpenError> {
        let unusable = |cause: io::Error| OpenError::Unusable(path.into(), cause.into());
        fs::create_dir_all(path).map_err(unusable)?;
        let lock_file = |name| {
            File::options().create(true).append(true).open(path.join(name)).map_err(unusable)
        };
        let lock = lock_file("lock")?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => OpenError::InUse(path.into()),
            TryLockError::Error(cause) => unusable(cause),
        })?;
        let file = path.join(FILE_NAME);
        if !file.try_exists().map_err(unusable)? {
            create(path, &file).map_err(|cause| OpenError::Unusable(path.into(), cause))?;
        }
        Ok(Folder { file, _lock: lock, commit_lock: lock_file(COMMIT_LOCK)? })
    }

    pub fn hold_off_backups(&self) -> io::Result<CommitLock<'_>> {
        self.commit_lock.lock().map(|()| CommitLock(&self.commit_lock))
    }

    pub fn open(&self) -> Result<Opened, OpenError> {
        open_file(&self.file)
    }
}

/// Checks every page of the store, and its format.
pub(super) fn open_file(store: &Path) -> Result<Opened, OpenError> {
    let path = || store.to_owned();
    let file = File::options().read(true).write(true).open(store);
    let file = HeldFile::new(file.map_err(|cause| OpenError::Unusable(path(), cause.into()))?);
    let check = || -> Result<_, StoreError> {
        let mut builder = builder();
        let database =
            builder.set_check_integrity_on_open(true).create_with_backend(file.clone())?;
        let format = database.begin_read()?.open_table(META)?.get("format")?.map(|at| at.value());
        Ok((database, format.ok_or("it has no format version")?))
    };
    let checked = catch_unwind(AssertUnwindSafe(check));
    match checked.unwrap_or_else(|_| Err("its pages make no sense".into())) {
        Ok((_, format)) if format > FORMAT => Err(OpenError::Newer(path(), format)),
        Ok((database, _)) => {
            Opened::new(database, Some(file)).map_err(|cause| OpenError::Damaged(path(), cause))
        }
        Err(cause) => Err(OpenError::Damaged(path(), cause)),
    }
}

pub(super) fn in_memory() -> Result<Opened, StoreError> {
    let database = builder().create_with_backend(InMemoryBackend::new())?;
    lay_out(&database)?;
    Opened::new(database, None)
}

/// The store gets its name only once it is whole, so one that is empty or half made is damaged.
fn create(folder: &Path, file: &Path) -> Result<(), StoreError> {
    let draft = file.with_extension("new");
    File::create(&draft)?;
    let database = builder().create(&draft)?;
    lay_out(&database)?;
    database.close()?;
    fs::rename(&draft, file)?;
    if cfg!(unix) {
        File::open(folder)?.sync_all()?;
    }
    Ok(())
}

fn lay_out(database: &Database) -> Result<(), StoreError> {
    let transaction = database.begin_write()?;
    transaction.open_table(META)?.insert("format", FORMAT)?;
    Tables::open(&transaction, &Mutex::default())?.close()?;
    Ok(transaction.commit()?)
}

fn builder() -> Builder {
    let mut builder = Builder::new();
    builder.set_cache_size(CACHE_BYTES);
    builder
}
