//! Types literals and interpolated strings.
//!
//! The expected type can change a number: `3000000000` is legal where a `Long` is expected, and `0.1` is rounded
//! straight to a `Float` where one is. An interpolated string becomes a concatenation.

use ferritic_source::Span;
use num_bigint::BigInt;

use crate::error::{ExpressionError, Unsupported};
use crate::syntax;
use crate::tree::{Call, Expr, ExprKind, LibraryFunction, Literal, Operator, Type};
use crate::typer::names::FoundTerms;
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(in crate::typer) fn literal(
        &mut self,
        literal: &syntax::Literal,
        expected: Option<&Type>,
        span: Span,
    ) -> Typed<Expr> {
        let expected = expected.map(|ty| self.resolve_head(ty));
        let (literal, ty) = match literal {
            syntax::Literal::Unit => (Literal::Unit, Type::Unit),
            syntax::Literal::Boolean(value) => (Literal::Boolean(*value), Type::Boolean),
            syntax::Literal::Float(value) => (Literal::Floating((*value).into()), Type::Float),
            syntax::Literal::Double { as_float, .. } if expected == Some(Type::Float) => {
                self.definition.count_conversion();
                (Literal::Floating((*as_float).into()), Type::Float)
            }
            syntax::Literal::Double { value, .. } => (Literal::Floating(*value), Type::Double),
            syntax::Literal::Char(unit) => (Literal::Integer((*unit).into()), Type::Char),
            syntax::Literal::String(units) => (Literal::String(units.clone()), Type::String),
            // The digits are read at the expected type, which keeps the sign of a zero.
            syntax::Literal::Integer { is_negative_zero: true, long: false, .. }
                if let Some(ty @ (Type::Float | Type::Double)) = &expected =>
            {
                self.definition.count_conversion();
                (Literal::Floating(-0.0), ty.clone())
            }
            syntax::Literal::Integer { value, long, decimal, .. } => {
                let may_be_long = *long || expected == Some(Type::LONG);
                if !long && let Some(fitted) = in_range(value, 32, *decimal) {
                    // Scala 2 reads `0xFFFFFFFF` as -1. Scala 3 does not if a `Long` is expected, unless overloads hide that.
                    if may_be_long && fitted != *value {
                        return error(span, Unsupported::SignBitAsLong);
                    }
                    (Literal::Integer(fitted), Type::INT)
                } else if !may_be_long {
                    return error(span, ExpressionError::TooLargeForInt);
                } else if let Some(value) = in_range(value, 64, *decimal) {
                    if !long {
                        self.definition.count_conversion();
                    }
                    (Literal::Integer(value), Type::LONG)
                } else {
                    return error(span, ExpressionError::TooLargeForLong);
                }
            }
        };
        Ok(Expr::of(ExprKind::Literal(literal), ty, span))
    }

    pub(super) fn interpolation(&mut self, parts: &'a [syntax::Expr], site: Site) -> Typed<Expr> {
        if self.files.is_scala_2(site.span)
            && let Ok(Some(found)) = self.lookup::<FoundTerms>("StringContext", site)
            && self.is_users_term(found.terms[0])
        {
            return error(site.span, Unsupported::OwnStringContext);
        }
        let mut text: Option<Expr> = None;
        for part in parts {
            let part = self.infer(part, None, site.scope)?;
            let part = self.text_of(part, site)?;
            text = Some(match text {
                Some(before) => {
                    Expr::of(ExprKind::Operator(Operator::Add, vec![before, part]), Type::String, site.span)
                }
                None => part,
            });
        }
        Ok(text.expect("an interpolated string has a first part"))
    }

    /// What `toString` gives. Unless a class defines it, nothing is known of the result.
    pub(in crate::typer) fn text_of(&mut self, value: Expr, site: Site) -> Typed<Expr> {
        let ty = self.widen(&value.ty);
        if self.is_subtype(&ty, &Type::String) {
            return Ok(self.upcast(value, &Type::String));
        }
        if !self.terms_of(&ty, "toString", site.scope)?.is_empty() {
            let text = self.call_method(value, "toString", None, site)?;
            return self.coerce(text, &Type::String, site.scope);
        }
        if ty == Type::Char {
            let (function, span) = (self.library_function(LibraryFunction::TextOfChar), value.span);
            let call = Call::of(function, Vec::new(), vec![self.upcast(value, &ty)]);
            return Ok(Expr::of(ExprKind::Call(call), Type::String, span));
        }
        let function = self.library_function(LibraryFunction::TextOf);
        let span = value.span;
        let type_args = vec![value.ty.clone()];
        let call = Call::of(function, type_args, vec![value]);
        Ok(Expr::of(ExprKind::Call(call), Type::String, span))
    }
}

/// The value of a literal in a type of so many bits, if it fits. A hexadecimal or binary one may fill the sign bit.
fn in_range(value: &BigInt, bits: u32, decimal: bool) -> Option<BigInt> {
    let half = BigInt::from(1) << (bits - 1);
    if -&half <= *value && *value < half {
        return Some(value.clone());
    }
    let whole = half << 1;
    (!decimal && value.bits() <= bits.into()).then(|| if *value > BigInt::ZERO { value - whole } else { value + whole })
}
