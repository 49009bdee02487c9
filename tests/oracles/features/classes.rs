//! Classes with no parent: their parameters, the members and statements of their bodies, and their equality.

use super::Generator;
use super::members::{Kind, Member, braced};
use super::operations::{Operation, Role, holes};
use super::types::Type;

pub const CELL: &str = "Counter";

impl Generator<'_> {
    /// The simplest mutable class, which gives the other definitions some state to pass around.
    pub(super) fn cell(&mut self) -> String {
        let (ty, field) = (Type::named(CELL), Member { kind: Kind::Var, ..Member::pure("n", vec![], Type::int()) });
        self.scope.types.extend([ty.clone(), ty.clone()]);
        self.scope.stateful.push(ty.name.clone());
        self.add([Operation::new(Role::Constructor, format!("{CELL}($0)"), [Type::int()], &ty)]);
        self.add(field.operations().iter().map(|operation| operation.on(&ty)));
        format!("case class {CELL}(var n: Int)")
    }

    pub(super) fn class(&mut self) -> Option<String> {
        let (name, is_case, is_generic) = (self.fresh("C"), self.chance(65), self.wants_generic());
        let ty = Type::applied(&name, is_generic.then(Type::parameter));
        self.take_from_library("Option", 15);
        self.take_from_library("Function", if is_generic { 60 } else { 0 });
        let (fields, members, mut body) = self.scoped(|this| {
            this.scope.has_type_parameter = is_generic;
            let mut fields = this.fields(1..3);
            fields.extend(this.link_to(&ty));
            this.add(fields.iter().flat_map(Member::operations));
            let kinds = [Kind::Def, Kind::Def, Kind::Val, Kind::Val, Kind::Lazy, Kind::Var];
            let members: Vec<Member> = (0..this.random.usize(..3)).map(|_| this.member(&kinds)).collect();
            let mut body = this.member_definitions(&members)?;
            if this.chance(5) {
                body.extend(this.write(1));
            }
            Some((fields, members, body))
        })?;
        let mut operations: Vec<Operation> = fields.iter().chain(&members).flat_map(Member::operations).collect();
        operations = operations.iter().map(|operation| operation.on(&ty)).collect();
        if let Some(link) = fields.iter().find(|field| field.result.mentions(&name)) {
            let next = &link.name;
            body.push(format!("def last: Int = {next} match {{ case Some(next) => next.last + 1; case _ => 0 }}"));
            operations.push(Operation::new(Role::Reads, "$0.last", [ty.clone()], &Type::int()));
        }
        if fields.iter().all(|field| field.result.name == "Int") && self.chance(if is_case { 50 } else { 10 }) {
            body.extend(self.equality_hook());
            let compared = [ty.clone(), ty.clone()];
            operations.push(Operation::new(Role::Reads, "(if ($0 == $1) 1 else 2)", compared, &Type::int()));
        }
        let types = || fields.iter().map(|field| field.result.clone());
        let (outer, args) = (ty.with_parameter(&Type::variable()), holes(fields.len()));
        operations.push(Operation::new(Role::Constructor, format!("new {outer}({args})"), types(), &ty));
        if is_case {
            operations.push(Operation::new(Role::Pattern, format!("{name}({args})"), types(), &ty));
            let copied = [ty.clone(), fields[0].result.clone()];
            operations.push(Operation::new(Role::Reads, format!("$0.copy({} = $1)", fields[0].name), copied, &ty));
        }
        self.add(operations.iter().map(Operation::generalised));
        self.note_state(&name, fields.iter().chain(&members));
        self.scope.types.extend([outer.clone(), outer]);
        let (case, type_params) = (if is_case { "case " } else { "" }, self.type_parameters(is_generic));
        Some(format!("{case}class {name}{type_params}({}){}", self.parameters(&fields), braced(&body)))
    }

    pub(super) fn fields(&mut self, count: std::ops::Range<usize>) -> Vec<Member> {
        (0..self.random.usize(count)).map(|_| self.member(&[Kind::Val, Kind::Val, Kind::Var])).collect()
    }

    /// A field that may hold another instance, if the program has options.
    fn link_to(&mut self, class: &Type) -> Option<Member> {
        let has_options = self.scope.types.iter().any(|ty| ty.name == "Option");
        let result = Type::applied("Option", [class.clone()]);
        (has_options && self.chance(50)).then(|| Member { result, ..self.member(&[Kind::Val, Kind::Var, Kind::Var]) })
    }

    fn equality_hook(&mut self) -> Option<String> {
        let head = self.pick(&["override def equals", "def canEqual"]);
        self.chance(25).then(|| format!("{head}(other: Any): Boolean = {}", self.random.bool()))
    }

    pub(super) fn note_state<'m>(&mut self, class: &str, mut members: impl Iterator<Item = &'m Member>) {
        if members.any(|member| member.kind == Kind::Var || self.scope.holds_state(&member.result)) {
            self.scope.stateful.push(class.to_string());
        }
    }

    pub(super) fn parameters(&mut self, fields: &[Member]) -> String {
        let declared = fields.iter().map(|field| {
            let annotation = if self.scope.holds_state(&field.result) && self.chance(5) { "@pure " } else { "" };
            format!("{annotation}{}: {}", self.member_head(field), field.result)
        });
        declared.collect::<Vec<_>>().join(", ")
    }

    pub(super) fn type_parameters(&mut self, is_generic: bool) -> &'static str {
        if is_generic { self.pick(&["[T]", "[T]", "[T]", "[@mutable T]"]) } else { "" }
    }
}
