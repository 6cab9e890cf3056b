//! One solver's results on a file of levels.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::Result;

#[derive(Clone, Copy, Default)]
pub struct Solved {
    pub ms: f64,
    pub work_ms: f64,
    /// The work of the thread that did the most.
    pub longest_thread_ms: f64,
    pub lower_bound: f64,
    pub is_optimal: bool,
    pub moves: f64,
    pub pushes: f64,
}

/// What a strategy spent on all the levels, and how many it ended.
#[derive(Default)]
pub struct Spent {
    pub work_ms: f64,
    pub ms: f64,
    pub wins: usize,
}

#[derive(Default)]
pub struct Run {
    pub name: String,
    pub levels: BTreeMap<u64, Option<Solved>>,
    pub boxes: BTreeMap<u64, u64>,
    pub strategies: BTreeMap<String, Spent>,
    pub microseconds_per_node: Option<f64>,
}

impl Run {
    pub fn from_text(name: &str, text: &str) -> Result<Run> {
        if text.starts_with('{') {
            Run::from_json_lines(name, text)
        } else {
            Run::from_table(name, text)
        }
    }

    /// From saved results, or the output of `sokod solve --json`.
    fn from_json_lines(name: &str, text: &str) -> Result<Run> {
        let mut run = Run { name: name.into(), ..Run::default() };
        let (mut total_ms, mut nodes) = (0.0, 0.0);
        for line in text.lines() {
            let result: Value = serde_json::from_str(line)?;
            let number = |pointer| result.pointer(pointer).and_then(Value::as_f64).unwrap_or(0.0);
            let index = result["index"].as_u64().ok_or("a result has no index")?;
            let solved = result["solution"].is_object().then(|| Solved {
                ms: number("/stats/elapsed_ms"),
                work_ms: number("/work_ms"),
                longest_thread_ms: number("/longest_thread_ms"),
                lower_bound: number("/solution/lower_bound"),
                is_optimal: result["solution"]["optimal"] == true,
                moves: number("/solution/moves"),
                pushes: number("/solution/pushes"),
            });
            run.levels.insert(index, solved);
            run.boxes.extend(result["boxes"].as_u64().map(|boxes| (index, boxes)));
            for usage in result["strategies"].as_array().into_iter().flatten() {
                let name = usage["name"].as_str().unwrap_or_default();
                let spent = run.strategies.entry(name.into()).or_default();
                spent.work_ms += usage["work_ms"].as_f64().unwrap_or(0.0);
                spent.ms += usage["ms"].as_f64().unwrap_or(0.0);
                spent.wins += usize::from(result["stats"]["search"] == name);
            }
            total_ms += number("/stats/elapsed_ms");
            nodes += number("/stats/nodes");
        }
        run.microseconds_per_node = (nodes > 0.0).then(|| total_ms * 1e3 / nodes);
        Ok(run)
    }

    /// From a tab-separated table with a header.
    fn from_table(name: &str, text: &str) -> Result<Run> {
        let mut table = csv::ReaderBuilder::new();
        let mut table = table.delimiter(b'\t').quoting(false).from_reader(text.as_bytes());
        let mut levels = BTreeMap::new();
        for (row, line) in table.deserialize::<HashMap<String, String>>().zip(2..) {
            let row = row?;
            let number = |column: &str| {
                let number = row.get(column).and_then(|field| field.trim().parse::<f64>().ok());
                number.ok_or(format!("line {line} of the baseline has no number under `{column}`"))
            };
            let solved = match number("solved")? {
                0.0 => None,
                _ => Some(Solved {
                    ms: number("ms")?,
                    moves: number("moves")?,
                    pushes: number("pushes")?,
                    ..Solved::default()
                }),
            };
            levels.insert(number("index")? as u64, solved);
        }
        Ok(Run { name: name.into(), levels, ..Run::default() })
    }

    /// The milliseconds of each solved level, least first.
    pub fn times(&self) -> Vec<f64> {
        let mut times: Vec<f64> = self.levels.values().flatten().map(|solved| solved.ms).collect();
        times.sort_by(f64::total_cmp);
        times
    }
}
