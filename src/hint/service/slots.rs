//! The slots that searches run in, and each caller's share of them.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Instant, timeout_at};

use super::HintError;

/// Most searches end within this, so waiting for a slot saves a burst of them from refusal.
const WAIT: Duration = Duration::from_millis(50);

pub struct Slots {
    all: Arc<Semaphore>,
    /// None if one caller may have them all.
    each: Option<usize>,
    shares: Mutex<HashMap<u64, Arc<Semaphore>>>,
}

/// Is free again when dropped.
pub struct Slot {
    _share: Option<OwnedSemaphorePermit>,
    _slot: OwnedSemaphorePermit,
}

impl Slots {
    pub fn new(all: usize, each: usize) -> Slots {
        let each = (each < all).then_some(each);
        Slots { all: Arc::new(Semaphore::new(all)), each, shares: Mutex::default() }
    }

    pub async fn take(&self, caller: u64) -> Result<Slot, HintError> {
        let (deadline, mut _share) = (Instant::now() + WAIT, None);
        if let Some(each) = self.each {
            let new = || Arc::new(Semaphore::new(each));
            let share = self.shares.lock().entry(caller).or_insert_with(new).clone();
            _share = Some(one_of(share, deadline).await.ok_or(HintError::OverShare(each))?);
        }
        let _slot = one_of(self.all.clone(), deadline).await.ok_or(HintError::Busy)?;
        Ok(Slot { _share, _slot })
    }

    pub fn forget_idle(&self) {
        self.shares.lock().retain(|_, share| Arc::strong_count(share) > 1);
    }
}

async fn one_of(slots: Arc<Semaphore>, deadline: Instant) -> Option<OwnedSemaphorePermit> {
    timeout_at(deadline, slots.acquire_owned()).await.ok()?.ok()
}
