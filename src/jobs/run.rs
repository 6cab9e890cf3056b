//! Running one job. It knows nothing of queues or stores, so any back end's workers can use it.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::{Builder, JoinHandle};
use std::time::Instant;

use metrics::{counter, histogram};

use super::{Capacity, Fault, Job, Status, Task, Timestamp};
use crate::puzzle::Solution;
use crate::solver::{Cancel, Cell, Objective, Observer, Outcome, Progress, solve};

/// The stack of a thread that calls the solver. The largest boards keep large bitboards on it.
pub const STACK_BYTES: usize = 16 << 20;

/// Is told of a running job's changes. The search waits for each call.
pub trait Reporter: Send {
    /// The job has started, or has new progress. Its `solution` is the one that it started with.
    fn progress(&mut self, job: &Job, cells: &[Cell]);

    /// The job has a better solution, and goes on. It is to be stored before it is shown, so that
    /// a later run starts from it.
    fn solution(&mut self, solution: &Solution);
}

/// A thread that is fit to call [`run`].
pub fn solver_thread(
    name: String,
    work: impl FnOnce() + Send + 'static,
) -> io::Result<JoinHandle<()>> {
    Builder::new().name(name).stack_size(STACK_BYTES).spawn(move || {
        // On Linux this lowers one thread and its children, so that requests go first.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(10);
        work();
    })
}

/// Solves `task` within `granted`, and returns the finished job with its feature space.
/// It starts from any solution that `job` holds. A panic in the search fails the job and nothing else.
pub fn run(
    mut job: Job,
    task: &Task,
    granted: Capacity,
    cancel: &Cancel,
    reporter: &mut dyn Reporter,
) -> (Job, Vec<Cell>) {
    let now = Timestamp::now();
    (job.status, job.started_at) = (Status::Running, Some(now));
    histogram!("sokod_job_wait_seconds").record(now.since(job.created_at));
    let limits = &mut job.limits;
    limits.threads = limits.threads.min(Some(granted.threads));
    limits.memory_mb = limits.memory_mb.min(Some(granted.memory_mb));

    let searched = catch_unwind(AssertUnwindSafe(|| search(&mut job, task, cancel, reporter)));
    match searched.unwrap_or_else(|_| Err(Fault::of_panic())) {
        Ok(outcome) => conclude(job, outcome),
        Err(fault) => {
            job.fail(fault);
            (job, Vec::new())
        }
    }
}

fn search(
    job: &mut Job,
    task: &Task,
    cancel: &Cancel,
    reporter: &mut dyn Reporter,
) -> Result<Outcome, Fault> {
    let level = task.level().map_err(Fault::of_solver)?;
    let improve = task.solution_to_improve(&level).map_err(Fault::of_solver)?;
    let level = level.after(&task.moves).map_err(Fault::of_solver)?;
    let earlier = job.solution.as_ref().and_then(|best| Solution::check(&level, &best.lurd).ok());
    let mut search = task.search.clone();
    search.limits = job.limits;
    let mut options = search.options().map_err(Fault::of_solver)?;
    (options.cancel, options.improve) = (cancel.clone(), earlier.or(improve));

    job.progress.phase = "analysis".into();
    job.progress.boxes = level.start().boxes.len();
    job.progress.best = level.rows();
    reporter.progress(job, &[]);
    let improves = options.objective != Objective::Any;
    Ok(solve(&level, &options, &mut Relay { job, reporter, improves, began: Instant::now() }))
}

fn conclude(mut job: Job, outcome: Outcome) -> (Job, Vec<Cell>) {
    counter!("sokod_nodes_total").increment(outcome.stats.nodes);
    histogram!("sokod_job_solve_seconds").record(outcome.stats.elapsed_ms / 1e3);
    (job.solution, job.stats, job.progress) = (outcome.solution, outcome.stats, outcome.progress);
    let (status, reason, error) = Status::of_verdict(outcome.verdict);
    (job.reason, job.error) = (reason, error);
    job.unfillable_goals = outcome.unfillable_goals;
    job.finish(status);
    (job, outcome.cells)
}

/// Whether a run that was told to stop might have done better with its whole budget.
pub fn was_cut_short(job: &Job) -> bool {
    let is_best = |solution: &Solution| {
        solution.optimal || matches!(job.objective.parse(), Ok(Objective::Any))
    };
    job.status != Status::Unsolvable && !job.solution.as_ref().is_some_and(is_best)
}

/// Logs and counts a job whose result has been stored.
pub fn record_finish(job: &Job) {
    let (job_id, job_status) = (tracing::field::display(job.id), job.status.name());
    counter!("sokod_jobs_finished_total", "status" => job_status).increment(1);
    let (elapsed_ms, nodes) = (job.stats.elapsed_ms, job.stats.nodes);
    match &job.error {
        Some(fault) => tracing::error!(job_id, job_status, cause = fault.detail, "job finished"),
        None => tracing::info!(job_id, job_status, elapsed_ms, nodes, "job finished"),
    }
}

struct Relay<'a> {
    job: &'a mut Job,
    reporter: &'a mut dyn Reporter,
    /// Otherwise the first solution is the result, which nobody may see before it is stored.
    improves: bool,
    began: Instant,
}

impl Observer for Relay<'_> {
    fn progress(&mut self, progress: &Progress, cells: &[Cell]) {
        self.job.progress.clone_from(progress);
        self.job.stats.nodes = progress.nodes;
        self.job.stats.elapsed_ms = self.began.elapsed().as_secs_f64() * 1e3;
        self.reporter.progress(self.job, cells);
    }

    fn solution(&mut self, solution: &Solution) {
        if self.improves {
            self.reporter.solution(solution);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::jobs::JobOptions;

    struct Panics(bool);

    impl Reporter for Panics {
        fn progress(&mut self, _: &Job, _: &[Cell]) {
            assert!(!self.0, "a panic inside the search");
        }

        fn solution(&mut self, _: &Solution) {}
    }

    #[test]
    fn a_panic_fails_that_job_and_the_thread_solves_the_next() {
        let rows = ["#####", "#@$.#", "#####"].map(String::from).to_vec();
        let search = JobOptions::default();
        let task = Task { title: None, author: None, rows, moves: String::new(), search };
        let worker = solver_thread("test".into(), move || {
            let ends = [true, false].map(|panics| {
                let granted = Capacity { threads: 1, memory_mb: 64 };
                let job = Job::new(crate::jobs::Id::new(), &task, 1, Vec::new());
                let (job, _) = run(job, &task, granted, &Cancel::default(), &mut Panics(panics));
                (job.status, job.error.map(|fault| fault.code))
            });
            assert_eq!(
                ends,
                [(Status::Failed, Some("solver_failed".into())), (Status::Solved, None)]
            );
        });
        worker.unwrap().join().unwrap();
    }
}
