//! The real binary, over a real socket.
#![cfg(unix)]

/// What holds for every back end.
mod api;
/// What holds for replicas and workers on NATS.
mod cluster;
mod harness;
/// What holds for one machine: the process and its store.
mod local;
#[path = "../common/snapshot.rs"]
mod snapshot;
