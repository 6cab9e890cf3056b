//! How much of what has finished is kept, and whose jobs go when there are too many.

use std::collections::HashMap;
use std::time::Duration;

use super::Owner;

/// How much of what has finished is kept.
#[derive(Clone, Copy)]
pub struct Retention {
    pub age: Duration,
    pub jobs: u64,
    pub bytes: u64,
}

/// What each owner's finished submissions take. A submission is a single job or a whole batch.
#[derive(Clone, Default)]
pub struct Holdings {
    total: Held,
    each: HashMap<Owner, Held>,
}

#[derive(Clone, Copy, Default)]
struct Held {
    submissions: u64,
    jobs: u64,
    bytes: u64,
}

impl Holdings {
    pub fn add(&mut self, owner: Owner, jobs: u64, bytes: u64) {
        for held in [&mut self.total, self.each.entry(owner).or_default()] {
            held.submissions += 1;
            held.jobs += jobs;
            held.bytes += bytes;
        }
    }

    pub fn remove(&mut self, owner: Owner, jobs: u64, bytes: u64) {
        let Some(own) = self.each.get_mut(&owner) else { return };
        for held in [&mut self.total, own] {
            held.submissions -= 1;
            held.jobs -= jobs;
            held.bytes -= bytes;
        }
        if self.each[&owner].submissions == 0 {
            self.each.remove(&owner);
        }
    }

    /// The jobs and the bytes of all owners.
    pub fn total(&self) -> (u64, u64) {
        (self.total.jobs, self.total.bytes)
    }

    /// Whose oldest submission must go, if too much is kept.
    pub fn to_evict(&self, retention: Retention) -> Option<Owner> {
        let by_jobs = self.largest_holder(retention.jobs, |held| held.jobs);
        by_jobs.or_else(|| self.largest_holder(retention.bytes, |held| held.bytes))
    }

    /// An owner's newest submission stays whatever its size, or a large batch would go the moment
    /// that it ended. Those within an even share do not pay for that.
    fn largest_holder(&self, limit: u64, size: fn(&Held) -> u64) -> Option<Owner> {
        if size(&self.total) <= limit {
            return None;
        }
        let share = limit / self.each.len() as u64;
        let over = self.each.iter().filter(|(_, held)| held.submissions > 1 && size(held) > share);
        over.max_by_key(|&(&owner, held)| (size(held), owner)).map(|(&owner, _)| owner)
    }
}
