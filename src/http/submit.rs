//! From a request to a submission.

use super::error::ApiError;
use super::request::{IdempotencyKey, Options, Posted, from_pairs};
use crate::jobs::{Fault, Job, JobLimits, JobOptions, LimitRules, Owner, Submission, Task};
use crate::puzzle::{Entry, Level};

/// What a submission depends on besides its body.
pub struct Submitter {
    pub owner: Owner,
    pub key: IdempotencyKey,
    pub rules: LimitRules,
}

impl Options for JobOptions {
    /// In a query each limit is a parameter of its own.
    fn from_pairs(mut pairs: Vec<(String, String)>) -> Result<JobOptions, ApiError> {
        let is_limit = |(name, _): &mut (String, String)| JobLimits::NAMES.contains(&name.as_str());
        let limits = from_pairs(&Vec::from_iter(pairs.extract_if(.., is_limit)))?;
        let search = from_pairs(&pairs).map_err(|error| {
            let names = JobLimits::NAMES.map(|name| format!("`{name}`")).join(", ");
            ApiError::BadOption(error.to_string().replace(", `limits`", &format!(", {names}")))
        })?;
        Ok(JobOptions { limits, ..search })
    }
}

impl Submitter {
    pub fn job(self, posted: Posted<JobOptions>) -> Result<Submission, ApiError> {
        let search = posted.options.clone().settle(&self.rules)?;
        let (entry, level) = posted.level()?;
        level.after(&posted.moves)?;
        let (job, mut task) = job_for(entry, Ok(&level), search);
        task.moves.clone_from(&posted.moves);
        task.solution_to_improve(&level).map_err(ApiError::Improve)?;
        Ok(self.signed(Submission::single(self.owner, job, task), &posted.options))
    }

    pub fn batch(self, posted: Posted<JobOptions>) -> Result<Submission, ApiError> {
        let search = posted.options.clone().settle(&self.rules)?;
        if search.improve.is_some() {
            let cause = "`improve`: a solution is for one level, so send it to /v1/jobs";
            return Err(ApiError::BadOption(cause.into()));
        }
        let collection = posted.levels()?;
        let jobs = collection.entries.into_iter().map(|entry| {
            let level = entry.level();
            job_for(entry, level.as_ref().map_err(Fault::from), search.clone())
        });
        let submission = Submission::batch(self.owner, collection.title, jobs.collect());
        Ok(self.signed(submission, &posted.options))
    }

    /// A retry is known by what it asks, so that a form's new boundary does not make it another
    /// request. The server's defaults are left out, as they may change between the two.
    fn signed(&self, mut submission: Submission, asked: &JobOptions) -> Submission {
        if let Some(key) = &self.key.0 {
            let tasks = submission.jobs.iter().map(|(_, task)| task);
            let levels = Vec::from_iter(tasks.map(|task| (&task.title, &task.rows, &task.moves)));
            let request = serde_json::to_vec(&(asked, levels)).unwrap_or_default();
            submission.under_key(key, &request);
        }
        submission
    }
}

fn job_for(entry: Entry, level: Result<&Level, Fault>, search: JobOptions) -> (Job, Task) {
    let rows = level.as_ref().map_or_else(|_| entry.rows(), |level| level.rows());
    let Entry { index, title, author, warnings, .. } = entry;
    let task = Task { title, author, rows, moves: String::new(), search };
    let mut job = Job::new(&task, index, warnings);
    if let Err(fault) = level {
        job.fail(fault);
    }
    (job, task)
}
