//! Writes a report in each format that needs nothing but the report.
//!
//! `words` says what is wrong with a condition in the same sentences for all of them, and for the language server.

mod html;
mod human;
mod junit;
mod profile;
mod sarif;
mod stainless;
mod uri;
mod words;

pub use html::html_document;
pub use human::Style;
pub use uri::{path_of_uri, uri_of_path};
pub use words::{bindings, counted, details, focus, headline, marks};
