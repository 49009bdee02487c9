//! The members that the language gives to numbers, Booleans, strings, tuples and every value.

use ferritic_source::{Located, Span};

use crate::error::{CallError, TypeError, Unsupported, Warning};
use crate::syntax::Name;
use crate::tree::{Case, Expr, ExprKind, Literal, Operator, Pattern, PatternKind, Statement, Type};
use crate::typer::calls::{ArgumentValue, Usage};
use crate::typer::types::{Decorations, is_bit_vector, numeric_rank};
use crate::typer::{Site, Typed, Typer, error};

/// What a built-in member does.
#[derive(Clone)]
pub enum BuiltIn {
    Unary(Operator),
    Binary(Operator),
    Equality(Operator),
    Identity,
    Itself,
    Convert(Type),
    Project(usize),
    ToString,
    IsInstanceOf,
    AsInstanceOf,
}

fn is_number(ty: &Type) -> bool {
    numeric_rank(ty).is_some() || matches!(ty, Type::BigInt | Type::Real | Type::Bits { .. })
}

fn has_bits(ty: &Type) -> bool {
    matches!(ty, Type::Bits { .. } | Type::Char)
}

pub fn built_in(ty: &Type, name: &str) -> Option<BuiltIn> {
    use BuiltIn::{Binary, Convert, Unary};
    let (number, boolean) = (is_number(ty), *ty == Type::Boolean);
    let converts = number && *ty != Type::Real;
    Some(match name {
        "==" | "equals" => BuiltIn::Equality(Operator::Equal),
        "!=" => BuiltIn::Equality(Operator::NotEqual),
        "toString" => BuiltIn::ToString,
        "runtimeChecked" => BuiltIn::Itself,
        "isInstanceOf" => BuiltIn::IsInstanceOf,
        "asInstanceOf" => BuiltIn::AsInstanceOf,
        "+" if number || *ty == Type::String => Binary(Operator::Add),
        "-" if number => Binary(Operator::Subtract),
        "*" if number => Binary(Operator::Multiply),
        "/" if number => Binary(Operator::Divide),
        "%" if number && *ty != Type::Real => Binary(Operator::Remainder),
        "mod" if *ty == Type::BigInt || is_bit_vector(ty) => Binary(Operator::Modulo),
        "<" if number => Binary(Operator::Less),
        "<=" if number => Binary(Operator::LessEqual),
        ">" if number => Binary(Operator::Greater),
        ">=" if number => Binary(Operator::GreaterEqual),
        "&&" if boolean => Binary(Operator::And),
        "||" if boolean => Binary(Operator::Or),
        "&" if boolean || has_bits(ty) => Binary(Operator::BitAnd),
        "|" if boolean || has_bits(ty) => Binary(Operator::BitOr),
        "^" if boolean || has_bits(ty) => Binary(Operator::BitXor),
        "<<" if has_bits(ty) => Binary(Operator::ShiftLeft),
        ">>" if has_bits(ty) => Binary(Operator::ShiftRight),
        ">>>" if has_bits(ty) => Binary(Operator::ShiftRightUnsigned),
        "unary_!" if boolean => Unary(Operator::Not),
        "unary_-" if number => Unary(Operator::Negate),
        "unary_~" if has_bits(ty) => Unary(Operator::BitNot),
        "unary_+" if number => BuiltIn::Identity,
        "toByte" if converts => Convert(Type::BYTE),
        "toShort" if converts => Convert(Type::SHORT),
        "toInt" if converts => Convert(Type::INT),
        "toLong" if converts => Convert(Type::LONG),
        "toChar" if converts => Convert(Type::Char),
        "toFloat" if converts => Convert(Type::Float),
        "toDouble" if converts => Convert(Type::Double),
        _ => {
            let position = name.strip_prefix('_')?.parse::<usize>().ok()?.checked_sub(1)?;
            matches!(ty, Type::Tuple(parts) if position < parts.len()).then_some(BuiltIn::Project(position))?
        }
    })
}

/// The JVM computes on nothing narrower than `Int`.
fn promoted(ty: &Type) -> Type {
    if numeric_rank(ty).is_some_and(|rank| rank < 2) { Type::INT } else { ty.clone() }
}

/// The type in which two numbers are added or compared.
fn common_number(left: &Type, right: &Type) -> Option<Type> {
    match (numeric_rank(left), numeric_rank(right)) {
        (Some(first), Some(second)) => Some(promoted(if first < second { right } else { left })),
        (Some(0..=3), None) if *right == Type::BigInt => Some(Type::BigInt),
        (None, Some(0..=3)) if *left == Type::BigInt => Some(Type::BigInt),
        _ => (left == right && is_number(left)).then(|| left.clone()),
    }
}

fn operation(operator: Operator, operands: Vec<Expr>, ty: Type, span: Span) -> Expr {
    Expr::of(ExprKind::Operator(operator, operands), ty, span)
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn apply_built_in(
        &mut self,
        member: BuiltIn,
        receiver: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let (ty, span) = (self.widen(&receiver.ty), receiver.span.to(name.span));
        let site = Site { span, ..usage.site };
        let (value, lists) = match member {
            BuiltIn::Binary(operator) | BuiltIn::Equality(operator) => {
                let Some(list) = usage.lists.first() else {
                    return error(name.span, CallError::MissingOperand { operator: name.text.clone() });
                };
                let (operand, site) = (list.as_one(), Site { span: span.to(list.span), ..site });
                let value = match member {
                    BuiltIn::Binary(_) => self.binary(operator, receiver, name, &operand, site)?,
                    _ => self.equality(operator, receiver, name, &operand, site)?,
                };
                (value, 1)
            }
            BuiltIn::Unary(operator) => {
                let operand = self.convert(receiver, &promoted(&ty));
                (operation(operator, vec![operand], promoted(&ty), span), 0)
            }
            BuiltIn::Identity => (self.convert(receiver, &promoted(&ty)), 0),
            BuiltIn::Itself => (receiver, 0),
            BuiltIn::Convert(target) => (Expr { span, ..self.convert(receiver, &target) }, 0),
            BuiltIn::Project(position) => {
                let part = ty.inner_types().nth(position).cloned().unwrap_or(Type::Nothing);
                (Expr::of(ExprKind::Project(Box::new(self.upcast(receiver, &ty)), position), part, span), 0)
            }
            BuiltIn::ToString => (
                self.text_of(receiver, site)?,
                usize::from(usage.lists.first().is_some_and(|list| list.args.is_empty())),
            ),
            BuiltIn::IsInstanceOf | BuiltIn::AsInstanceOf => {
                let Some([written]) = usage.type_args else {
                    return error(name.span, CallError::MissingTypeArgument { method: name.text.clone() });
                };
                let site = Site { span: span.to(written.span), ..site };

                let value = if matches!(member, BuiltIn::IsInstanceOf) {
                    let pattern = self.typed_pattern(written, None, &receiver.ty, site)?;
                    test(receiver, pattern, site.span)
                } else {
                    let target = self.tested_type(written, site.scope)?;
                    let decorated =
                        self.written_type(written, site.scope, Decorations::Keep(None)).unwrap_or(target.clone());
                    let cast = self.cast(receiver, &target, site.span)?;
                    self.ascribe(cast, decorated)
                };
                return self.apply_value(value, &Usage { type_args: None, ..usage.clone() });
            }
        };
        self.apply_value(value, &usage.after(lists))
    }

    fn cast(&mut self, value: Expr, target: &Type, span: Span) -> Typed<Expr> {
        let from = self.widen(&value.ty);
        if self.is_subtype(&value.ty, target) {
            return Ok(self.upcast(value, target));
        }
        if numeric_rank(&from).and(numeric_rank(target)).is_some() {
            return Ok(self.convert(value, target));
        }
        self.narrow(target, &value.ty, span)?;
        Ok(Expr::of(ExprKind::Cast(Box::new(value)), target.clone(), span))
    }

    fn binary(
        &mut self,
        operator: Operator,
        mut left: Expr,
        name: &Name,
        operand: &ArgumentValue<'a>,
        site: Site,
    ) -> Typed<Expr> {
        let mut left_type = self.widen(&left.ty);
        let hint = (left_type == Type::Boolean).then_some(&Type::Boolean);
        let mut right = self.infer_source(operand, hint, site)?;
        if left_type == Type::String {
            let operands = vec![self.upcast(left, &Type::String), self.text_of(right, site)?];
            return Ok(operation(operator, operands, Type::String, site.span));
        }
        let mut right_type = self.solve_head_if_bounded(&right.ty);
        if !self.constraints.is_open(&right_type) {
            right_type = self.widen(&right_type);
        }
        if operator == Operator::Add && right_type == Type::String {
            let operands = vec![self.text_of(left, site)?, self.upcast(right, &Type::String)];
            return Ok(operation(operator, operands, Type::String, site.span));
        }
        if matches!(operator, Operator::ShiftLeft | Operator::ShiftRight | Operator::ShiftRightUnsigned) {
            let count = if right_type == Type::LONG { Type::LONG } else { Type::INT };
            if is_bit_vector(&left_type) && right_type == left_type {
                right = self.convert(right, &count);
            }
            let operands = vec![self.convert(left, &promoted(&left_type)), self.coerce(right, &count, site.scope)?];
            return Ok(operation(operator, operands, promoted(&left_type), site.span));
        }
        if is_bit_vector(&right_type) && matches!(left.kind, ExprKind::Literal(Literal::Integer(_))) {
            left = self.coerce(left, &right_type, site.scope)?;
            left_type = right_type.clone();
        }
        let common = common_number(&left_type, &right_type).filter(|common| built_in(common, &name.text).is_some());
        if common.is_none() && right_type != left_type {
            let own = self.attempt(|typer| typer.coerce(right.clone(), &left_type, site.scope));
            let usage = Usage::of(vec![crate::typer::calls::Argument::typed(right)], site);
            right = match own {
                Ok(right) => right,
                Err(mismatch) => return self.extended_member(left, name, &usage)?.ok_or(mismatch),
            };
        }
        let common = common.unwrap_or(promoted(&left_type));
        let operands = vec![self.convert(left, &common), self.convert(right, &common)];
        let compares =
            matches!(operator, Operator::Less | Operator::LessEqual | Operator::Greater | Operator::GreaterEqual);
        Ok(operation(operator, operands, if compares { Type::Boolean } else { common }, site.span))
    }

    fn equality(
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
        let right = match is_number(&left_type) {
            true => self.infer_source(operand, None, site)?,
            false => self.with_fallback(
                |typer| typer.infer_source(operand, Some(&hint), site),
                |typer| typer.infer_source(operand, None, site),
            )?,
        };
        let right_type = self.solve_head_if_bounded(&right.ty);
        if name.text == "equals"
            && is_number(&left_type)
            && (left_type != right_type || numeric_rank(&left_type) > Some(3))
        {
            return error(name.span, Unsupported::BoxedEquals);
        }
        if self.are_unrelated(&left_type, &right_type) {
            let warning = Warning::NeverEqual { left: self.show(&left_type), right: self.show(&right_type) };
            self.log.warn(Located::new(site.span, warning));
            let answer = Expr::boolean_at(operator == Operator::NotEqual, site.span);
            return Ok(super::with_statements(vec![Statement::Expr(left), Statement::Expr(right)], answer));
        }
        let operands = self.to_common_type(left, right, site)?;
        Ok(operation(operator, operands.into(), Type::Boolean, site.span))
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
    fn topmost_ancestors(&mut self, ty: &Type) -> Type {
        let mut ty = self.topmost_ancestor(ty);
        ty.inner_types_mut().for_each(|part| *part = self.topmost_ancestors(part));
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
    pub(super) fn to_common_type(&mut self, left: Expr, right: Expr, site: Site) -> Typed<[Expr; 2]> {
        let (left_type, right_type) = (self.solve_head_if_bounded(&left.ty), self.solve_head_if_bounded(&right.ty));
        if let Some(common) = common_number(&left_type, &right_type) {
            let common = if left_type == right_type { left_type } else { common };
            return Ok([self.convert(left, &common), self.convert(right, &common)]);
        }
        // Comparing at `Any` would tell `1` from `BigInt(1)`, which the JVM does not, so it must be the user's own choice.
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
            let widest = typer.topmost_ancestors(&left_type);
            (is_settled && !has_any(typer, &widest) && widest == typer.topmost_ancestors(&right_type)).then_some(widest)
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

/// Whether the value matches the pattern.
pub fn test(value: Expr, pattern: Pattern, span: Span) -> Expr {
    let otherwise = Pattern { kind: PatternKind::Wildcard, ty: value.ty.clone(), span };
    let case = |pattern, answer| Case { pattern, guard: None, body: Expr::boolean_at(answer, span) };
    Expr::of(ExprKind::Match(Box::new(value), vec![case(pattern, true), case(otherwise, false)]), Type::Boolean, span)
}
