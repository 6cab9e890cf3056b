//! Noticing that a running job has lost its worker.
//!
//! NATS offers the job's ticket again, but only another worker would mark the job so. Each replica
//! therefore asks the workers itself. It writes nothing of what it finds, since that could
//! overwrite the mark of the next run.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::{StreamExt, stream};
use tokio::time::sleep;

use super::{AT_ONCE, Shared};
use crate::jobs::Timestamp;
use crate::jobs::cluster::record::JobRef;
use crate::jobs::cluster::rpc::Presence;

const EVERY: Duration = Duration::from_secs(1);

/// A job, and when the run began.
type Run = (JobRef, Option<Timestamp>);

impl Shared {
    /// It never returns.
    pub(super) async fn check_leases(self: Arc<Self>) {
        let mut silent_since: Vec<(Run, Instant)> = Vec::new();
        loop {
            sleep(EVERY).await;
            let earlier: HashMap<Run, Instant> = silent_since.drain(..).collect();
            if self.connection.connected().is_err() {
                continue;
            }
            let mut answers = stream::iter(self.runs())
                .map(|run| self.ask_presence(run))
                .buffer_unordered(AT_ONCE);
            while let Some((run, presence)) = answers.next().await {
                let mut is_lost = false;
                if presence != Presence::Answers {
                    let since = earlier.get(&run).copied().unwrap_or_else(Instant::now);
                    silent_since.push((run, since));
                    // One missed answer is not enough: the job may just have ended.
                    is_lost = earlier.contains_key(&run)
                        && since.elapsed() + EVERY >= self.connection.lease();
                }
                if self.set_lost(run, is_lost) {
                    self.report("cannot cancel a job", self.end_waiting(run.0).await);
                }
            }
        }
    }

    fn runs(&self) -> Vec<Run> {
        let index = self.index.lock();
        let since = |job: JobRef| {
            index.groups.get(&job.submission).and_then(|group| group.slots[job.index].since)
        };
        index.running.iter().map(|&job_ref| (job_ref, since(job_ref))).collect()
    }

    async fn ask_presence(&self, run: Run) -> (Run, Presence) {
        (run, self.connection.presence(run.0).await)
    }

    /// Returns whether the job is lost, and has been told to stop.
    fn set_lost(&self, (job_ref, since): Run, is_lost: bool) -> bool {
        let mut index = self.index.lock();
        let group =
            index.groups.get(&job_ref.submission).filter(|_| index.running.contains(&job_ref));
        let Some(group) = group.filter(|group| group.slots[job_ref.index].since == since) else {
            return false;
        };
        let slot = &group.slots[job_ref.index];
        let is_stopped = slot.is_stopped || group.slots[0].is_stopped;
        if slot.is_lost != is_lost {
            index.set_lost(job_ref, is_lost);
            drop(index);
            self.signal(job_ref.submission);
        }
        is_lost && is_stopped
    }
}
