//! Puts values into `Any`, and takes them out again.
//!
//! `Any` is a data type. It has a constructor for each type without parameters that the program puts in it, so a test
//! for such a type is a test for a constructor. A value of any other type goes in through a trusted function, and all
//! that is known of it then is that a second function gives it back.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{Function, Kind, Param, Requirement, Signature, Term, Type, Var};

use super::Lowering;
use super::context::{Boxing, FunctionRole};
use super::contracts::FunctionHeader;
use super::output::ConstructorId;
use super::terms::{failure, fold, with_value};
use crate::errors::{Construct, Fallible, unsupported};

#[derive(Clone, Copy)]
pub enum BoxDirection {
    IntoAny,
    OutOfAny,
}

/// A look into a value of type `Any`, for some other type.
pub struct AnyContent {
    /// Whether it holds a value with that type's representation.
    pub test: Term,
    /// That value, to be evaluated only once the test has passed.
    pub value: Term,
}

impl Lowering<'_> {
    pub(super) fn boxed(&mut self, value: Term, ty: &Type, boxing: Boxing) -> Fallible<Term> {
        let span = value.span();
        if boxing == Boxing::Testable
            && let Some(ConstructorId { data, constructor }) = self.data.constructor_in_any(ty, span)
        {
            return fold(&Type::data(data, Vec::new()), constructor, vec![value], span);
        }
        Ok(self.call_boxing_function(FunctionRole::Box, value, ty))
    }

    /// For a value that is known to have had the type.
    pub(super) fn unboxed(&mut self, value: Term, ty: &Type) -> Term {
        self.call_boxing_function(FunctionRole::Unbox, value, ty)
    }

    fn call_boxing_function(&mut self, role: FunctionRole, value: Term, ty: &Type) -> Term {
        let span = value.span();
        // The function's signature mentions `Any`, which is defined at its first use.
        self.data.any(span);
        Term::call(self.requests.request(role), vec![ty.clone()], vec![value], span)
    }

    pub(super) fn content_of_any(&mut self, any: &Term, ty: &Type, span: Span) -> Fallible<AnyContent> {
        let Some(ConstructorId { data, constructor }) = self.data.constructor_in_any(ty, span) else {
            return unsupported(span, Construct::TestInAny);
        };
        Ok(AnyContent { test: any.clone().is(data, constructor), value: any.clone().field(data, constructor, 0) })
    }

    pub(super) fn cast_from_any(&mut self, any: Term, ty: &Type, span: Span) -> Fallible<Term> {
        with_value(any, |any| {
            let AnyContent { test, value } = self.content_of_any(&any, ty, span)?;
            Ok(Term::conditional(test, value, failure(ty.unrefined().clone(), Kind::Cast, span), span))
        })
    }

    /// `box[T](value: T): {result: Any | unbox[T](result) == value}`, or `unbox[T](value: Any): T`.
    pub(super) fn boxing_function(&mut self, direction: BoxDirection, name: Var) -> Function {
        let any = self.data.any(Span::default());
        let span = self.data[any].span;
        self.data.let_any_hold_everything();
        let any = Type::data(any, Vec::new());
        let type_param = Var::fresh("T");
        let own = Type::Var(type_param);
        let value = Var::fresh("value");
        let signature = match direction {
            BoxDirection::IntoAny => {
                let result = Var::fresh("result");
                let is_kept = self.unboxed(Term::var(result, span), &own).equals(Term::var(value, span));
                let result = Type::refine(result, any, Requirement::new(is_kept, Kind::Postcondition));
                Signature::plain(vec![Param::new(value, own)], result)
            }
            BoxDirection::OutOfAny => Signature::plain(vec![Param::new(value, any)], own),
        };
        FunctionHeader::new(vec![type_param], signature).trusted(name, span)
    }
}
