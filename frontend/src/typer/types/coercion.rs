//! Makes an expression have exactly the type that is expected of it.
//!
//! It tries, in Scala's order, an upcast, a numeric widening, discarding the value for `Unit`, and an implicit
//! conversion. Whichever applies becomes an explicit node, so later stages never see two types that merely conform.

use num_bigint::BigInt;

use ferritic_source::Located;

use super::{is_bit_vector, plain_bits};
use crate::error::{Error, TypeError, Unsupported, located};
use crate::syntax::{Modifier, TypeKind};
use crate::tree::{Annotation, Expr, ExprKind, FunctionKind, Literal, Statement, Type};
use crate::typer::symbols::ScopeId;
use crate::typer::{Site, Typed, Typer};

/// A number widens to every type of a higher rank, except that nothing widens to `Char`.
pub fn numeric_rank(ty: &Type) -> Option<u8> {
    match *ty {
        Type::BYTE => Some(0),
        Type::SHORT | Type::Char => Some(1),
        Type::INT => Some(2),
        Type::LONG => Some(3),
        Type::Float => Some(4),
        Type::Double => Some(5),
        _ => None,
    }
}

fn widens(from: &Type, to: &Type) -> bool {
    match (numeric_rank(from), numeric_rank(to)) {
        (Some(from), Some(rank)) => from < rank && *to != Type::Char,
        (Some(from), None) => from <= 3 && *to == Type::BigInt,
        _ => false,
    }
}

pub fn fits(value: &BigInt, ty: &Type) -> bool {
    let (bits, signed) = match *ty {
        Type::Bits { width, signed } => (plain_bits(width), signed),
        Type::Char => (16, false),
        _ => return *ty == Type::BigInt,
    };
    let limit = BigInt::from(1) << (bits - u32::from(signed));
    *value < limit && *value >= if signed { -limit } else { BigInt::ZERO }
}

/// Whether the expression can be converted between the numeric types: by widening, or as a literal that fits.
fn converts(expr: &Expr, from: &Type, to: &Type) -> bool {
    if widens(from, to) {
        return true;
    }
    let ExprKind::Literal(Literal::Integer(value)) = &expr.kind else { return false };
    let may_adapt = *from == Type::INT || is_bit_vector(to) && !is_bit_vector(from);
    may_adapt && fits(value, to)
}

/// Applies `change` to the result of a block, so that the block's contracts stay outermost.
fn at_result(expr: Expr, change: impl FnOnce(Expr) -> Typed<Expr>) -> Typed<Expr> {
    let ExprKind::Block(statements, result) = expr.kind else { return change(expr) };
    let result = at_result(*result, change)?;
    let ty = result.ty.clone();
    Ok(Expr::of(ExprKind::Block(statements, Box::new(result)), ty, expr.span))
}

impl Typer<'_> {
    pub(in crate::typer) fn coerce(&mut self, expr: Expr, expected: &Type, scope: ScopeId) -> Typed<Expr> {
        self.refuse_needed_conversion(&expr, expected, scope)?;
        if expr.ty == *expected {
            return Ok(expr);
        }
        at_result(expr, |expr| self.coerce_result(expr, expected, scope))
    }

    fn coerce_result(&mut self, mut expr: Expr, expected: &Type, scope: ScopeId) -> Typed<Expr> {
        let wanted = self.resolve_head(expected);
        self.note_flow(&expr.ty, expected);
        // A tuple that was typed with no regard to the expected type is converted as a whole, if it can be.
        let is_converted_whole = matches!((&expr.kind, &wanted), (ExprKind::Tuple(_), Type::Tuple(_)))
            && !self.dry_run(|typer| typer.is_subtype(&expr.ty, expected))
            && !self.conversions_to(&expr, expected, scope)?.is_empty();
        if let (ExprKind::Tuple(parts), Type::Tuple(types)) = (&mut expr.kind, &wanted)
            && parts.len() == types.len()
            && !is_converted_whole
        {
            for (part, ty) in parts.iter_mut().zip(types) {
                *part = self.coerce(part.take_out(), ty, scope)?;
            }
            return Ok(Expr { ty: expected.clone(), ..expr });
        }
        // Numbers that flow into one unknown meet at the wider type, not at `Any`.
        let own = self.resolve_head(&expr.ty);
        if let Some(wider) = self.constraints.lower_bounds(expected).into_iter().find(|bound| widens(&own, bound)) {
            if !self.constraints.upper_bounds(expected).contains(&wider) {
                self.note_guessed_widening(&own, &wider, &expr)?;
            }
            expr = self.convert(expr, &wider);
        }
        if self.is_subtype(&expr.ty, expected) {
            return Ok(self.upcast(expr, expected));
        }
        let found = self.widen(&expr.ty);
        let bound = self.constraints.upper_bounds(expected).into_iter().next();
        let target = bound.map_or(wanted, |bound| self.resolve_head(&bound));
        let is_numeric = converts(&expr, &found, &target);
        let preferred = if is_numeric { self.conversions_over_widening(&expr, &target, scope)? } else { Vec::new() };
        let skips_conversion = !preferred.is_empty() && target != Type::BigInt && self.may_be_constant(&expr);
        if skips_conversion || self.may_be_narrowed(&expr, &found, &target) {
            return Err(located(expr.span, Unsupported::ConvertedConstant { ty: self.show(&target) }));
        }
        if is_numeric && preferred.is_empty() && self.is_subtype(&target, expected) {
            self.definition.count_widening();
            let is_chained = target == Type::BigInt && numeric_rank(&found) < numeric_rank(&Type::INT);
            if is_chained && !matches!(expr.kind, ExprKind::Literal(_)) && !self.files.is_scala_2(expr.span) {
                self.late_checks.doubtful_coercions += 1;
            }
            let converted = self.convert(expr, &target);
            return Ok(self.upcast(converted, expected));
        }
        if target == Type::Unit && self.is_subtype(&target, expected) {
            let span = expr.span;
            let discarded = ExprKind::Block(vec![Statement::Expr(expr)], Box::new(Expr::unit_at(span)));
            return Ok(self.upcast(Expr::of(discarded, Type::Unit, span), expected));
        }
        // A function literal that was typed to choose an overload may yet have to implement a method.
        if matches!(expr.kind, ExprKind::Lambda(..))
            && let Some((method, function)) = self.single_method(expected)
            && self.is_subtype(&expr.ty, &function)
        {
            let site = Site { scope, span: expr.span };
            let literal = self.upcast(expr, &function);
            return self.implement(expected, method, literal, site);
        }
        // scalac would make the method take one tuple, and try no conversion.
        if let (ExprKind::Lambda(params, _), Type::Function(taken, _)) = (&expr.kind, &target)
            && let [only] = &taken[..]
            && matches!(self.resolve_head(only), Type::Tuple(parts) if parts.len() == params.len())
        {
            return Err(located(expr.span, Unsupported::UntupledFunction));
        }
        let conversions = if preferred.is_empty() { self.conversions_to(&expr, expected, scope)? } else { preferred };
        if let Some(part) = self.as_part_below(&expr, expected) {
            if !conversions.is_empty() {
                return Err(self.inexact_choice(&self.show(expected), &expr.ty, expr.span));
            }
            return Ok(self.upcast(part, expected));
        }
        if conversions.is_empty() {
            return Err(self.mismatch(&expr, expected));
        }
        self.definition.count_conversion();
        let converted = self.convert_by(&conversions, &expr, expected, scope)?;
        if self.is_subtype(&converted.ty, expected) {
            Ok(self.upcast(converted, expected))
        } else {
            Err(self.mismatch(&converted, expected))
        }
    }

    fn mismatch(&mut self, expr: &Expr, expected: &Type) -> Located<Error> {
        let mut wanted = self.show(expected);
        let mut found = self.show(&expr.ty);
        if wanted == found {
            (wanted, found) = (self.show_qualified(expected), self.show_qualified(&expr.ty));
        }
        located(expr.span, TypeError::Mismatch { expected: wanted, found })
    }

    /// Whether the expression could stand for the type with no conversion that the user defined.
    pub(in crate::typer) fn is_compatible(&mut self, expr: &Expr, expected: &Type) -> bool {
        self.is_subtype(&expr.ty, expected) || {
            let found = self.widen(&expr.ty);
            let wanted = self.resolve_head(expected);
            converts(expr, &found, &wanted) || self.may_be_narrowed(expr, &found, &wanted)
        }
    }

    /// Whether scalac may work out the number as it compiles, and then treat it as a literal.
    pub(in crate::typer) fn may_be_constant(&self, expr: &Expr) -> bool {
        // `(1: Int)` is no constant, but `(1: Int) + 1` is.
        let folds = |operand: &Expr| match &operand.kind {
            ExprKind::Upcast(inner) => self.may_be_constant(inner),
            _ => self.may_be_constant(operand),
        };
        numeric_rank(self.constraints.follow(&expr.ty)).is_some()
            && match &expr.kind {
                ExprKind::Literal(_) => true,
                ExprKind::Operator(_, operands) => operands.iter().all(folds),
                ExprKind::Convert(inner) => folds(inner),
                // A literal type is held as a refinement.
                &ExprKind::Variable(variable) => {
                    let declared = &self.variables[variable];
                    declared.annotations.has(Annotation::Inline) || matches!(declared.ty, Type::Refined(..))
                }
                ExprKind::Call(call) => {
                    let value = self.symbols.function(call.function).syntax;
                    let is_fixed = value.modifiers.has(Modifier::Final) || value.modifiers.has(Modifier::Inline);
                    value.modifiers.has(Modifier::Transparent)
                        || value.kind == FunctionKind::Val
                            && value.result.as_ref().map_or(is_fixed, |ty| matches!(ty.kind, TypeKind::Literal(_)))
                }
                _ => false,
            }
    }

    /// Whether the expression may have the type of one constant for scalac, as all its results may.
    pub(in crate::typer) fn may_give_constant(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Block(_, result) => self.may_give_constant(result),
            ExprKind::If(_, then, otherwise) => self.may_give_constant(then) && self.may_give_constant(otherwise),
            ExprKind::Match(_, cases) => cases.iter().all(|case| self.may_give_constant(&case.body)),
            _ => self.may_be_constant(expr),
        }
    }

    /// Whether scalac would give the expression a narrower type if it is a constant that fits. That is known only of
    /// an `Int` literal, which [`converts`] covers.
    fn may_be_narrowed(&self, expr: &Expr, from: &Type, to: &Type) -> bool {
        let is_int_literal = *from == Type::INT && matches!(expr.kind, ExprKind::Literal(_));
        matches!((numeric_rank(from), numeric_rank(to)), (Some(0..=2), Some(0..=1)))
            && !is_int_literal
            && !widens(from, to)
            && self.may_be_constant(expr)
    }

    /// Like subtyping, but a number also stands for a wider one.
    pub(in crate::typer) fn weakly_conforms(&mut self, lower: &Type, upper: &Type) -> bool {
        self.is_subtype(lower, upper) || widens(&self.resolve_head(lower), &self.resolve_head(upper))
    }

    /// `ty` must be a supertype of the expression's. An upcast that turns out to change nothing is removed at the end.
    pub(in crate::typer) fn upcast(&mut self, expr: Expr, ty: &Type) -> Expr {
        match expr.kind {
            _ if self.constraints.agree(&expr.ty, ty) => expr,
            ExprKind::Unimplemented | ExprKind::Throw | ExprKind::Return(_) => Expr { ty: ty.clone(), ..expr },
            ExprKind::Upcast(inner) => self.upcast(*inner, ty),
            _ => expr.wrapped(ExprKind::Upcast, ty.clone()),
        }
    }

    /// A numeric conversion. A literal that fits just takes the new type.
    pub(in crate::typer) fn convert(&mut self, expr: Expr, ty: &Type) -> Expr {
        let from = self.widen(&expr.ty);
        match &expr.kind {
            ExprKind::Literal(Literal::Integer(value)) if fits(value, ty) => Expr { ty: ty.clone(), ..expr },
            _ if from == *ty => self.upcast(expr, ty),
            _ => self.upcast(expr, &from).wrapped(ExprKind::Convert, ty.clone()),
        }
    }

    /// The type of a conditional or a match with these branches.
    pub(in crate::typer) fn join_branches(&mut self, types: &[Type]) -> Type {
        let types: Vec<Type> = types.iter().map(|ty| self.solve_head_if_bounded(ty)).collect();
        let joined = types.into_iter().reduce(|left, right| match (&left, &right) {
            _ if widens(&left, &right) => right,
            _ if widens(&right, &left) => left,
            _ => self.join(&left, &right),
        });
        joined.unwrap_or(Type::Nothing)
    }
}
