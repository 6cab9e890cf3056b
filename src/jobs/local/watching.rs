//! Jobs and batches as they change.

use std::sync::Arc;
use std::time::Duration;

use futures_util::{StreamExt, stream};

use super::pool::Pool;
use super::signals::Subscription;
use crate::jobs::{Batch, Id, Job, JobsError, Owner, Status, Updates};

/// The least time between two looks at a watched batch, however fast its jobs end.
const BATCH_PACE: Duration = Duration::from_millis(20);

impl Pool {
    pub async fn watch(
        self: &Arc<Self>,
        owner: Owner,
        id: Id,
    ) -> Result<Updates<Arc<Job>>, JobsError> {
        let signals = self.signals.subscribe(id);
        if let Some(live) = self.live_job(owner, id).await {
            return Ok(live.watch());
        }
        let job = Arc::new(self.find(move |tables| tables.job(owner, id)).await?);
        let first = stream::iter([job.clone()]);
        if job.status.is_final() {
            return Ok(first.boxed());
        }
        let rest = stream::once(self.clone().after_waiting(owner, job, signals));
        Ok(first.chain(rest.flatten()).boxed())
    }

    async fn after_waiting(
        self: Arc<Self>,
        owner: Owner,
        waiting: Arc<Job>,
        mut signals: Subscription,
    ) -> Updates<Arc<Job>> {
        let id = waiting.id;
        let ended = loop {
            if let Some(live) = signals.next().await {
                return live.watch();
            }
            match self.read(move |tables| tables.job(owner, id)).await {
                Ok(Some(job)) if job.status.is_final() => break job,
                Ok(Some(_)) => {}
                Ok(None) => {
                    let mut deleted = Job::clone(&waiting);
                    deleted.finish(Status::Cancelled);
                    break deleted;
                }
                Err(_) => return stream::empty().boxed(),
            }
        };
        stream::iter([Arc::new(ended)]).boxed()
    }

    pub async fn watch_batch(
        self: &Arc<Self>,
        owner: Owner,
        id: Id,
    ) -> Result<Updates<Batch>, JobsError> {
        let signals = self.signals.subscribe(id);
        let first = self.batch(owner, id).await?;
        let start = first.finished_at.is_none().then(|| (self.clone(), signals));
        let rest = stream::unfold(start, move |watch| async move {
            let (pool, mut signals) = watch?;
            tokio::time::sleep(BATCH_PACE).await;
            signals.next().await;
            let batch = pool.batch(owner, id).await.ok()?;
            let goes_on = batch.finished_at.is_none();
            Some((batch, goes_on.then_some((pool, signals))))
        });
        Ok(stream::iter([first]).chain(rest).boxed())
    }
}
