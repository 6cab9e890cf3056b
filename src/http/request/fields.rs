//! The named values of a request: the pairs of a query or a form, and the fields of a JSON body.

use std::collections::BTreeMap;
use std::fmt::Display;

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::http::error::ApiError;

pub(super) type Pairs = Vec<(String, String)>;
pub(super) type Fields<'a> = BTreeMap<String, &'a RawValue>;

pub(super) fn pairs(query: &str) -> Result<Pairs, ApiError> {
    let unreadable = |cause| ApiError::Unreadable(format!("the query cannot be read: {cause}"));
    serde_urlencoded::from_str(query).map_err(unreadable)
}

pub fn from_pairs<T: DeserializeOwned>(pairs: &[(String, String)]) -> Result<T, ApiError> {
    // Only this deserializer turns text into the numbers that a type asks for.
    let query = serde_urlencoded::to_string(pairs).unwrap_or_default();
    let pairs = serde_urlencoded::Deserializer::new(form_urlencoded::parse(query.as_bytes()));
    serde_path_to_error::deserialize(pairs).map_err(bad_field)
}

pub(super) fn bad_field(error: serde_path_to_error::Error<impl Display>) -> ApiError {
    match error.path().iter().next() {
        Some(_) => bad(&error.path().to_string(), error.inner()),
        None => bad("options", error.inner()),
    }
}

pub(super) fn bad(name: &str, cause: impl Display) -> ApiError {
    // A position within one field's JSON would only mislead.
    let cause = cause.to_string();
    let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
    ApiError::BadOption(format!("`{name:.80}`: {cause}"))
}
