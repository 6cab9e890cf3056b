//! The room that waiting jobs take, under the queue's quotas.

use super::{JobsError, Over, Owner, Quota, Tally};

/// The room that some waiting jobs take.
#[derive(Clone, Copy)]
pub struct Load {
    pub in_batch: bool,
    pub jobs: usize,
    pub bytes: usize,
}

/// Counts waiting jobs and their bytes against the quotas.
pub struct Waiting {
    /// Waiting single jobs, and waiting jobs of batches.
    jobs: [Tally; 2],
    /// The size of their tasks: a few bytes of request can stand for a large board.
    bytes: Tally,
}

impl Waiting {
    pub fn new(singles: Quota, batches: Quota, bytes: Quota) -> Waiting {
        Waiting { jobs: [Tally::new(singles), Tally::new(batches)], bytes: Tally::new(bytes) }
    }

    pub fn take(&mut self, owner: Owner, load: Load) -> Result<(), JobsError> {
        let jobs = &mut self.jobs[usize::from(load.in_batch)];
        jobs.take(owner, load.jobs).map_err(|over| match over {
            Over::Total(size) => JobsError::QueueFull(size),
            Over::Each(size) => JobsError::OverQuota(size),
        })?;
        self.bytes.take(owner, load.bytes).map_err(|over| {
            jobs.give_back(owner, load.jobs);
            match over {
                Over::Total(size) => JobsError::QueueBytesFull(size),
                Over::Each(size) => JobsError::OverBytesQuota(size),
            }
        })
    }

    /// For jobs that have been accepted.
    pub fn take_anyway(&mut self, owner: Owner, load: Load) {
        self.jobs[usize::from(load.in_batch)].take_anyway(owner, load.jobs);
        self.bytes.take_anyway(owner, load.bytes);
    }

    pub fn give_back(&mut self, owner: Owner, load: Load) {
        self.jobs[usize::from(load.in_batch)].give_back(owner, load.jobs);
        self.bytes.give_back(owner, load.bytes);
    }

    pub fn jobs(&self) -> usize {
        self.jobs.iter().map(Tally::total).sum()
    }
}
