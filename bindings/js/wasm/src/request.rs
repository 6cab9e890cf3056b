//! What `src/local.js` sends.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use sokod::{Collection, Entry, Fault, Legend, Level};

#[derive(Deserialize)]
pub struct Request<'a> {
    pub route: Route,
    level: Written,
    moves: Option<String>,
    index: Option<usize>,
    legend: Option<Legend>,
    /// The fields that depend on the route.
    #[serde(borrow)]
    options: &'a RawValue,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Route {
    Jobs,
    Hint,
    Analyze,
    Verify,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "give text, or an array of rows")]
enum Written {
    Text(String),
    Rows(Vec<String>),
}

/// An error of the HTTP API.
#[derive(Serialize)]
pub struct Problem {
    #[serde(flatten)]
    fault: Fault,
    /// The reader's warnings often explain why a board is not playable.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

impl From<Fault> for Problem {
    fn from(fault: Fault) -> Problem {
        Problem { fault, warnings: Vec::new() }
    }
}

impl<'a> Request<'a> {
    pub fn level(&self) -> Result<(Entry, Level), Problem> {
        let collection = match &self.level {
            Written::Text(text) => Collection::from_text(text, self.legend.as_ref()),
            Written::Rows(rows) => Collection::from_rows(rows, self.legend.as_ref()),
        };
        let entry =
            collection.and_then(|all| all.select(self.index).cloned()).map_err(Fault::from)?;
        match entry.level() {
            Ok(level) => Ok((entry, level)),
            Err(error) => Err(Problem { fault: error.into(), warnings: entry.warnings }),
        }
    }

    pub fn moves(&self) -> &str {
        self.moves.as_deref().unwrap_or_default()
    }

    pub fn options<T: Deserialize<'a>>(&self) -> Result<T, Fault> {
        parse(self.options.get())
    }
}

/// An error names the field at fault.
pub fn parse<'a, T: Deserialize<'a>>(json: &'a str) -> Result<T, Fault> {
    // From text, as the level reader does, so that the module holds one copy of the parser.
    let mut json = serde_json::Deserializer::from_str(json);
    serde_path_to_error::deserialize(&mut json).map_err(|error| {
        // The caller wrote no JSON, so a position in it would only mislead.
        let cause = error.inner().to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
        Fault::bad_option(format!("`{}`: {cause}", error.path()))
    })
}
