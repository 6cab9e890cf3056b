//! The service's peak memory under the largest loads that it accepts.

use futures_util::future::join_all;
use serde_json::Value;

use crate::levels::{
    DEPOT, NO_PLAYER, SMALL_ENDLESS_SEARCH, TWO_BOXES, collection, endless, indented,
};
use crate::service::Service;

const LARGEST_BATCH: usize = 20_000;

/// Fills the queue with five files sent at once, and returns the path of one batch.
/// Each is sent under one of the keys `0` to `4`, which a service without keys passes over.
async fn fill_queue(service: &Service) -> String {
    let file = collection(vec![TWO_BOXES; LARGEST_BATCH]);
    let submit = async |key| loop {
        match service.connect().await.post("/v1/batches", &with_key(key), file.as_bytes()).await {
            Ok(batch) => break batch,
            Err(refusal) => assert!(refusal.to_string().contains("busy"), "{refusal}"),
        }
    };
    let batch: Value = serde_json::from_str(&join_all((0..5).map(submit)).await[0]).unwrap();
    format!("/v1/batches/{}", batch["id"].as_str().unwrap())
}

fn with_key(key: usize) -> String {
    format!("Authorization: Bearer {key}\r\n")
}

/// One caller's files are stored one at a time, and those of several two at a time.
pub async fn waiting() {
    const FIVE_KEYS: &[&str] = &["workers=1", "api_keys=0,1,2,3,4"];
    for (callers, settings) in [("one caller", &FIVE_KEYS[..1]), ("five keys", FIVE_KEYS)] {
        let service = Service::with(settings);
        let mut connection = service.connect().await;
        connection.post(SMALL_ENDLESS_SEARCH, &with_key(0), DEPOT.as_bytes()).await.unwrap();
        fill_queue(&service).await;
        let metrics = service.connect().await.get("/metrics").await.unwrap();
        assert!(metrics.contains("\nsokod_queue_depth 100000\n"));
        let (peak, now) = (service.peak_mb(), service.resident_mb());
        println!("100,000 levels of {callers} waiting: {peak:.0} MB at the peak, then {now:.0} MB");
    }
}

/// A full queue, and then every kind of large request at once, with answers left unread.
pub async fn small() {
    let service = Service::with(&["total_memory_mb=256", "workers=2"]);
    let mut connection = service.connect().await;
    // These hold the workers while the queue fills, and take next to no memory.
    for _ in 0..2 {
        connection.post(SMALL_ENDLESS_SEARCH, "", DEPOT.as_bytes()).await.unwrap();
    }
    let batch = fill_queue(&service).await;
    let files = [
        collection(vec![NO_PLAYER; LARGEST_BATCH]),
        "256#|#$.252-#|253(#254-#|)256#\n\n".repeat(250),
        "#\n".repeat(1 << 20),
        format!("{NO_PLAYER}\nTitle: {}\n\n", "t".repeat(75)).repeat(LARGEST_BATCH),
    ];
    let mut unread = Vec::new();
    for path in ["/events"; 258].into_iter().chain(["", "/solutions", "/solutions?format=csv"]) {
        let mut connection = service.connect().await;
        // Each stream holds a place, and is told nothing while the batch waits.
        connection.send("GET", &format!("{batch}{path}"), "", b"").await.unwrap();
        unread.push(connection);
    }
    let post = async |(path, body): (&str, &String)| {
        // Some of the files are refused, once they have been read.
        while service
            .connect()
            .await
            .post(path, "", body.as_bytes())
            .await
            .is_err_and(|refusal| refusal.to_string().contains("busy"))
        {
            tokio::time::sleep(std::time::Duration::from_millis(500)).await;
        }
    };
    let hints = Vec::from_iter((0..4).map(|by| indented(&endless(), by)));
    let uploads = files.iter().flat_map(|file| [("/v1/batches", file), ("/v1/levels/parse", file)]);
    let hints = hints.iter().map(|level| ("/v1/hint?time_ms=3000", level));
    tokio::spawn(async move {
        // Unread answers make others wait until these hang up.
        tokio::time::sleep(std::time::Duration::from_secs(15)).await;
        unread.truncate(258);
        std::future::pending::<()>().await;
    });
    join_all(uploads.chain(hints).map(post)).await;
    let metrics = service.connect().await.get("/metrics").await.unwrap();
    let jobs = metrics.lines().find_map(|line| line.strip_prefix("sokod_memory_budget_bytes "));
    let jobs = jobs.unwrap().parse::<f64>().unwrap() / 1e6;
    let peak = service.peak_mb();
    println!(
        "sized for 256 MiB (268 MB): {peak:.0} MB at the peak, and {:.0} MB with all that running jobs may hold",
        peak + jobs
    );
}
