//! The members that the language gives to numbers, Booleans, strings, tuples and every value.

use ferritic_source::{Located, Span};

use crate::error::{CallError, TypeError, Unsupported, Warning};
use crate::syntax::Name;
use crate::tree::{Case, ClassId, Expr, ExprKind, Literal, Operator, Pattern, PatternKind, Statement, Type};
use crate::typer::calls::{Source, Use};
use crate::typer::types::{Decorations, is_bit_vector, numeric_rank};
use crate::typer::{Place, Typed, Typer, error};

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
        usage: &Use<'a>,
    ) -> Typed<Expr> {
        let (ty, span) = (self.widen(&receiver.ty), receiver.span.to(name.span));
        let place = Place { span, ..usage.place };
        let (value, lists) = match member {
            BuiltIn::Binary(operator) | BuiltIn::Equality(operator) => {
                let Some(list) = usage.lists.first() else {
                    return error(name.span, CallError::MissingOperand { operator: name.text.clone() });
                };
                let (operand, place) = (list.as_one(), Place { span: span.to(list.span), ..place });
                let value = match member {
                    BuiltIn::Binary(_) => self.binary(operator, receiver, name, &operand, place)?,
                    _ => self.equality(operator, receiver, name, &operand, place)?,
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
                self.text_of(receiver, place)?,
                usize::from(usage.lists.first().is_some_and(|list| list.args.is_empty())),
            ),
            BuiltIn::IsInstanceOf | BuiltIn::AsInstanceOf => {
                let Some([written]) = usage.type_args else {
                    return error(name.span, CallError::MissingTypeArgument { method: name.text.clone() });
                };
                let place = Place { span: span.to(written.span), ..place };

                let value = if matches!(member, BuiltIn::IsInstanceOf) {
                    let pattern = self.typed_pattern(written, None, &receiver.ty, place)?;
                    test(receiver, pattern, place.span)
                } else {
                    let target = self.tested_type(written, place.scope)?;
                    let decorated =
                        self.written_type(written, place.scope, Decorations::Keep(None)).unwrap_or(target.clone());
                    let cast = self.cast(receiver, &target, place.span)?;
                    self.hold_to(cast, decorated)
                };
                return self.apply_value(value, &Use { type_args: None, ..usage.clone() });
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
        self.narrowed(target, &value.ty, span)?;
        Ok(Expr::of(ExprKind::Cast(Box::new(value)), target.clone(), span))
    }

    fn binary(
        &mut self,
        operator: Operator,
        mut left: Expr,
        name: &Name,
        operand: &Source<'a>,
        place: Place,
    ) -> Typed<Expr> {
        let mut left_type = self.widen(&left.ty);
        let hint = (left_type == Type::Boolean).then_some(&Type::Boolean);
        let mut right = self.infer_source(operand, hint, place)?;
        if left_type == Type::String {
            let operands = vec![self.upcast(left, &Type::String), self.text_of(right, place)?];
            return Ok(operation(operator, operands, Type::String, place.span));
        }
        let mut right_type = self.settle_if_bounded(&right.ty);
        if !self.constraints.is_open(&right_type) {
            right_type = self.widen(&right_type);
        }
        if operator == Operator::Add && right_type == Type::String {
            let operands = vec![self.text_of(left, place)?, self.upcast(right, &Type::String)];
            return Ok(operation(operator, operands, Type::String, place.span));
        }
        if matches!(operator, Operator::ShiftLeft | Operator::ShiftRight | Operator::ShiftRightUnsigned) {
            let count = if right_type == Type::LONG { Type::LONG } else { Type::INT };
            if is_bit_vector(&left_type) && right_type == left_type {
                right = self.convert(right, &count);
            }
            let operands = vec![self.convert(left, &promoted(&left_type)), self.coerce(right, &count, place.scope)?];
            return Ok(operation(operator, operands, promoted(&left_type), place.span));
        }
        if is_bit_vector(&right_type) && matches!(left.kind, ExprKind::Literal(Literal::Integer(_))) {
            left = self.coerce(left, &right_type, place.scope)?;
            left_type = right_type.clone();
        }
        let common = common_number(&left_type, &right_type).filter(|common| built_in(common, &name.text).is_some());
        if common.is_none() && right_type != left_type {
            let own = self.attempt(|typer| typer.coerce(right.clone(), &left_type, place.scope));
            let usage = Use::of(vec![crate::typer::calls::Argument::typed(right)], place);
            right = match own {
                Ok(right) => right,
                Err(mismatch) => return self.extended_member(left, name, &usage)?.ok_or(mismatch),
            };
        }
        let common = common.unwrap_or(promoted(&left_type));
        let operands = vec![self.convert(left, &common), self.convert(right, &common)];
        let compares =
            matches!(operator, Operator::Less | Operator::LessEqual | Operator::Greater | Operator::GreaterEqual);
        Ok(operation(operator, operands, if compares { Type::Boolean } else { common }, place.span))
    }

    fn equality(
        &mut self,
        operator: Operator,
        left: Expr,
        name: &Name,
        operand: &Source<'a>,
        place: Place,
    ) -> Typed<Expr> {
        let left_type = self.settle_if_bounded(&left.ty);
        // The left operand's type guides the right one's, since `(x, 1)` equals a pair of `BigInt`s on the JVM.
        let hint = self.broadest(&left_type);
        let right = match is_number(&left_type) {
            true => self.infer_source(operand, None, place)?,
            false => self.either(
                |typer| typer.infer_source(operand, Some(&hint), place),
                |typer| typer.infer_source(operand, None, place),
            )?,
        };
        let right_type = self.settle_if_bounded(&right.ty);
        if name.text == "equals"
            && is_number(&left_type)
            && (left_type != right_type || numeric_rank(&left_type) > Some(3))
        {
            return error(name.span, Unsupported::BoxedEquals);
        }
        if self.are_unrelated(&left_type, &right_type) {
            let warning = Warning::NeverEqual { left: self.show(&left_type), right: self.show(&right_type) };
            self.warnings.push(Located::new(place.span, warning));
            let answer = Expr::boolean_at(operator == Operator::NotEqual, place.span);
            return Ok(super::with_statements(vec![Statement::Expr(left), Statement::Expr(right)], answer));
        }
        let operands = self.comparable(left, right, place)?;
        Ok(operation(operator, operands.into(), Type::Boolean, place.span))
    }

    /// Whether they are classes with no ancestor in common, and with no subclass that could have both.
    fn are_unrelated(&mut self, left: &Type, right: &Type) -> bool {
        let (own, others) = (self.classes_of(left), self.classes_of(right));
        let is_data = |classes: &[ClassId]| classes.first().is_some_and(|class| self.class(*class).opaque.is_none());
        let all = (0..self.classes.len() as u32).map(ClassId);
        let has_equals = |typer: &Self| typer.functions.iter().any(|it| it.syntax.name.text == "equals");
        is_data(&own)
            && is_data(&others)
            && own.iter().all(|class| !others.contains(class))
            && !has_equals(self)
            && !all.into_iter().any(|class| self.derives_from(class, own[0]) && self.derives_from(class, others[0]))
    }

    /// Like [`Typer::broadest`], in type arguments too.
    fn broadest_throughout(&mut self, ty: &Type) -> Type {
        let mut ty = self.broadest(ty);
        ty.inner_types_mut().for_each(|part| *part = self.broadest_throughout(part));
        ty
    }

    /// The type with each class replaced by its furthest ancestor that determines the same type arguments.
    pub(in crate::typer) fn broadest(&mut self, ty: &Type) -> Type {
        match self.settle_if_bounded(ty) {
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(|part| self.broadest(part)).collect()),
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
    pub(super) fn comparable(&mut self, left: Expr, right: Expr, place: Place) -> Typed<[Expr; 2]> {
        let (left_type, right_type) = (self.settle_if_bounded(&left.ty), self.settle_if_bounded(&right.ty));
        if let Some(common) = common_number(&left_type, &right_type) {
            let common = if left_type == right_type { left_type } else { common };
            return Ok([self.convert(left, &common), self.convert(right, &common)]);
        }
        // Comparing at `Any` would tell `1` from `BigInt(1)`, which the JVM does not, so it must be the user's own choice.
        let has_any = |typer: &Self, ty: &Type| typer.constraints.apply(ty).contains(&|part| *part == Type::Any);
        let written_any = has_any(self, &left_type) || has_any(self, &right_type);
        let common = self.join(&left_type, &right_type);
        let invents_any = !written_any
            && self.probe(|typer| {
                typer.settle_bounded_parts(&common);
                has_any(typer, &common)
            });
        if !invents_any {
            return Ok([self.coerce(left, &common, place.scope)?, self.coerce(right, &common, place.scope)?]);
        }
        // `List[Some[T]]` is no `List[Option[T]]`, but the JVM compares the two all the same.
        let widest = self.probe(|typer| {
            let is_settled = !typer.has_open_parts(&left_type) && !typer.has_open_parts(&right_type);
            let widest = typer.broadest_throughout(&left_type);
            (is_settled && !has_any(typer, &widest) && widest == typer.broadest_throughout(&right_type))
                .then_some(widest)
        });
        if let Some(widest) = widest {
            return Ok([self.upcast(left, &widest), self.upcast(right, &widest)]);
        }
        if is_bit_vector(&left_type)
            && let Ok(right) = self.attempt(|typer| typer.coerce(right.clone(), &left_type, place.scope))
        {
            return Ok([left, right]);
        }
        if matches!(left.kind, ExprKind::Tuple(_) | ExprKind::Literal(Literal::Integer(_)))
            && let Ok(left) = self.attempt(|typer| typer.coerce(left, &right_type, place.scope))
        {
            return Ok([left, right]);
        }
        error(place.span, TypeError::Incomparable { left: self.show(&left_type), right: self.show(&right_type) })
    }
}

/// Whether the value matches the pattern.
pub fn test(value: Expr, pattern: Pattern, span: Span) -> Expr {
    let otherwise = Pattern { kind: PatternKind::Wildcard, ty: value.ty.clone(), span };
    let case = |pattern, answer| Case { pattern, guard: None, body: Expr::boolean_at(answer, span) };
    Expr::of(ExprKind::Match(Box::new(value), vec![case(pattern, true), case(otherwise, false)]), Type::Boolean, span)
}
