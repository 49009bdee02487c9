//! Works out what a statement may have been meant as, if it is no definition that can be read.
//!
//! It is taken to be a slip in a phrase with the same names, such as `dfe f(x: Int) = 1` or `clas A extends B`.

use ferritic_source::{Located, Span};

use super::{DEFINING_WORDS, Gap, MODIFIERS, Recovery, Tokens, blank};
use crate::error::SyntaxError;
use crate::spelling::edit_distance;

/// What these start can bear on code that has none of its names.
const FAR_REACHING_WORDS: [&str; 6] = ["implicit", "given", "import", "export", "package", "extension"];

/// A statement that is blanked whole.
#[derive(Debug)]
pub struct Stray {
    /// `None` for an expression outside any class.
    pub error: Option<Located<SyntaxError>>,
    pub extent: Span,
    /// Its first token.
    pub title: String,
    /// That of a `def`.
    pub method_name: Option<String>,
    /// Whether it may bear on any code.
    pub is_far_reaching: bool,
    /// Whether it may be a `val`, which is initialised with the others of its file.
    pub may_be_value: bool,
    /// The tokens before and after it, if it may be a part of their definitions.
    pub neighbours: Vec<Span>,
    /// All the names in it.
    pub names: Vec<String>,
    /// Those that it may define.
    pub defined: Vec<String>,
    /// Those that may name a parent of one of its classes.
    pub parents: Vec<String>,
}

impl Recovery<'_> {
    pub(super) fn blank_stray(&mut self, tokens: Tokens, error: Option<Located<SyntaxError>>) {
        let resembles = |at: usize, words: &[&str]| words.iter().any(|word| is_slip_for(self.word(at), word));
        let is_wildcard = |at: usize| {
            self.word(at) == "."
                && self.tokens.get(at + 1).is_some_and(|it| matches!(it.text(self.original), "_" | "*" | "{"))
        };
        let outer: Vec<usize> = self.outside_brackets(tokens.clone()).collect();
        let heading = outer.iter().copied().take_while(|at| !matches!(self.word(*at), ":" | "=" | "{"));
        let mut defined: Vec<usize> = heading.collect();
        defined.extend(tokens.clone().skip(1).filter(|at| DEFINING_WORDS.contains(&self.word(at - 1))));
        let may_be_value = outer.iter().any(|at| matches!(self.word(*at), "=" | "val" | "var"));
        // A pattern defines the names in its brackets too.
        let pattern = tokens.clone().take_while(|at| !matches!(self.word(*at), ":" | "="));
        defined.extend(pattern.filter(|_| may_be_value));

        let touches = |at: usize| self.tokens.get(at).is_some_and(|token| token.gap != Gap::BlankLine);
        let mut neighbours = Vec::new();
        if tokens.start > 0 && touches(tokens.start) && self.word(tokens.start - 1) != "}" {
            neighbours.push(self.tokens[tokens.start - 1].span);
        }
        if outer.iter().any(|at| self.word(*at) == "@") || resembles(tokens.end - 1, &MODIFIERS) {
            // A definition may start with a word that its extent lacks, but not end with one.
            let next = self.keyword(tokens.end..self.tokens.len()).and_then(|keyword| self.tokens.get(keyword + 1));
            neighbours.extend(next.map(|name| name.span));
        }
        let keyword = self.keyword(tokens.clone());
        let mut parents = self.possible_parents(tokens.clone());
        parents.extend(outer.iter().take_while(|at| !matches!(self.word(**at), "=" | "{")));
        let stray = Stray {
            error,
            extent: self.span(tokens.clone()),
            title: self.tokens[tokens.start].text(self.original).to_string(),
            method_name: keyword.filter(|at| self.word(*at) == "def").map(|at| self.word(at + 1).to_string()),
            is_far_reaching: tokens.clone().any(|at| resembles(at, &FAR_REACHING_WORDS))
                || outer.iter().any(|at| is_wildcard(*at)),
            may_be_value,
            neighbours,
            names: self.names_at(tokens.clone()),
            defined: self.names_at(defined),
            parents: self.names_at(parents),
        };
        self.strays.push(stray);
        let bytes = self.bytes(tokens);
        blank(&mut self.text, bytes);
    }
}

fn is_slip_for(written: &str, word: &str) -> bool {
    let allowed = if word.len() > 6 { 2 } else { 1 };
    written.len().abs_diff(word.len()) <= allowed && edit_distance(&written.to_lowercase(), word) <= allowed
}
