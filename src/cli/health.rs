//! `sokod health`: a health check for an image that has no other HTTP client.

use std::error::Error;
use std::io::{BufRead, BufReader, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream};
use std::process::ExitCode;
use std::time::Duration;

use super::settings::SettingArgs;

const TIMEOUT: Duration = Duration::from_secs(3);

pub fn run(settings: SettingArgs) -> ExitCode {
    match check(settings) {
        Ok(()) => ExitCode::SUCCESS,
        Err(cause) => {
            eprintln!("sokod: not healthy: {cause}");
            ExitCode::FAILURE
        }
    }
}

fn check(settings: SettingArgs) -> Result<(), Box<dyn Error>> {
    let mut address = settings.read()?.listen;
    if address.ip().is_unspecified() {
        address.set_ip(match address {
            SocketAddr::V4(_) => Ipv4Addr::LOCALHOST.into(),
            SocketAddr::V6(_) => Ipv6Addr::LOCALHOST.into(),
        });
    }
    let stream = TcpStream::connect_timeout(&address, TIMEOUT);
    let mut stream = stream.map_err(|cause| format!("{address}: {cause}"))?;
    stream.set_read_timeout(Some(TIMEOUT))?;
    stream.write_all(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")?;
    let mut status = String::new();
    BufReader::new(stream).read_line(&mut status)?;
    match status.split(' ').nth(1) {
        Some("200") => Ok(()),
        _ => Err(format!("{address} answered {:.80?}", status.trim()).into()),
    }
}
