//! Turns for work that holds many jobs in memory at once: storing a batch, or reading one.

use std::collections::HashMap;

use tokio::sync::{Semaphore, SemaphorePermit};

use crate::jobs::Owner;
use crate::settings::Settings;

/// A read of up to this many jobs, such as a default page, never waits behind a larger one.
const FEW_JOBS: usize = 128;
const SMALL_READS: usize = 8;

pub struct Turns {
    small_reads: Slots,
    large_reads: Slots,
    batches: Slots,
}

/// Held while the work lasts.
pub struct Turn<'a> {
    _permits: [Option<SemaphorePermit<'a>>; 2],
}

/// With several keys, each can hold or wait for half of the slots, and so cannot fill the line.
struct Slots {
    all: Semaphore,
    each: HashMap<Owner, Semaphore>,
}

impl Turns {
    pub fn new(settings: &Settings) -> Turns {
        let slots = |count: usize| {
            let rivals = settings.keys.iter().filter(|_| settings.keys.len() > 1);
            let each = rivals.map(|&owner| (owner, Semaphore::new(count.div_ceil(2)))).collect();
            Slots { all: Semaphore::new(count), each }
        };
        let large = settings.large_requests;
        // Each owner stores one batch at a time.
        let batches = slots(large.min(settings.keys.len()).clamp(1, 2));
        Turns { small_reads: slots(SMALL_READS), large_reads: slots(large), batches }
    }

    pub async fn to_read(&self, owner: Owner, jobs: usize) -> Turn<'_> {
        if jobs <= FEW_JOBS { &self.small_reads } else { &self.large_reads }.take(owner).await
    }

    pub async fn to_store_batch(&self, owner: Owner) -> Turn<'_> {
        self.batches.take(owner).await
    }
}

impl Slots {
    async fn take(&self, owner: Owner) -> Turn<'_> {
        let own = match self.each.get(&owner) {
            Some(own) => own.acquire().await.ok(),
            None => None,
        };
        Turn { _permits: [own, self.all.acquire().await.ok()] }
    }
}
