//! Jobs and batches as they change. A watch waits out an outage of NATS.

use std::sync::Arc;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use tokio::sync::watch;
use tokio::time::{Instant, sleep, sleep_until};

use super::Shared;
use super::group::Slot;
use super::listing::Seen;
use crate::jobs::cluster::connection::RETRY_EVERY;
use crate::jobs::cluster::unavailable;
use crate::jobs::{Batch, Id, Job, JobsError, Owner, Status, Target, Updates};

/// How often a running job's worker is asked for its progress.
const LOOK_EVERY: Duration = Duration::from_millis(100);
/// The least time between two looks at a batch, however fast its jobs end.
const BATCH_PACE: Duration = Duration::from_millis(20);

struct JobWatch {
    shared: Arc<Shared>,
    owner: Owner,
    changes: watch::Receiver<()>,
    last: Arc<Job>,
}

impl Shared {
    /// It starts as changed, for what happened since the caller's look.
    pub(super) fn changes(&self, submission: Id) -> watch::Receiver<()> {
        let mut changes = self.watched.lock().entry(submission).or_default().subscribe();
        changes.mark_changed();
        changes
    }

    /// Wakes those who watch a submission.
    pub(super) fn signal(&self, submission: Id) {
        if let Some(changes) = self.watched.lock().get(&submission) {
            changes.send_replace(());
        }
    }

    pub(super) async fn watch(
        self: &Arc<Self>,
        owner: Owner,
        id: Id,
    ) -> Result<Updates<Arc<Job>>, JobsError> {
        let seen = self.seen(owner, id)?;
        let first = self.job(seen).await?;
        let watch = (!first.status.is_final()).then(|| {
            let changes = self.changes(seen.job_ref.submission);
            JobWatch { shared: self.clone(), owner, changes, last: first.clone() }
        });
        let rest = stream::unfold(watch, async |watch| {
            let mut watch = watch?;
            let job = watch.next().await?;
            watch.last = job.clone();
            Some((job.clone(), (!job.status.is_final()).then_some(watch)))
        });
        Ok(stream::iter([first]).chain(rest).boxed())
    }

    pub(super) async fn watch_batch(
        self: &Arc<Self>,
        owner: Owner,
        id: Id,
    ) -> Result<Updates<Batch>, JobsError> {
        let key = self.read(|index| {
            let accepted = index.find(owner, Target::Batch(id))?.1.live();
            accepted.map(|accepted| accepted.key(id)).ok_or(JobsError::NotFound)
        })?;
        let title = self.connection.value(&key).await.map_err(unavailable)?.flatten();
        let first = self.batch(owner, id, title)?;
        let start = (self.clone(), self.changes(id), first.clone());
        let rest = stream::unfold(start, move |(shared, mut changes, last)| async move {
            while last.finished_at.is_none() {
                sleep(BATCH_PACE).await;
                changes.changed().await.ok()?;
                match shared.batch(owner, id, last.title.clone()) {
                    Ok(batch) => return Some((batch.clone(), (shared, changes, batch))),
                    Err(JobsError::NotFound) => break,
                    Err(_) => {}
                }
            }
            None
        });
        Ok(stream::iter([first]).chain(rest).boxed())
    }

    fn batch(&self, owner: Owner, id: Id, title: Option<String>) -> Result<Batch, JobsError> {
        self.read(|index| {
            let (_, group) = index.find(owner, Target::Batch(id))?;
            let accepted = group.live().ok_or(JobsError::NotFound)?;
            let status = |index| group.slots.get(index).and_then(Slot::status);
            let statuses = (1..=accepted.levels).map(status).collect();
            let (created_at, finished_at) = (accepted.at, group.finished_at());
            Ok(Batch { id, title, created_at, finished_at, statuses })
        })
    }
}

impl JobWatch {
    async fn next(&mut self) -> Option<Arc<Job>> {
        let mut look_at = Instant::now() + LOOK_EVERY;
        let mut is_running = self.last.status == Status::Running;
        loop {
            tokio::select! {
                changed = self.changes.changed() => changed.ok()?,
                () = sleep_until(look_at), if is_running => {}
            }
            let looked = match self.shared.seen(self.owner, self.last.id) {
                Ok(seen) => {
                    is_running = seen.status == Status::Running;
                    let has_started = is_running && self.last.status == Status::Queued;
                    if is_running && !has_started && Instant::now() < look_at {
                        continue;
                    }
                    self.look(seen).await
                }
                Err(JobsError::NotFound) => return Some(self.deleted()),
                Err(cause) => Err(cause),
            };
            match looked {
                Ok(Some(job)) if job != self.last => return Some(job),
                Ok(_) => {}
                Err(_) => {
                    sleep(RETRY_EVERY).await;
                    self.changes.mark_changed();
                }
            }
            look_at = Instant::now() + LOOK_EVERY;
        }
    }

    async fn look(&self, seen: Seen) -> Result<Option<Arc<Job>>, JobsError> {
        self.shared.connection.connected().map_err(|_| JobsError::Unavailable)?;
        if seen.status == self.last.status {
            self.shared.news(seen).await
        } else {
            self.shared.job(seen).await.map(Some)
        }
    }

    /// A job that is deleted while it is watched has been stopped, and its result is not kept.
    fn deleted(&self) -> Arc<Job> {
        let mut job = Job::clone(&self.last);
        job.finish(Status::Cancelled);
        Arc::new(job)
    }
}
