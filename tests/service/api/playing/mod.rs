mod analyze;
mod brute_force;
mod capacity;
mod deadlocks;
mod following;
mod from_jobs;
mod hall;
mod large;
mod library;
mod random_play;
mod requests;
mod web;

use serde_json::{Value, json};
use sokod::{HintOptions, Level};

use crate::harness::levels::{DEPOT, indented};
use crate::harness::{Client, PATIENCE};

/// A hint with all the time that it needs.
fn hint(client: &Client, level: &str, moves: &str) -> Value {
    client.post_json("/v1/hint", json!({"level": level, "moves": moves, "time_ms": 50_000})).json()
}

/// The same for a `Hinter`.
fn patient() -> HintOptions {
    let mut options = HintOptions::default();
    options.time = PATIENCE;
    options
}

fn next_lurd(hint: &Value) -> &str {
    hint["next"]["lurd"].as_str().unwrap_or_else(|| panic!("{hint}"))
}

fn board_after(level: &str, moves: &str) -> String {
    level.parse::<Level>().unwrap().after(moves).unwrap().rows().join("\n")
}

fn squares(list: &Value) -> Vec<(u64, u64)> {
    list.as_array().unwrap().iter().map(square).collect()
}

fn square(at: &Value) -> (u64, u64) {
    (at["row"].as_u64().unwrap(), at["col"].as_u64().unwrap())
}

fn metric(client: &Client, name: &str) -> f64 {
    let text = client.get("/metrics").text;
    let value = text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
    value.unwrap_or_else(|| panic!("no {name} in {text}")).parse().unwrap()
}

fn searches(client: &Client, how: &str) -> f64 {
    metric(client, &format!("sokod_hint_searches_total{{how=\"{how}\"}}"))
}
