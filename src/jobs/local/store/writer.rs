//! The writing thread. Whatever arrives during one commit goes into the next, as a group.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Instant;

use metrics::{counter, histogram};
use redb::{TableDefinition, WriteTransaction};
use tokio::sync::oneshot;

use super::changes::{Change, Tables};
use super::open::{Folder, Opened};
use super::{Shared, Store, StoreError};
use crate::jobs::{Id, JobsError, Retention, Target};

const LARGEST_GROUP: usize = 1024;
/// Written and removed to learn whether a disk that was full has room.
const PROBE: TableDefinition<u8, &[u8]> = TableDefinition::new("probe");
const PROBE_BYTES: usize = 100_000;

pub enum Message {
    Write(Write),
    Close(oneshot::Sender<()>),
}

pub struct Write {
    pub change: Change,
    pub done: Box<dyn FnOnce(Result<Id, JobsError>) + Send>,
}

pub struct Writer {
    shared: Arc<Shared>,
    folder: Option<Folder>,
    retention: Retention,
    group: Vec<Write>,
    /// Set from a failure until the store works again.
    retry_at: Option<Instant>,
}

impl Writer {
    pub(super) fn new(shared: Arc<Shared>, folder: Option<Folder>, retention: Retention) -> Writer {
        Writer { shared, folder, retention, group: Vec::new(), retry_at: None }
    }

    pub fn run(mut self, messages: &Receiver<Message>) {
        let closed = loop {
            let first = match messages.recv_timeout(Store::RETRY_EVERY) {
                Err(RecvTimeoutError::Disconnected) => return,
                first => first.ok(),
            };
            let mut arrived = first.into_iter().chain(messages.try_iter().take(LARGEST_GROUP));
            if let Some(closed) = arrived.find_map(|message| self.take(message)) {
                break closed;
            } else if self.retry_at.is_none_or(|at| at <= Instant::now()) {
                self.flush();
            }
        };
        self.flush();
        self.shared.opened.write().take();
        let _ = closed.send(());
    }

    fn take(&mut self, message: Message) -> Option<oneshot::Sender<()>> {
        match message {
            Message::Close(closed) => return Some(closed),
            Message::Write(Write { change: Change::Submit(_), done })
                if self.retry_at.is_some() =>
            {
                done(Err(JobsError::Unavailable));
            }
            Message::Write(write) => self.group.push(write),
        }
        None
    }

    fn flush(&mut self) {
        let flushed = match self.retry_at {
            None => self.commit(self.group.len()),
            Some(_) => self.recover(),
        };
        if let Err(cause) = flushed {
            self.fail(&cause);
        }
    }

    fn recover(&mut self) -> Result<(), StoreError> {
        // Deletions and expiry go first and alone, as they may make the room that the rest needs.
        let frees = |write: &Write| matches!(write.change, Change::Forget(..));
        self.group.sort_by_key(|write| !frees(write));
        self.commit(self.group.partition_point(frees))?;
        self.commit(self.group.len())?;
        self.probe()?;
        self.retry_at = None;
        self.shared.is_failing.store(false, Ordering::Relaxed);
        tracing::info!("the store can be written again");
        Ok(())
    }

    /// Commits the first `count` writes of the group, with whatever has expired, and answers them.
    fn commit(&mut self, count: usize) -> Result<(), StoreError> {
        let mut answers = Vec::with_capacity(count);
        self.transact(|transaction, opened| {
            let mut tables = Tables::open(transaction, &opened.index)?;
            for write in &self.group[..count] {
                answers.push(tables.apply(&write.change)?);
            }
            let has_changed = tables.expire(self.retention)? || count > 0;
            if has_changed {
                tables.close()?;
            }
            Ok(has_changed)
        })?;
        for (write, answer) in self.group.drain(..count).zip(answers) {
            (write.done)(answer);
        }
        Ok(())
    }

    fn probe(&self) -> Result<(), StoreError> {
        self.transact(|transaction, _| {
            transaction.open_table(PROBE)?.insert(0, &*vec![1; PROBE_BYTES])?;
            Ok(true)
        })?;
        self.transact(|transaction, _| Ok(transaction.delete_table(PROBE)?))
    }

    /// Commits what `change` does, if it says that it did anything.
    fn transact(
        &self,
        change: impl FnOnce(&WriteTransaction, &Opened) -> Result<bool, StoreError>,
    ) -> Result<(), StoreError> {
        let attempt = || {
            self.shared.with(|opened| {
                let began = Instant::now();
                opened.file.as_ref().map(|file| file.release()).transpose()?;
                let mut transaction = opened.database.begin_write()?;
                // With one phase, damage to the last commit would pass for a commit cut short.
                transaction.set_two_phase_commit(true);
                if change(&transaction, opened)? {
                    transaction.commit()?;
                    histogram!("sokod_store_commit_seconds").record(began.elapsed());
                }
                Ok(())
            })
        };
        catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|_| Err("it panicked".into()))
    }

    /// Refuses what can be refused, and keeps the results for the next try.
    fn fail(&mut self, cause: &StoreError) {
        counter!("sokod_store_errors_total").increment(1);
        if !self.shared.is_failing.swap(true, Ordering::Relaxed) {
            tracing::error!(%cause, "cannot write the store: new jobs are refused until it works");
        }
        let began = Instant::now();
        self.reopen();
        // Reads wait while it reopens, so a large store does that seldom.
        self.retry_at = Some(Instant::now() + Store::RETRY_EVERY.max(began.elapsed() * 10));
        for Write { change, done } in std::mem::take(&mut self.group) {
            match change {
                Change::Finish(..) => self.group.push(Write { change, done }),
                Change::Submit(submission) => {
                    done(Err(JobsError::Unavailable));
                    // A commit that failed at its last step may be on the disk all the same.
                    let target = if submission.is_batch { Target::Batch } else { Target::Job };
                    let change = Change::Forget(submission.owner, target(submission.id));
                    self.group.push(Write { change, done: Box::new(drop) });
                }
                Change::Forget(..) | Change::LostRuns(..) => done(Err(JobsError::Unavailable)),
            }
        }
    }

    /// redb refuses all work after one failed write.
    fn reopen(&self) {
        let Some(folder) = &self.folder else { return };
        let mut opened = self.shared.opened.write();
        *opened = None;
        *opened = folder.open().inspect_err(|cause| tracing::error!(%cause, "cannot reopen")).ok();
    }
}
