//! Pattern matching, as a chain of tests that ends in `err`.

use ferritic_frontend::tree::{self, Case, Expr, ExprKind, Pattern, PatternKind};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{FloatOp, Kind, Term, TermKind, Type, Var};

use super::Lowering;
use super::blocks::{Binding, bound};
use super::conversions::failure;
use super::floats::float;
use crate::{Lowered, unsupported};
use ferritic_frontend::tree::walk::{plain, substitute};

pub struct Matched {
    pub test: Term,
    /// To be evaluated only once the test has passed.
    pub bindings: Vec<(Var, Option<Type>, Term)>,
}

impl Matched {
    fn testing(test: Term) -> Matched {
        Matched { test, bindings: Vec::new() }
    }

    pub fn around(&self, body: Term) -> Term {
        if body.as_bool().is_some() {
            return body;
        }
        self.bindings.iter().rev().fold(body, |body, (var, ty, part)| Term::bind(*var, ty.clone(), part.clone(), body))
    }

    fn and(mut self, next: Matched) -> Matched {
        self.bindings.extend(next.bindings);
        Matched { test: self.test.and(next.test), bindings: self.bindings }
    }
}

impl Lowering<'_> {
    pub(super) fn match_expr(&mut self, scrutinee: &Expr, cases: &[Case], whole: &Expr) -> Lowered<Term> {
        let unmatched = failure(self.type_of(whole)?, Kind::MatchExhaustiveness, whole.span);
        self.match_or(scrutinee, cases, unmatched, |this, case| this.expr(&case.body))
    }

    pub(super) fn match_or(
        &mut self,
        scrutinee: &Expr,
        cases: &[Case],
        unmatched: Term,
        mut body: impl FnMut(&mut Self, &Case) -> Lowered<Term>,
    ) -> Lowered<Term> {
        let mut bindings = Vec::new();
        let subject = self.subject(scrutinee, &mut bindings)?;
        let mut branches = Vec::new();
        for case in cases {
            let matched = self.pattern(&case.pattern, subject.clone(), &scrutinee.ty)?;
            let (guard, body) = self.having_matched((&subject, &scrutinee.ty), &case.pattern, |this| {
                Ok((case.guard.as_ref().map(|guard| this.expr(guard)).transpose()?, body(this, case)?))
            })?;
            let test = guard.into_iter().fold(matched.test.clone(), |test, guard| test.and(matched.around(guard)));
            branches.push((test, matched.around(body), case.pattern.span));
        }
        let chain = branches.into_iter().rev().fold(unmatched, |otherwise, (test, then, span)| match test.as_bool() {
            Some(true) => then,
            _ => Term::conditional(test, then, otherwise, span),
        });
        Ok(bound(bindings, chain))
    }

    /// A variable for the scrutinee, or a tuple of them if it is written as a tuple.
    fn subject(&mut self, scrutinee: &Expr, bindings: &mut Vec<Binding>) -> Lowered<Term> {
        match &scrutinee.kind {
            ExprKind::Variable(_) | ExprKind::This => self.expr(scrutinee),
            ExprKind::Upcast(inner) if self.type_of(inner)?.same_shape(&self.type_of(scrutinee)?) => {
                self.subject(inner, bindings)
            }
            ExprKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.subject(part, bindings)).collect::<Lowered<_>>()?;
                Ok(Term::new(TermKind::Tuple(parts), scrutinee.span))
            }
            _ => {
                let var = Var::fresh("subject");
                bindings.push(self.value(var, &scrutinee.ty, scrutinee)?);
                Ok(Term::var(var, scrutinee.span))
            }
        }
    }

    /// `subject` is a value, or a path into one, of the type `ty`.
    pub(super) fn pattern(&mut self, pattern: &Pattern, subject: Term, ty: &tree::Type) -> Lowered<Matched> {
        let span = pattern.span;
        let always = Matched::testing(Term::bool(true, span));
        match &pattern.kind {
            PatternKind::Wildcard => Ok(always),
            PatternKind::Bind(variable, inner) => {
                let mut matched = self.pattern(inner, subject.clone(), ty)?;
                let (annotation, value) = self.narrowed(subject, ty, &self.scala[*variable].ty, span)?;
                matched.bindings.push((self.bind(*variable), annotation, value));
                Ok(matched)
            }
            PatternKind::TypeTest => self.type_test(&subject, ty, &pattern.ty, span).map(Matched::testing),
            PatternKind::Constructor(parts) => {
                let tree::Type::Class(class, args) = &pattern.ty else { return unsupported(span, "this pattern") };
                let (data, declared) = (self.data_id(*class)?, &self.scala[*class]);
                let (Some(case), [_]) = (self.hierarchies.case_of(*class), &self.hierarchies.instances(*class)[..])
                else {
                    return unsupported(span, "a pattern for a case class that has subclasses");
                };
                let instance = Matched::testing(self.type_test(&subject, ty, &pattern.ty, span)?);
                let (have, want) = (self.ty(ty, span)?, self.ty(&pattern.ty, span)?);
                let subject = if self.is_any(&have) { self.content(&subject, &want, span)?.1 } else { subject };
                let witness = self.witness(&subject, ty, &pattern.ty, span)?;
                let subject = witness.map_or(subject.clone(), |witness| witness.cast(subject, &want));
                parts.iter().zip(&declared.fields).enumerate().try_fold(instance, |matched, (at, (part, field))| {
                    let ty = plain(&substitute(&field.ty, &declared.type_params, args));
                    let value = self.across_erasure(subject.clone().field(data, case, at), &pattern.ty, at, true)?;
                    Ok(matched.and(self.pattern(part, value, &ty)?))
                })
            }
            PatternKind::Tuple(parts) => {
                let tree::Type::Tuple(types) = ty else {
                    return unsupported(span, "a tuple pattern on a value of this type");
                };
                parts.iter().zip(types).enumerate().try_fold(always, |matched, (at, (part, ty))| {
                    let component = match subject.kind() {
                        TermKind::Tuple(components) => components[at].clone(),
                        _ => subject.clone().project(at),
                    };
                    Ok(matched.and(self.pattern(part, component, ty)?))
                })
            }
            PatternKind::Equals(value) => {
                let (term, have, want) = (self.expr(value)?, self.type_of(value)?, self.ty(ty, span)?);
                let value = self.convert(term, &have, &want)?;
                Ok(Matched::testing(match want.unrefined() {
                    Type::Float(_) => float(FloatOp::Equal, vec![value, subject], span),
                    _ => value.equals(subject),
                }))
            }
            PatternKind::Alternatives(options) => {
                options.iter().try_fold(Matched::testing(Term::bool(false, span)), |any, option| {
                    Ok(Matched::testing(any.test.or(self.pattern(option, subject.clone(), ty)?.test)))
                })
            }
            PatternKind::Extractor { subject: variable, call, result, succeeded, parts } => {
                let wanted = &self.scala[*variable].ty;
                let (instance, (annotation, value)) =
                    (self.type_test(&subject, ty, wanted, span)?, self.narrowed(subject, ty, wanted, span)?);
                let mut called = Matched { test: instance, bindings: vec![(self.bind(*variable), annotation, value)] };
                let call = self.expr(call)?;
                called.bindings.push((self.bind(*result), None, call));
                let mut inner = Matched::testing(self.expr(succeeded)?);
                for (part, pattern) in parts {
                    let value = self.expr(part)?;
                    inner = inner.and(self.pattern(pattern, value, &part.ty)?);
                }
                let test = called
                    .bindings
                    .iter()
                    .rev()
                    .fold(inner.test, |test, (var, ty, value)| Term::bind(*var, ty.clone(), value.clone(), test));
                Ok(called.and(Matched { test, bindings: inner.bindings }))
            }
        }
    }

    /// A value at the type that a test has shown it to have, with that type if it says more.
    fn narrowed(
        &mut self,
        value: Term,
        from: &tree::Type,
        to: &tree::Type,
        span: Span,
    ) -> Lowered<(Option<Type>, Term)> {
        let (have, want) = (self.ty(from, span)?, self.ty(to, span)?);
        match have.same_shape(&want) {
            true => Ok(((from != to && matches!(want, Type::Refine(_))).then_some(want), value)),
            false if let Some(witness) = self.witness(&value, from, to, span)? => {
                Ok((None, witness.cast(value, &want)))
            }
            false => Ok((None, self.cast(value, from, to, span)?)),
        }
    }

    pub(super) fn type_test(&mut self, value: &Term, from: &tree::Type, to: &tree::Type, span: Span) -> Lowered<Term> {
        let (have, want) = (self.ty(from, span)?, self.ty(to, span)?);
        match (have.as_data(), want.as_data(), to) {
            _ if self.is_any(&want) => Ok(Term::bool(true, span)),
            _ if self.is_any(&have) => {
                let (test, content) = self.content(value, &want, span)?;
                Ok(test.and(want.refinements_on(&content)))
            }
            (.., tree::Type::Class(class, args)) if !self.keeps_erased(*class, args, from) => {
                unsupported(span, "a test or a cast that names a type argument which the parent does not fix")
            }
            (Some(have), Some(want), tree::Type::Class(class, _)) => match have.id == want.id {
                true => self.is_instance(value, *class),
                false => unsupported(span, "a test for a class of another hierarchy"),
            },
            _ if from == to => Ok(Term::bool(true, span)),
            _ => unsupported(span, "a test for this type"),
        }
    }
}
