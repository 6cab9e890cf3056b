//! Hints from the real binary, over loopback, bounded in count and time.
//!
//! `cargo bench --bench hints -- [cached] [large] [each FILE] [first FILE] [stray FILE] [follow FILE OPTIMA]`

mod cached;
#[path = "../service/connection.rs"]
#[expect(dead_code, reason = "the service's benchmark uses the rest")]
mod connection;
#[path = "../../tests/service/api/playing/hall.rs"]
mod hall;
mod large;
#[path = "../../tests/service/harness/levels.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod levels;
mod searched;
#[path = "../service/service.rs"]
#[expect(dead_code, reason = "the service's benchmark uses the rest")]
mod service;

use std::time::Instant;

use connection::Connection;
use serde_json::{Value, json};

const JSON: &str = "Content-Type: application/json\r\n";

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let mut words = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    if words.is_empty() {
        words.push("cached".into());
    }
    let mut words = words.into_iter();
    while let Some(word) = words.next() {
        let mut file = || std::fs::read(words.next().expect("a file must follow")).unwrap();
        match word.as_str() {
            "cached" => cached::run().await,
            "large" => large::run(),
            "each" => searched::each(&file()).await,
            "first" => searched::first(&file()).await,
            "stray" => searched::stray(&file()).await,
            "follow" => searched::follow(&file(), &file()).await,
            _ => panic!("{word:?} is not one of cached, large, each, first, stray and follow"),
        }
    }
}

fn body(level: &str, moves: &str) -> Vec<u8> {
    json!({"level": level, "moves": moves}).to_string().into_bytes()
}

/// The hint, and the milliseconds that it took.
async fn hint(connection: &mut Connection, level: &str, moves: &str) -> (Value, f64) {
    let (body, sent) = (body(level, moves), Instant::now());
    let answer = connection.post("/v1/hint", JSON, &body).await.unwrap();
    let milliseconds = sent.elapsed().as_secs_f64() * 1e3;
    (serde_json::from_str(&answer).unwrap(), milliseconds)
}

fn spread(mut times: Vec<f64>) -> String {
    times.sort_by(f64::total_cmp);
    let [median, p95, p99] = [50, 95, 99].map(|percent| times[times.len() * percent / 100]);
    format!("median {median:.3} ms, p95 {p95:.3} ms, p99 {p99:.3} ms")
}
