//! Requests that hyper cannot parse. It answers them itself, with a status and no body, and has no
//! hook for that. So its answer is held back, and a problem is sent in its place.

use std::io::{self, IoSlice};
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::body::to_bytes;
use axum::response::IntoResponse;
use tokio::io::AsyncWrite;

use super::error::ApiError;

pub struct RefusalFilter<W> {
    writer: W,
    held: Option<ApiError>,
}

impl<W> RefusalFilter<W> {
    pub fn new(writer: W) -> RefusalFilter<W> {
        RefusalFilter { writer, held: None }
    }

    /// The whole answer that is still to be sent, if one was held back.
    pub async fn refusal(self) -> Option<Vec<u8>> {
        let (head, body) = self.held?.into_response().into_parts();
        let body = to_bytes(body, usize::MAX).await.ok()?;
        let head = format!(
            "HTTP/1.1 {}\r\ncontent-type: application/problem+json\r\ncontent-length: {}\r\n\
             connection: close\r\n\r\n",
            head.status,
            body.len()
        );
        Some([head.as_bytes(), &body].concat())
    }
}

/// No error of the service's own has an empty body.
fn bare_refusal(bytes: &[u8]) -> Option<ApiError> {
    let error = match bytes.strip_prefix(b"HTTP/1.1 ")?.get(..3)? {
        b"400" => ApiError::Unreadable(
            "the request is not valid HTTP/1.1: check its headers, and escape its URL".into(),
        ),
        b"414" => ApiError::UrlTooLong,
        b"431" => ApiError::HeadTooLarge,
        _ => return None,
    };
    let is_empty = memchr::memmem::find(bytes, b"\r\ncontent-length: 0\r\n").is_some();
    (is_empty && bytes.ends_with(b"\r\n\r\n")).then_some(error)
}

impl<W: AsyncWrite + Unpin> AsyncWrite for RefusalFilter<W> {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        parts: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        if let [head] = parts
            && let Some(error) = bare_refusal(head)
        {
            self.held = Some(error);
            return Poll::Ready(Ok(head.len()));
        }
        Pin::new(&mut self.writer).poll_write_vectored(context, parts)
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.writer).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        match self.held {
            Some(_) => Poll::Ready(Ok(())),
            None => Pin::new(&mut self.writer).poll_shutdown(context),
        }
    }
}
