//! What belongs to the one definition that is being typed.
//!
//! Typing a body may need the signature or the body of another definition. The typer then sets this state aside and
//! starts a new one, so that the result does not depend on who asked first.

use ferritic_source::Span;

use crate::error::TypingLimit;
use crate::limits;
use crate::tree::Type;
use crate::typer::symbols::ScopeId;

pub struct CurrentDefinition {
    scope: ScopeId,
    /// How often an expression of the definition has been typed a second time, in another way.
    retries: usize,
    /// How many values in it have been converted implicitly to an expected type.
    conversions: usize,
    /// How many numbers in it have been widened to an expected type.
    widenings: usize,
    /// How often the static type of a value has chosen among the user's overloads, extensions or implicits.
    choices: usize,
    /// The first limit at which some search in it gave up with no error of its own.
    limit_hit: Option<TypingLimit>,
    /// The inexact types that scalac may expect of the code that is being typed, or have as a bound for its type.
    pub inexact_bounds: Vec<Type>,
    /// Whether a join is made only to ask a question, so that no value gets its type.
    pub is_probing_join: bool,
    /// The call that is being typed as a receiver, with the name that is selected from it.
    pub selection: Option<(Span, String)>,
}

impl CurrentDefinition {
    pub fn new(scope: ScopeId) -> CurrentDefinition {
        CurrentDefinition {
            scope,
            retries: 0,
            conversions: 0,
            widenings: 0,
            choices: 0,
            limit_hit: None,
            inexact_bounds: Vec::new(),
            is_probing_join: false,
            selection: None,
        }
    }

    /// Where the definition stands, which decides whose opaque types it can see into.
    pub fn scope(&self) -> ScopeId {
        self.scope
    }

    pub fn conversions(&self) -> usize {
        self.conversions
    }

    pub fn count_conversion(&mut self) {
        self.conversions += 1;
    }

    pub fn widenings(&self) -> usize {
        self.widenings
    }

    pub fn count_widening(&mut self) {
        self.widenings += 1;
    }

    /// A widening keeps the value, so it counts as a conversion only once the wider type may decide what other code
    /// means: the parameter of a function literal, or an implicit.
    pub fn rely_on_widenings_since(&mut self, earlier: usize) {
        self.conversions += usize::from(self.widenings > earlier);
    }

    pub fn choices(&self) -> usize {
        self.choices
    }

    pub fn count_choice(&mut self) {
        self.choices += 1;
    }

    /// Counts a retry, and tells whether it is allowed. Retries nest, so with no limit they take exponential time.
    pub fn may_retry(&mut self) -> bool {
        self.retries += 1;
        if self.retries > limits::RETRIES {
            self.note_limit(TypingLimit::Retries);
        }
        self.retries <= limits::RETRIES
    }

    pub fn note_limit(&mut self, limit: TypingLimit) {
        self.limit_hit.get_or_insert(limit);
    }

    pub fn limit_hit(&self) -> Option<TypingLimit> {
        self.limit_hit
    }
}
