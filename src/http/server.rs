//! Connections. axum's own loop has no limit on their number, nor on slow clients.

use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{ConnectInfo, Request};
use futures_util::TryFutureExt;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Semaphore, watch};
use tokio::time::{sleep, timeout};
use tokio_io_timeout::TimeoutWriter;

use super::malformed_request::RefusalFilter;
use super::unread_body::TrackedBody;

/// The request line and the headers.
const MOST_HEAD_BYTES: usize = 128 << 10;
const LINGER: Duration = Duration::from_secs(5);
const LINGER_BYTES: u64 = 128 << 20;
/// How long requests under way may take once the port has closed.
const GRACE: Duration = Duration::from_secs(1);

/// Answers requests until `stop`.
pub async fn serve(
    listener: TcpListener,
    router: Router,
    max_connections: usize,
    client_timeout: Duration,
    stop: impl Future<Output = ()>,
) {
    let permits = Arc::new(Semaphore::new(max_connections));
    let closing = watch::Sender::new(());
    let accept = async {
        while let Ok(permit) = permits.clone().acquire_owned().await {
            match listener.accept().await {
                Ok((stream, peer)) => {
                    let (router, closing) = (router.clone(), closing.subscribe());
                    tokio::spawn(async move {
                        answer(stream, peer, router, client_timeout, closing).await;
                        drop(permit);
                    });
                }
                Err(cause) => {
                    tracing::warn!(%cause, "cannot accept a connection");
                    sleep(Duration::from_millis(100)).await;
                }
            }
        }
    };
    tokio::select! {
        () = accept => {}
        () = stop => {}
    }
    drop(listener);
    closing.send_replace(());
    let _ = timeout(GRACE, closing.closed()).await;
}

async fn answer(
    mut stream: TcpStream,
    peer: SocketAddr,
    router: Router,
    client_timeout: Duration,
    mut closing: watch::Receiver<()>,
) {
    let _ = stream.set_nodelay(true);
    let router = TowerToHyperService::new(router);
    let service = service_fn(move |request: Request<_>| {
        let mut request = request.map(TrackedBody::new);
        let end = request.body().end();
        request.extensions_mut().insert(ConnectInfo(peer));
        router.call(request).map_ok(|response| end.close_unless_reached(response))
    });
    let (reader, writer) = stream.split();
    let mut filter = RefusalFilter::new(writer);
    {
        let mut writer = TimeoutWriter::new(tokio::io::join(reader, &mut filter));
        writer.set_timeout(Some(client_timeout));
        let writer = pin!(writer);
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(client_timeout);
        http.max_buf_size(MOST_HEAD_BYTES);
        let mut connection = pin!(http.serve_connection(TokioIo::new(writer), service));
        tokio::select! {
            ended = connection.as_mut() => if ended.is_err_and(|error| !error.is_parse()) { return },
            _ = closing.changed() => {
                connection.as_mut().graceful_shutdown();
                let _ = connection.await;
                return;
            }
        }
    }
    drop(closing);
    if let Some(refusal) = filter.refusal().await {
        let _ = timeout(LINGER, stream.write_all(&refusal)).await;
    }
    // Closing with input unread resets the connection, and a client that is still sending a
    // refused body would never see why it was refused.
    let _ = stream.shutdown().await;
    let _ =
        timeout(LINGER, tokio::io::copy(&mut stream.take(LINGER_BYTES), &mut tokio::io::sink()))
            .await;
}
