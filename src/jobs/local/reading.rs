//! Answers that join the store, where a running job is still `queued`, with the live jobs.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::live::Live;
use super::pool::Pool;
use super::store::{Reader, StoreError};
use crate::jobs::{Batch, Filter, Id, Job, JobsError, Owner, Status};

impl Pool {
    /// Reads the store off the async threads, since it may have to wait for the disk.
    pub async fn read<T: Send + 'static>(
        self: &Arc<Self>,
        read: impl Fn(&Reader) -> Result<T, StoreError> + Send + 'static,
    ) -> Result<T, JobsError> {
        let pool = self.clone();
        let reading = tokio::task::spawn_blocking(move || pool.store.read(read));
        reading.await.unwrap_or(Err(JobsError::Unavailable))
    }

    /// Like [`Pool::read`], for something that must be there.
    pub async fn find<T: Send + 'static>(
        self: &Arc<Self>,
        read: impl Fn(&Reader) -> Result<Option<T>, StoreError> + Send + 'static,
    ) -> Result<T, JobsError> {
        self.read(read).await?.ok_or(JobsError::NotFound)
    }

    /// `None` from the moment that the store has the job's result, so that no answer lags another.
    pub async fn live_job(self: &Arc<Self>, owner: Owner, id: Id) -> Option<Arc<Live>> {
        let live = self.live(owner, id..=id).pop()?;
        let has_ended = live.is_ending.load(Ordering::SeqCst)
            && self.read(move |tables| tables.is_unfinished(id)).await == Ok(false);
        (!has_ended).then_some(live)
    }

    /// Taken before the store is read, so that a job that ends meanwhile never looks queued again.
    fn started(&self, owner: Owner, ids: RangeInclusive<Id>) -> BTreeMap<Id, Arc<Job>> {
        let running = self.live(owner, ids).into_iter().map(|live| live.job());
        running.filter(|job| job.status == Status::Running).map(|job| (job.id, job)).collect()
    }

    pub async fn batch(self: &Arc<Self>, owner: Owner, id: Id) -> Result<Batch, JobsError> {
        let started = self.started(owner, id.members());
        let mut batch = self.find(move |tables| tables.batch(owner, id)).await?;
        for job in started.keys() {
            if let Some(status @ Some(Status::Queued)) =
                batch.statuses.get_mut(job.index_in(id) - 1)
            {
                *status = Some(Status::Running);
            }
        }
        Ok(batch)
    }

    pub async fn list(
        self: &Arc<Self>,
        owner: Owner,
        filter: Filter,
    ) -> Result<Vec<Arc<Job>>, JobsError> {
        let everything = Id::from_bits(0)..=Id::from_bits(u128::MAX);
        let ids = filter.batch.map_or(everything, Id::members);
        let started = self.started(owner, ids.clone());
        self.read(move |tables| {
            let mut page = Vec::new();
            for entry in
                tables.statuses(owner, ids.clone(), filter.after, filter.batch.is_none())?
            {
                let (id, stored) = entry?;
                let running = started.get(&id).filter(|_| !stored.is_final());
                let status = running.map_or(stored, |job| job.status);
                if page.len() == filter.limit {
                    break;
                } else if filter.status.is_none_or(|wanted| wanted == status) {
                    match running {
                        Some(job) => page.push(job.clone()),
                        None => page.extend(tables.job(owner, id)?.map(Arc::new)),
                    }
                }
            }
            Ok(page)
        })
        .await
    }
}
