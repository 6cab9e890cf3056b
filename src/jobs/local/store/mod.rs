//! The embedded store. Any thread reads it, and one thread writes to it.

mod backup;
mod changes;
mod expiry;
mod held_file;
mod index;
mod open;
mod reader;
mod recovery;
mod reserve;
mod size_limit;
mod tables;
mod transfer;
mod writer;

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

pub use backup::back_up;
pub use changes::Change;
pub use open::OpenError;
use open::{Folder, Opened};
use parking_lot::{Mutex, RwLock};
pub use reader::{Reader, Unfinished};
use redb::ReadableDatabase;
pub use tables::StoreError;
use tokio::sync::oneshot;
use writer::{Message, Write, Writer};

use crate::jobs::{Id, JobsError, Owner, Retention, Transfer};
use crate::puzzle::Level;

/// The database of jobs on one machine.
pub struct Store {
    shared: Arc<Shared>,
    writes: mpsc::Sender<Message>,
}

struct Shared {
    /// `None` once closed, or while it cannot be reopened.
    opened: RwLock<Option<Opened>>,
    is_failing: AtomicBool,
    /// Held from the start of a write until the store has been reopened, if the write fails.
    writing: Mutex<()>,
}

impl Store {
    /// How often a store that has failed is tried again, and an idle one looks for expired jobs.
    pub const RETRY_EVERY: Duration = Duration::from_millis(500);

    /// Opens the store in `folder`, or in memory, and gives `resume` each job that is still to do.
    pub fn open(
        folder: Option<&Path>,
        retention: Retention,
        transfers: &[Transfer],
        resume: impl FnMut(Unfinished),
    ) -> Result<Store, OpenError> {
        let folder = folder.map(Folder::claim).transpose()?;
        let path = || folder.as_ref().map_or("memory".into(), |folder| folder.file.clone());
        let opened = match &folder {
            Some(folder) => folder.open()?,
            None => open::in_memory().map_err(|cause| OpenError::Unusable(path(), cause))?,
        };
        let shared = Arc::new(Shared {
            opened: RwLock::new(Some(opened)),
            is_failing: false.into(),
            writing: Mutex::default(),
        });
        let path = path();
        let mut writer = Writer::new(shared.clone(), folder, retention);
        writer.transfer(transfers);
        shared
            .read(|tables| tables.unfinished(resume))
            .map_err(|cause| OpenError::Damaged(path, cause))?;
        let (writes, messages) = mpsc::channel();
        let thread = std::thread::Builder::new().name("store".into());
        thread.spawn(move || writer.run(&messages)).map_err(OpenError::Thread)?;
        Ok(Store { shared, writes })
    }

    /// May wait for the disk.
    pub fn read<T>(&self, read: impl Fn(&Reader) -> Result<T, StoreError>) -> Result<T, JobsError> {
        // From a failed write until the store is reopened, redb refuses reads too.
        let again = |_| {
            let _writer_is_idle = self.shared.writing.lock();
            self.shared.read(&read)
        };
        self.shared.read(&read).or_else(again).map_err(|cause| {
            tracing::error!(%cause, "cannot read the store");
            JobsError::Unavailable
        })
    }

    /// The owner's jobs that may have solved `level`, the best first. It never waits for the disk,
    /// and so finds none while the store is being reopened.
    pub fn solved_jobs(&self, owner: Owner, level: &Level) -> Vec<Id> {
        let Some(opened) = self.shared.opened.try_read() else { return Vec::new() };
        opened
            .as_ref()
            .map_or(Vec::new(), |opened| opened.index.lock().solved.candidates(owner, level))
    }

    /// Calls `done`, on the writing thread, once `change` is durable or has been refused.
    /// A job's result is never refused for a failing disk: it waits until the disk has room.
    pub fn write(&self, change: Change, done: impl FnOnce(Result<Id, JobsError>) + Send + 'static) {
        let write = Write { change, done: Box::new(done) };
        if let Err(mpsc::SendError(Message::Write(write))) = self.writes.send(Message::Write(write))
        {
            (write.done)(Err(JobsError::ShuttingDown));
        }
    }

    pub fn health(&self) -> Result<(), JobsError> {
        if self.shared.is_failing.load(Ordering::Relaxed) {
            Err(JobsError::Unavailable)
        } else {
            Ok(())
        }
    }

    /// Commits what was written before it, and closes the file.
    pub async fn close(&self) {
        let (closed, wait) = oneshot::channel();
        let _ = self.writes.send(Message::Close(closed));
        let _ = wait.await;
    }
}

impl Shared {
    fn with<T>(
        &self,
        work: impl FnOnce(&Opened) -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        let opened = self.opened.read();
        work(opened.as_ref().ok_or("the store is closed")?)
    }

    fn read<T>(
        &self,
        read: impl FnOnce(&Reader) -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        self.with(|opened| read(&Reader(opened.database.begin_read()?)))
    }
}
