//! What to do with a ticket, which may be a repeat, or be for a job that has ended or is gone.

use std::sync::Arc;

use futures_util::StreamExt;
use futures_util::future::try_join4;
use serde::de::IgnoredAny;

use super::Worker;
use super::attempt::Attempt;
use super::pull::Delivery;
use crate::jobs::cluster::record::{Ended, Fact, Kind, Place, Posed, Run};
use crate::jobs::cluster::{Trouble, talk};
use crate::jobs::retry::{NextRun, too_many_attempts};
use crate::jobs::run::record_finish;
use crate::jobs::{Capacity, Status};

pub enum Admission {
    Run(Box<Attempt>),
    /// The job has a result or is gone.
    Settled,
    /// Its lease ran out, as in an outage of NATS, but its worker is alive.
    RunsElsewhere,
    Needs(Capacity),
}

impl Worker {
    pub(super) async fn admit(self: &Arc<Self>, delivery: &Delivery) -> Result<Admission, Trouble> {
        let (link, ticket) = (&self.link, delivery.ticket);
        let place = ticket.place;
        // Before the stops are read, so that none falls between the two.
        let stop_calls = link.stop_calls(place).await?.boxed();
        let [task, run, result] = [Kind::Task, Kind::Run, Kind::Result].map(|kind| place.key(kind));
        let (posed, run, result, stop) = try_join4(
            link.value::<Posed>(&task),
            link.note(&run),
            link.note(&result),
            self.stop_of(place),
        )
        .await?;
        let run = run.and_then(|(note, _)| match note.fact {
            Fact::Run(run) => Some(run),
            _ => None,
        });
        let posed = posed.filter(|_| result.is_none());
        // A job that has been started has had its successor queued.
        let is_over = posed.is_none() && stop.is_some_and(|stop| stop.index == 0);
        let pass_on = async || match ticket.next().filter(|_| run.is_none() && !is_over) {
            Some(next) => link.enqueue(next).await,
            None => Ok(()),
        };
        let Some(Posed { mut job, task }) = posed else {
            return pass_on().await.map(|()| Admission::Settled);
        };
        let Run { begun, since } = run.unwrap_or(Run { begun: 0, since: None });
        if since.is_some() && link.ask::<IgnoredAny>(place, talk::JOB).await.is_some() {
            return Ok(Admission::RunsElsewhere);
        } else if stop.is_some() {
            job.finish(Status::Cancelled);
        } else if NextRun::after(begun) == NextRun::Never {
            job.fail(too_many_attempts("a worker"));
        } else {
            let is_last = NextRun::after(begun) == NextRun::Alone;
            let need = if is_last { self.capacity } else { job.limits.need(self.capacity) };
            let Some(room) = self.take_room(need) else { return Ok(Admission::Needs(need)) };
            pass_on().await?;
            let attempt = Attempt { room, place, job, task, lost_runs: begun, stop_calls };
            return Ok(Admission::Run(Box::new(attempt)));
        }
        pass_on().await?;
        let ended = Ended { job, cells: Vec::new() };
        if link.end(place, &ended).await? {
            record_finish(&ended.job);
        }
        Ok(Admission::Settled)
    }

    /// What has been told to stop, of the job's batch and the job itself.
    pub(super) async fn stop_of(&self, place: Place) -> Result<Option<Place>, Trouble> {
        let stop = async |place: Place| self.link.note(&place.key(Kind::Stop)).await;
        let own = async { if place.index == 0 { Ok(None) } else { stop(place).await } };
        let (whole, own) = tokio::try_join!(stop(Place::whole(place.submission)), own)?;
        Ok(whole.or(own).map(|(note, _)| note.place))
    }
}
