//! A level file with its options, whether sent as JSON, as a form, or bare with a query.

use std::collections::BTreeMap;

use axum::body::Bytes;
use serde::de::DeserializeOwned;
use serde::de::value::MapDeserializer;

use super::fields::{Fields, Pairs, bad, bad_field, from_pairs, pairs};
use super::file::{File, Form, no_level, read_bare, read_form, read_json};
use crate::http::error::ApiError;
use crate::puzzle::{Collection, Entry, Legend, Level};

/// The fields that a route takes besides `level`, `moves`, `index` and `legend`.
/// An implementation denies unknown fields.
pub trait Options: DeserializeOwned {
    /// From a query or a form, where every value is text.
    fn from_pairs(pairs: Pairs) -> Result<Self, ApiError> {
        from_pairs(&pairs)
    }
}

/// A request's level file, with the route's options `O`.
pub struct Posted<O> {
    file: File,
    pub moves: String,
    pub index: Option<usize>,
    legend: Option<Legend>,
    pub options: O,
}

impl<O: Options> Posted<O> {
    pub(super) fn read(form: &Form, query: &str, body: &Bytes) -> Result<Posted<O>, ApiError> {
        let mut pairs = pairs(query)?;
        let (file, mut fields) = match form {
            Form::Json => read_json(body)?,
            Form::Multipart { boundary } => (read_form(body, boundary, &mut pairs)?, Fields::new()),
            Form::File => (read_bare(body)?, Fields::new()),
        };
        let moves = take("moves", &mut fields, &mut pairs)?.unwrap_or_default();
        let index = take("index", &mut fields, &mut pairs)?;
        let legend = take("legend", &mut fields, &mut pairs)?;
        let options = match pairs.first() {
            Some((name, _)) if !fields.is_empty() => {
                return Err(bad(name, "give the options in the body or in the query, not in both"));
            }
            Some(_) => O::from_pairs(pairs)?,
            None => {
                let fields = MapDeserializer::<_, serde_json::Error>::new(fields.into_iter());
                serde_path_to_error::deserialize(fields).map_err(bad_field)?
            }
        };
        Ok(Posted { file, moves, index, legend, options })
    }
}

impl<O> Posted<O> {
    fn collection(&self) -> Result<Collection, ApiError> {
        let legend = self.legend.as_ref();
        Ok(match &self.file {
            File::Bytes(bytes) | File::Object(bytes, _) => Collection::read(bytes, legend),
            File::Text(text) => Collection::from_text(text, legend),
            File::Rows(rows) => Collection::from_rows(rows, legend),
        }?)
    }

    /// For a route that takes one level: the file's only one, or the one at `index`.
    /// [`Posted::moves`] have not been played on it.
    pub fn level(&self) -> Result<(Entry, Level), ApiError> {
        if let (File::Object(_, keys), None) = (&self.file, self.index) {
            return Err(no_level(keys));
        }
        let entry = self.collection()?.select(self.index)?.clone();
        let level =
            entry.level().map_err(|error| ApiError::Unplayable(error, entry.warnings.clone()))?;
        Ok((entry, level))
    }

    /// For a route that takes a whole file. `index` leaves only that level of it.
    pub fn levels(&self) -> Result<Collection, ApiError> {
        if !self.moves.is_empty() {
            return Err(bad("moves", "this route takes a whole file, which has no moves"));
        }
        let mut collection = self.collection()?;
        if self.index.is_some() {
            collection.entries = vec![collection.select(self.index)?.clone()];
        }
        Ok(collection)
    }
}

/// Removes the field called `name` from the body or the query.
fn take<T: DeserializeOwned>(
    name: &str,
    fields: &mut Fields,
    pairs: &mut Pairs,
) -> Result<Option<T>, ApiError> {
    let given = Vec::from_iter(pairs.extract_if(.., |(given, _)| given == name));
    match (fields.remove(name), given.len()) {
        (None, 0) => Ok(None),
        (None, 1) => Ok(from_pairs::<BTreeMap<String, T>>(&given)?.remove(name)),
        (Some(value), 0) => serde_json::from_str(value.get()).map_err(|cause| bad(name, cause)),
        _ => Err(bad(name, "it is given twice")),
    }
}
