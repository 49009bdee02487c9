//! Patterns for a class that fixes the type arguments of its parent, as `Number extends Expr[BigInt]` does.
//!
//! Where such a pattern has matched an `Expr[T]`, `T` is `BigInt`. Each step that needs this is a type case of its own.

use ferritic_frontend::tree::{self, Pattern, PatternKind};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{DataId, Kind, Rewriter, Substitution, Term, TermKind, Type};

use super::Lowering;
use super::conversions::{ascribed, failure, sharing};
use crate::Lowered;

/// A value that is known to be of a case with no type parameters, and what that makes of the variables in its type.
#[derive(Clone)]
pub struct Witness {
    subject: Term,
    data: DataId,
    constructor: usize,
    equations: Vec<(Type, Type)>,
}

impl Witness {
    /// A term that has the type once the equations hold.
    pub fn cast(&self, value: Term, ty: &Type) -> Term {
        let (span, scrutinee) = (value.span(), self.subject.clone());
        let (data, constructor, otherwise) =
            (self.data, self.constructor, failure(ty.clone(), Kind::Unreachable, span));
        let case = TermKind::TypeCase { scrutinee, data, constructor, type_params: Vec::new(), then: value, otherwise };
        ascribed(Term::new(case, span), ty.clone())
    }

    fn applied(&self, ty: &Type) -> Type {
        self.equations.iter().fold(ty.clone(), |ty, equation| match equation {
            (Type::Var(var), fixed) => Substitution::of_types(&[*var], std::slice::from_ref(fixed)).ty(&ty),
            _ => ty,
        })
    }
}

impl Lowering<'_> {
    /// For a subject of type `from` that has been found to be a `to`.
    pub(super) fn witness(
        &mut self,
        subject: &Term,
        from: &tree::Type,
        to: &tree::Type,
        span: Span,
    ) -> Lowered<Option<Witness>> {
        let (tree::Type::Class(_, open), tree::Type::Class(class, own)) = (from, to) else { return Ok(None) };
        let Some(constructor) = self.hierarchies.case_of(*class).filter(|_| own.is_empty() && !open.is_empty()) else {
            return Ok(None);
        };
        let have = self.ty(from, span)?;
        let Some(have) = have.as_data().filter(|have| self.data_id(*class).is_ok_and(|id| id == have.id)) else {
            return Ok(None);
        };
        let declared =
            self.data[have.id.0 as usize].constructors.get(constructor).filter(|it| it.type_params.is_empty());
        let fixed = declared.into_iter().flat_map(|declared| declared.result.iter().cloned());
        let equations: Vec<_> =
            have.args.iter().cloned().zip(fixed).filter(|(arg, _)| matches!(arg, Type::Var(_))).collect();
        Ok((!equations.is_empty()).then(|| Witness { subject: subject.clone(), data: have.id, constructor, equations }))
    }

    /// Lowers the guard and the body of a case.
    pub(super) fn having_matched<T>(
        &mut self,
        (subject, ty): (&Term, &tree::Type),
        pattern: &Pattern,
        lower: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        let outer = self.witnesses.len();
        if !matches!(pattern.kind, PatternKind::Wildcard) {
            let witness = self.witness(subject, ty, &pattern.ty, pattern.span)?;
            self.witnesses.extend(witness);
        }
        let lowered = lower(self);
        self.witnesses.truncate(outer);
        lowered
    }

    pub(super) fn upcast(&mut self, value: Term, from: &Type, to: &Type) -> Lowered<Term> {
        match self.witnesses.iter().rfind(|it| !from.same_shape(to) && it.applied(from).same_shape(&it.applied(to))) {
            Some(witness) => sharing(value, |value| Ok(witness.cast(value, to))),
            None => self.convert(value, from, to),
        }
    }
}
