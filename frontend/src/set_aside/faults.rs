//! Gathers the text that could not be read, and says what its errors are.

use ferritic_source::{Located, Span};

use super::{Cause, SetAside};
use crate::error::{DefinitionError, Error, SyntaxError, from_syntax, located};
use crate::parse::{Stray, Unclosed, Unreadable};

/// The text of all the files that could not be read.
#[derive(Default)]
pub struct Faults {
    pub unreadable: Vec<Unreadable>,
    pub strays: Vec<Stray>,
    pub unclosed: Vec<Unclosed>,
}

impl Faults {
    pub fn errors(&self) -> Vec<Located<Error>> {
        let syntax = self.unreadable.iter().map(|it| &it.error).chain(self.unclosed.iter().map(|it| &it.error));
        syntax.cloned().map(from_syntax).chain(self.strays.iter().map(error_of)).collect()
    }

    /// Where the syntax tree has what holds an error. It has nothing for stray text.
    pub fn places_of(&self, error: Span) -> Vec<Span> {
        let texts = self.unreadable.iter().filter(|text| text.error.span == error);
        let is_blanked = self.strays.iter().any(|stray| error_of(stray).span == error)
            || self.unclosed.iter().any(|text| text.error.span == error);
        if is_blanked || texts.clone().next().is_some() {
            texts.filter_map(|text| text.mark).collect()
        } else {
            vec![error]
        }
    }

    /// The stray statements and the unclosed texts, which are no members, each with the name of a `def`.
    pub fn blanked(&self) -> Vec<(SetAside, Option<String>)> {
        let entry = |name: &str, extent: Span, error: Span| SetAside {
            name: name.to_string(),
            place: extent,
            extent,
            is_method: false,
            cause: Cause::Error(error),
        };
        let strays =
            self.strays.iter().map(|it| (entry(&it.title, it.extent, error_of(it).span), it.method_name.clone()));
        let unclosed = self.unclosed.iter().map(|it| (entry(opener(it), it.error.span, it.error.span), None));
        strays.chain(unclosed).collect()
    }
}

fn error_of(stray: &Stray) -> Located<Error> {
    stray.error.clone().map_or_else(|| located(stray.extent, DefinitionError::TopLevelExpression), from_syntax)
}

/// What a report calls an unclosed comment or string.
pub fn opener(text: &Unclosed) -> &'static str {
    if text.error.problem == SyntaxError::UnclosedComment { "/*" } else { "\"\"\"" }
}
