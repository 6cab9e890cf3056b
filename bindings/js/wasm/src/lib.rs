//! Answers requests in the JSON of the HTTP API, as a WebAssembly module.

mod host;
mod job;
mod request;

use std::sync::LazyLock;
use std::time::Duration;

use serde::Deserialize;
use sokod::{AnalyzeOptions, Fault, HintOptions, Hinter};

use self::host::tell;
use self::request::{Problem, Request, Route};

static HINTER: LazyLock<Hinter> = LazyLock::new(Hinter::new);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct HintFields {
    time_ms: Option<u64>,
    whole: Option<bool>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct AnalyzeFields {
    time_ms: Option<u64>,
    trace: Option<bool>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NoFields {}

/// Tells the host the answer, unless there is a problem.
fn answer(request: &str) -> Result<(), Problem> {
    let request: Request = request::parse(request)?;
    let (entry, level) = request.level()?;
    let moves = request.moves();
    match request.route {
        Route::Jobs => tell("answer", &job::run(&entry, &level, moves, request.options()?)?),
        Route::Hint => {
            let HintFields { time_ms, whole } = request.options()?;
            let mut options = HintOptions::default();
            options.time = time_ms.map_or(options.time, Duration::from_millis);
            options.whole = whole.unwrap_or_default();
            tell("answer", &HINTER.hint(&level, moves, &options).map_err(Fault::from)?);
        }
        Route::Analyze => {
            let AnalyzeFields { time_ms, trace } = request.options()?;
            let mut options = AnalyzeOptions::default();
            options.time = time_ms.map_or(options.time, Duration::from_millis);
            options.trace = trace.unwrap_or_default();
            tell("answer", &HINTER.analyze(&level, moves, &options).map_err(Fault::from)?);
        }
        Route::Verify => {
            let NoFields {} = request.options()?;
            tell("answer", &sokod::verify(&level, moves).map_err(Fault::from)?);
        }
    }
    Ok(())
}
