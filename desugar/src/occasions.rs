//! Keeps apart the calls of a function whose result does not depend on its arguments alone, such as `StdIn.readInt`.
//!
//! In the core, equal arguments give equal results. So such a function, and each that reaches it, takes one more
//! argument: its *occasion*, a number that no other call has. A caller makes the occasion of each of its calls from its
//! own and from the number of that call in its text. A lambda would have one occasion for all its applications, so it
//! may not make such a call.

use ferritic_frontend::tree::{self, Annotation};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Arithmetic, Function, Origin, Overflow, Param, Primitive, Rewriter, Signature, Term, TermKind, Type, Var,
    visit_functions, visit_terms,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::lower::UnorderedProgram;
use crate::options::LibraryFiles;
use crate::origins::FunctionOrigin;

/// No function has so many calls. An occasion is written in this base, with a digit for each call that leads to it.
const CALLS_IN_A_FUNCTION: u64 = 1 << 32;

pub fn add(program: &mut UnorderedProgram, scala: &tree::Program, library: LibraryFiles) -> Result<(), Errors> {
    let is_source = |function: &Var| {
        let origin = program.origins.functions.get(function);
        matches!(origin, Some(&FunctionOrigin::Body(id)) if looks_outside(&scala[id], library))
    };
    let sources: Vec<Var> = program.functions.iter().map(|lowered| lowered.function.name).filter(is_source).collect();
    if sources.is_empty() {
        return Ok(());
    }
    let varying = with_their_callers(program, sources);
    let mut adder = OccasionAdder { varying: &varying, caller: None, errors: Vec::new() };
    for lowered in &mut program.functions {
        let function = &mut lowered.function;
        if varying.contains(&function.name) {
            program.origins.occasions.insert(function.name, function.signature.params.len());
            *function = adder.function(function);
        }
    }
    for field in program.data.iter().flat_map(|data| &data.constructors).flat_map(|constructor| &constructor.fields) {
        adder.ty(&field.ty);
    }
    unless_errors(adder.errors, ())
}

/// Whether the function itself reads input, the clock or an address.
pub fn looks_outside(function: &tree::Function, library: LibraryFiles) -> bool {
    let has = |annotation| function.annotations.has(annotation);
    library.contain(function.span) && has(Annotation::Extern) && !has(Annotation::Pure)
}

/// These functions and all that reach them, local ones too.
fn with_their_callers(program: &UnorderedProgram, mut pending: Vec<Var>) -> FxHashSet<Var> {
    let mut users: FxHashMap<Var, Vec<Var>> = FxHashMap::default();
    for lowered in &program.functions {
        visit_functions(&lowered.function, |function| {
            visit_terms(function, |term| {
                if let Some(var) = term.as_var() {
                    users.entry(var).or_default().push(function.name);
                }
            });
        });
    }
    let mut found = FxHashSet::default();
    while let Some(function) = pending.pop() {
        if found.insert(function) {
            pending.extend(users.remove(&function).unwrap_or_default());
        }
    }
    found
}

struct OccasionAdder<'a> {
    /// The functions that take an occasion.
    varying: &'a FxHashSet<Var>,
    /// `None` in code that may run more than once in a call of the function around it.
    caller: Option<Caller>,
    errors: Errors,
}

struct Caller {
    occasion: Var,
    /// How many of its calls have been given an occasion.
    calls: u64,
}

impl Caller {
    fn next_occasion(&mut self, span: Span) -> Term {
        self.calls += 1;
        let arithmetic = |operation| Primitive::Arithmetic(operation, Overflow::Wraps);
        let shifted = Term::int(CALLS_IN_A_FUNCTION, span)
            .binary(arithmetic(Arithmetic::Multiply), Term::var(self.occasion, span));
        shifted.binary(arithmetic(Arithmetic::Add), Term::int(self.calls, span))
    }
}

impl OccasionAdder<'_> {
    fn under<T>(&mut self, caller: Option<Caller>, rewrite: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.caller, caller);
        let rewritten = rewrite(self);
        self.caller = outer;
        rewritten
    }

    fn refuse(&mut self, callee: Var, span: Span) {
        self.errors.push(error_at(span, JvmMismatch::VaryingResult { function: callee.name.to_string() }));
    }
}

impl Rewriter for OccasionAdder<'_> {
    fn function(&mut self, function: &Function) -> Function {
        if !self.varying.contains(&function.name) {
            return function.clone();
        }
        // The invariant of a data type is a predicate on its values alone.
        if function.name.origin() == Origin::Invariant {
            return self.under(None, |this| this.function_parts(function));
        }
        let occasion = Var::with_origin("occasion", Origin::Occasion);
        let mut params = self.under(None, |this| this.telescope(&function.signature.params));
        params.push(Param::new(occasion, Type::Int));
        let rest =
            Function { signature: Signature { params: Vec::new(), ..function.signature.clone() }, ..function.clone() };
        let mut rewritten = self.under(Some(Caller { occasion, calls: 0 }), |this| this.function_parts(&rest));
        rewritten.signature.params = params;
        rewritten
    }

    fn term(&mut self, term: &Term) -> Term {
        let span = term.span();
        if let TermKind::Apply(callee, args) = term.kind()
            && let Some((name, types)) = callee.as_callee()
            && self.varying.contains(&name)
        {
            let mut args = self.terms(args);
            match &mut self.caller {
                Some(caller) => args.push(caller.next_occasion(span)),
                None => self.refuse(name, span),
            }
            return Term::call(name, self.types(types), args, span);
        }
        if let Some(name) = term.as_var().filter(|name| self.varying.contains(name)) {
            self.refuse(name, span);
        }
        let may_run_again = matches!(
            term.kind(),
            TermKind::Lambda(..)
                | TermKind::ForAll(..)
                | TermKind::Choose(..)
                | TermKind::Primitive(Primitive::ArrayFill, ..)
        );
        if may_run_again { self.under(None, |this| this.term_parts(term)) } else { self.term_parts(term) }
    }
}
