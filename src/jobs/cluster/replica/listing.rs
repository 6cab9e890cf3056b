//! Jobs as the index has them, and pages of those.

use super::group::Slot;
use super::index::Index;
use crate::jobs::cluster::record::JobRef;
use crate::jobs::{Filter, Id, Owner, Status, Timestamp};

/// A job as the index has it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Seen {
    pub job_ref: JobRef,
    pub status: Status,
    pub since: Option<Timestamp>,
    /// Whether its run's entry holds a solution.
    pub has_solution: bool,
}

impl Seen {
    pub fn of(job_ref: JobRef, slot: &Slot) -> Option<Seen> {
        let since = slot.since.filter(|_| !slot.is_lost);
        Some(Seen { job_ref, status: slot.status()?, since, has_solution: slot.has_solution })
    }
}

impl Index {
    /// One page of a listing.
    pub fn page(&self, owner: Owner, filter: Filter) -> Vec<Seen> {
        let jobs = |&(_, submission): &(Owner, Id)| {
            let slots = self.groups[&submission].slots.iter().enumerate();
            slots.filter_map(move |(index, slot)| Seen::of(JobRef { submission, index }, slot))
        };
        let is_wanted = |seen: &Seen| filter.status.is_none_or(|status| status == seen.status);
        let page: Box<dyn Iterator<Item = Seen>> = match filter.batch {
            Some(batch) => Box::new(
                (self.owned.get(&(owner, batch)).into_iter().flat_map(jobs))
                    .filter(|seen| Some(seen.job_ref.id()) > filter.after),
            ),
            None => {
                let before = filter.after.unwrap_or(Id::from_bits(u128::MAX));
                let older = self.owned.range((owner, Id::from_bits(0))..(owner, before));
                Box::new(older.flat_map(jobs).rev().filter(move |seen| seen.job_ref.id() < before))
            }
        };
        page.filter(is_wanted).take(filter.limit).collect()
    }
}
