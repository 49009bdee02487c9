//! The language server, which verifies a document as it is edited.
//!
//! One thread owns all the state, so nothing is locked. One run at a time verifies one document, on a thread of its own,
//! and an edit cancels it. The proof cache makes the next run cheap.
//!
//! | module | job |
//! |---|---|
//! | `session` | the protocol's handshake, and the loop that waits for the editor and for the run |
//! | `notifications`, `requests` | act on each message of the editor |
//! | `server` | the state: the open documents, and which of them is verified next |
//! | `run`, `progress` | one verification, and the editor's display of it |
//! | `project` | finds the files that form a program with a document |
//! | `document`, `diagnostics` | keep a document's diagnostics across edits, and make them from a report |
//! | `navigation` | hover, and go to definition |
//! | `decreases`, `placement` | the code action that writes an inferred measure into the source |
//! | `transport`, `client` | read and write the protocol's messages |
//! | `uris`, `files`, `text`, `problem` | its URIs, locations, positions and errors |

mod client;
mod decreases;
mod diagnostics;
mod document;
mod files;
mod navigation;
mod notifications;
mod placement;
mod problem;
mod progress;
mod project;
mod requests;
mod run;
mod server;
mod session;
mod text;
mod transport;
mod uris;

pub use session::serve_lsp;
