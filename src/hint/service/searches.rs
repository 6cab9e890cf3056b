//! The search threads. Each runs while somebody waits for it, and is paused while nobody does.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use metrics::counter;
use parking_lot::Mutex;
use tokio::sync::watch;
use tokio::time::timeout_at;

use super::control::{Command, SearchControl};
use super::slots::{Slot, Slots};
use super::{HintCapacity, HintError};
use crate::hint::game::HintTask;
use crate::hint::stopping::due_before;
use crate::jobs::STACK_BYTES;

const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// A level cache's serial, and the work on it.
pub type SearchId = (u64, HintTask);

/// The running and paused search threads, by task.
pub struct SearchThreads {
    slots: Slots,
    most_paused: usize,
    all: Arc<Mutex<HashMap<SearchId, SearchThread>>>,
}

struct SearchThread {
    control: Arc<SearchControl>,
    /// Whether it went well, once it has ended.
    ended: watch::Receiver<Option<bool>>,
    waiters: usize,
    /// Held while there are waiters.
    slot: Option<Slot>,
    last_left: Instant,
}

/// One request's interest in a search. Dropping it, as a disconnect does, gives that up.
struct Waiter<'a> {
    searches: &'a SearchThreads,
    id: SearchId,
    control: Arc<SearchControl>,
    ended: watch::Receiver<Option<bool>>,
}

impl SearchThreads {
    pub fn new(HintCapacity { running, each, paused, .. }: HintCapacity) -> SearchThreads {
        SearchThreads { slots: Slots::new(running, each), most_paused: paused, all: Arc::default() }
    }

    /// Joins, resumes or starts the search, and says whether it ended before `deadline`.
    /// `work` says whether it went well.
    pub async fn attend(
        &self,
        id: SearchId,
        caller: u64,
        deadline: Instant,
        work: impl FnOnce(Arc<SearchControl>) -> bool + Send + 'static,
    ) -> Result<bool, HintError> {
        let due = due_before(deadline);
        let joined = self.join(&mut self.all.lock(), id, due, &mut None);
        let mut waiter = match joined {
            Some(waiter) => waiter,
            None => {
                let (mut slot, refusal) = match self.slots.take(caller).await {
                    Ok(slot) => (Some(slot), HintError::Busy),
                    Err(refusal) => (None, refusal),
                };
                // Another request may have started the search meanwhile.
                let mut all = self.all.lock();
                if slot.is_some() && !all.contains_key(&id) {
                    all.insert(id, self.start(id, due, Box::new(work))?);
                }
                self.join(&mut all, id, due, &mut slot).ok_or(refusal)?
            }
        };
        match timeout_at(deadline.into(), waiter.ended.wait_for(Option::is_some)).await {
            Ok(Ok(ended)) if *ended == Some(true) => Ok(true),
            Ok(_) => Err(HintError::Failed),
            Err(_) => Ok(false),
        }
    }

    /// None unless the search exists, and has a slot or can take `slot`.
    fn join(
        &self,
        all: &mut HashMap<SearchId, SearchThread>,
        id: SearchId,
        due: Instant,
        slot: &mut Option<Slot>,
    ) -> Option<Waiter<'_>> {
        let search = all.get_mut(&id)?;
        let how = match (search.waiters, search.control.is_paused()) {
            (0, true) => "resumed",
            (0, false) => "started",
            _ => "shared",
        };
        search.slot = Some(search.slot.take().or_else(|| slot.take())?);
        search.waiters += 1;
        search.control.send(Command::Run(due));
        counter!("sokod_hint_searches_total", "how" => how).increment(1);
        Some(Waiter {
            searches: self,
            id,
            control: search.control.clone(),
            ended: search.ended.clone(),
        })
    }

    fn start(
        &self,
        id: SearchId,
        due: Instant,
        work: Box<dyn FnOnce(Arc<SearchControl>) -> bool + Send>,
    ) -> Result<SearchThread, HintError> {
        let (control, (end, ended)) = (Arc::new(SearchControl::new(due)), watch::channel(None));
        let (own, all) = (control.clone(), self.all.clone());
        let thread = std::thread::Builder::new().name("hint".into()).stack_size(STACK_BYTES);
        let spawned = thread.spawn(move || {
            // On Linux this puts the thread below those that answer requests, and above the jobs.
            #[cfg(target_os = "linux")]
            let _ = rustix::process::nice(2);
            let went_well = catch_unwind(AssertUnwindSafe(|| work(own.clone()))).unwrap_or(false);
            let mut all = all.lock();
            if all.get(&id).is_some_and(|search| Arc::ptr_eq(&search.control, &own)) {
                all.remove(&id);
            }
            drop(all);
            end.send_replace(Some(went_well));
        });
        spawned.map_err(|_| HintError::Busy)?;
        Ok(SearchThread { control, ended, waiters: 0, slot: None, last_left: Instant::now() })
    }

    /// How many are running, and how many paused.
    pub fn count(&self) -> (usize, usize) {
        let all = self.all.lock();
        let running = all.values().filter(|search| search.waiters > 0).count();
        (running, all.len() - running)
    }

    pub fn forget_idle(&self) {
        self.slots.forget_idle();
        self.all
            .lock()
            .retain(|_, search| search.waiters > 0 || search.last_left.elapsed() < LONGEST_PAUSE);
    }
}

impl Drop for SearchThread {
    fn drop(&mut self) {
        self.control.send(Command::Stop);
    }
}

impl Drop for Waiter<'_> {
    fn drop(&mut self) {
        let mut all = self.searches.all.lock();
        let own =
            all.get_mut(&self.id).filter(|search| Arc::ptr_eq(&search.control, &self.control));
        let Some(search) = own else { return };
        search.waiters -= 1;
        if search.waiters == 0 {
            (search.slot, search.last_left) = (None, Instant::now());
            search.control.send(Command::Pause);
        }
        let paused = all.iter().filter(|(_, search)| search.waiters == 0);
        if paused.clone().count() > self.searches.most_paused
            && let Some((&oldest, _)) = paused.min_by_key(|(_, search)| search.last_left)
        {
            all.remove(&oldest);
        }
    }
}
