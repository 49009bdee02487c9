//! Puts values into `Any`, and takes them out again.
//!
//! `Any` is a data type. It has a constructor for each type without parameters that the program puts in it, so a test
//! for such a type is a test for a constructor. A value of any other type goes in through an opaque function, so nothing
//! is known of it afterwards, and it cannot be taken out.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{Body, Function, Kind, Param, Signature, Term, TermKind, Type, Var};

use super::Lowering;
use super::context::FunctionRole;
use super::contracts::FunctionHeader;
use super::output::ConstructorId;
use super::terms::{failure, fold, with_value};
use crate::errors::{Construct, Fallible, unsupported};

/// A look into a value of type `Any`, for some other type.
pub struct AnyContent {
    /// Whether it holds a value with that type's representation.
    pub test: Term,
    /// That value, to be evaluated only once the test has passed.
    pub value: Term,
}

impl Lowering<'_> {
    pub(super) fn boxed(&mut self, value: Term, ty: &Type) -> Fallible<Term> {
        let span = value.span();
        if let Some(ConstructorId { data, constructor }) = self.data.constructor_in_any(ty, span) {
            return fold(&Type::data(data, Vec::new()), constructor, vec![value], span);
        }
        // The function's signature mentions `Any`, which is defined at its first use.
        self.data.any(span);
        Ok(Term::call(self.requests.request(FunctionRole::Box), vec![ty.clone()], vec![value], span))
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

    /// `opaque def box[T](value: T): Any`. The JVM may pick any constructor for it, as it does if `T` is `BigInt`. So the
    /// body only shows that there is such a function, and its `choose` keeps a run from relying on the result.
    pub(super) fn boxing_function(&mut self, name: Var) -> Fallible<Function> {
        let any = self.data.any(Span::default());
        let span = self.data[any].span;
        self.data.let_any_hold_everything();
        let any = Type::data(any, Vec::new());
        let (type_param, value) = (Var::fresh("T"), Var::fresh("value"));
        let identity = TermKind::Choose(Param::new(Var::fresh("identity"), Type::Int), Term::bool(true, span));
        let body = fold(&any, 0, vec![Term::new(identity, span), Term::var(value, span)], span)?;
        let signature = Signature::plain(vec![Param::new(value, Type::Var(type_param))], any);
        let function = FunctionHeader::new(vec![type_param], signature).with_body(name, Body::Opaque(body), span);
        Ok(Function { library: self.library.is_trusted(span), ..function })
    }
}
