//! Translates pattern matching into a chain of tests that ends in `err`.
//!
//! `case Cons(head, _) if p => e` becomes `if (list is Cons && p) e else ..`, with `head` bound to the first field
//! around both `p` and `e`. The `err` checks only where it cannot be reached, so the match has to be exhaustive.

use ferritic_frontend::tree::walk::{plain, substitute};
use ferritic_frontend::tree::{self, Case, Expr, ExprKind as E, Pattern, PatternKind, VariableId};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{FloatOp, Kind, Term, TermKind, Type, Var};

use super::Lowering;
use super::blocks::{LocalDefinition, LocalValue, with_definitions};
use super::bounds::FieldAccess;
use super::floats::float;
use super::terms::{failure, sequence, tuple};
use super::type_cases::{Opening, PatternPlace};
use crate::errors::{Construct, Fallible, unsupported};

/// A pattern that has been applied to a subject.
pub struct PatternMatch {
    /// Whether the subject matches.
    pub test: Term,
    /// What the pattern binds, which is to be evaluated only once the test has passed.
    binders: Vec<Binder>,
}

#[derive(Clone)]
enum Binder {
    Value(LocalValue),
    Types(Opening),
}

impl PatternMatch {
    fn testing(test: Term) -> PatternMatch {
        PatternMatch { test, binders: Vec::new() }
    }

    pub fn values(self) -> impl Iterator<Item = LocalValue> {
        self.binders.into_iter().filter_map(|binder| match binder {
            Binder::Value(value) => Some(value),
            Binder::Types(_) => None,
        })
    }

    /// The second test may need what the first has shown of types.
    fn and(mut self, next: PatternMatch) -> PatternMatch {
        let needed =
            self.binders.iter().rposition(|binder| matches!(binder, Binder::Types(_))).map_or(0, |last| last + 1);
        let second = if next.test.as_bool().is_some() {
            next.test
        } else {
            bind(&self.binders[..needed], next.test, &Type::Bool)
        };
        self.binders.extend(next.binders);
        PatternMatch { test: self.test.and(second), binders: self.binders }
    }

    /// Puts a term of some type in the scope of the pattern's variables, unless it is a Boolean constant.
    fn bind_around(&self, body: Term, ty: &Type) -> Term {
        if body.as_bool().is_some() && *ty == Type::Bool { body } else { bind(&self.binders, body, ty) }
    }
}

fn bind(binders: &[Binder], body: Term, ty: &Type) -> Term {
    binders.iter().rfold(body, |body, binder| match binder {
        Binder::Value(value) => with_definitions(vec![LocalDefinition::Value(value.clone())], body),
        Binder::Types(opening) => opening.around(body, ty),
    })
}

impl Lowering<'_> {
    pub(super) fn match_expr(&mut self, scrutinee: &Expr, cases: &[Case], whole: &Expr) -> Fallible<Term> {
        let ty = self.type_of(whole)?;
        let unmatched = failure(ty.clone(), Kind::MatchExhaustiveness, whole.span);
        self.match_or(scrutinee, cases, unmatched, &ty, |this, case| this.expr(&case.body))
    }

    /// A match of the type `ty`, whose value is `body` of the first case that applies, or else `unmatched`.
    pub(super) fn match_or(
        &mut self,
        scrutinee: &Expr,
        cases: &[Case],
        unmatched: Term,
        ty: &Type,
        mut body: impl FnMut(&mut Self, &Case) -> Fallible<Term>,
    ) -> Fallible<Term> {
        let mut definitions = Vec::new();
        let subject = self.subject(scrutinee, &mut definitions)?;
        let mut branches = Vec::new();
        for case in cases {
            let branch = self.in_case(PatternPlace::Case, |this| {
                let matched = this.pattern(&case.pattern, subject.clone(), &scrutinee.ty)?;
                this.learn_from_unopened_case(&subject, &scrutinee.ty, &case.pattern)?;
                let mut test = matched.test.clone();
                if let Some(guard) = &case.guard {
                    test = test.and(matched.bind_around(this.expr(guard)?, &Type::Bool));
                }
                Ok((test, matched.bind_around(body(this, case)?, ty)))
            })?;
            branches.push(branch);
        }
        let mut chain = unmatched;
        for (case, (test, then)) in cases.iter().zip(branches).rev() {
            let always_applies = test.as_bool() == Some(true);
            chain = if always_applies { then } else { Term::conditional(test, then, chain, case.pattern.span) };
        }
        Ok(with_definitions(definitions, chain))
    }

    /// A variable for the scrutinee, or a tuple of variables if it is written as a tuple.
    fn subject(&mut self, scrutinee: &Expr, definitions: &mut Vec<LocalDefinition>) -> Fallible<Term> {
        if matches!(scrutinee.kind, E::Variable(_) | E::This) {
            return self.expr(scrutinee);
        }
        if let E::Upcast(inner) = &scrutinee.kind
            && self.type_of(inner)?.same_shape(&self.type_of(scrutinee)?)
        {
            return self.subject(inner, definitions);
        }
        if let E::Tuple(parts) = &scrutinee.kind {
            let parts = parts.iter().map(|part| self.subject(part, definitions)).collect::<Fallible<_>>()?;
            return Ok(tuple(parts, scrutinee.span));
        }
        let var = Var::fresh("subject");
        definitions.push(self.local_value(var, &scrutinee.ty, scrutinee)?.into());
        Ok(Term::var(var, scrutinee.span))
    }

    /// For the pattern of a `val`, which opens no type.
    pub(super) fn pattern_outside_case(
        &mut self,
        pattern: &Pattern,
        subject: Term,
        ty: &tree::Type,
    ) -> Fallible<PatternMatch> {
        self.in_case(PatternPlace::Elsewhere, |this| this.pattern(pattern, subject, ty))
    }

    /// `subject` is a value, or a path into one, of the type `ty`.
    fn pattern(&mut self, pattern: &Pattern, subject: Term, ty: &tree::Type) -> Fallible<PatternMatch> {
        let span = pattern.span;
        match &pattern.kind {
            PatternKind::Wildcard => Ok(PatternMatch::testing(Term::bool(true, span))),
            PatternKind::Bind(variable, inner) => {
                let mut matched = self.pattern(inner, subject.clone(), ty)?;
                matched.binders.push(Binder::Value(self.pattern_binder(*variable, subject, ty, span)?));
                Ok(matched)
            }
            PatternKind::TypeTest => self.class_test(pattern, &subject, ty),
            PatternKind::Constructor(parts) => self.constructor_pattern(pattern, parts, subject, ty),
            PatternKind::Tuple(parts) => self.tuple_pattern(parts, &subject, ty, span),
            PatternKind::Equals(value) => Ok(PatternMatch::testing(self.equality_test(value, subject, ty, span)?)),
            PatternKind::Alternatives(options) => {
                let mut test = Term::bool(false, span);
                for option in options {
                    let place = self.known_cases.place;
                    test = test.or(self.in_case(place, |this| this.pattern(option, subject.clone(), ty))?.test);
                }
                Ok(PatternMatch::testing(test))
            }
            PatternKind::Extractor { subject: argument, call, result, succeeded, parts } => {
                let mut called =
                    PatternMatch::testing(self.type_test(&subject, ty, &self.scala[*argument].ty, span)?);
                called.binders.push(Binder::Value(self.pattern_binder(*argument, subject, ty, span)?));
                let value = self.expr(call)?;
                called.binders.push(Binder::Value(LocalValue { var: self.scope.bind(*result), ty: None, value }));
                let mut extracted = PatternMatch::testing(self.expr(succeeded)?);
                for (part, pattern) in parts {
                    let value = self.expr(part)?;
                    let mut matched = self.pattern(pattern, value, &part.ty)?;
                    // The JVM calls `get` even if nothing looks at its value.
                    if !matches!(part.kind, E::Variable(_) | E::Cast(_)) {
                        matched.test = sequence(self.expr(part)?, matched.test);
                    }
                    extracted = extracted.and(matched);
                }
                // The test itself calls `unapply`, so that call is checked even if the test is a constant.
                extracted.test = bind(&called.binders, extracted.test, &Type::Bool);
                Ok(called.and(extracted))
            }
        }
    }

    /// The test for the type of a pattern, which opens the subject if its class is one that tells of types.
    fn class_test(&mut self, pattern: &Pattern, subject: &Term, ty: &tree::Type) -> Fallible<PatternMatch> {
        let test = self.type_test(subject, ty, &pattern.ty, pattern.span)?;
        let opening = self.open(subject, ty, pattern)?;
        Ok(PatternMatch { test, binders: opening.into_iter().map(Binder::Types).collect() })
    }

    fn constructor_pattern(
        &mut self,
        pattern: &Pattern,
        parts: &[Pattern],
        mut subject: Term,
        ty: &tree::Type,
    ) -> Fallible<PatternMatch> {
        let span = pattern.span;
        if let Some(any) = self.boxed_if_hidden(&subject, ty, &pattern.ty)? {
            return self.constructor_pattern(pattern, parts, any, &tree::Type::Any);
        }
        let tree::Type::Class(class, args) = &pattern.ty else {
            return unsupported(span, Construct::ConstructorPatternOnOtherType);
        };
        let data = self.data_id(*class)?;
        let has_subclasses = self.hierarchies.instances(*class).len() != 1;
        let (Some(constructor), false) = (self.hierarchies.constructor_of(*class), has_subclasses) else {
            return unsupported(span, Construct::PatternForExtendedCaseClass);
        };
        let mut matched = self.class_test(pattern, &subject, ty)?;
        let have = self.ty(ty, span)?;
        let want = self.ty(&pattern.ty, span)?;
        if self.data.is_any(&have) {
            subject = self.content_of_any(&subject, &want, span)?.value;
        }
        if let Some(known) = self.known_case(&subject, ty, &pattern.ty, span)? {
            subject = known.cast(subject, &want);
        }
        let declared = &self.scala[*class];
        for (at, (part, field)) in parts.iter().zip(&declared.fields).enumerate() {
            let field_type = plain(&substitute(&field.ty, &declared.type_params, args));
            let stored = subject.clone().field(data, constructor, at);
            let value = self.convert_erased_field(stored, &pattern.ty, at, FieldAccess::Read)?;
            matched = matched.and(self.pattern(part, value, &field_type)?);
        }
        Ok(matched)
    }

    fn tuple_pattern(
        &mut self,
        parts: &[Pattern],
        subject: &Term,
        ty: &tree::Type,
        span: Span,
    ) -> Fallible<PatternMatch> {
        let tree::Type::Tuple(types) = ty else { return unsupported(span, Construct::TuplePatternOnOtherType) };
        let mut matched = PatternMatch::testing(Term::bool(true, span));
        for (at, (part, ty)) in parts.iter().zip(types).enumerate() {
            let component = if let TermKind::Tuple(components) = subject.kind() {
                components[at].clone()
            } else {
                subject.clone().project(at)
            };
            matched = matched.and(self.pattern(part, component, ty)?);
        }
        Ok(matched)
    }

    /// The test for a literal or a stable name.
    fn equality_test(&mut self, value: &Expr, subject: Term, ty: &tree::Type, span: Span) -> Fallible<Term> {
        let term = self.expr(value)?;
        let have = self.type_of(value)?;
        let want = self.ty(ty, span)?;
        let term = self.convert(term, &have, &want)?;
        if matches!(want.unrefined(), Type::Float(_)) {
            return Ok(float(FloatOp::Equal, vec![term, subject], span));
        }
        Ok(term.equals(subject))
    }

    /// Binds a variable to a subject of the type `from`, which a test has shown to have the variable's own type.
    fn pattern_binder(
        &mut self,
        variable: VariableId,
        subject: Term,
        from: &tree::Type,
        span: Span,
    ) -> Fallible<LocalValue> {
        let to = &self.scala[variable].ty;
        let have = self.ty(from, span)?;
        let want = self.ty(to, span)?;
        let mut ty = None;
        let value = if self.known_cases.in_opened(&have).same_shape(&self.known_cases.in_opened(&want)) {
            if from != to && want.refined_type().is_some() {
                ty = Some(want);
            }
            subject
        } else if let Some(known) = self.known_case(&subject, from, to, span)? {
            known.cast(subject, &want)
        } else {
            self.cast(subject, from, to, span)?
        };
        Ok(LocalValue { var: self.scope.bind(variable), ty, value })
    }
}
