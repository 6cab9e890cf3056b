//! Finding the level file in a body: in JSON, in a form, or bare.

use std::fmt::Display;

use axum::body::Bytes;
use futures_util::{FutureExt, stream};
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::fields::{Fields, Pairs, bad};
use crate::http::error::ApiError;

/// What the `Content-Type` makes of a body.
#[derive(Hash)]
pub enum Form {
    Json,
    Multipart { boundary: String },
    File,
}

impl Form {
    pub(super) fn of(content_type: &str) -> Result<Form, ApiError> {
        let essence =
            content_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
        if essence == "application/json" || essence.ends_with("+json") {
            Ok(Form::Json)
        } else if essence == "multipart/form-data" {
            let boundary = multer::parse_boundary(content_type);
            let unreadable =
                |cause| ApiError::Unreadable(format!("the form cannot be read: {cause}"));
            Ok(Form::Multipart { boundary: boundary.map_err(unreadable)? })
        } else {
            Ok(Form::File)
        }
    }
}

pub(super) enum File {
    Bytes(Bytes),
    /// A JSON object with these keys and no `level`: a level file, or else a mistyped request.
    Object(Bytes, Vec<String>),
    Text(String),
    Rows(Vec<String>),
}

pub(super) fn read_json(body: &Bytes) -> Result<(File, Fields<'_>), ApiError> {
    let text = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
    let unreadable = |cause| ApiError::Unreadable(format!("the body is not valid JSON: {cause}"));
    if text.contains(&0) || str::from_utf8(text).is_err() {
        let cause = "JSON must be UTF-8: encode it so, or send a level file as text/plain";
        return Err(ApiError::Unreadable(cause.into()));
    }
    let as_file = || Ok((File::Bytes(body.clone()), Fields::new()));
    if !text.trim_ascii_start().starts_with(b"{") {
        serde_json::from_slice::<IgnoredAny>(text).map_err(unreadable)?;
        return as_file();
    }
    let mut fields: Fields = serde_json::from_slice(text).map_err(unreadable)?;
    let file = match fields.remove("level").map(RawValue::get) {
        Some(text) if text.starts_with('"') => {
            File::Text(serde_json::from_str(text).map_err(unreadable)?)
        }
        Some(list) if list.starts_with('[') => match serde_json::from_str::<Vec<String>>(list) {
            Ok(rows) if !rows.iter().any(|row| row.trim_end().contains('\n')) => File::Rows(rows),
            // Rows of cells, or several boards: the reader knows those.
            _ => File::Text(list.to_owned()),
        },
        Some(_) => return Err(bad("level", "give text, or an array of rows")),
        None => {
            let keys = Vec::from_iter(fields.keys().take(8).cloned());
            let is_text = |value: &&RawValue| value.get().starts_with('"');
            if has_option(&fields) || (fields.len() <= 1 && fields.values().all(is_text)) {
                return Err(no_level(&keys));
            } else if fields.contains_key("levels") {
                return as_file();
            }
            return Ok((File::Object(body.clone(), keys), Fields::new()));
        }
    };
    Ok((file, fields))
}

pub(super) fn no_level(keys: &[String]) -> ApiError {
    bad("level", format!("it is required, and the body has only {keys:?}"))
}

fn has_option(fields: &Fields) -> bool {
    let options = ["moves", "improve", "algorithm", "objective", "limits", "time_ms", "legend"];
    options.into_iter().any(|name| fields.contains_key(name))
}

/// The reader would find the board in a JSON request and pass over its options in silence.
pub(super) fn read_bare(body: &Bytes) -> Result<File, ApiError> {
    if body.trim_ascii_start().starts_with(b"{")
        && let Ok(fields) = serde_json::from_slice::<Fields>(body)
        && fields.contains_key("level")
        && has_option(&fields)
    {
        let cause = "the body is a JSON request: send it with Content-Type: application/json";
        return Err(ApiError::Unreadable(cause.into()));
    } else if body.starts_with(b"level=") && !body.contains(&b'#') {
        let cause =
            "the body is a URL-encoded form: send the file itself, JSON, or a multipart form";
        return Err(ApiError::Unreadable(cause.into()));
    }
    Ok(File::Bytes(body.clone()))
}

/// Returns the form's file, and adds its other fields to `pairs`.
pub(super) fn read_form(body: &Bytes, boundary: &str, pairs: &mut Pairs) -> Result<File, ApiError> {
    const MOST_FIELDS: usize = 64;
    let unreadable =
        |cause: &dyn Display| ApiError::Unreadable(format!("the form cannot be read: {cause}"));
    let whole = stream::iter([Ok::<_, std::convert::Infallible>(body.clone())]);
    let mut form = multer::Multipart::new(whole, boundary);
    let mut file = None;
    let read = async {
        while let Some(field) = form.next_field().await.map_err(|cause| unreadable(&cause))? {
            let name = field.name().unwrap_or_default().to_owned();
            let is_file = matches!(&*name, "level" | "file")
                || (field.file_name().is_some()
                    && !matches!(&*name, "moves" | "improve" | "legend"));
            let bytes = field.bytes().await.map_err(|cause| unreadable(&cause))?;
            if pairs.len() > MOST_FIELDS {
                return Err(unreadable(&"it has too many fields"));
            } else if !is_file {
                pairs.push((name, String::from_utf8_lossy(&bytes).into_owned()));
            } else if file.replace(bytes).is_some() {
                return Err(bad("file", "the form has several files: send one at a time"));
            }
        }
        Ok(())
    };
    // The whole body is at hand, so the parser never has to wait.
    read.now_or_never().unwrap_or_else(|| Err(unreadable(&"it is cut short")))?;
    file.map(File::Bytes).ok_or_else(|| bad("file", "the form has none: add -F file=@levels.xsb"))
}
