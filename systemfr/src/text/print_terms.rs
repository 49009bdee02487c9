//! Writes terms.
//!
//! A part is put in parentheses only where the parser would otherwise group it differently, which [`Precedence`]
//! decides. In a whole program, `let`s and branches go on lines of their own.

use super::printer::{Printer, end_of_tuple};
use super::spelling::{OPERATORS, bits_name, float_name, primitive_name};
use super::unique_names::quoted_if_needed;
use crate::stack;
use crate::syntax::{Branch, DataId, Kind, Literal, Primitive, Side, SizeOf, Term, TermKind as K, Type};

/// How tightly the text of a term holds together, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    /// `fun`, `if`, `let` and the other forms that reach as far to the right as they can.
    OpenEnded,
    /// An operator of this level of [`OPERATORS`].
    Infix(usize),
    /// `!t` and `t is C`.
    Unary,
    Atom,
}

impl Precedence {
    pub const LOOSEST_INFIX: Precedence = Precedence::Infix(0);

    fn of(term: &Term) -> Precedence {
        use Precedence::{Atom, Infix, OpenEnded, Unary};
        match term.kind() {
            K::Lambda(..) | K::TypeLambda(..) | K::If(..) | K::Let { .. } | K::Fix(..) => OpenEnded,
            K::Unfold { .. } | K::TypeCase { .. } | K::ForAll(..) | K::Choose(..) => OpenEnded,
            K::Primitive(Primitive::Not, ..) | K::Is(..) => Unary,
            K::Primitive(primitive, _, operands) if operands.len() == 2 => infix_level(*primitive).map_or(Atom, Infix),
            K::Var(_) | K::Literal(_) | K::Apply(..) | K::TypeApply(..) | K::Instantiate(..) | K::Tuple(_) => Atom,
            K::Project(..) | K::Inject(..) | K::EitherMatch(..) | K::Succ(_) | K::Match(..) | K::Rec { .. } => Atom,
            K::Fold { .. } | K::Field { .. } | K::Error(..) | K::Refl(..) | K::Size(..) | K::Member(..) => Atom,
            K::Primitive(..) => Atom,
        }
    }
}

fn infix_level(primitive: Primitive) -> Option<usize> {
    OPERATORS.iter().position(|level| level.iter().any(|(_, operator)| *operator == primitive))
}

impl Printer<'_> {
    pub(super) fn put_term(&mut self, term: &Term) -> &mut Self {
        if self.out.len() > self.max_length {
            return self;
        }
        stack::with_room(|| self.put_term_by_form(term))
    }

    fn put_term_by_form(&mut self, term: &Term) -> &mut Self {
        match term.kind() {
            K::Var(var) => self.put_var(*var),
            K::Literal(literal) => self.put(&literal_text(literal)),
            K::Lambda(params, body) => self.put("fun ").put_params(params).put(" =>").put_body(body),
            K::Apply(function, args) => self.put_operand(function, Precedence::Atom).put_args(args),
            K::TypeLambda(vars, body) => self.put("fun ").put_type_binders(vars).put(" =>").put_body(body),
            K::TypeApply(general, types) => self.put_operand(general, Precedence::Atom).put_type_args(types),
            K::Instantiate(general, at) => self.put("inst(").put_term(general).put(", ").put_term(at).put(")"),
            K::Tuple(components) => self.put_list("(", end_of_tuple(components.len()), components, Self::put_term),
            K::Project(tuple, component) => self.put_operand(tuple, Precedence::Atom).put(&format!(".{component}")),
            K::Inject(side, sum, value) => {
                self.put(if *side == Side::Left { "left" } else { "right" });
                self.put("[").put_type(sum).put("](").put_term(value).put(")")
            }
            K::EitherMatch(on, left, right) => {
                self.put("either_match(").put_term(on).put(", ").put_branch(left).put(", ").put_branch(right).put(")")
            }
            K::If(condition, then, otherwise) => {
                self.put("if ").put_operand(condition, Precedence::LOOSEST_INFIX).put_then_else(then, otherwise)
            }
            K::Succ(number) => self.put("succ(").put_term(number).put(")"),
            K::Match(on, zero, successor) => {
                self.put("match(").put_term(on).put(", ").put_term(zero).put(", ").put_branch(successor).put(")")
            }
            K::Rec { motive: (motive_var, motive_type), on, zero, previous, step } => {
                self.put("rec[").put_var(*motive_var).put(" => ").put_type(motive_type).put("]");
                self.put("(").put_term(on).put(", ").put_term(zero).put(", ");
                self.put("(").put_var(step.var).put(", ").put_var(*previous).put(") =>").put_body(&step.body).put(")")
            }
            K::Fix(group, body) => {
                self.put("let ").put_group(group).put_line_break().put("in").put_line_break().put_term(body)
            }
            K::Fold { ty, constructor, fields } => {
                self.put("fold[").put_data_type(ty).put("].").put_constructor(ty.id, *constructor).put_args(fields)
            }
            K::Unfold { positive, folded, branch } => {
                self.put(if *positive { "unfold_pos " } else { "unfold " });
                self.put_operand(folded, Precedence::LOOSEST_INFIX).put(" in ").put_branch(branch)
            }
            K::Is(value, data, constructor) => {
                self.put_operand(value, Precedence::Atom).put(" is ").put_constructor(*data, *constructor)
            }
            K::Field { of, data, constructor, field } => {
                let field = self.field_text(*data, *constructor, *field);
                self.put_operand(of, Precedence::Atom)
                    .put(".")
                    .put_constructor(*data, *constructor)
                    .put(".")
                    .put(&field)
            }
            K::TypeCase { scrutinee, data, constructor, type_params, then, otherwise } => {
                self.put("typecase (").put_term(scrutinee).put(") is ").put_constructor(*data, *constructor);
                self.put_type_binders(type_params).put_then_else(then, otherwise)
            }
            K::Error(ty, reason) => self.put("err[").put_type(ty).put("]").put_kind(reason.kind, Kind::Unreachable),
            K::Refl(left, right) => self.put("refl[").put_term(left).put(", ").put_term(right).put("]"),
            K::Let { var, ty, value, body } => {
                self.put("let ").put_var(*var);
                if let Some(ty) = ty {
                    self.put(": ").put_type(ty);
                }
                self.put(" =").put_body(value).put(" in").put_line_break().put_term(body)
            }
            K::Size(SizeOf::Whole, value) => self.put("size(").put_term(value).put(")"),
            K::Size(SizeOf::Spine, value) => self.put("spine(").put_term(value).put(")"),
            K::Primitive(primitive, types, operands) => self.put_primitive(*primitive, types, operands),
            K::ForAll(params, body) => self.put("forall ").put_params(params).put(" =>").put_body(body),
            K::Choose(param, body) => self.put("choose (").put_param(param).put(") =>").put_body(body),
            K::Member(value, ty) => self.put("member(").put_term(value).put(", ").put_type(ty).put(")"),
        }
    }

    fn put_primitive(&mut self, primitive: Primitive, types: &[Type], operands: &[Term]) -> &mut Self {
        if let [left, right] = operands
            && let Some(level) = infix_level(primitive)
        {
            // Operators associate to the left, so one of the same level needs parentheses only on the right.
            self.put_operand(left, Precedence::Infix(level)).put(" ").put(&primitive_name(primitive)).put(" ");
            return self.put_operand(right, Precedence::Infix(level + 1));
        }
        if let [operand] = operands
            && primitive == Primitive::Not
        {
            return self.put("!").put_operand(operand, Precedence::Atom);
        }
        self.put(&primitive_name(primitive)).put_type_args(types).put_args(operands)
    }

    /// Writes a term, in parentheses unless it holds together at least so tightly.
    pub(super) fn put_operand(&mut self, term: &Term, at_least: Precedence) -> &mut Self {
        if Precedence::of(term) >= at_least {
            return self.put_term(term);
        }
        self.put("(").put_indented(|this| this.put_term(term)).put(")")
    }

    pub(super) fn put_args(&mut self, args: &[Term]) -> &mut Self {
        self.put_list("(", ")", args, Self::put_term)
    }

    /// Writes what follows `=>`, `=`, `then` or `else`. An open-ended term starts a line of its own.
    fn put_body(&mut self, term: &Term) -> &mut Self {
        self.put_indented(|this| {
            if Precedence::of(term) == Precedence::OpenEnded {
                this.put_line_break().put_term(term)
            } else {
                this.put(" ").put_term(term)
            }
        })
    }

    fn put_branch(&mut self, branch: &Branch) -> &mut Self {
        self.put_var(branch.var).put(" =>").put_body(&branch.body)
    }

    /// A chain of `else if`s is not indented further at each link.
    fn put_then_else(&mut self, then: &Term, otherwise: &Term) -> &mut Self {
        self.put(" then").put_body(then).put_line_break().put("else");
        if matches!(otherwise.kind(), K::If(..) | K::TypeCase { .. }) {
            self.put(" ").put_term(otherwise)
        } else {
            self.put_body(otherwise)
        }
    }

    /// The name of a field, or its position if the parser would take that name for an earlier field.
    fn field_text(&self, data: DataId, constructor: usize, field: usize) -> String {
        if let Some(constructor) = self.program.data(data).constructors.get(constructor)
            && let Some(declared) = constructor.fields.get(field)
            && constructor.fields[..field].iter().all(|earlier| earlier.var.name != declared.var.name)
        {
            return quoted_if_needed(&declared.var.name);
        }
        field.to_string()
    }
}

fn literal_text(literal: &Literal) -> String {
    match literal {
        Literal::Unit => "()".into(),
        Literal::Bool(value) => value.to_string(),
        Literal::Int(number) => number.to_string(),
        Literal::Bits(bits, number) => format!("{number}{}", bits_name(*bits)),
        Literal::Float(number) => format!("{}(\"{number}\")", float_name(number.ty())),
        Literal::Real(number) => format!("real({}, {})", number.numer(), number.denom()),
        Literal::String(units) => format!("\"{}\"", escaped(units)),
    }
}

/// Printable ASCII stands for itself, except for `"` and `\`. Every other code unit is written `\uXXXX`.
fn escaped(units: &[u16]) -> String {
    let mut text = String::new();
    for &unit in units {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') if byte != b'"' && byte != b'\\' => text.push(byte.into()),
            Ok(_) | Err(_) => text.push_str(&format!("\\u{unit:04x}")),
        }
    }
    text
}
