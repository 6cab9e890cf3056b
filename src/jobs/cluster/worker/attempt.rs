//! One run of a job on this worker, from its claim to its acknowledgement.

use std::sync::Arc;
use std::time::Duration;

use async_nats::{Message, Subscriber};
use futures_util::StreamExt;
use futures_util::stream::BoxStream;
use tokio::sync::{oneshot, watch};
use tokio::time::sleep;

use super::pull::Delivery;
use super::{Reservation, Worker};
use crate::jobs::cluster::connection::RETRY_EVERY;
use crate::jobs::cluster::record::{Ended, JobRef};
use crate::jobs::cluster::{ClusterError, rpc};
use crate::jobs::run::{Reporter, record_finish, run, solver_thread, was_cut_short};
use crate::jobs::{Job, Task, Timestamp};
use crate::puzzle::Solution;
use crate::solver::{Cancel, Cell};

const BEATS_IN_A_LEASE: u32 = 4;
/// The least time between two writes of a running job's best solution.
const SOLUTION_PACE: Duration = Duration::from_millis(100);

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

struct Report {
    shown: watch::Sender<Shown>,
    /// The best solution, which is shown once it has been stored.
    best: watch::Sender<Option<Solution>>,
}

impl Reporter for Report {
    fn progress(&mut self, job: &Job, cells: &[Cell]) {
        self.shown.send_modify(|shown| {
            let solution = shown.as_ref().map_or(job, |(shown, _)| shown).solution.clone();
            *shown = Some((Arc::new(Job { solution, ..job.clone() }), Arc::new(cells.to_vec())));
        });
    }

    fn solution(&mut self, solution: &Solution) {
        self.best.send_replace(Some(solution.clone()));
    }
}

impl Attempt {
    pub async fn run(self: Box<Self>, delivery: Delivery) {
        let Attempt { reservation, job_ref, job, task, lost_runs, mut stop_calls } = *self;
        let (worker, cancel) = (reservation.worker.clone(), Cancel::default());
        let (connection, since) = (&worker.connection, Some(Timestamp::now()));
        let (shown, best) = (watch::Sender::new(None), watch::Sender::new(job.solution.clone()));
        let mut report = Report { shown: shown.clone(), best: best.clone() };
        let (questions, mut found) = (connection.questions(job_ref).await, best.subscribe());

        let search = async {
            // Counted before it starts, since a run that kills the worker cannot say so after.
            connection.mark_run(job_ref, lost_runs + 1, since, job.solution.as_ref()).await?;
            let ((done, ended), cancel) = (oneshot::channel(), cancel.clone());
            solver_thread(format!("job-{}", job_ref.id()), move || {
                let ended = run(job, &task, reservation.size, &cancel, &mut report);
                drop(reservation);
                let _ = done.send((ended, task));
            })?;
            let ((job, cells), task) = ended.await?;
            if was_cut_short(&job) && worker.was_interrupted(job_ref).await {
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
        let store_solutions = async {
            while found.changed().await.is_ok() {
                let solution = found.borrow_and_update().clone();
                match connection.mark_run(job_ref, lost_runs + 1, since, solution.as_ref()).await {
                    Ok(()) => shown.send_modify(|shown| {
                        if let Some((job, _)) = shown {
                            Arc::make_mut(job).solution = solution;
                        }
                    }),
                    Err(_) => found.mark_changed(),
                }
                sleep(SOLUTION_PACE).await;
            }
        };
        let attend = async {
            let answers = worker.answer(questions.ok(), shown.subscribe());
            tokio::join!(worker.heartbeats(&delivery), answers, stops, store_solutions);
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
                let best = best.borrow().clone();
                let _ = connection.mark_run(job_ref, lost_runs, None, best.as_ref()).await;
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

    pub(super) async fn heartbeats(&self, delivery: &Delivery) {
        loop {
            sleep(self.connection.lease() / BEATS_IN_A_LEASE).await;
            if self.connection.connected().is_ok() {
                delivery.renew().await;
            }
        }
    }

    async fn until_stop_is_found(&self, job_ref: JobRef) {
        loop {
            sleep(self.connection.lease() / BEATS_IN_A_LEASE).await;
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
            let _ = match str::from_utf8(&question.payload) {
                Ok(rpc::CELLS) => self.connection.answer(question, &*cells).await,
                Ok(rpc::ALIVE) => self.connection.answer(question, &true).await,
                _ => self.connection.answer(question, &*job).await,
            };
        }
    }
}
