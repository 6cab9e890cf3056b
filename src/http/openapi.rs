//! `/openapi.json` and `/docs`. A route describes what is its own, and this adds what all share.

use std::sync::{Arc, LazyLock};

use axum::Router;
use axum::body::Bytes;
use axum::extract::Path;
use axum::extract::rejection::PathRejection;
use axum::http::header::{CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use serde_json::{Value, json};
use utoipa::openapi::OpenApi;

use super::error::ApiError;
use super::{App, swagger_ui};

const POLICY: &str = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; \
    frame-ancestors 'none'";

const PAGE: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>sokod API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="docs/swagger-ui.css">
<div id="api"></div>
<script src="docs/swagger-ui-bundle.js"></script>
<script src="docs/start.js"></script>
"#;

/// Each group opens with the call that most readers come for.
const START: &str = r##"const rank = (operation) =>
  ["submit_job", "hint", "submit_batch"].includes(operation.getIn(["operation", "operationId"])) ? 0 : 1;
SwaggerUIBundle({
  url: "openapi.json",
  dom_id: "#api",
  validatorUrl: null,
  operationsSorter: (one, other) => rank(one) - rank(other),
});
"##;

/// In the order that `/docs` shows them.
const TAGS: [(&str, &str); 4] = [
    ("Jobs", "Solve a level"),
    ("Playing", "Hints, checks and analyses for a game, answered at once"),
    ("Collections", "Read and solve a whole file"),
    ("Operating", "Health and metrics"),
];

const PROBLEMS: [(&str, &str); 9] = [
    ("400", "The request cannot be read"),
    ("401", "There is no valid key"),
    ("403", "A page of another site may not write"),
    ("404", "There is no such job, batch or solution"),
    ("408", "The body arrived too slowly"),
    ("413", "The input is too large"),
    ("422", "The level is not playable, or an option is bad"),
    ("429", "The caller is over a rate or a quota"),
    ("503", "The service is full, cannot use its store, or is shutting down"),
];

const LEGEND: &str = "Other symbols, as in `wall=X,box=B,player=P`, or a built-in legend: \
    `gym-sokoban`, `reasoning-gym`, `ragen` or `puzzlescript`.";

pub fn routes(description: OpenApi) -> Router<App> {
    let text = Arc::new(LazyLock::new(move || Bytes::from(complete(&description).to_string())));
    let json = async move || ([(CONTENT_TYPE, "application/json")], Bytes::clone(&text));
    Router::new()
        .route("/openapi.json", get(json))
        .route("/docs", get(async || ([(CONTENT_SECURITY_POLICY, POLICY)], Html(PAGE))))
        .route("/docs/", get(async || axum::response::Redirect::permanent("../docs")))
        .route("/docs/{file}", get(viewer_file))
}

async fn viewer_file(name: Result<Path<String>, PathRejection>) -> Result<Response, ApiError> {
    let name = name.map_err(|_| ApiError::NoRoute)?;
    let (media_type, bytes) = match name.as_str() {
        "start.js" => ("text/javascript", Some(START.as_bytes())),
        "swagger-ui-bundle.js" => ("text/javascript", swagger_ui::SCRIPT.as_deref()),
        "swagger-ui.css" => ("text/css", swagger_ui::STYLE.as_deref()),
        _ => return Err(ApiError::NoRoute),
    };
    Ok(([(CONTENT_TYPE, media_type)], bytes.ok_or(ApiError::Internal)?).into_response())
}

fn complete(description: &OpenApi) -> Value {
    let mut document = json!(description);
    document["info"] = json!({
        "title": "sokod",
        "version": env!("CARGO_PKG_VERSION"),
        "description": "A Sokoban solving service.",
        "license": {"name": "MIT", "identifier": "MIT"},
    });
    document["tags"] = json!(TAGS.map(|(name, text)| json!({"name": name, "description": text})));
    document["components"]["securitySchemes"] =
        json!({"key": {"type": "http", "scheme": "bearer"}});
    let schemas = document["components"]["schemas"].clone();
    let paths = document["paths"].as_object_mut().into_iter().flatten();
    for (path, item) in paths.filter(|(path, _)| path.starts_with("/v1/")) {
        for (method, operation) in item.as_object_mut().into_iter().flatten() {
            // Only a service that has keys asks for one.
            operation["security"] = json!([{}, {"key": []}]);
            let takes_level = operation.get("requestBody").is_some();
            if takes_level {
                describe_upload(operation, &schemas);
            }
            for (status, description) in PROBLEMS {
                let applies = match status {
                    "400" | "408" | "413" => takes_level,
                    "403" => method != "get",
                    "404" => path.contains("{id}"),
                    _ => true,
                };
                let schema = json!({"schema": {"$ref": "#/components/schemas/Problem"}});
                if applies {
                    operation["responses"][status] = json!({"description": description, "content": {"application/problem+json": schema}});
                }
            }
        }
    }
    document
}

/// A route gives its `Options` as its `request_body`. This adds the level, in each of its forms.
fn describe_upload(operation: &mut Value, schemas: &Value) {
    let options =
        operation["requestBody"]["content"]["application/json"]["schema"]["$ref"].as_str();
    let mut body =
        schemas[options.and_then(|path| path.rsplit('/').next()).unwrap_or_default()].clone();
    let mut fields = vec![
        ("index", json!({"type": "integer", "minimum": 1}), "Which level of the file, from 1."),
        ("legend", json!({"type": "string"}), LEGEND),
    ];
    if operation["tags"][0] != "Collections" {
        fields.push(("moves", json!({"type": "string"}), "LURD that was already played."));
    }
    let mut parameters = operation["parameters"].as_array().cloned().unwrap_or_default();
    for (name, mut schema, description) in fields {
        parameters.push(
            json!({"name": name, "in": "query", "description": description, "schema": schema}),
        );
        schema["description"] = description.into();
        schema["type"] = json!([schema["type"], "null"]);
        body["properties"][name] = schema;
    }
    operation["parameters"] = parameters.into();
    // Generators need every array's items and every object's values to have a type.
    let symbols =
        json!({"type": ["string", "integer", "array"], "items": {"type": ["string", "integer"]}});
    body["properties"]["legend"]["additionalProperties"] = symbols.clone();
    body["properties"]["legend"]["type"] = json!(["string", "object", "null"]);
    body["properties"]["level"] = json!({
        "description": "The text of a level file, or a board's rows.",
        "oneOf": [{"type": "string"}, {"type": "array", "items": {"type": ["string", "array"], "items": symbols}}],
    });
    body["required"] = json!(["level"]);
    let (level, file) = ("#####\n#@$.#\n#####", json!({"type": "string", "format": "binary"}));
    operation["requestBody"] = json!({"required": true, "content": {
        "application/json": {"schema": body, "example": {"level": level}},
        "multipart/form-data": {"schema": {"type": "object", "required": ["file"], "properties": {"file": file}}},
        "text/plain": {"schema": {"type": "string"}, "example": level},
    }});
}
