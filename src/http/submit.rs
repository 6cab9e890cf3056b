//! From a request to a submission.

use super::error::ApiError;
use super::request::{IdempotencyKey, Options, Posted, from_pairs};
use crate::jobs::{JobLimits, JobOptions, LimitRules, Owner, Submission};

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
        let submission =
            Submission::single(self.owner, entry, &level, posted.moves.clone(), search);
        for (_, task) in submission.jobs() {
            task.solution_to_improve(&level).map_err(ApiError::Improve)?;
        }
        Ok(self.signed(submission, &posted.options))
    }

    pub fn batch(self, posted: Posted<JobOptions>) -> Result<Submission, ApiError> {
        let search = posted.options.clone().settle(&self.rules)?;
        if search.improve.is_some() {
            let cause = "`improve`: a solution is for one level, so send it to /v1/jobs";
            return Err(ApiError::BadOption(cause.into()));
        }
        let submission = Submission::batch(self.owner, posted.levels()?, search);
        Ok(self.signed(submission, &posted.options))
    }

    fn signed(&self, mut submission: Submission, asked: &JobOptions) -> Submission {
        if let Some(key) = &self.key.0 {
            submission.under_key(key, asked);
        }
        submission
    }
}
