//! What every replica does once a second. Each step may be done twice, or be cut short anywhere.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use async_nats::jetstream::message::PublishMessage;
use futures_util::{StreamExt, TryStreamExt, stream};
use tokio::time::sleep;

use super::deleting::UNWRITTEN;
use super::follow::LONGEST_GAP;
use super::group::Slot;
use super::index::Index;
use super::reading::ANSWER_LASTS;
use super::{AT_ONCE, Shared};
use crate::jobs::cluster::ClusterError;
use crate::jobs::cluster::queue::Ticket;
use crate::jobs::cluster::record::JobRef;
use crate::jobs::{Id, Retention, Timestamp};

const EVERY: Duration = Duration::from_secs(1);
/// How long a tombstone, or a submission that was never accepted, lies untouched before it goes.
const GRACE: Duration = LONGEST_GAP.saturating_mul(5);
/// A submission that has changed within this time may have its ticket on the way.
const TICKET_TIME: Duration = Duration::from_secs(2);
/// Submissions that one round expires, sweeps or drops, and those whose tickets it looks for.
pub const MOST_TIDIED: usize = 5000;
const MOST_MENDED: usize = 64;

impl Shared {
    /// Tests that the bucket can be written. It also keeps the last revision from being one that
    /// was removed, which a replica that is catching up would wait for in vain.
    pub(super) async fn pulse(self: Arc<Self>) {
        loop {
            let pulse = async {
                self.connection.send("pulse", PublishMessage::build()).await?;
                Ok(self.catch_up().await?)
            };
            self.connection.check(pulse).await;
            self.watched.lock().retain(|_, changes| !changes.is_closed());
            self.asked.lock().retain(|_, (when, _)| when.elapsed() < ANSWER_LASTS);
            sleep(EVERY).await;
        }
    }

    /// Queues again what is unfinished and has no ticket, as when a replica died before sending it.
    pub(super) async fn mend(self: Arc<Self>) {
        let mut after = Id::from_bits(0);
        loop {
            sleep(EVERY).await;
            let tickets = self.read(|index| Ok(due_tickets(index, after))).unwrap_or_default();
            after = tickets.last().map_or(after, |ticket| ticket.job_ref.submission);
            let mended = self.each(tickets, |ticket| self.replace_if_lost(ticket)).await;
            self.report("cannot look for lost tickets", mended);
        }
    }

    async fn replace_if_lost(&self, ticket: Ticket) -> Result<(), ClusterError> {
        let id = ticket.job_ref.submission;
        if self.connection.has_ticket(ticket.lane, id).await? {
            return Ok(());
        }
        self.catch_up().await?;
        if self.read(|index| Ok(index.groups.get(&id).map(|group| group.touched.0)))?
            == Some(ticket.chain)
        {
            tracing::warn!(job_id = %ticket.job_ref.id(), "queueing a job that had no ticket");
            self.connection.enqueue(ticket).await?;
        }
        Ok(())
    }

    pub(super) async fn tidy(self: Arc<Self>) {
        loop {
            sleep(EVERY).await;
            if self.connection.connected().is_ok() {
                self.report("cannot remove expired jobs", self.tidy_once().await);
            }
        }
    }

    async fn tidy_once(&self) -> Result<(), ClusterError> {
        self.catch_up().await?;
        let expired = self.read(|index| Ok(expired(index, self.retention)))?;
        self.each(expired, |id| self.mark_gone(JobRef::whole(id), 0)).await?;
        let unswept =
            self.read(|index| Ok(Vec::from_iter(index.unswept.iter().copied().take(MOST_TIDIED))))?;
        self.each(unswept, |job_ref| self.sweep(job_ref)).await?;
        let stale = self.read(|index| {
            let is_stale = |id: &Id| index.groups[id].touched.1.elapsed() > GRACE;
            Ok(Vec::from_iter(index.hidden.iter().copied().filter(is_stale).take(MOST_TIDIED)))
        })?;
        self.each(stale, |id| self.drop_stale(id)).await?;
        self.bury().await?;
        self.transfer().await
    }

    /// Buries what was never accepted, and removes the last traces of what was buried.
    async fn drop_stale(&self, id: Id) -> Result<(), ClusterError> {
        let marks = self.read(|index| {
            let slots = index.groups.get(&id).map_or(&[][..], |group| &group.slots);
            let marks = slots.iter().flat_map(|slot| &slot.marks).copied();
            let marks = Vec::from_iter(marks.filter(|&revision| revision != UNWRITTEN));
            Ok(slots.iter().all(|slot| slot.revisions.is_empty()).then_some(marks))
        })?;
        let Some(marks) = marks else { return self.mark_gone(JobRef::whole(id), 0).await };
        self.each(marks, |revision| self.connection.remove(revision)).await?;
        let mut index = self.index.lock();
        if index.groups.get(&id).is_some_and(|group| group.touched.1.elapsed() > GRACE) {
            index.take(id);
        }
        Ok(())
    }

    pub(super) async fn each<T, F: Future<Output = Result<(), ClusterError>>>(
        &self,
        items: Vec<T>,
        step: impl FnMut(T) -> F,
    ) -> Result<(), ClusterError> {
        stream::iter(items).map(step).buffer_unordered(AT_ONCE).try_collect().await
    }

    pub(super) fn report(&self, what: &str, done: Result<(), ClusterError>) {
        if let (Err(cause), Ok(())) = (done, self.connection.ready()) {
            tracing::warn!(%cause, "{what}");
        }
    }
}

/// The tickets that the next unfinished submissions must have.
fn due_tickets(index: &Index, after: Id) -> Vec<Ticket> {
    let quiet =
        index.unfinished_after(after).filter(|(_, group)| group.touched.1.elapsed() > TICKET_TIME);
    let tickets = quiet.filter_map(|(submission, group)| {
        let (accepted, index) = (group.live()?, group.slots.iter().position(Slot::is_unfinished)?);
        let job_ref = JobRef { submission, index };
        Some(Ticket { job_ref, lane: accepted.lane, last: accepted.levels, chain: group.touched.0 })
    });
    tickets.take(MOST_MENDED).collect()
}

/// The finished submissions that are too old, and those that there is no room for.
fn expired(index: &Index, retention: Retention) -> Vec<Id> {
    let now = Timestamp::now();
    let too_old = index.finished.iter().take_while(|(at, _)| now.since(*at) > retention.age);
    let mut expired = Vec::from_iter(too_old.take(MOST_TIDIED).map(|&(_, id)| id));
    let mut holdings = index.holdings.clone();
    let mut forget = |id: Id| {
        let group = &index.groups[&id];
        holdings.remove(group.owner()?, group.sums.jobs as u64, group.sums.stored_bytes as u64);
        holdings.to_evict(retention)
    };
    let mut next = index.holdings.to_evict(retention);
    for &id in &expired {
        next = forget(id);
    }
    let mut oldest_first = HashMap::new();
    while let Some(owner) = next.filter(|_| expired.len() < MOST_TIDIED) {
        let own = oldest_first.entry(owner).or_insert_with(|| {
            let own = index.finished_of.range((owner, Timestamp::EPOCH, Id::from_bits(0))..);
            own.skip_while(|(_, at, _)| now.since(*at) > retention.age)
        });
        let Some(&(_, _, id)) = own.next().filter(|entry| entry.0 == owner) else { break };
        expired.push(id);
        next = forget(id);
    }
    expired
}
