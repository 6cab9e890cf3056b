//! What to do with a ticket, which may be a repeat, or be for a job that has ended or is gone.

use std::sync::Arc;

use futures_util::StreamExt;
use futures_util::future::try_join4;

use super::Worker;
use super::attempt::Attempt;
use super::pull::Delivery;
use crate::jobs::cluster::ClusterError;
use crate::jobs::cluster::record::{Ended, EntryKind, JobRef, KeyKind, Run, SubmittedJob};
use crate::jobs::cluster::rpc::{Demand, Presence};
use crate::jobs::retry::{NextRun, too_many_attempts};
use crate::jobs::run::record_finish;

pub enum Admission {
    Run(Box<Attempt>),
    /// The job has a result or is gone.
    Settled,
    /// Its lease ran out, as in an outage of NATS, but its worker is alive.
    RunsElsewhere,
    Needs(Demand),
}

impl Worker {
    pub(super) async fn admit(
        self: &Arc<Self>,
        delivery: &Delivery,
    ) -> Result<Admission, ClusterError> {
        let (connection, ticket) = (&self.connection, delivery.ticket);
        let job_ref = ticket.job_ref;
        // Before the stops are read, so that none falls between the two.
        let stop_calls = connection.stop_calls(job_ref).await?.boxed();
        let [task, run, result] =
            [KeyKind::Task, KeyKind::Run, KeyKind::Result].map(|kind| job_ref.key(kind));
        let (submitted, run, result, stop) = try_join4(
            connection.value::<SubmittedJob>(&task),
            connection.header(&run),
            connection.header(&result),
            self.stop_of(job_ref),
        )
        .await?;
        let run = run.and_then(|(header, _)| match header.kind {
            EntryKind::Run(run) => Some(run),
            _ => None,
        });
        let submitted = submitted.filter(|_| result.is_none());
        // A job that has been started has had its successor queued.
        let is_over = submitted.is_none() && stop.is_some_and(|stop| stop.index == 0);
        let pass_on = async || match ticket.next().filter(|_| run.is_none() && !is_over) {
            Some(next) => connection.enqueue(next).await,
            None => Ok(()),
        };
        let Some(SubmittedJob { mut job, task }) = submitted else {
            return pass_on().await.map(|()| Admission::Settled);
        };
        let Run { begun, since, has_solution } = run.unwrap_or_default();
        if has_solution {
            job.solution = connection.best_solution(job_ref).await?;
        }
        if since.is_some() && connection.presence(job_ref).await == Presence::Answers {
            return Ok(Admission::RunsElsewhere);
        } else if stop.is_some() {
            job.cancel();
        } else if NextRun::after(begun) == NextRun::Never {
            job.fail(too_many_attempts("a worker"));
        } else {
            let demand =
                Demand { limits: job.limits, is_alone: NextRun::after(begun) == NextRun::Alone };
            let Some(reservation) = self.reserve(demand.on(self.capacity)) else {
                return Ok(Admission::Needs(demand));
            };
            pass_on().await?;
            let attempt = Attempt { reservation, job_ref, job, task, lost_runs: begun, stop_calls };
            return Ok(Admission::Run(Box::new(attempt)));
        }
        pass_on().await?;
        let ended = Ended { job, cells: Vec::new() };
        if connection.end(job_ref, &ended, &task).await? {
            record_finish(&ended.job);
        }
        Ok(Admission::Settled)
    }

    /// What has been told to stop, of the job's batch and the job itself.
    pub(super) async fn stop_of(&self, job_ref: JobRef) -> Result<Option<JobRef>, ClusterError> {
        let stop =
            async |job_ref: JobRef| self.connection.header(&job_ref.key(KeyKind::Stop)).await;
        let own = async { if job_ref.index == 0 { Ok(None) } else { stop(job_ref).await } };
        let (whole, own) = tokio::try_join!(stop(JobRef::whole(job_ref.submission)), own)?;
        Ok(whole.or(own).map(|(header, _)| header.job_ref))
    }
}
