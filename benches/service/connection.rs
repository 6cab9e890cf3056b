//! Just enough HTTP. The client shares the cores with the service, so it must cost little.

use std::io;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;

pub struct Connection(BufReader<TcpStream>);

impl Connection {
    pub async fn open(address: &str) -> Connection {
        let stream = TcpStream::connect(address).await.unwrap();
        stream.set_nodelay(true).unwrap();
        Connection(BufReader::new(stream))
    }

    pub async fn get(&mut self, path: &str) -> io::Result<String> {
        self.request("GET", path, "", b"").await
    }

    pub async fn post(&mut self, path: &str, headers: &str, body: &[u8]) -> io::Result<String> {
        self.request("POST", path, headers, body).await
    }

    /// The body of a successful answer. Any other is an error.
    pub async fn request(
        &mut self,
        method: &str,
        path: &str,
        headers: &str,
        body: &[u8],
    ) -> io::Result<String> {
        self.send(method, path, headers, body).await?;
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            if self.0.read_line(&mut head).await? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        let length =
            head.lines().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
        let mut body = vec![0; length.unwrap_or(0)];
        self.0.read_exact(&mut body).await?;
        let body = String::from_utf8(body).map_err(io::Error::other)?;
        if head.starts_with("HTTP/1.1 2") { Ok(body) } else { Err(io::Error::other(body)) }
    }

    /// Reads a stream to its end, and returns how many events it had.
    pub async fn listen(mut self, path: String) -> usize {
        self.send("GET", &path, "Connection: close\r\n", b"").await.unwrap();
        let (mut line, mut events) = (Vec::new(), 0);
        while self.0.read_until(b'\n', &mut line).await.unwrap() > 0 {
            events += usize::from(line.starts_with(b"event:"));
            line.clear();
        }
        events
    }

    pub async fn send(
        &mut self,
        method: &str,
        path: &str,
        headers: &str,
        body: &[u8],
    ) -> io::Result<()> {
        let length = body.len();
        let head = format!(
            "{method} {path} HTTP/1.1\r\nHost: sokod\r\nContent-Length: {length}\r\n{headers}\r\n"
        );
        self.0.write_all(&[head.as_bytes(), body].concat()).await
    }
}
