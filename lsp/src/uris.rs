//! Lets through the URIs that editors write with too few escapes, as with a bare `[` or `Ü`.
//!
//! `lsp_types` refuses them, and an editor knows its document only by its own spelling. So on the way in such a URI is
//! escaped whole and put under a scheme of our own, and on the way out that is undone.

use std::borrow::Cow;

use lsp_types::Uri;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

const WRAPPER: &str = "ferritic-verbatim:";

pub(crate) fn wrap_unescaped(message: &mut Value) {
    change_uris(message, &|uri| match uri.parse::<Uri>() {
        Ok(_) => uri.into(),
        Err(_) => format!("{WRAPPER}{}", utf8_percent_encode(uri, NON_ALPHANUMERIC)),
    });
}

pub(crate) fn unwrap_all(message: &mut Value) {
    change_uris(message, &|uri| as_written(uri).into());
}

/// As the editor spelled it.
pub(crate) fn as_written(uri: &str) -> Cow<'_, str> {
    uri.strip_prefix(WRAPPER).map_or(uri.into(), |escaped| percent_decode_str(escaped).decode_utf8_lossy())
}

fn change_uris(json: &mut Value, change: &impl Fn(&str) -> String) {
    match json {
        Value::Array(items) => items.iter_mut().for_each(|item| change_uris(item, change)),
        Value::Object(fields) => {
            for (name, value) in fields {
                match (name.as_str(), value) {
                    ("uri" | "rootUri" | "href", Value::String(uri)) => *uri = change(uri),
                    // The edits of a code action are listed by URI.
                    ("changes", Value::Object(edits)) => {
                        *edits = std::mem::take(edits).into_iter().map(|(uri, list)| (change(&uri), list)).collect();
                    }
                    (_, value) => change_uris(value, change),
                }
            }
        }
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => {}
    }
}
