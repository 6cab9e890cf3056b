//! All that is in memory of a job that waits. The rest is read from the store when it starts.

use crate::jobs::retry::NextRun;
use crate::jobs::{Capacity, Id, Job, Load, Owner};

/// A job's place in the queue.
#[derive(Clone, Copy, Debug)]
pub struct Ticket {
    pub id: Id,
    pub owner: Owner,
    pub batch: Option<Id>,
    pub terms: Terms,
}

/// What the queue keeps beside each id, in few bytes.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    threads: u16,
    memory_mb: u32,
    /// The size of its stored task.
    bytes: u32,
    /// For a job that outlived a process: how many of its reruns ended with the process too.
    pub lost_runs: Option<u8>,
}

impl Terms {
    pub fn new(need: Capacity, bytes: usize, lost_runs: Option<u8>) -> Terms {
        Terms {
            threads: need.threads as u16,
            memory_mb: need.memory_mb as u32,
            bytes: bytes as u32,
            lost_runs,
        }
    }
}

impl Ticket {
    /// For a job that an earlier process left unfinished.
    pub fn resumed(
        job: &Job,
        owner: Owner,
        bytes: usize,
        lost_runs: u32,
        pool: Capacity,
    ) -> Ticket {
        let lost_runs = Some(u8::try_from(lost_runs).unwrap_or(u8::MAX));
        let is_alone = next_run(lost_runs) == NextRun::Alone;
        let need = if is_alone { pool } else { job.limits.need(pool) };
        Ticket { id: job.id, owner, batch: job.batch, terms: Terms::new(need, bytes, lost_runs) }
    }

    pub fn need(&self) -> Capacity {
        Capacity { threads: self.terms.threads.into(), memory_mb: self.terms.memory_mb.into() }
    }

    pub fn load(&self) -> Load {
        Load { in_batch: self.batch.is_some(), jobs: 1, bytes: self.terms.bytes as usize }
    }

    pub fn may_run(&self) -> bool {
        next_run(self.terms.lost_runs) != NextRun::Never
    }
}

/// The store counts lost reruns only, which saves every first run a commit. So a job that was
/// recovered is taken to have lost its first run too.
fn next_run(lost_reruns: Option<u8>) -> NextRun {
    NextRun::after(lost_reruns.map_or(0, |lost| u32::from(lost) + 1))
}
