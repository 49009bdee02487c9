//! Patterns for a class that fixes the type arguments of its parent, as `Number extends Expr[BigInt]` does.
//!
//! Where such a pattern has matched an `Expr[T]`, Scala knows that `T` is `BigInt`. The core learns that only inside a
//! type case, so each upcast in the branch that needs the equation is wrapped in a type case of its own.

use ferritic_frontend::tree::{self, Pattern, PatternKind};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{DataId, Kind, Rewriter, Substitution, Term, TermKind, Type, Var};

use super::Lowering;
use super::context::Boxing;
use super::terms::{ascribed, failure, with_value};
use crate::errors::Fallible;

/// A value that is known to have been built by a constructor with no type parameters of its own.
pub struct KnownCase {
    subject: Term,
    data: DataId,
    constructor: usize,
    /// Each type variable in the value's type, with what the constructor makes it.
    equations: Vec<(Var, Type)>,
}

/// What the patterns around the code have found out, outermost first.
#[derive(Default)]
pub struct KnownCases(Vec<KnownCase>);

impl KnownCase {
    /// Gives the value at a type that it has once the equations hold.
    pub fn cast(&self, value: Term, ty: &Type) -> Term {
        let span = value.span();
        let type_case = TermKind::TypeCase {
            scrutinee: self.subject.clone(),
            data: self.data,
            constructor: self.constructor,
            type_params: Vec::new(),
            then: value,
            otherwise: failure(ty.clone(), Kind::Unreachable, span),
        };
        ascribed(Term::new(type_case, span), ty.clone())
    }

    fn apply_equations(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        for (var, fixed) in &self.equations {
            ty = Substitution::of_types(&[*var], std::slice::from_ref(fixed)).ty(&ty);
        }
        ty
    }
}

impl KnownCases {
    /// The innermost case whose equations give two different types the same shape.
    fn equating(&self, left: &Type, right: &Type) -> Option<&KnownCase> {
        if self.0.is_empty() || left.same_shape(right) {
            return None;
        }
        self.0.iter().rfind(|case| case.apply_equations(left).same_shape(&case.apply_equations(right)))
    }
}

impl Lowering<'_> {
    /// What is learnt when a subject of type `from` is found to be a `to`, if that fixes a type variable.
    pub(super) fn known_case(
        &mut self,
        subject: &Term,
        from: &tree::Type,
        to: &tree::Type,
        span: Span,
    ) -> Fallible<Option<KnownCase>> {
        let tree::Type::Class(_, subject_args) = from else { return Ok(None) };
        let tree::Type::Class(class, own_args) = to else { return Ok(None) };
        if subject_args.is_empty() || !own_args.is_empty() {
            return Ok(None);
        }
        let Some(constructor) = self.hierarchies.constructor_of(*class) else { return Ok(None) };
        let have = self.ty(from, span)?;
        let Some(have) = have.as_data() else { return Ok(None) };
        if self.data_id(*class) != Ok(have.id) {
            return Ok(None);
        }
        let mut equations = Vec::new();
        // The constructors are not there yet if this pattern is inside the data type's own definition.
        if let Some(declared) = self.data[have.id].constructors.get(constructor)
            && declared.type_params.is_empty()
        {
            for (arg, fixed) in have.args.iter().zip(&declared.result) {
                if let Type::Var(var) = arg {
                    equations.push((*var, fixed.clone()));
                }
            }
        }
        if equations.is_empty() {
            return Ok(None);
        }
        Ok(Some(KnownCase { subject: subject.clone(), data: have.id, constructor, equations }))
    }

    /// Lowers the guard and the body of a case, with the equations that its pattern yields.
    pub(super) fn having_matched<T>(
        &mut self,
        subject: &Term,
        subject_type: &tree::Type,
        pattern: &Pattern,
        lower: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        let outer = self.known_cases.0.len();
        if !matches!(pattern.kind, PatternKind::Wildcard)
            && let Some(known) = self.known_case(subject, subject_type, &pattern.ty, pattern.span)?
        {
            self.known_cases.0.push(known);
        }
        let lowered = lower(self);
        self.known_cases.0.truncate(outer);
        lowered
    }

    pub(super) fn upcast(&mut self, value: Term, from: &Type, to: &Type) -> Fallible<Term> {
        match self.known_cases.equating(from, to) {
            Some(known) => with_value(value, |value| Ok(known.cast(value, to))),
            None => self.convert(value, from, to, Boxing::Testable),
        }
    }
}
