//! A `def`, `val` or `var`, wherever it stands: in a class, an object, an extension or a block.

use super::Generator;
use super::operations::{Operation, Role, holes, of_name};
use super::types::Type;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Def,
    Val,
    Lazy,
    Var,
}

/// A signature, which is chosen before any body so that bodies can refer to each other and be overridden.
#[derive(Clone)]
pub struct Member {
    pub kind: Kind,
    pub name: String,
    pub params: Vec<Type>,
    /// Whether the last parameter has a default.
    pub has_default: bool,
    pub result: Type,
    pub writes: bool,
}

impl Member {
    /// A `def` that writes nothing.
    pub fn pure(name: &str, params: Vec<Type>, result: Type) -> Member {
        Member { kind: Kind::Def, name: name.to_string(), params, has_default: false, result, writes: false }
    }

    /// The ways to use it where its name is in scope.
    pub fn operations(&self) -> Vec<Operation> {
        if self.kind != Kind::Def {
            return of_name(&self.name, &self.result, self.kind == Kind::Var);
        }
        let role = if self.writes { Role::Writes } else { Role::Reads };
        let call = |count: usize| {
            let text =
                if self.params.is_empty() { self.name.clone() } else { format!("{}({})", self.name, holes(count)) };
            Operation::new(role, text, self.params[..count].to_vec(), &self.result)
        };
        (self.params.len() - usize::from(self.has_default)..=self.params.len()).map(call).collect()
    }

    pub fn with_parameter(&self, by: &Type) -> Member {
        let params = self.params.iter().map(|ty| ty.with_parameter(by)).collect();
        Member { params, result: self.result.with_parameter(by), ..self.clone() }
    }
}

impl Generator<'_> {
    pub(super) fn member(&mut self, kinds: &[Kind]) -> Member {
        let kind = self.pick(kinds);
        let count = if kind == Kind::Def { self.pick(&[0, 1, 1, 1, 2]) } else { 0 };
        let params: Vec<Type> = (0..count).map(|_| self.any_type()).collect();
        let result = match self.random.u8(..100) {
            0..20 if kind == Kind::Def && count > 0 => Type::unit(),
            20..30 => Type::int(),
            30..45 if !self.is_about_state => Type::int(),
            _ => self.any_type(),
        };
        let has_default = params.last() == Some(&Type::int()) && self.chance(30);
        let writes = kind == Kind::Def && (result.name == "Unit" || self.chance(30));
        Member { kind, name: self.fresh("m"), params, has_default, result, writes }
    }

    /// Declares the parameters, and gives the text up to the result type.
    pub(super) fn member_head(&mut self, member: &Member) -> String {
        let mut params: Vec<String> =
            member.params.iter().map(|ty| format!("{}: {ty}", self.declare(ty, false))).collect();
        if let Some(last) = params.last_mut().filter(|_| member.has_default) {
            *last += &format!(" = {}", self.random.i32(0..40));
        }
        let params = if params.is_empty() { String::new() } else { format!("({})", params.join(", ")) };
        let keyword = match member.kind {
            Kind::Def => "def",
            Kind::Val => "val",
            Kind::Lazy => "lazy val",
            Kind::Var => "var",
        };
        format!("{keyword} {}{params}", member.name)
    }

    pub(super) fn member_body(&mut self, member: &Member, depth: i32) -> Option<String> {
        if member.kind != Kind::Def {
            self.enter_deferred_code(false);
            return self.expression(&member.result, depth.min(1));
        }
        if !member.writes {
            self.forget(|_, operation| operation.role == Role::Writes);
        }
        self.scope.returns = Some(member.result.clone());
        if self.chance(if member.writes { 50 } else { 20 }) {
            self.block(&member.result, depth)
        } else {
            self.expression(&member.result, depth)
        }
    }

    pub(super) fn member_definition(&mut self, member: &Member, depth: i32) -> Option<String> {
        self.scoped(|this| {
            let head = this.member_head(member);
            Some(format!("{head}: {} = {}", member.result, this.member_body(member, depth)?))
        })
    }

    /// Each body sees the members before it. Now and then it sees all of them, and so may read one too early or loop.
    pub(super) fn member_definitions(&mut self, members: &[Member]) -> Option<Vec<String>> {
        let mut definitions = Vec::new();
        for (at, member) in members.iter().enumerate() {
            definitions.push(self.scoped(|this| {
                if this.chance(7) {
                    this.add(members[at + 1..].iter().flat_map(Member::operations));
                }
                this.member_definition(member, 1)
            })?);
            self.add(member.operations());
        }
        Some(definitions)
    }
}

/// The body of a class or an object, with a line for each part.
pub fn braced(parts: &[String]) -> String {
    if parts.is_empty() { String::new() } else { format!(" {{\n  {}\n}}", parts.join("\n  ")) }
}
