//! Who runs next: fair turns between callers, and between each caller's batches and single jobs.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::RangeInclusive;

use super::ticket::{Terms, Ticket};
use crate::jobs::{Capacity, Id, JobsError, Load, Owner, Quota, Waiting};

pub struct Queue {
    shares: HashMap<Owner, Share>,
    waiting: Waiting,
    capacity: Capacity,
    free: Capacity,
    turn: u64,
    blocked: Option<Blocked>,
}

/// A job whose turn has come, and which waits for memory or for threads.
struct Blocked {
    ticket: Ticket,
    /// What jobs that overtake it may still take, and leave its room free.
    spare: Capacity,
    overtakers: Vec<Id>,
}

/// A batch, or `None` for all of a caller's single jobs.
type LaneName = Option<Id>;

#[derive(Default)]
struct Share {
    /// Those of its blocked job too.
    running_threads: u64,
    last_turn: u64,
    lanes: BTreeMap<LaneName, Lane>,
    /// The lanes that have jobs, the one that has waited longest first.
    order: BTreeSet<(u64, LaneName)>,
}

#[derive(Default)]
struct Lane {
    last_turn: u64,
    jobs: BTreeMap<Id, Terms>,
}

impl Queue {
    pub fn new(capacity: Capacity, singles: Quota, batches: Quota, bytes: Quota) -> Queue {
        let waiting = Waiting::new(singles, batches, bytes);
        Queue { shares: HashMap::new(), waiting, capacity, free: capacity, turn: 0, blocked: None }
    }

    /// Holds places for jobs that are still being stored.
    pub fn reserve(&mut self, owner: Owner, load: Load) -> Result<(), JobsError> {
        self.waiting.take(owner, load)
    }

    pub fn unreserve(&mut self, owner: Owner, load: Load) {
        self.waiting.give_back(owner, load);
    }

    /// Never refuses, since the job has been accepted.
    pub fn push(&mut self, ticket: Ticket) {
        self.waiting.take_anyway(ticket.owner, ticket.load());
        let share = self.shares.entry(ticket.owner).or_default();
        let lane = share.lanes.entry(ticket.batch).or_default();
        lane.jobs.insert(ticket.id, ticket.terms);
        share.order.insert((lane.last_turn, ticket.batch));
    }

    /// Takes out those of `ids` that are waiting. They are one job, or the jobs of one batch.
    pub fn remove(&mut self, owner: Owner, ids: RangeInclusive<Id>) -> Vec<Ticket> {
        let Some(share) = self.shares.get_mut(&owner) else { return Vec::new() };
        let nearest =
            share.lanes.range(..=Some(*ids.start())).next_back().and_then(|(&name, _)| name);
        let mut removed = share.remove(owner, None, ids.clone());
        removed.extend(share.remove(owner, nearest, ids.clone()));
        let is_meant = |blocked: &mut Blocked| {
            blocked.ticket.owner == owner && ids.contains(&blocked.ticket.id)
        };
        if let Some(Blocked { ticket, .. }) = self.blocked.take_if(is_meant) {
            share.running_threads -= ticket.need().threads;
            removed.push(ticket);
        }
        removed.iter().for_each(|ticket| self.unreserve(owner, ticket.load()));
        removed
    }

    /// The job whose turn it is, once there is room for it. Meanwhile, others overtake it only
    /// within what it leaves over. `oldest_first` suspends the turns.
    pub fn start(&mut self, oldest_first: bool) -> Option<Ticket> {
        let free = self.free;
        if let Some(blocked) =
            self.blocked.take_if(|blocked| free.less(blocked.ticket.need()).is_some())
        {
            return self.begin(blocked.ticket);
        }
        let ticket = if oldest_first { self.oldest() } else { self.next_in_turn() }?;
        let fits = free.less(ticket.need()).is_some();
        match &mut self.blocked {
            Some(blocked) => {
                blocked.spare = blocked.spare.less(ticket.need()).filter(|_| fits)?;
                blocked.overtakers.push(ticket.id);
            }
            None if fits => {}
            None => {
                let spare = self.capacity.less(ticket.need()).filter(|_| free.threads > 0)?;
                self.take_turn(&ticket)?;
                self.blocked = Some(Blocked { ticket, spare, overtakers: Vec::new() });
                return self.start(oldest_first);
            }
        }
        self.take_turn(&ticket)?;
        self.begin(ticket)
    }

    fn next_in_turn(&self) -> Option<Ticket> {
        let waiting = self.shares.iter().filter(|(_, share)| !share.order.is_empty());
        let (&owner, share) =
            waiting.min_by_key(|(_, share)| (share.running_threads, share.last_turn))?;
        share.first(owner, share.order.first()?.1)
    }

    fn oldest(&self) -> Option<Ticket> {
        let firsts = self.shares.iter().flat_map(|(&owner, share)| {
            share.lanes.keys().filter_map(move |&name| share.first(owner, name))
        });
        firsts.min_by_key(|ticket| ticket.id)
    }

    /// Takes the job out of its lane, which goes to the back of the line.
    fn take_turn(&mut self, ticket: &Ticket) -> Option<()> {
        let share = self.shares.get_mut(&ticket.owner)?;
        let lane = share.lanes.get_mut(&ticket.batch)?;
        self.turn += 1;
        share.order.remove(&(lane.last_turn, ticket.batch));
        share.order.insert((self.turn, ticket.batch));
        (share.last_turn, lane.last_turn) = (self.turn, self.turn);
        share.running_threads += ticket.need().threads;
        share.remove(ticket.owner, ticket.batch, ticket.id..=ticket.id);
        Some(())
    }

    fn begin(&mut self, ticket: Ticket) -> Option<Ticket> {
        self.free = self.free.less(ticket.need())?;
        self.unreserve(ticket.owner, ticket.load());
        Some(ticket)
    }

    pub fn finish(&mut self, ticket: &Ticket) {
        self.free = self.free.plus(ticket.need());
        self.shares.entry(ticket.owner).or_default().running_threads -= ticket.need().threads;
        if let Some(blocked) = &mut self.blocked
            && let Some(at) = blocked.overtakers.iter().position(|&id| id == ticket.id)
        {
            blocked.overtakers.swap_remove(at);
            blocked.spare = blocked.spare.plus(ticket.need());
        }
    }

    pub fn waiting(&self) -> usize {
        self.waiting.jobs()
    }

    pub fn free(&self) -> Capacity {
        self.free
    }
}

impl Share {
    fn first(&self, owner: Owner, batch: LaneName) -> Option<Ticket> {
        let (&id, &terms) = self.lanes.get(&batch)?.jobs.first_key_value()?;
        Some(Ticket { id, owner, batch, terms })
    }

    fn remove(&mut self, owner: Owner, batch: LaneName, ids: RangeInclusive<Id>) -> Vec<Ticket> {
        let Some(lane) = self.lanes.get_mut(&batch) else { return Vec::new() };
        let removed = Vec::from_iter(lane.jobs.range(ids).map(|(&id, &terms)| Ticket {
            id,
            owner,
            batch,
            terms,
        }));
        removed.iter().for_each(|ticket| _ = lane.jobs.remove(&ticket.id));
        if lane.jobs.is_empty() {
            self.order.remove(&(lane.last_turn, batch));
            // The single jobs' lane remembers its turn, or a trickle of them could starve a batch.
            if batch.is_some() {
                self.lanes.remove(&batch);
            }
        }
        removed
    }
}

#[cfg(test)]
mod tests;
