//! One submission, as far as its headers tell.

use std::ops::RangeInclusive;
use std::time::Instant;

use crate::jobs::cluster::record::{Accepted, EntryKind, Header};
use crate::jobs::solved::Solved;
use crate::jobs::{Load, Owner, Status, Timestamp};

pub struct Group {
    pub accepted: Option<Accepted>,
    /// By index. The first is the single job, or stands for the batch and has no task.
    pub slots: Vec<Slot>,
    /// The latest moment at which it was accepted or a job of it ended.
    latest: Option<Timestamp>,
    pub sums: Sums,
    /// The revision of its last header, and when that came.
    pub touched: (u64, Instant),
}

#[derive(Default)]
pub struct Slot {
    task_bytes: Option<usize>,
    pub since: Option<Timestamp>,
    /// The run that began at `since` has lost its worker, as far as this replica can tell.
    pub is_lost: bool,
    pub has_solution: bool,
    /// The revision and the size of its run's entry. Each write replaces the last.
    run_entry: Option<(u64, usize)>,
    pub is_stopped: bool,
    pub result: Option<Status>,
    pub solved: Option<Solved>,
    pub is_gone: bool,
    /// What is in the bucket for it, and has to be removed once it is gone.
    pub revisions: Vec<u64>,
    /// Its stop and its tombstone, which outlast the rest so that everyone learns of them.
    pub marks: Vec<u64>,
}

/// Totals over the slots, kept up so that a header costs the same in a batch of any size.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    pub jobs: usize,
    unfinished: usize,
    waiting: usize,
    waiting_bytes: usize,
    pub stored_bytes: usize,
}

impl Slot {
    /// `None` where there is no job.
    pub fn status(&self) -> Option<Status> {
        self.task_bytes.filter(|_| !self.is_gone)?;
        let unfinished =
            if self.since.is_some() && !self.is_lost { Status::Running } else { Status::Queued };
        Some(self.result.unwrap_or(unfinished))
    }

    pub fn is_unfinished(&self) -> bool {
        self.status().is_some_and(|status| !status.is_final())
    }

    fn count(&self, sums: &mut Sums, apply: fn(usize, usize) -> usize) {
        let waits = self.status() == Some(Status::Queued);
        sums.jobs = apply(sums.jobs, self.status().is_some().into());
        sums.unfinished = apply(sums.unfinished, self.is_unfinished().into());
        sums.waiting = apply(sums.waiting, waits.into());
        let bytes = self.task_bytes.filter(|_| waits).unwrap_or(0);
        sums.waiting_bytes = apply(sums.waiting_bytes, bytes);
    }
}

impl Group {
    pub fn new() -> Group {
        let (slots, touched) = (vec![Slot::default()], (0, Instant::now()));
        Group { accepted: None, slots, latest: None, sums: Sums::default(), touched }
    }

    pub fn apply(&mut self, header: Header, revision: u64, stored_bytes: usize) {
        let index = header.job_ref.index;
        if self.slots.len() <= index {
            self.slots.resize_with(index + 1, Slot::default);
        }
        let slot = &mut self.slots[index];
        slot.count(&mut self.sums, usize::saturating_sub);
        let was_unfinished = slot.is_unfinished();
        let mut moment = None;
        match header.kind {
            EntryKind::Task { bytes } => slot.task_bytes = Some(bytes),
            EntryKind::Accepted(accepted) => {
                (self.accepted, moment) = (Some(accepted), Some(accepted.at))
            }
            EntryKind::Run(run) => {
                (slot.since, slot.has_solution, slot.is_lost) =
                    (run.since, run.has_solution, false);
                if let Some((earlier, bytes)) = slot.run_entry.replace((revision, stored_bytes)) {
                    slot.revisions.retain(|&revision| revision != earlier);
                    self.sums.stored_bytes -= bytes;
                }
            }
            EntryKind::Result { status, at, solved } => {
                (slot.result, slot.solved, moment) = (Some(status), solved, Some(at))
            }
            EntryKind::Gone { at, .. } => (slot.is_gone, moment) = (true, Some(at)),
            EntryKind::Stop => slot.is_stopped = true,
            EntryKind::Part => {}
        }
        let is_mark = matches!(header.kind, EntryKind::Stop | EntryKind::Gone { .. });
        if is_mark { &mut slot.marks } else { &mut slot.revisions }.push(revision);
        slot.count(&mut self.sums, usize::saturating_add);
        if was_unfinished || matches!(header.kind, EntryKind::Accepted(_)) {
            self.latest = self.latest.max(moment);
        }
        if let EntryKind::Gone { swept, .. } = header.kind {
            for index in self.span(index) {
                self.slots[index].revisions.retain(|&revision| revision > swept);
            }
        }
        self.sums.stored_bytes += stored_bytes;
        self.touched = (revision, Instant::now());
    }

    pub fn set_lost(&mut self, index: usize, is_lost: bool) {
        let slot = &mut self.slots[index];
        slot.count(&mut self.sums, usize::saturating_sub);
        slot.is_lost = is_lost;
        slot.count(&mut self.sums, usize::saturating_add);
    }

    /// What makes it visible: it is accepted, not gone, and its tasks were there to be accepted.
    pub fn live(&self) -> Option<&Accepted> {
        let is_void = self.slots.len() == 1 && self.slots[0].status().is_none();
        self.accepted.as_ref().filter(|_| !self.slots[0].is_gone && !is_void)
    }

    pub fn owner(&self) -> Option<Owner> {
        self.live().map(|accepted| Owner(accepted.owner))
    }

    pub fn finished_at(&self) -> Option<Timestamp> {
        self.live().and(self.latest).filter(|_| self.sums.unfinished == 0)
    }

    pub fn load(&self) -> Option<(Owner, Load)> {
        let Sums { waiting: jobs, waiting_bytes: bytes, .. } = self.sums;
        let load = Load { in_batch: self.live()?.levels > 0, jobs, bytes };
        Some((self.owner()?, load))
    }

    /// The slots that `index` stands for: one, or all of them for 0.
    pub fn span(&self, index: usize) -> RangeInclusive<usize> {
        index..=if index == 0 { self.slots.len() - 1 } else { index }
    }
}
