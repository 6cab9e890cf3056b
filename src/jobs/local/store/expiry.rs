//! Forgetting finished jobs.

use std::collections::HashMap;

use redb::ReadableTable;

use super::changes::{Tables, bits};
use super::tables::StoreError;
use crate::jobs::{Id, Job, Owner, Retention, Timestamp};

type ExpiryEntry = ((u64, u128), (u128, u64, u64));

impl Tables<'_> {
    /// Forgets what is too old or too much, until `most_jobs` have gone, and says whether it did.
    pub fn expire(&mut self, retention: Retention, most_jobs: u64) -> Result<bool, StoreError> {
        let mut expired = 0;
        while expired < most_jobs
            && let Some(((finished_ms, id), (owner, jobs, _))) = self.next_to_expire(retention)?
        {
            self.remove(Owner(owner), Id::from_bits(id), Some(finished_ms))?;
            expired += jobs.max(1);
        }
        Ok(expired > 0)
    }

    fn next_to_expire(&self, retention: Retention) -> Result<Option<ExpiryEntry>, StoreError> {
        let first = self.expiry.first()?.map(|(key, value)| (key.value(), value.value()));
        let age = |finished_ms| Timestamp::now().unix_ms().saturating_sub(finished_ms);
        if first.is_none_or(|((at, _), _)| age(at) > retention.age.as_millis() as u64) {
            return Ok(first);
        }
        let mut index = self.index.lock();
        let Some(owner) = index.holdings.to_evict(retention) else { return Ok(None) };
        let oldest = index.oldest.entry(owner).or_default();
        for entry in self.expiry.range(*oldest..)? {
            let (key, value) = entry?;
            if value.value().0 == owner.0 {
                *oldest = key.value();
                return Ok(Some((key.value(), value.value())));
            }
        }
        Ok(None)
    }

    /// Forgets a job or a batch that ended long enough ago, though its `results` could not be
    /// stored, and says whether it did. Nothing else could free a disk that waiting jobs fill.
    pub fn expire_unstored<'a>(
        &mut self,
        results: impl Iterator<Item = &'a Job>,
        retention: Retention,
    ) -> Result<bool, StoreError> {
        let is_old = |job: &&Job| {
            job.finished_at.is_some_and(|at| Timestamp::now().since(at) > retention.age)
        };
        let mut ended: HashMap<Id, usize> = HashMap::new();
        for job in results.filter(is_old) {
            if self.unfinished.get(job.id.bits())?.is_some() {
                *ended.entry(job.batch.unwrap_or(job.id)).or_default() += 1;
            }
        }
        for (id, results) in ended {
            let mut unfinished = self.unfinished.range(bits(id..=*id.members().end()))?;
            let owner = unfinished.next().transpose()?.map(|(_, entry)| Owner(entry.value().0));
            let has_ended = unfinished.take(results).count() < results;
            if let Some(owner) = owner.filter(|_| has_ended) {
                self.remove(owner, id, None)?;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
