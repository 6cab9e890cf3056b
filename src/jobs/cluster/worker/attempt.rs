//! One run of a job on this worker, from its claim to its acknowledgement.

use std::sync::Arc;

use async_nats::{Message, Subscriber};
use futures_util::StreamExt;
use futures_util::stream::BoxStream;
use tokio::sync::{oneshot, watch};
use tokio::time::sleep;

use super::pull::Delivery;
use super::{Reservation, Worker};
use crate::jobs::cluster::connection::RETRY_EVERY;
use crate::jobs::cluster::record::{Ended, EntryKind, JobRef, KeyKind, Run};
use crate::jobs::cluster::{ClusterError, rpc};
use crate::jobs::run::{Reporter, record_finish, run, solver_thread};
use crate::jobs::{Job, Status, Task, Timestamp};
use crate::solver::{Cancel, Cell};

const BEATS_IN_A_LEASE: u32 = 4;

pub struct Attempt {
    pub reservation: Reservation,
    pub job_ref: JobRef,
    pub job: Job,
    pub task: Task,
    pub lost_runs: u32,
    pub stop_calls: BoxStream<'static, Message>,
}

/// The job and its feature space as last reported.
type Shown = Option<(Arc<Job>, Arc<Vec<Cell>>)>;

impl Reporter for watch::Sender<Shown> {
    fn progress(&mut self, job: &Job, cells: &[Cell]) {
        self.send_replace(Some((Arc::new(job.clone()), Arc::new(cells.to_vec()))));
    }

    fn solution(&mut self, job: &Job) {
        self.send_modify(|shown| {
            shown.iter_mut().for_each(|shown| shown.0 = Arc::new(job.clone()))
        });
    }
}

impl Attempt {
    pub async fn run(self: Box<Self>, delivery: Delivery) {
        let Attempt { reservation, job_ref, job, task, lost_runs, mut stop_calls } = *self;
        let (worker, cancel) = (reservation.worker.clone(), Cancel::default());
        let (connection, mut shown) = (&worker.connection, watch::Sender::new(None));
        let mark = |begun, since| {
            connection.mark(KeyKind::Run, job_ref, EntryKind::Run(Run { begun, since }))
        };
        let (questions, looks) = (connection.questions(job_ref).await, shown.subscribe());

        let search = async {
            // Counted before it starts, since a run that kills the worker cannot say so after.
            mark(lost_runs + 1, Some(Timestamp::now())).await?;
            let ((done, ended), cancel) = (oneshot::channel(), cancel.clone());
            solver_thread(format!("job-{}", job_ref.id()), move || {
                let ended = run(job, &task, reservation.size, &cancel, &mut shown);
                drop(reservation);
                let _ = done.send((ended, task));
            })?;
            let ((job, cells), task) = ended.await?;
            if job.status == Status::Cancelled && worker.was_interrupted(job_ref).await {
                return Err("the worker is stopping".into());
            }
            worker.deliver(job_ref, Ended { job, cells }, &task).await;
            Ok::<(), ClusterError>(())
        };
        let stops = async {
            tokio::select! {
                _ = stop_calls.next() => {}
                () = worker.until_stop_is_found(job_ref) => {}
                () = worker.stopped() => {}
            }
            cancel.cancel();
        };
        let attend = async {
            tokio::join!(worker.heartbeats(&delivery), worker.answer(questions.ok(), looks), stops);
            std::future::pending().await
        };
        let outcome = tokio::select! {
            outcome = search => outcome,
            never = attend => never,
        };
        match outcome {
            Ok(()) => delivery.done().await,
            Err(cause) => {
                tracing::info!(job_id = %job_ref.id(), %cause, "handing a job back");
                let _ = mark(lost_runs, None).await;
                delivery.hand_back(worker.ready().is_ok().then_some(RETRY_EVERY)).await;
            }
        }
    }
}

impl Worker {
    /// Whether a search was ended by the worker's stopping, and not by its caller.
    async fn was_interrupted(&self, job_ref: JobRef) -> bool {
        let is_stopping = *self.stopping.borrow();
        is_stopping && !matches!(self.stop_of(job_ref).await, Ok(Some(_)))
    }

    /// Keeps trying for as long as the worker lives.
    async fn deliver(&self, job_ref: JobRef, ended: Ended, task: &Task) {
        let job_id = tracing::field::display(job_ref.id());
        for tries in 0_u64.. {
            match self.connection.end(job_ref, &ended, task).await {
                Ok(true) => return record_finish(&ended.job),
                Ok(false) => return tracing::info!(job_id, "the job has a result already"),
                Err(cause) if tries == 0 => {
                    tracing::warn!(job_id, %cause, "cannot store a result, and will keep trying");
                }
                Err(_) => {}
            }
            sleep(RETRY_EVERY).await;
        }
    }

    async fn heartbeats(&self, delivery: &Delivery) {
        loop {
            sleep(self.lease() / BEATS_IN_A_LEASE).await;
            if self.connection.connected().is_ok() {
                delivery.renew().await;
            }
        }
    }

    async fn until_stop_is_found(&self, job_ref: JobRef) {
        loop {
            sleep(self.lease() / BEATS_IN_A_LEASE).await;
            if let Ok(Some(_)) = self.stop_of(job_ref).await {
                return;
            }
        }
    }

    async fn answer(&self, questions: Option<Subscriber>, mut looks: watch::Receiver<Shown>) {
        let Some(mut questions) = questions else { return };
        let _ = looks.wait_for(Option::is_some).await;
        while let Some(question) = questions.next().await {
            let Some((job, cells)) = looks.borrow().clone() else { return };
            let _ = match question.payload == rpc::CELLS {
                true => self.connection.answer(question, &*cells).await,
                false => self.connection.answer(question, &*job).await,
            };
        }
    }
}
