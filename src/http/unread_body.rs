//! Answers that are sent before the request's body has been read.
//!
//! hyper closes such a connection unless the rest of the body happens to have arrived, and does
//! not say so. A keep-alive client would then lose its next request.

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, ready};

use axum::http::HeaderValue;
use axum::http::header::CONNECTION;
use axum::response::Response;
use hyper::body::{Body, Bytes, Frame, Incoming, SizeHint};

/// A request's body, which records whether it was read to its end.
pub struct TrackedBody {
    body: Incoming,
    end: BodyEnd,
}

#[derive(Clone)]
pub struct BodyEnd(Arc<AtomicBool>);

impl TrackedBody {
    pub fn new(body: Incoming) -> TrackedBody {
        TrackedBody { end: BodyEnd(Arc::new(body.is_end_stream().into())), body }
    }

    pub fn end(&self) -> BodyEnd {
        self.end.clone()
    }
}

impl BodyEnd {
    pub fn close_unless_reached(self, mut response: Response) -> Response {
        if !self.0.load(Ordering::Relaxed) {
            response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
        }
        response
    }
}

impl Body for TrackedBody {
    type Data = Bytes;
    type Error = hyper::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, hyper::Error>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context));
        if frame.is_none() {
            self.end.0.store(true, Ordering::Relaxed);
        }
        Poll::Ready(frame)
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
