//! Waking those who watch a batch or a waiting job. Only what is watched takes memory.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use parking_lot::Mutex;
use tokio::sync::watch;

use super::live::Live;
use crate::jobs::Id;

/// The job if it has started. Otherwise the news is in the store.
type Signal = Option<Arc<Live>>;

#[derive(Clone, Default)]
pub struct Signals(Arc<Mutex<BTreeMap<Id, Channel>>>);

#[derive(Default)]
struct Channel {
    sender: watch::Sender<Signal>,
    subscriptions: usize,
}

pub struct Subscription {
    signals: Signals,
    id: Id,
    receiver: watch::Receiver<Signal>,
}

impl Signals {
    pub fn subscribe(&self, id: Id) -> Subscription {
        let mut channels = self.0.lock();
        let channel = channels.entry(id).or_default();
        channel.subscriptions += 1;
        Subscription { signals: self.clone(), id, receiver: channel.sender.subscribe() }
    }

    pub fn started(&self, id: Id, live: &Arc<Live>) {
        if let Some(channel) = self.0.lock().get(&id) {
            channel.sender.send_replace(Some(live.clone()));
        }
    }

    pub fn changed(&self, ids: RangeInclusive<Id>) {
        self.0.lock().range(ids).for_each(|(_, channel)| channel.sender.send_modify(|_| {}));
    }
}

impl Subscription {
    pub async fn next(&mut self) -> Signal {
        // The sender lasts as long as any subscription.
        let _ = self.receiver.changed().await;
        self.receiver.borrow_and_update().clone()
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        let mut channels = self.signals.0.lock();
        let Some(channel) = channels.get_mut(&self.id) else { return };
        channel.subscriptions -= 1;
        if channel.subscriptions == 0 {
            channels.remove(&self.id);
        }
    }
}
