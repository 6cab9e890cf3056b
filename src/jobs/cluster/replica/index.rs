//! What a replica knows of every job, built from the bucket's headers and from nothing else.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Unbounded};
use std::ops::RangeInclusive;

use super::group::{Group, Slot};
use crate::jobs::cluster::record::{EntryKind, Header, JobRef};
use crate::jobs::retention::Holdings;
use crate::jobs::solved::{Solved, SolvedIndex};
use crate::jobs::{Id, JobsError, Owner, Status, Target, Timestamp, Waiting};

pub struct Index {
    pub groups: BTreeMap<Id, Group>,
    /// The last revision that has been applied, and the one from which the index is whole.
    pub revision: u64,
    pub whole_from: u64,
    pub waiting: Waiting,
    pub owned: BTreeSet<(Owner, Id)>,
    /// Idempotency keys with their submissions.
    keys: BTreeSet<(u128, Id)>,
    pub unfinished: BTreeSet<Id>,
    pub finished: BTreeSet<(Timestamp, Id)>,
    /// The same by owner, and what each owner's take.
    pub finished_of: BTreeSet<(Owner, Timestamp, Id)>,
    pub holdings: Holdings,
    pub solved: SolvedIndex,
    /// Solved jobs whose result's header does not name their level.
    pub unindexed: BTreeSet<JobRef>,
    /// Submissions that are not accepted, or are gone.
    pub hidden: BTreeSet<Id>,
    /// What is gone, and may have entries left in the bucket.
    pub unswept: BTreeSet<JobRef>,
    /// What is gone, and whose tombstone JetStream has had no room for.
    pub unburied: BTreeSet<JobRef>,
    /// Unfinished jobs that a worker has begun and not handed back.
    pub running: BTreeSet<JobRef>,
}

impl Index {
    pub fn new(waiting: Waiting) -> Index {
        Index {
            groups: BTreeMap::new(),
            revision: 0,
            whole_from: u64::MAX,
            waiting,
            owned: BTreeSet::new(),
            keys: BTreeSet::new(),
            unfinished: BTreeSet::new(),
            finished: BTreeSet::new(),
            finished_of: BTreeSet::new(),
            holdings: Holdings::default(),
            solved: SolvedIndex::default(),
            unindexed: BTreeSet::new(),
            hidden: BTreeSet::new(),
            unswept: BTreeSet::new(),
            unburied: BTreeSet::new(),
            running: BTreeSet::new(),
        }
    }

    /// Forgets everything but the places that submissions under way have reserved.
    pub fn start_over(&mut self, whole_from: u64) {
        while let Some((&id, _)) = self.groups.first_key_value() {
            self.take(id);
        }
        self.unswept.clear();
        self.unindexed.clear();
        self.running.clear();
        self.solved = SolvedIndex::default();
        (self.revision, self.whole_from) = (0, whole_from);
    }

    pub fn apply(&mut self, header: Header, revision: u64, stored_bytes: usize) {
        let JobRef { submission, index } = header.job_ref;
        let mut group = self.take(submission).unwrap_or_else(Group::new);
        // These can change the owner of a whole batch, or hide it.
        let is_wide = matches!(header.kind, EntryKind::Accepted(_) | EntryKind::Gone { .. });
        let affected = if is_wide { group.span(index) } else { index..=index };
        for (owner, job_ref, solved) in solved_jobs(submission, &group, affected.clone()) {
            match solved {
                Some(solved) => self.solved.remove(owner, job_ref.id(), solved),
                None => _ = self.unindexed.remove(&job_ref),
            }
        }
        group.apply(header, revision, stored_bytes);
        for index in affected.clone() {
            let slot = &group.slots[index];
            if slot.since.is_some() && slot.is_unfinished() && group.live().is_some() {
                self.running.insert(JobRef { submission, index });
            } else {
                self.running.remove(&JobRef { submission, index });
            }
        }
        for (owner, job_ref, solved) in solved_jobs(submission, &group, affected) {
            match solved {
                Some(solved) => self.solved.insert(owner, job_ref.id(), solved),
                None => _ = self.unindexed.insert(job_ref),
            }
        }
        let gone = [0, index].into_iter().find(|&index| group.slots[index].is_gone);
        if let Some(index) = gone.filter(|_| !matches!(header.kind, EntryKind::Stop)) {
            self.unswept.insert(JobRef { submission, index });
        }
        self.put(submission, group);
    }

    /// Shows one of the `running` jobs as queued, or as running again.
    pub fn set_lost(&mut self, job_ref: JobRef, is_lost: bool) {
        if let Some(mut group) = self.take(job_ref.submission) {
            group.set_lost(job_ref.index, is_lost);
            self.put(job_ref.submission, group);
        }
    }

    /// Records what one of the `unindexed` jobs solved.
    pub fn set_solved(&mut self, job_ref: JobRef, solved: Option<Solved>) {
        if self.unindexed.remove(&job_ref)
            && let Some(group) = self.groups.get_mut(&job_ref.submission)
            && let Some((owner, solved)) = group.owner().zip(solved)
        {
            group.slots[job_ref.index].solved = Some(solved);
            self.solved.insert(owner, job_ref.id(), solved);
        }
    }

    /// Takes a group out of every table and total. [`Index::put`] is its mirror.
    pub fn take(&mut self, id: Id) -> Option<Group> {
        let group = self.groups.remove(&id)?;
        self.hidden.remove(&id);
        self.unfinished.remove(&id);
        if let Some((owner, load)) = group.load() {
            self.waiting.give_back(owner, load);
            self.owned.remove(&(owner, id));
        }
        if let Some((key, _)) = group.live().and_then(|accepted| accepted.idempotency) {
            self.keys.remove(&(key, id));
        }
        if let Some((at, owner)) = group.finished_at().zip(group.owner()) {
            self.finished.remove(&(at, id));
            self.finished_of.remove(&(owner, at, id));
            self.holdings.remove(owner, group.sums.jobs as u64, group.sums.stored_bytes as u64);
        }
        Some(group)
    }

    fn put(&mut self, id: Id, group: Group) {
        if let Some((owner, load)) = group.load() {
            self.waiting.take_anyway(owner, load);
            self.owned.insert((owner, id));
        }
        if let Some((key, _)) = group.live().and_then(|accepted| accepted.idempotency) {
            self.keys.insert((key, id));
        }
        if let Some((at, owner)) = group.finished_at().zip(group.owner()) {
            self.finished.insert((at, id));
            self.finished_of.insert((owner, at, id));
            self.holdings.add(owner, group.sums.jobs as u64, group.sums.stored_bytes as u64);
        } else if group.live().is_some() {
            self.unfinished.insert(id);
        } else {
            self.hidden.insert(id);
        }
        self.groups.insert(id, group);
    }

    /// The submission that holds an idempotency key.
    pub fn holder(&self, key: u128) -> Option<Id> {
        let next = self.keys.range((key, Id::from_bits(0))..).next();
        next.filter(|(held, _)| *held == key).map(|&(_, id)| id)
    }

    /// The owner's job or batch.
    pub fn find(&self, owner: Owner, target: Target) -> Result<(JobRef, &Group), JobsError> {
        let (Target::Job(id) | Target::Batch(id)) = target;
        let nearest = self.groups.range(..=id).next_back();
        let (&submission, group) =
            nearest.filter(|(_, group)| group.owner() == Some(owner)).ok_or(JobsError::NotFound)?;
        let index = usize::try_from(id.bits() - submission.bits()).unwrap_or(usize::MAX);
        let is_there = match target {
            Target::Job(_) => group.slots.get(index).and_then(Slot::status).is_some(),
            Target::Batch(_) => index == 0 && group.live().is_some_and(|batch| batch.levels > 0),
        };
        is_there.then_some((JobRef { submission, index }, group)).ok_or(JobsError::NotFound)
    }

    /// The unfinished submissions after `id`, and then those before it.
    pub fn unfinished_after(&self, id: Id) -> impl Iterator<Item = (Id, &Group)> {
        let ids =
            self.unfinished.range((Excluded(id), Unbounded)).chain(self.unfinished.range(..=id));
        ids.map(|id| (*id, &self.groups[id]))
    }
}

/// The solved jobs that can be seen among a group's slots.
fn solved_jobs(
    submission: Id,
    group: &Group,
    slots: RangeInclusive<usize>,
) -> impl Iterator<Item = (Owner, JobRef, Option<Solved>)> {
    slots.filter_map(move |index| {
        let slot = group.slots.get(index).filter(|slot| slot.status() == Some(Status::Solved))?;
        Some((group.owner()?, JobRef { submission, index }, slot.solved))
    })
}
