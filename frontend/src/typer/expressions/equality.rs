//! Types `==`, `!=` and `equals`.
//!
//! Scala compares values of any two types, but the tree needs both operands at one type. This finds a type at which
//! the comparison means what it does on the JVM, and refuses the comparison if there is none.

use ferritic_source::Located;

use super::operators::{common_number, is_number};
use super::with_statements;
use crate::error::{TypeError, Unsupported, Warning};
use crate::syntax::Name;
use crate::tree::{Expr, ExprKind, Literal, Operator, Statement, Type};
use crate::typer::calls::ArgumentValue;
use crate::typer::types::is_bit_vector;
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(super) fn equality(
        &mut self,
        operator: Operator,
        left: Expr,
        name: &Name,
        operand: &ArgumentValue<'a>,
        site: Site,
    ) -> Typed<Expr> {
        let left_type = self.solve_head_if_bounded(&left.ty);
        // The left operand's type guides the right one's, since `(x, 1)` equals a pair of `BigInt`s on the JVM.
        let hint = self.topmost_ancestor(&left_type);
        let right = if is_number(&left_type) {
            self.infer_argument(operand, None, site)?
        } else {
            self.with_fallback(
                |typer| typer.without_conversions(site.span, |typer| typer.infer_argument(operand, Some(&hint), site)),
                |typer| typer.infer_argument(operand, None, site),
            )?
        };
        let right_type = self.solve_head_if_bounded(&right.ty);
        if name.text == "equals"
            && is_number(&left_type)
            && (left_type != right_type || matches!(left_type, Type::Float | Type::Double))
        {
            return error(name.span, Unsupported::BoxedEquals);
        }
        if self.are_unrelated(&left_type, &right_type) {
            let warning = Warning::NeverEqual { left: self.show(&left_type), right: self.show(&right_type) };
            self.log.warn(Located::new(site.span, warning));
            let answer = Expr::boolean_at(operator == Operator::NotEqual, site.span);
            return Ok(with_statements(vec![Statement::Expr(left), Statement::Expr(right)], answer));
        }
        self.check_compared(&left_type, site.scope, site.span)?;
        let operands = self.without_conversions(site.span, |typer| typer.unify_operands(left, right, site))?;
        Ok(Expr::of(ExprKind::Operator(operator, operands.into()), Type::Boolean, site.span))
    }

    /// Whether they are classes with no ancestor in common, and with no subclass that could have both.
    fn are_unrelated(&mut self, left: &Type, right: &Type) -> bool {
        let (left_bases, right_bases) = (self.classes_of(left), self.classes_of(right));
        let (Some(&left), Some(&right)) = (left_bases.first(), right_bases.first()) else { return false };
        let is_opaque = self.symbols.class(left).opaque.is_some() || self.symbols.class(right).opaque.is_some();
        if is_opaque || left_bases.iter().any(|base| right_bases.contains(base)) {
            return false;
        }
        // A user's own `equals` could relate any two classes.
        if self.symbols.function_ids().any(|function| self.symbols.function(function).syntax.name.text == "equals") {
            return false;
        }
        !self.symbols.class_ids().any(|class| self.derives_from(class, left) && self.derives_from(class, right))
    }

    /// Like [`Typer::topmost_ancestor`], in type arguments too.
    fn topmost_in_all_parts(&mut self, ty: &Type) -> Type {
        let mut ty = self.topmost_ancestor(ty);
        for part in ty.inner_types_mut() {
            *part = self.topmost_in_all_parts(part);
        }
        ty
    }

    /// The type with each class replaced by its furthest ancestor that determines the same type arguments.
    pub(in crate::typer) fn topmost_ancestor(&mut self, ty: &Type) -> Type {
        match self.solve_head_if_bounded(ty) {
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(|part| self.topmost_ancestor(part)).collect()),
            Type::Class(class, args) => {
                let ancestors = self.classes_of(ty).into_iter().rev();
                let mut bases = ancestors.filter_map(|base| Some((base, self.base_arguments(ty, base)?)));
                let (class, args) = bases.find(|(_, base_args)| base_args.len() >= args.len()).unwrap_or((class, args));
                Type::Class(class, args)
            }
            other => other,
        }
    }

    /// Brings the operands of `==` to one type.
    fn unify_operands(&mut self, left: Expr, right: Expr, site: Site) -> Typed<[Expr; 2]> {
        let (left_type, right_type) = (self.solve_head_if_bounded(&left.ty), self.solve_head_if_bounded(&right.ty));
        if let Some(common) = common_number(&left_type, &right_type) {
            let common = if left_type == right_type { left_type } else { common };
            return Ok([self.convert(left, &common), self.convert(right, &common)]);
        }
        // Comparing at `Any` would tell `1` from `BigInt(1)`, which the JVM does not, so it must be the user's own
        // choice.
        let has_any = |typer: &Self, ty: &Type| typer.constraints.apply(ty).contains(&|part| *part == Type::Any);
        let written_any = has_any(self, &left_type) || has_any(self, &right_type);
        let common = self.join(&left_type, &right_type);
        let invents_any = !written_any
            && self.dry_run(|typer| {
                typer.solve_bounded_parts(&common);
                has_any(typer, &common)
            });
        if !invents_any {
            return Ok([self.coerce(left, &common, site.scope)?, self.coerce(right, &common, site.scope)?]);
        }
        // `List[Some[T]]` is no `List[Option[T]]`, but the JVM compares the two all the same.
        let widest = self.dry_run(|typer| {
            let is_settled =
                !typer.constraints.has_open_parts(&left_type) && !typer.constraints.has_open_parts(&right_type);
            let widest = typer.topmost_in_all_parts(&left_type);
            (is_settled && !has_any(typer, &widest) && widest == typer.topmost_in_all_parts(&right_type))
                .then_some(widest)
        });
        if let Some(widest) = widest {
            return Ok([self.upcast(left, &widest), self.upcast(right, &widest)]);
        }
        if is_bit_vector(&left_type)
            && let Ok(right) = self.attempt(|typer| typer.coerce(right.clone(), &left_type, site.scope))
        {
            return Ok([left, right]);
        }
        if matches!(left.kind, ExprKind::Tuple(_) | ExprKind::Literal(Literal::Integer(_)))
            && let Ok(left) = self.attempt(|typer| typer.coerce(left, &right_type, site.scope))
        {
            return Ok([left, right]);
        }
        error(site.span, TypeError::Incomparable { left: self.show(&left_type), right: self.show(&right_type) })
    }
}
