//! Looks at all the parts of a function without changing them.
//!
//! These are shorthands for the commonest [`Rewriter`]s, for callers that only want to collect something.

use super::{Function, Rewriter, Term};

/// Visits each term in a function, outermost first. Those in its types and in its local functions are among them.
pub fn visit_terms(function: &Function, on_term: impl FnMut(&Term)) {
    struct Terms<Visit>(Visit);
    impl<Visit: FnMut(&Term)> Rewriter for Terms<Visit> {
        fn term(&mut self, term: &Term) -> Term {
            self.0(term);
            self.term_parts(term)
        }
    }
    Terms(on_term).function(function);
}

/// Visits a function, and then each local function in it.
pub fn visit_functions(function: &Function, on_function: impl FnMut(&Function)) {
    struct Functions<Visit>(Visit);
    impl<Visit: FnMut(&Function)> Rewriter for Functions<Visit> {
        fn function(&mut self, function: &Function) -> Function {
            self.0(function);
            self.function_parts(function)
        }
    }
    Functions(on_function).function(function);
}
