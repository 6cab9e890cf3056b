//! Sending server-sent events, and the limits on open streams.

use axum::http::{HeaderMap, StatusCode};
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};
use futures_util::{Stream, StreamExt};
use parking_lot::{Mutex, MutexGuard};
use serde::Serialize;

use super::App;
use super::error::ApiError;
use crate::jobs::{Over, Owner, Quota, Tally};

/// The name and id of the last event. A client that resumes from it has seen everything.
pub const DONE: &str = "done";

/// An event's name and its JSON.
pub type Named = (&'static str, String);

pub fn named(name: &'static str, data: &impl Serialize) -> Named {
    (name, serde_json::to_string(data).unwrap_or_default())
}

pub fn respond(
    app: App,
    owner: Owner,
    headers: &HeaderMap,
    events: impl Stream<Item = Named> + Send + 'static,
) -> Result<Response, ApiError> {
    // A browser reconnects after every end but this one.
    if headers.get("last-event-id").is_some_and(|id| id == DONE) {
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    let slot = Slot::take(app.clone(), owner)?;
    let events = app.until_shutdown(events).enumerate().map(move |(count, (name, data))| {
        let _held = &slot;
        let id = if name == DONE { DONE.to_owned() } else { (count + 1).to_string() };
        Ok::<_, std::convert::Infallible>(Event::default().event(name).id(id).data(data))
    });
    let events = Sse::new(events).keep_alive(KeepAlive::default());
    Ok(([("x-accel-buffering", "no")], events).into_response())
}

/// The count of open streams.
pub struct StreamSlots(Mutex<Tally>);

/// One open stream.
struct Slot(App, Owner);

impl StreamSlots {
    pub fn new(quota: Quota) -> StreamSlots {
        StreamSlots(Mutex::new(Tally::new(quota)))
    }

    pub fn open(&self) -> usize {
        self.tally().total()
    }

    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.0.lock()
    }
}

impl Slot {
    fn take(app: App, owner: Owner) -> Result<Slot, ApiError> {
        app.streams.tally().take(owner, 1).map_err(|over| match over {
            Over::Total(_) => ApiError::Busy("open streams"),
            Over::Each(most) => ApiError::TooManyStreams(most),
        })?;
        Ok(Slot(app, owner))
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.0.streams.tally().give_back(self.1, 1);
    }
}
