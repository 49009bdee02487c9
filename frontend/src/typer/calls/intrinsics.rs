//! Replaces calls of the library functions that stand for syntax, such as `require`, by nodes of the tree.
//!
//! They are declared in the library so that they are imported, shadowed, overloaded and typed like any method. Only
//! once a call has resolved to one is it treated specially.

use ferritic_source::Span;
use num_bigint::BigInt;

use super::{CallArgument, Usage};
use crate::error::{CallError, ExpressionError, SyntaxError, TypeError};
use crate::limits;
use crate::tree::{
    Annotation, Call, Expr, ExprKind, Intrinsic, LibraryClass, LibraryFunction, Literal, Operator, SpecialFunction,
    Statement, SyntaxForm, Type,
};
use crate::typer::expressions::{add_proof, tuple_of};
use crate::typer::symbols::TermSymbol;
use crate::typer::types::Actual;
use crate::typer::types::{Preference, is_bit_vector, plain_bits};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// `decreases` takes any number of measures, each of its own type.
    pub(super) fn special_form(&mut self, term: TermSymbol, usage: &Usage<'a>) -> Typed<Option<Expr>> {
        let ([list], Some(Intrinsic::Syntax(SyntaxForm::Decreases))) = (&usage.lists[..], self.intrinsic(term)) else {
            return Ok(None);
        };
        let measure = self.infer_argument(&list.as_one(), None, usage.site)?;
        let components = match measure.kind {
            ExprKind::Tuple(components) => components,
            _ => vec![measure],
        };
        Ok(Some(Expr::of(ExprKind::Decreases(components), Type::Unit, usage.site.span)))
    }

    /// The node for a call of an intrinsic, which is the call itself unless the tree has a node for it.
    pub(super) fn intrinsic_call(&mut self, intrinsic: Intrinsic, mut call: Call, ty: Type, site: Site) -> Typed<Expr> {
        match (intrinsic, &mut call.args[..]) {
            (Intrinsic::Syntax(SyntaxForm::Foreach), _) => return self.for_loop(call, site),
            (Intrinsic::Syntax(SyntaxForm::Collect), _) => return self.collect(call, &ty, site),
            (Intrinsic::Syntax(SyntaxForm::WithFilter), _) => {}
            (Intrinsic::Syntax(form), _) => return self.syntax(form, call, ty, site),
            (
                Intrinsic::Special(SpecialFunction::Forall | SpecialFunction::Choose | SpecialFunction::Partial),
                [function],
            ) => *function = self.as_lambda(function.take_out()),
            _ => {}
        }
        Ok(Expr::of(ExprKind::Call(call), ty, site.span))
    }

    /// Unlike `implicitly`, `summon` gives the type of what it finds, and not the type that it looks for.
    fn at_own_type(&mut self, found: Expr, call: Span) -> Expr {
        let ExprKind::Upcast(own) = found.kind else { return found };
        // A written argument may have been ascribed a type in between.
        if own.span != call {
            self.note_actual(&own.ty, Actual::Above);
        }
        *own
    }

    /// The node for a syntax form. Its operands are the values that the receiver wraps,
    /// such as the `a` of `a ==> b`, and then the arguments.
    fn syntax(&mut self, form: SyntaxForm, mut call: Call, ty: Type, site: Site) -> Typed<Expr> {
        let span = site.span;
        let wrapped = match call.receiver.map(|receiver| receiver.kind) {
            Some(ExprKind::New(wrapped)) => wrapped,
            Some(_) => return error(span, CallError::IndirectOperand),
            None => Vec::new(),
        };
        let outer = self.symbols.function(call.function).outer;
        let is_summon = self.symbols.function(call.function).syntax.params.first().is_some_and(|list| list.using);
        if self.enclosing_classes(outer).any(|class| self.symbols.is_library_class(class, LibraryClass::StaticChecks))
            && let Some(condition) = call.args.first_mut()
        {
            condition.is_ghost = true;
        }
        let mut operands = wrapped.into_iter().chain(call.args);
        let mut next = || operands.next().expect("the library declares the operand");
        let kind = match form {
            SyntaxForm::Foreach | SyntaxForm::Collect | SyntaxForm::WithFilter => {
                unreachable!("they keep their receiver")
            }
            SyntaxForm::Convert => return Ok(Expr { span, ..self.convert(next(), &ty) }),
            // `special_form` has taken every call with one argument list.
            SyntaxForm::Decreases => return error(span, ExpressionError::MalformedDecreases),
            SyntaxForm::Require => ExprKind::Require(Box::new(next())),
            SyntaxForm::Assert => ExprKind::Assert(Box::new(next())),
            SyntaxForm::Unimplemented => ExprKind::Unimplemented,
            SyntaxForm::Identity if is_summon => return Ok(self.at_own_type(next(), span)),
            SyntaxForm::Identity => return Ok(self.as_computed(next())),
            SyntaxForm::Ghost => {
                let value = next();
                let variable = self.variables.generate("ghost", value.ty.clone(), span);
                self.variables[variable].annotations.add(Annotation::Ghost);
                ExprKind::Block(vec![Statement::Let(variable, value)], Box::new(Expr::unit_at(span)))
            }
            SyntaxForm::Implies => ExprKind::Operator(Operator::Implies, vec![next(), next()]),
            SyntaxForm::And => ExprKind::Operator(Operator::And, vec![next(), next()]),
            SyntaxForm::Pair => return Ok(tuple_of(vec![next(), next()], span)),
            SyntaxForm::Holds => return Ok(self.holds(next(), span)),
            SyntaxForm::HoldsBecause => {
                let mut claim = self.holds(next(), span);
                // The written library does not run the proof.
                add_proof(&mut claim, Expr { is_ghost: true, ..next() });
                return Ok(claim);
            }
            SyntaxForm::Invariant | SyntaxForm::Opaque => {
                let mut looping = next();
                let invariant = (form == SyntaxForm::Invariant).then(next);
                self.add_loop_clause(&mut looping, invariant, site)?;
                return Ok(looping);
            }
            SyntaxForm::Minimum | SyntaxForm::Maximum => {
                let Type::Bits { width, signed } = self.solve_head(&ty, Preference::Upper) else {
                    return error(span, TypeError::NotABitVector);
                };
                let limit = BigInt::from(1) << (plain_bits(width) - u32::from(signed));
                let least = if signed { -&limit } else { BigInt::ZERO };
                ExprKind::Literal(Literal::Integer(if form == SyntaxForm::Minimum { least } else { limit - 1 }))
            }
            SyntaxForm::Widen | SyntaxForm::Narrow | SyntaxForm::ToSigned | SyntaxForm::ToUnsigned => {
                return self.resize(form, next(), &ty, span);
            }
            SyntaxForm::Index => {
                let array = next();
                let index = next();
                if !is_bit_vector(&self.widen(&index.ty)) {
                    return error(index.span, TypeError::BadIndex { found: self.show(&index.ty) });
                }
                let index = self.convert(index, &Type::INT);
                return self.call_method(array, "apply", Some(vec![CallArgument::typed(index)]), site);
            }
            SyntaxForm::Fraction => {
                ExprKind::Operator(Operator::Divide, vec![self.convert(next(), &ty), self.convert(next(), &ty)])
            }
            SyntaxForm::ParseBigInt => ExprKind::Literal(Literal::Integer(parse_big_int(&next())?)),
            SyntaxForm::Passes => return self.passes(next(), next(), site),
        };
        Ok(Expr::of(kind, ty, span))
    }

    /// `widen`, `narrow`, `toSigned` or `toUnsigned` on a bit-vector.
    fn resize(&mut self, method: SyntaxForm, value: Expr, ty: &Type, span: Span) -> Typed<Expr> {
        let from = self.widen(&value.ty);
        let to = self.solve_head(ty, Preference::Upper);
        let allowed = match (&from, &to) {
            (&Type::Bits { width, signed }, &Type::Bits { width: new_width, signed: new_signed })
                if is_bit_vector(&from) && is_bit_vector(&to) =>
            {
                match method {
                    SyntaxForm::Widen => signed == new_signed && width <= new_width,
                    SyntaxForm::Narrow => signed == new_signed && width >= new_width,
                    _ => width == new_width && new_signed == (method == SyntaxForm::ToSigned),
                }
            }
            _ => false,
        };
        if !allowed {
            return error(span, TypeError::BadResize { method, from: self.show(&from), to: self.show(&to) });
        }
        Ok(Expr { span, ..self.convert(value, &to) })
    }

    fn passes(&mut self, pair: Expr, tests: Expr, site: Site) -> Typed<Expr> {
        let (ExprKind::Tuple(mut args), ExprKind::Lambda(..)) = (pair.kind, &tests.kind) else {
            return error(site.span, ExpressionError::MalformedPasses);
        };
        let type_args = args.iter().map(|arg| arg.ty.clone()).collect();
        args.push(tests);
        let function = self.library_function(LibraryFunction::Passes);
        Ok(Expr::of(ExprKind::Call(Call::of(function, type_args, args)), Type::Boolean, site.span))
    }

    /// `x => function(x)`, unless it is a function literal already. Desugaring needs the parameters of a quantifier.
    pub(super) fn as_lambda(&mut self, mut function: Expr) -> Expr {
        let Type::Function(params, result) = self.resolve_head(&function.ty) else { return function };
        match function.kind {
            ExprKind::Lambda(..) => return function,
            ExprKind::Upcast(ref mut inner) if self.equate(&inner.ty, &function.ty) => {
                return self.as_lambda(inner.take_out());
            }
            _ => {}
        }
        let span = function.span;
        let params: Vec<_> = params.into_iter().map(|ty| self.variables.generate("x", ty, span)).collect();
        let args = params.iter().map(|&param| self.variables.read(param, span)).collect();
        self.lambda_of(params, function.wrapped(|function| ExprKind::Apply(function, args), *result), span)
    }
}

fn parse_big_int(text: &Expr) -> Typed<BigInt> {
    let ExprKind::Literal(Literal::String(units)) = &text.kind else {
        return error(text.span, ExpressionError::DigitsNotLiteral);
    };
    if units.len() > limits::NUMBER_DIGITS {
        return error(text.span, SyntaxError::NumberTooLong);
    }
    let digits = String::from_utf16_lossy(units);
    match digits.parse() {
        // Rust allows `_` between digits, but the JVM does not.
        Ok(value) if !digits.contains('_') => Ok(value),
        _ => error(text.span, ExpressionError::DigitsNotDecimal),
    }
}
