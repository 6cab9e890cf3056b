//! The library gives the service's answers.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use serde_json::{Value, json};
use sokod::{
    AnalyzeOptions, Cancel, Fault, HintOptions, HintVerdict, Hinter, Level, Options, PlayError,
    Report, solve, verify,
};

use super::{DEPOT, patient};
use crate::harness::Server;
use crate::harness::levels::{CORNERED, NO_PLAYER, ONE_PUSH, TWO_BOXES, endless};

/// It has a box outside the player's area.
const ODD: &str = "#######\n#@$.#$#\n#######";

#[test]
fn hints_checks_and_analyses_are_the_same() {
    let (server, hinter) = (Server::start(&[]), Hinter::new());
    let (mut whole, mut trace) = (patient(), AnalyzeOptions::default());
    (whole.whole, trace.trace) = (true, true);
    for (text, moves) in [(DEPOT, ""), (TWO_BOXES, "lU"), (ONE_PUSH, "R"), (ODD, "")] {
        let level: Level = text.parse().unwrap();
        for (route, answer) in [
            ("hint?whole=true&time_ms=50000&", json!(hinter.hint(&level, moves, &whole).unwrap())),
            ("verify?", json!(verify(&level, moves).unwrap())),
            ("analyze?trace=true&", json!(hinter.analyze(&level, moves, &trace).unwrap())),
        ] {
            assert_eq!(server.post(&format!("/v1/{route}moves={moves}"), text).json(), answer);
        }
    }
}

#[test]
fn every_answer_has_the_warnings_of_a_job() {
    let server = Server::start(&[]);
    let warnings = server.waiting().post("/v1/jobs", ODD).json()["warnings"].clone();
    assert_ne!(warnings, json!([]));
    // The second time, the answers are cached.
    for route in ["/v1/hint", "/v1/verify", "/v1/analyze"].repeat(2) {
        assert_eq!(server.post(route, ODD).json()["warnings"], warnings);
        assert_eq!(server.post(route, ONE_PUSH).json()["warnings"], json!([]));
    }
}

#[test]
fn a_report_has_the_fields_of_a_job() {
    let (server, mut options) = (Server::start(&[]), Options::default());
    options.limits.nodes = Some(5);
    for text in [ODD, CORNERED, DEPOT] {
        let level: Level = text.parse().unwrap();
        let mut report = json!(Report::new(&level, solve(&level, &options, &mut ())));
        let job = server.waiting().post("/v1/jobs?nodes=5", text).json();
        for varying in ["elapsed_ms", "peak_memory_bytes"] {
            report["stats"][varying] = job["stats"][varying].clone();
        }
        for (name, value) in report.as_object().unwrap() {
            assert_eq!(job.get(name), Some(value), "{name}");
        }
    }
}

#[test]
fn a_fault_has_the_fields_of_a_problem() {
    let server = Server::start(&[]);
    let hall = "#######\n#     #\n#@$  .#\n#######";
    for (text, moves) in [
        (NO_PLAYER, ""),
        ("#####\n#@$x#\n#####", ""),
        (ONE_PUSH, "RR"),
        (ONE_PUSH, "x"),
        (hall, "50001(RurrdLulld)"),
    ] {
        let ask = || Ok::<_, Fault>(Hinter::new().hint(&text.parse()?, moves, &patient())?);
        let reply = server.post(&format!("/v1/hint?moves={moves}"), text);
        let mut problem: Value = serde_json::from_str(&reply.text).unwrap();
        let fields = problem.as_object_mut().unwrap();
        fields.retain(|name, _| !matches!(&**name, "type" | "title" | "status"));
        assert_eq!(json!(ask().unwrap_err()), problem);
    }
}

#[test]
fn a_hinter_stops_for_time_or_a_cancel_and_stays_usable() {
    static ASKED: AtomicUsize = AtomicUsize::new(0);
    let (hinter, level) = (Hinter::new(), endless().parse().unwrap());
    let [mut brief, mut cancelled, mut zero] = [(); 3].map(|()| HintOptions::default());
    (brief.time, cancelled.time, zero.time) =
        (Duration::from_millis(1), Duration::MAX, Duration::ZERO);
    cancelled.cancel = Cancel::when(|| ASKED.fetch_add(1, Relaxed) == 3);
    for options in [&brief, &cancelled] {
        assert_eq!(hinter.hint(&level, "", options).unwrap().verdict, HintVerdict::Unknown);
    }
    assert_eq!(hinter.hint(&level, "", &zero).unwrap_err().code(), "bad_option");
    let options = AnalyzeOptions::default();
    options.cancel.cancel();
    assert_eq!(hinter.analyze(&level, "", &options).unwrap_err(), PlayError::Unfinished);
    let hint = hinter.hint(&ONE_PUSH.parse().unwrap(), "", &patient()).unwrap();
    assert_eq!(hint.verdict, HintVerdict::Solvable);
}

#[test]
fn a_given_solution_answers_with_no_search() {
    let (hinter, level) = (Hinter::new(), DEPOT.parse().unwrap());
    let solution = solve(&level, &Options::default(), &mut ()).solution.unwrap();
    let unfinished = hinter.add_solution(&level, &solution.steps[0].lurd).unwrap_err();
    assert!(matches!(unfinished, PlayError::Moves(_)), "{unfinished}");
    let options = HintOptions::default();
    options.cancel.cancel();
    assert_eq!(hinter.hint(&level, "", &options).unwrap().verdict, HintVerdict::Unknown);
    hinter.add_solution(&level, &solution.lurd).unwrap();
    let mut moves = String::new();
    while let Some(step) = hinter.hint(&level, &moves, &options).unwrap().next {
        moves += &step.lurd;
    }
    assert!(verify(&level, &moves).unwrap().solved);
}
