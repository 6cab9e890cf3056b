//! Hands results to one reader in batches. Waking Python for each would cost a tenth of a small
//! level's search.

use std::time::Duration;

use parking_lot::{Condvar, Mutex};

pub struct Inbox<T> {
    state: Mutex<State<T>>,
    filled: Condvar,
}

struct State<T> {
    items: Vec<T>,
    /// How many items the reader last waited for.
    wanted: usize,
}

impl<T> Inbox<T> {
    pub fn new() -> Inbox<T> {
        Inbox { state: Mutex::new(State { items: Vec::new(), wanted: 1 }), filled: Condvar::new() }
    }

    pub fn put(&self, item: T) {
        let mut state = self.state.lock();
        state.items.push(item);
        if state.items.len() >= state.wanted {
            self.filled.notify_one();
        }
    }

    /// All the items, once there are `wanted` of them or `timeout` has passed.
    pub fn take(&self, wanted: usize, timeout: Duration) -> Vec<T> {
        let mut state = self.state.lock();
        state.wanted = wanted;
        self.filled.wait_while_for(&mut state, |state| state.items.len() < wanted, timeout);
        std::mem::take(&mut state.items)
    }
}
