//! A job that does not fit. The worker that got its ticket keeps it, and starts nothing else until
//! there is room, so that smaller jobs cannot starve it. The other workers go on.

use std::future::pending;
use std::sync::atomic::Ordering;
use std::time::Duration;

use futures_util::StreamExt;
use tokio::time::sleep;

use super::Worker;
use super::pull::Delivery;
use crate::jobs::cluster::rpc::Demand;

/// How often the job is looked at again, in case it was cancelled, and offered to other workers.
const LOOK_EVERY: Duration = Duration::from_secs(1);

pub enum Waited {
    /// The job is to be admitted again, and may fit now.
    LookAgain,
    AnotherHasRoom,
}

impl Worker {
    pub(super) async fn wait_for_room(&self, delivery: &Delivery, demand: Demand) -> Waited {
        self.keeps_room.store(true, Ordering::Relaxed);
        delivery.renew().await;
        let offer = async {
            if !self.connection.anyone_has_room(demand).await {
                pending::<()>().await;
            }
        };
        tokio::select! {
            biased;
            () = self.room_for(demand.on(self.capacity)) => Waited::LookAgain,
            () = offer => Waited::AnotherHasRoom,
            () = sleep(LOOK_EVERY) => Waited::LookAgain,
            () = self.heartbeats(delivery) => Waited::LookAgain,
        }
    }

    /// Answers the workers that offer a job which fits here. It never returns.
    pub(super) async fn answer_offers(&self) {
        if let Ok(mut offers) = self.connection.room_questions().await {
            while let Some(offer) = offers.next().await {
                let fits =
                    |demand: Demand| self.free.borrow().less(demand.on(self.capacity)).is_some();
                let is_open = self.ready().is_ok() && !self.keeps_room.load(Ordering::Relaxed);
                if is_open && serde_json::from_slice(&offer.payload).is_ok_and(fits) {
                    let _ = self.connection.answer(offer, &true).await;
                }
            }
        }
        pending().await
    }
}
