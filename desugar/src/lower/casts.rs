//! Casts and type tests, as in `asInstanceOf[Cons[T]]` and `case _: Cons[T]`.
//!
//! The JVM checks the class of a value and never its type arguments. So a test may tell the proof only which
//! constructor built the value, and a test or a cast that would tell it more is refused.

use ferritic_frontend::tree::{self, ClassId};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Kind, Term, Type};

use super::Lowering;
use super::terms::{ascribed, failure, with_value};
use crate::errors::{Construct, Fallible, unsupported};

impl Lowering<'_> {
    /// `value.asInstanceOf[to]`
    pub(super) fn cast(&mut self, value: Term, from: &tree::Type, to: &tree::Type, span: Span) -> Fallible<Term> {
        if let Some(any) = self.boxed_if_hidden(&value, from, to)? {
            return self.cast(any, &tree::Type::Any, to, span);
        }
        let have = self.ty(from, span)?;
        let want = self.ty(to, span)?;
        if self.data.is_any(&have) && !self.data.is_any(&want) {
            return Ok(ascribed(self.cast_from_any(value, &want, span)?, want));
        }
        if let tree::Type::Class(class, args) = to {
            self.refuse_unchecked_arguments(*class, args, from, span)?;
            if have.as_data().is_some() && !have.same_shape(&want) {
                let rebuilt = self.cast_to_other_arguments(value, *class, &have, &want, span)?;
                return Ok(ascribed(rebuilt, want));
            }
        }
        if have.same_shape(&want) {
            return Ok(ascribed(Term::new(value.kind().clone(), span), want));
        }
        if matches!(have, Type::Var(_)) {
            return unsupported(span, Construct::CastFromTypeParameter);
        }
        self.convert(value, &have, &want).or_else(|_| unsupported(span, Construct::Cast))
    }

    /// Nothing may be learnt of the type arguments, so the value is taken apart and built again at the new ones.
    fn cast_to_other_arguments(
        &mut self,
        value: Term,
        class: ClassId,
        have: &Type,
        want: &Type,
        span: Span,
    ) -> Fallible<Term> {
        let id = self.data_id(class)?;
        with_value(value, |value| {
            let mut chain = failure(want.clone(), Kind::Cast, span);
            for case in self.hierarchies.instances(class).into_iter().rev() {
                let rebuilt = self.rebuild(value.clone(), case.constructor, have, want)?;
                chain = Term::conditional(value.clone().is(id, case.constructor), rebuilt, chain, span);
            }
            Ok(chain)
        })
    }

    /// `value.isInstanceOf[to]`
    pub(super) fn type_test(&mut self, value: &Term, from: &tree::Type, to: &tree::Type, span: Span) -> Fallible<Term> {
        if let Some(any) = self.boxed_if_hidden(value, from, to)? {
            return self.type_test(&any, &tree::Type::Any, to, span);
        }
        let have = self.ty(from, span)?;
        let want = self.ty(to, span)?;
        if self.data.is_any(&want) {
            return Ok(Term::bool(true, span));
        }
        if self.data.is_any(&have) {
            let content = self.content_of_any(value, &want, span)?;
            return Ok(content.test.and(want.refinements_on(&content.value)));
        }
        if let tree::Type::Class(class, args) = to {
            self.refuse_unchecked_arguments(*class, args, from, span)?;
            if let (Some(have), Some(want)) = (have.as_data(), want.as_data()) {
                if have.id != want.id {
                    return unsupported(span, Construct::TestAcrossHierarchies);
                }
                return self.is_instance(value, *class);
            }
        }
        if from == to { Ok(Term::bool(true, span)) } else { unsupported(span, Construct::TypeTest) }
    }

    /// A value of a hidden type as an `Any`, if it is to be tested for another type.
    pub(super) fn boxed_if_hidden(
        &mut self,
        value: &Term,
        from: &tree::Type,
        to: &tree::Type,
    ) -> Fallible<Option<Term>> {
        let &tree::Type::Param(param) = from else { return Ok(None) };
        if from == to || self.scala[param].existential_for.is_none() && !self.type_params.is_hidden(param) {
            return Ok(None);
        }
        let have = self.ty(from, value.span())?;
        let is_unknown = self.known_cases.in_opened(&have) == have && !matches!(to, tree::Type::Param(_));
        // The test of a pattern and its body each open the value, and so have different names for the type.
        is_unknown.then(|| self.boxed(value.clone(), &Type::Top)).transpose()
    }

    /// The JVM does not check a type argument. So for each parameter that the class erases, the
    /// target of a test or a cast may name only the stand-in, or the argument that the type `from` already has.
    fn refuse_unchecked_arguments(
        &self,
        class: ClassId,
        args: &[tree::Type],
        from: &tree::Type,
        span: Span,
    ) -> Fallible<()> {
        let mut known = Vec::new();
        if let tree::Type::Class(own, own_args) = from
            && self.hierarchies.extends(*own, class)
        {
            known = self.hierarchies.args_as(*own, own_args, class);
        }
        for (at, (param, arg)) in self.scala[class].type_params.iter().zip(args).enumerate() {
            let Some(stand_in) = self.type_params.stand_in(*param) else { continue };
            let has_same_stand_in =
                matches!(arg, tree::Type::Param(other) if self.type_params.stand_in(*other) == Some(stand_in));
            if known.get(at) != Some(arg) && arg != stand_in && !has_same_stand_in {
                return unsupported(span, Construct::UncheckedTypeArgument);
            }
        }
        Ok(())
    }
}
