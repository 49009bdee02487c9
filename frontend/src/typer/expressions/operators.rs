//! Types the members that the language gives to numbers, Booleans, strings, tuples and every value.
//!
//! They have no definitions in the library, and become nodes of their own. The JVM's promotions are made explicit, so
//! in `b + 1` a `Byte` is converted to an `Int` first.

use ferritic_source::Span;

use crate::error::{CallError, Unsupported};
use crate::syntax::{self, Name};
use crate::tree::{Case, Expr, ExprKind, Literal, Operator, Pattern, PatternKind, Type};
use crate::typer::calls::{ArgumentValue, CallArgument, Usage};
use crate::typer::types::{Decorations, is_bit_vector, numeric_rank};
use crate::typer::{Site, Typed, Typer, error};

/// What a built-in member does.
#[derive(Clone)]
pub enum BuiltIn {
    Unary(Operator),
    Binary(Operator),
    Equality(Operator),
    /// `+x`, which only promotes its operand.
    UnaryPlus,
    /// `x.runtimeChecked`, which only silences a warning of scalac.
    Unchanged,
    Convert(Type),
    Project(usize),
    ToString,
    IsInstanceOf,
    AsInstanceOf,
}

impl BuiltIn {
    /// Whether the type has this member in every version of Scala, so that no extension can take its place.
    pub fn is_on_jvm(&self, ty: &Type) -> bool {
        match self {
            BuiltIn::Unchanged => false,
            BuiltIn::UnaryPlus => numeric_rank(ty).is_some(),
            _ => true,
        }
    }
}

pub fn is_number(ty: &Type) -> bool {
    numeric_rank(ty).is_some() || matches!(ty, Type::BigInt | Type::Real | Type::Bits { .. })
}

fn has_bits(ty: &Type) -> bool {
    matches!(ty, Type::Bits { .. } | Type::Char)
}

/// The built-in member of that name, if the type has one.
pub fn built_in(ty: &Type, name: &str) -> Option<BuiltIn> {
    use BuiltIn::{Binary, Convert, Unary};
    let number = is_number(ty);
    let boolean = *ty == Type::Boolean;
    let converts = number && *ty != Type::Real;
    Some(match name {
        "==" | "equals" => BuiltIn::Equality(Operator::Equal),
        "!=" => BuiltIn::Equality(Operator::NotEqual),
        "toString" => BuiltIn::ToString,
        "runtimeChecked" => BuiltIn::Unchanged,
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
        "unary_+" if number => BuiltIn::UnaryPlus,
        "toByte" if converts => Convert(Type::BYTE),
        "toShort" if converts => Convert(Type::SHORT),
        "toInt" if converts => Convert(Type::INT),
        "toLong" if converts => Convert(Type::LONG),
        "toChar" if converts => Convert(Type::Char),
        "toFloat" if converts => Convert(Type::Float),
        "toDouble" if converts => Convert(Type::Double),
        _ => {
            let position = selector_position(name)?;
            matches!(ty, Type::Tuple(parts) if position < parts.len()).then_some(BuiltIn::Project(position))?
        }
    })
}

/// 0 for `_1`, and so on.
pub fn selector_position(name: &str) -> Option<usize> {
    name.strip_prefix('_').filter(|digits| !digits.starts_with(['0', '+']))?.parse::<usize>().ok()?.checked_sub(1)
}

/// The JVM computes on nothing narrower than `Int`.
fn promoted(ty: &Type) -> Type {
    if numeric_rank(ty).is_some_and(|rank| rank < 2) { Type::INT } else { ty.clone() }
}

/// The type in which two numbers are added or compared.
pub(super) fn common_number(left: &Type, right: &Type) -> Option<Type> {
    match (numeric_rank(left), numeric_rank(right)) {
        (Some(first), Some(second)) => Some(promoted(if first < second { right } else { left })),
        (Some(0..=3), None) if *right == Type::BigInt => Some(Type::BigInt),
        (None, Some(0..=3)) if *left == Type::BigInt => Some(Type::BigInt),
        _ => (left == right && is_number(left)).then(|| left.clone()),
    }
}

fn has_inner_results(operand: &ArgumentValue) -> bool {
    use syntax::ExprKind::{Block, If, Match};
    matches!(operand, ArgumentValue::Written(syntax::Expr { kind: Block(_) | If(..) | Match(..), .. }))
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
        let ty = self.widen(&receiver.ty);
        let span = receiver.span.to(name.span);
        let site = Site { span, ..usage.site };
        let (value, lists_used) = match member {
            BuiltIn::Binary(operator) | BuiltIn::Equality(operator) => {
                let Some(list) = usage.lists.first() else {
                    return self.operator_as_function(member, receiver, name, usage);
                };
                let operand = list.as_one();
                let site = Site { span: span.to(list.span), ..site };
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
            BuiltIn::UnaryPlus => (self.convert(receiver, &promoted(&ty)), 0),
            BuiltIn::Unchanged => (receiver, 0),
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
                    matches_pattern(receiver, pattern, site.span)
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
        self.apply_value(value, &usage.after(lists_used))
    }

    /// `a.<=` is `b => a <= b` where a function of a known type is expected. It evaluates `a` once.
    fn operator_as_function(
        &mut self,
        member: BuiltIn,
        mut receiver: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let span = usage.site.span;
        let params = self.expected_function(usage.expected.as_ref()).map(|(params, _)| params).unwrap_or_default();
        let operand = match &params[..] {
            [only] => Some(self.solve_head_if_bounded(only)).filter(|ty| !self.constraints.is_open(ty)),
            _ => None,
        };
        let Some(operand) = operand else {
            return error(name.span, CallError::MissingOperand { operator: name.text.clone() });
        };
        let mut statements = Vec::new();
        self.bind_to_temporary(&mut receiver, &mut statements);
        let param = self.variables.generate("x", operand, span);
        let applied = Usage::of(vec![CallArgument::typed(self.variables.read(param, span))], usage.site);
        let body = self.apply_built_in(member, receiver, name, &applied)?;
        Ok(super::with_statements(statements, self.lambda_of(vec![param], body, span)))
    }

    fn cast(&mut self, value: Expr, target: &Type, span: Span) -> Typed<Expr> {
        let from = self.widen(&value.ty);
        if self.is_subtype(&value.ty, target) {
            let value = self.upcast(value, target);
            // The result is not `this`, which has more members.
            let is_this = matches!(value.kind, ExprKind::This);
            return Ok(if is_this { value.wrapped(ExprKind::Upcast, target.clone()) } else { value });
        }
        if numeric_rank(&from).and(numeric_rank(target)).is_some() {
            return Ok(self.convert(value, target));
        }
        self.narrow(target, &value.ty, span)?;
        Ok(Expr::of(ExprKind::Cast(Box::new(value)), target.clone(), span))
    }

    /// An operator of a primitive type has an overload for each such type, and a conversion could reach any of them.
    fn refuse_other_number_conversions(&mut self, operand: &Expr, own: &Type, site: Site) -> Typed<()> {
        if numeric_rank(own).is_none() {
            return Ok(());
        }
        for other in [Type::BYTE, Type::SHORT, Type::Char, Type::INT, Type::LONG, Type::Float, Type::Double] {
            if other != *own && !self.conversions_to(operand, &other, site.scope)?.is_empty() {
                return error(operand.span, Unsupported::SeveralNumberConversions);
            }
        }
        Ok(())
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
        let unguided = |typer: &mut Self| typer.infer_argument(operand, hint, site);
        // The operators of `BigInt` have no overloads, so each result of a block or a conditional is converted by itself.
        let mut right = if left_type == Type::BigInt && has_inner_results(operand) {
            self.with_fallback(|typer| typer.check_argument(operand, &Type::BigInt, site), unguided)?
        } else {
            unguided(self)?
        };
        if left_type == Type::String {
            let operands = vec![self.upcast(left, &Type::String), self.text_of(right, site)?];
            return Ok(operation(operator, operands, Type::String, site.span));
        }
        let mut right_type = self.solve_head_if_bounded(&right.ty);
        if !self.constraints.is_open(&right_type) {
            right_type = self.widen(&right_type);
        }
        // Only the primitive types have a `+` of their own that takes a string.
        if operator == Operator::Add
            && right_type == Type::String
            && (numeric_rank(&left_type).is_some() || !self.has_users_extender(&left, name, site))
        {
            let operands = vec![self.text_of(left, site)?, self.upcast(right, &Type::String)];
            return Ok(operation(operator, operands, Type::String, site.span));
        }
        if is_bit_vector(&right_type) && matches!(left.kind, ExprKind::Literal(Literal::Integer(_))) {
            left = self.coerce(left, &right_type, site.scope)?;
            left_type = right_type.clone();
        }
        if matches!(operator, Operator::ShiftLeft | Operator::ShiftRight | Operator::ShiftRightUnsigned) {
            let count = if right_type == Type::LONG { Type::LONG } else { Type::INT };
            if is_bit_vector(&left_type) && right_type == left_type {
                right = self.convert(right, &count);
            }
            let operands = vec![self.convert(left, &promoted(&left_type)), self.coerce(right, &count, site.scope)?];
            return Ok(operation(operator, operands, promoted(&left_type), site.span));
        }
        // `BigInt` and the primitive types mix through conversions, and the user's own come first.
        if left_type == Type::BigInt && numeric_rank(&right_type).is_some_and(|rank| rank <= 3) {
            right = self.coerce(right, &Type::BigInt, site.scope)?;
        } else if right_type == Type::BigInt
            && numeric_rank(&left_type).is_some()
            && self.has_users_extender(&left, name, site)
        {
            let usage = Usage::of(vec![CallArgument::typed(right.clone())], site);
            match self.attempt(|typer| typer.extended_member(left.clone(), name, &usage)) {
                Ok(Some(extended)) => return Ok(extended),
                Err(refusal) if refusal.problem.is_final() => return Err(refusal),
                Ok(None) | Err(_) => {}
            }
        }
        let common = common_number(&left_type, &right_type).filter(|common| built_in(common, &name.text).is_some());
        if common.is_none() && right_type != left_type {
            self.refuse_other_number_conversions(&right, &left_type, site)?;
            let own = self.attempt(|typer| typer.coerce(right.clone(), &left_type, site.scope));
            let usage = Usage::of(vec![CallArgument::typed(right)], site);
            right = match own {
                Ok(right) => right,
                Err(refusal) if refusal.problem.is_final() => return Err(refusal),
                Err(mismatch) => return self.extended_member(left, name, &usage)?.ok_or(mismatch),
            };
        }
        let common = common.unwrap_or(promoted(&left_type));
        let operands = vec![self.convert(left, &common), self.convert(right, &common)];
        let compares =
            matches!(operator, Operator::Less | Operator::LessEqual | Operator::Greater | Operator::GreaterEqual);
        Ok(operation(operator, operands, if compares { Type::Boolean } else { common }, site.span))
    }
}

/// Whether the value matches the pattern.
pub fn matches_pattern(value: Expr, pattern: Pattern, span: Span) -> Expr {
    let otherwise = Pattern { kind: PatternKind::Wildcard, ty: value.ty.clone(), span };
    let case = |pattern, answer| Case { pattern, guard: None, body: Expr::boolean_at(answer, span) };
    Expr::of(ExprKind::Match(Box::new(value), vec![case(pattern, true), case(otherwise, false)]), Type::Boolean, span)
}
