//! The writing thread. Whatever arrives during one commit goes into the next, as a group.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Instant;

use metrics::histogram;
use redb::WriteTransaction;
use tokio::sync::oneshot;

use super::changes::{Change, Tables};
use super::open::{Folder, Opened};
use super::{Shared, Store, StoreError};
use crate::jobs::{Id, JobsError, Retention};

const LARGEST_GROUP: usize = 1024;
/// Keeps a backlog of expired jobs from holding up the submissions in the same commit.
const MOST_EXPIRED_AT_ONCE: u64 = 2000;

pub enum Message {
    Write(Write),
    Close(oneshot::Sender<()>),
}

pub struct Write {
    pub change: Change,
    pub done: Box<dyn FnOnce(Result<Id, JobsError>) + Send>,
}

pub(super) struct Writer {
    pub shared: Arc<Shared>,
    pub folder: Option<Folder>,
    pub retention: Retention,
    pub group: Vec<Write>,
    /// Set from a failure until the store works again.
    pub retry_at: Option<Instant>,
    /// Whether pages have been freed since the store failed or was last compacted.
    pub may_shrink: bool,
    /// Set while a full store deletes and expires.
    pub may_use_spare_pages: bool,
    /// When the reserve's file was last brought to its size.
    reserve_filled: Option<Instant>,
}

impl Writer {
    pub fn new(shared: Arc<Shared>, folder: Option<Folder>, retention: Retention) -> Writer {
        let (group, retry_at, may_shrink, may_use_spare_pages, reserve_filled) = Default::default();
        Writer {
            shared,
            folder,
            retention,
            group,
            retry_at,
            may_shrink,
            may_use_spare_pages,
            reserve_filled,
        }
    }

    pub fn run(mut self, messages: &Receiver<Message>) {
        let closed = loop {
            self.flush();
            let first = match messages.recv_timeout(Store::RETRY_EVERY) {
                Err(RecvTimeoutError::Disconnected) => return,
                first => first.ok(),
            };
            let mut arrived = first.into_iter().chain(messages.try_iter().take(LARGEST_GROUP));
            if let Some(closed) = arrived.find_map(|message| self.take(message)) {
                break closed;
            }
        };
        self.retry_at = self.retry_at.map(|_| Instant::now());
        self.flush();
        let _ = self.guarded(|| Ok(self.shared.opened.write().take().is_some()));
        let _ = closed.send(());
    }

    fn take(&mut self, message: Message) -> Option<oneshot::Sender<()>> {
        let write = match message {
            Message::Close(closed) => return Some(closed),
            Message::Write(write) => write,
        };
        match write.change {
            Change::Submit(_) | Change::LostRuns(..) if self.retry_at.is_some() => {
                (write.done)(Err(JobsError::Unavailable));
            }
            Change::Improve(id, _) => {
                self.group.retain(
                    |earlier| !matches!(earlier.change, Change::Improve(job, _) if job == id),
                );
                self.group.push(write);
            }
            _ => self.group.push(write),
        }
        None
    }

    fn flush(&mut self) {
        let shared = self.shared.clone();
        let _writing = shared.writing.lock();
        let flushed = match self.retry_at {
            None => self
                .keep_reserve()
                .and_then(|()| self.commit(self.group.len(), MOST_EXPIRED_AT_ONCE)),
            Some(retry_at) => self.recover(retry_at),
        };
        if let Err(cause) = flushed {
            self.fail(&cause);
        }
    }

    fn keep_reserve(&mut self) -> Result<(), StoreError> {
        let Some(folder) = &self.folder else { return Ok(()) };
        if self.reserve_filled.is_none_or(|then| then.elapsed() > Store::RETRY_EVERY) {
            folder.fill_reserve()?;
            self.reserve_filled = Some(Instant::now());
        }
        Ok(())
    }

    /// Commits the first `count` writes of the group, with whatever has expired, and answers them.
    pub fn commit(&mut self, count: usize, most_expired: u64) -> Result<(), StoreError> {
        let mut answers = Vec::with_capacity(count);
        self.change(|tables| {
            for write in &self.group[..count] {
                answers.push(tables.apply(&write.change)?);
            }
            Ok(tables.expire(self.retention, most_expired)? || count > 0)
        })?;
        for (write, answer) in self.group.drain(..count).zip(answers) {
            drop(write.change);
            (write.done)(answer);
        }
        Ok(())
    }

    /// Like [`Writer::transact`], on the tables of jobs.
    pub fn change(
        &self,
        change: impl FnOnce(&mut Tables) -> Result<bool, StoreError>,
    ) -> Result<bool, StoreError> {
        self.transact(|transaction, opened| {
            let mut tables = Tables::open(transaction, &opened.index)?;
            let has_changed = change(&mut tables)?;
            if has_changed {
                tables.close()?;
            }
            Ok(has_changed)
        })
    }

    /// Commits what `change` does, if it says that it did anything, and says the same.
    pub fn transact(
        &self,
        change: impl FnOnce(&WriteTransaction, &Opened) -> Result<bool, StoreError>,
    ) -> Result<bool, StoreError> {
        self.guarded(|| {
            self.shared.with(|opened| {
                let began = Instant::now();
                opened.file.as_ref().map(|file| file.release()).transpose()?;
                let mut transaction = opened.database.begin_write()?;
                // With one phase, damage to the last commit would pass for a commit cut short.
                transaction.set_two_phase_commit(true);
                let has_changed = change(&transaction, opened)?;
                if has_changed {
                    if let Some(folder) = self.folder.as_ref().filter(|_| !self.may_use_spare_pages)
                    {
                        folder.check_spare_pages(&transaction)?;
                    }
                    transaction.commit()?;
                    histogram!("sokod_store_commit_seconds").record(began.elapsed());
                }
                Ok(has_changed)
            })
        })
    }

    /// Writes while no backup needs the file to stand still, and turns a panic into an error.
    pub fn guarded<T>(
        &self,
        write: impl FnOnce() -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        let _no_backup = self.folder.as_ref().map(Folder::hold_off_backups).transpose()?;
        catch_unwind(AssertUnwindSafe(write)).unwrap_or_else(|_| Err("it panicked".into()))
    }
}
