//! Writes terms and types.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::lexer::is_word_char;
use super::spelling::{OPERATORS, bits_name, is_keyword, primitive_name};
use crate::syntax::{
    Branch, DataId, DataType, Kind, Literal, Name, Param, Primitive, Program, Requirement, Side, SizeOf, Term,
    TermKind as K, Type, Var,
};

/// Indentation stops growing here, so that the text stays linear in the size of the term.
const MAX_INDENT: usize = 30;

/// A printer remembers the names that it has given, so one variable keeps its name from one call to the next.
pub struct Printer<'p> {
    pub(super) program: &'p Program,
    pub(super) out: String,
    pub(super) indent: usize,
    /// Whether `let` and `if` break lines.
    pub(super) multiline: bool,
    /// Past this many bytes, terms are left out.
    pub(super) enough: usize,
    globals: Names,
    pub(super) locals: Names,
    data_names: Vec<String>,
    constructor_names: Vec<Vec<String>>,
}

#[derive(Default)]
pub(super) struct Names {
    pub given: FxHashMap<Var, String>,
    counts: FxHashMap<Name, u32>,
}

impl Names {
    /// `taken` namesakes exist elsewhere.
    fn next(&mut self, name: Name, taken: u32) -> String {
        let count = self.counts.entry(name).or_insert(taken);
        *count += 1;
        if *count == 1 { quoted(&name) } else { format!("{}'{count}", quoted(&name)) }
    }
}

fn quoted(name: &str) -> String {
    let plain = name.chars().all(is_word_char) && name.starts_with(|c: char| !c.is_numeric()) && !is_keyword(name);
    if plain { name.into() } else { format!("`{}`", name.replace(['`', '\n'], "_")) }
}

/// How tightly a term binds: 0 for the open-ended forms, then each level of operators, then `!`, then the rest.
fn level(term: &Term) -> usize {
    match term.kind() {
        K::Lambda(..) | K::TypeLambda(..) | K::If(..) | K::Let { .. } | K::Fix(..) => 0,
        K::Unfold { .. } | K::TypeCase { .. } | K::ForAll(..) | K::Choose(..) => 0,
        K::Primitive(Primitive::Not, ..) | K::Is(..) => OPERATORS.len() + 1,
        K::Primitive(primitive, _, operands) if operands.len() == 2 => OPERATORS
            .iter()
            .position(|level| level.iter().any(|(_, known)| known == primitive))
            .map_or(TIGHTEST, |at| at + 1),
        _ => TIGHTEST,
    }
}

const TIGHTEST: usize = OPERATORS.len() + 2;

impl<'p> Printer<'p> {
    pub fn new(program: &'p Program) -> Printer<'p> {
        let (mut globals, mut constructors) = (Names::default(), Names::default());
        let data_names = program.all_data().map(|(_, data)| globals.next(data.name, 0)).collect();
        let constructor_names = program
            .all_data()
            .map(|(_, data)| {
                data.constructors.iter().map(|constructor| constructors.next(constructor.name, 0)).collect()
            })
            .collect();
        for function in program.functions() {
            let name = globals.next(function.name.name, 0);
            globals.given.insert(function.name, name);
        }
        let (out, locals) = (String::new(), Names::default());
        Printer {
            program,
            out,
            indent: 0,
            multiline: false,
            enough: usize::MAX,
            globals,
            locals,
            data_names,
            constructor_names,
        }
    }

    /// Lets later variables have the names that earlier ones had.
    pub fn forget_locals(&mut self) {
        self.locals = Names::default();
    }

    /// On one line.
    pub fn term(&mut self, term: &Term) -> String {
        self.put_term(term);
        std::mem::take(&mut self.out)
    }

    pub fn ty(&mut self, ty: &Type) -> String {
        self.put_type(ty);
        std::mem::take(&mut self.out)
    }

    pub fn var(&mut self, var: Var) -> String {
        if let Some(name) = self.globals.given.get(&var).or(self.locals.given.get(&var)) {
            return name.clone();
        }
        let name = self.locals.next(var.name, self.globals.counts.get(&var.name).copied().unwrap_or(0));
        self.locals.given.insert(var, name.clone());
        name
    }

    pub(super) fn put(&mut self, text: &str) -> &mut Self {
        self.out.push_str(text);
        self
    }

    pub(super) fn put_var(&mut self, var: Var) -> &mut Self {
        let name = self.var(var);
        self.put(&name)
    }

    pub(super) fn put_data_name(&mut self, id: DataId) -> &mut Self {
        self.out.push_str(&self.data_names[id.0 as usize]);
        self
    }

    pub(super) fn put_constructor(&mut self, id: DataId, constructor: usize) -> &mut Self {
        self.out.push_str(self.constructor_names[id.0 as usize].get(constructor).map_or("?", String::as_str));
        self
    }

    pub(super) fn line(&mut self) -> &mut Self {
        if !self.multiline {
            return self.put(" ");
        }
        let margin = "  ".repeat(self.indent.min(MAX_INDENT));
        self.put("\n").put(&margin)
    }

    pub(super) fn indented(&mut self, inside: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        self.indent += 1;
        inside(self).indent -= 1;
        self
    }

    /// On the same line if it is simple, and else on lines of its own.
    pub(super) fn put_block(&mut self, term: &Term) -> &mut Self {
        self.indented(|this| if level(term) == 0 { this.line() } else { this.put(" ") }.put_term(term))
    }

    pub(super) fn put_list<T>(
        &mut self,
        brackets: &str,
        items: &[T],
        mut put: impl for<'a> FnMut(&'a mut Self, &T) -> &'a mut Self,
    ) -> &mut Self {
        self.put(&brackets[..1]);
        for (at, item) in items.iter().enumerate() {
            put(self.put(if at == 0 { "" } else { ", " }), item);
        }
        self.put(&brackets[1..])
    }

    pub(super) fn put_type_binders(&mut self, vars: &[Var]) -> &mut Self {
        if vars.is_empty() { self } else { self.put_list("[]", vars, |this, var| this.put_var(*var)) }
    }

    pub(super) fn put_type_args(&mut self, types: &[Type]) -> &mut Self {
        if types.is_empty() { self } else { self.put_list("[]", types, Self::put_type) }
    }

    pub(super) fn put_param(&mut self, param: &Param) -> &mut Self {
        self.put_var(param.var).put(": ").put_type(&param.ty)
    }

    pub(super) fn put_preconditions(&mut self, requires: &[Requirement]) -> &mut Self {
        requires
            .iter()
            .fold(self, |this, condition| this.line().put("requires ").put_condition(condition, Kind::Precondition))
    }

    fn put_condition(&mut self, condition: &Requirement, default: Kind) -> &mut Self {
        self.put_operand(&condition.holds, 1).put_kind(condition.reason.kind, default)
    }

    fn put_kind(&mut self, kind: Kind, default: Kind) -> &mut Self {
        if kind == default { self } else { self.put(" because \"").put(kind.name()).put("\"") }
    }

    /// A parameter that nothing mentions is called `_`, and needs no name.
    fn put_part(&mut self, param: &Param) -> &mut Self {
        if param.var.name == "_" { self.put_type(&param.ty) } else { self.put_param(param) }
    }

    pub(super) fn put_type(&mut self, ty: &Type) -> &mut Self {
        self.put_type_demanding(ty, Kind::Refinement)
    }

    pub(super) fn put_type_demanding(&mut self, ty: &Type, default: Kind) -> &mut Self {
        match ty {
            Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Real | Type::String | Type::Top => {
                self.put(&format!("{ty:?}"))
            }
            Type::Bits(bits) => self.put(&bits_name(*bits)),
            Type::Float(float) => self.put(&format!("{float:?}")),
            Type::Var(var) => self.put_var(*var),
            Type::Pi(signature) => {
                self.put_list("()", &signature.params, Self::put_part).put_preconditions(&signature.requires);
                self.put(" -> ").put_type(&signature.result)
            }
            Type::Sigma(parts) => self.put_list(if parts.len() == 1 { "(,)" } else { "()" }, parts, Self::put_part),
            Type::Sum(sides) => self.put("((").put_type(&sides[0]).put(") + ").put_type(&sides[1]).put(")"),
            Type::Forall(all) => {
                self.put("forall ").put_var(all.0.var).put(": (").put_type(&all.0.ty).put("). ").put_type(&all.1)
            }
            Type::Poly(vars, body) => self.put("forall ").put_type_binders(vars).put(". ").put_type(body),
            Type::Data(data) => self.put_data_type(data),
            Type::Refine(by) => self.put("{").put_param(&by.0).put(" | ").put_condition(&by.1, default).put("}"),
            Type::Equal(left, right) => self.put("Eq(").put_term(left).put(", ").put_term(right).put(")"),
            Type::Set(element) => self.put("Set[").put_type(element).put("]"),
            Type::Bag(element) => self.put("Bag[").put_type(element).put("]"),
            Type::Array(element) => self.put("Array[").put_type(element).put("]"),
            Type::Map(parts) => self.put("Map").put_type_args(&parts[..]),
        }
    }

    fn put_data_type(&mut self, data: &DataType) -> &mut Self {
        self.put(if data.bare { "bare " } else { "" }).put_data_name(data.id).put_type_args(&data.args);
        data.index.iter().fold(self, |this, index| this.put(" at (").put_term(index).put(")"))
    }

    fn put_literal(&mut self, literal: &Literal) -> &mut Self {
        let text = match literal {
            Literal::Unit => "()".into(),
            Literal::Bool(value) => value.to_string(),
            Literal::Int(number) => number.to_string(),
            Literal::Bits(bits, number) => format!("{number}{}", bits_name(*bits)),
            Literal::Float(number) => format!("{:?}(\"{number}\")", number.ty()),
            Literal::Real(number) => format!("real({}, {})", number.numer(), number.denom()),
            Literal::String(units) => {
                let escaped = units.iter().fold(String::new(), |mut text, &unit| {
                    match u8::try_from(unit) {
                        Ok(byte @ b' '..=b'~') if byte != b'"' && byte != b'\\' => text.push(byte.into()),
                        _ => write!(text, "\\u{unit:04x}").expect("a string takes any text"),
                    }
                    text
                });
                format!("\"{escaped}\"")
            }
        };
        self.put(&text)
    }

    fn put_operand(&mut self, term: &Term, at_least: usize) -> &mut Self {
        if level(term) >= at_least {
            self.put_term(term)
        } else {
            self.put("(").indented(|this| this.put_term(term)).put(")")
        }
    }

    fn put_branch(&mut self, branch: &Branch) -> &mut Self {
        self.put_var(branch.var).put(" =>").put_block(&branch.body)
    }

    pub(super) fn put_args(&mut self, args: &[Term]) -> &mut Self {
        self.put_list("()", args, Self::put_term)
    }

    pub(super) fn put_term(&mut self, term: &Term) -> &mut Self {
        if self.out.len() > self.enough {
            return self;
        }
        stacker::maybe_grow(128 << 10, 8 << 20, || self.put_term_by_shape(term))
    }

    fn put_term_by_shape(&mut self, term: &Term) -> &mut Self {
        match term.kind() {
            K::Var(var) => self.put_var(*var),
            K::Literal(literal) => self.put_literal(literal),
            K::Lambda(params, body) => {
                self.put("fun ").put_list("()", params, Self::put_param).put(" =>").put_block(body)
            }
            K::Apply(function, args) => self.put_operand(function, TIGHTEST).put_args(args),
            K::TypeLambda(vars, body) => self.put("fun ").put_type_binders(vars).put(" =>").put_block(body),
            K::TypeApply(general, types) => self.put_operand(general, TIGHTEST).put_type_args(types),
            K::Instantiate(general, at) => self.put("inst(").put_term(general).put(", ").put_term(at).put(")"),
            K::Tuple(components) => {
                self.put_list(if components.len() == 1 { "(,)" } else { "()" }, components, Self::put_term)
            }
            K::Project(tuple, component) => self.put_operand(tuple, TIGHTEST).put(&format!(".{component}")),
            K::Inject(side, sum, value) => self
                .put(if *side == Side::Left { "left[" } else { "right[" })
                .put_type(sum)
                .put("](")
                .put_term(value)
                .put(")"),
            K::EitherMatch(on, left, right) => {
                self.put("either_match(").put_term(on).put(", ").put_branch(left).put(", ").put_branch(right).put(")")
            }
            K::If(condition, then, otherwise) => {
                self.put("if ").put_operand(condition, 1).put_branches(then, otherwise)
            }
            K::Succ(number) => self.put("succ(").put_term(number).put(")"),
            K::Match(on, zero, successor) => {
                self.put("match(").put_term(on).put(", ").put_term(zero).put(", ").put_branch(successor).put(")")
            }
            K::Rec { motive, on, zero, previous, step } => {
                self.put("rec[")
                    .put_var(motive.0)
                    .put(" => ")
                    .put_type(&motive.1)
                    .put("](")
                    .put_term(on)
                    .put(", ")
                    .put_term(zero);
                self.put(", (")
                    .put_var(step.var)
                    .put(", ")
                    .put_var(*previous)
                    .put(") =>")
                    .put_block(&step.body)
                    .put(")")
            }
            K::Fix(group, body) => self.put("let ").put_group(group).line().put("in").line().put_term(body),
            K::Fold { ty, constructor, fields } => {
                self.put("fold[").put_data_type(ty).put("].").put_constructor(ty.id, *constructor).put_args(fields)
            }
            K::Unfold { positive, folded, branch } => self
                .put(if *positive { "unfold_pos " } else { "unfold " })
                .put_operand(folded, 1)
                .put(" in ")
                .put_branch(branch),
            K::Is(value, data, constructor) => {
                self.put_operand(value, TIGHTEST).put(" is ").put_constructor(*data, *constructor)
            }
            K::Field { of, data, constructor, field } => {
                let declared = self.program.data(*data).constructors.get(*constructor).map_or(&[][..], |c| &c.fields);
                let is_first =
                    |named: &&Param| declared.iter().position(|other| other.var.name == named.var.name) == Some(*field);
                let name =
                    declared.get(*field).filter(is_first).map_or(field.to_string(), |named| quoted(&named.var.name));
                self.put_operand(of, TIGHTEST).put(".").put_constructor(*data, *constructor).put(".").put(&name)
            }
            K::TypeCase { scrutinee, data, constructor, type_params, then, otherwise } => {
                self.put("typecase (").put_term(scrutinee).put(") is ").put_constructor(*data, *constructor);
                self.put_type_binders(type_params).put_branches(then, otherwise)
            }
            K::Error(ty, reason) => self.put("err[").put_type(ty).put("]").put_kind(reason.kind, Kind::Unreachable),
            K::Refl(left, right) => self.put("refl[").put_term(left).put(", ").put_term(right).put("]"),
            K::Let { var, ty, value, body } => {
                ty.iter().fold(self.put("let ").put_var(*var), |this, ty| this.put(": ").put_type(ty));
                self.put(" =").put_block(value).put(" in").line().put_term(body)
            }
            K::Size(of, value) => {
                self.put(if *of == SizeOf::Whole { "size(" } else { "spine(" }).put_term(value).put(")")
            }
            K::Primitive(primitive, types, operands) => match (level(term), &operands[..]) {
                (level @ ..TIGHTEST, [left, right]) => self
                    .put_operand(left, level)
                    .put(&format!(" {} ", primitive_name(*primitive)))
                    .put_operand(right, level + 1),
                (..TIGHTEST, [operand]) => self.put("!").put_operand(operand, TIGHTEST),
                _ => self.put(&primitive_name(*primitive)).put_type_args(types).put_args(operands),
            },
            K::ForAll(params, body) => {
                self.put("forall ").put_list("()", params, Self::put_param).put(" =>").put_block(body)
            }
            K::Choose(param, body) => self.put("choose (").put_param(param).put(") =>").put_block(body),
            K::Member(value, ty) => self.put("member(").put_term(value).put(", ").put_type(ty).put(")"),
        }
    }

    fn put_branches(&mut self, then: &Term, otherwise: &Term) -> &mut Self {
        self.put(" then").put_block(then).line().put("else");
        if matches!(otherwise.kind(), K::If(..) | K::TypeCase { .. }) {
            self.put(" ").put_term(otherwise)
        } else {
            self.put_block(otherwise)
        }
    }
}
