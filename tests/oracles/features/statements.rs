//! Blocks, loops, early returns and local definitions, and the body of the function that a test runs.

use std::ops::Range;

use super::Generator;
use super::members::Kind;
use super::operations::{Operation, Role};
use super::types::Type;

impl Generator<'_> {
    /// It uses the program's own operations, writes to what it can, and then sums up what most of its names hold.
    pub(super) fn main_body(&mut self) -> String {
        let mut own = self.scope.operations[self.scope.first_own..].to_vec();
        // Constructors come up anyway, for the arguments of the others.
        if own.iter().any(|operation| operation.role != Role::Constructor) {
            own.retain(|operation| operation.role != Role::Constructor);
        }
        let start = self.scope.operations.len();
        self.add(super::operations::of_name("k", &Type::int(), false));
        self.scope.returns = self.chance(30).then(Type::int);
        let mut lines = self.opening(95);
        if let Some(class) = self.scope.stateful.first().cloned() {
            lines.extend(self.attempt(|this| this.local_value(&Type::named(&class), 0)));
        }
        self.random.shuffle(&mut own);
        for at in 0..self.random.usize(2..4) {
            let awaited = self.scope.awaiting_implicit.iter().map(|(_, operation)| operation);
            let usable = awaited.filter(|it| self.scope.operations.iter().any(|known| known.text == it.text));
            let usable: Vec<&Operation> = own.iter().chain(usable).collect();
            let operation = usable.iter().rev().cycle().nth(at).copied().cloned();
            lines.extend(operation.and_then(|operation| self.attempt(|this| this.use_of(&operation))));
            if self.chance(30) {
                lines.extend(self.statements(2, 1..2));
            }
            if self.is_about_state && self.chance(60) {
                lines.extend(self.write(0));
            }
        }
        lines.extend(self.write(0));
        let names = self.scope.operations[start..].to_vec();
        let mut sum = "0".to_string();
        for name in names.iter().filter(|it| matches!(it.role, Role::Value | Role::Variable)) {
            if let Some(number) = self.observation(name).filter(|_| self.chance(85)) {
                sum = format!("({sum} * 31 + {number})");
            }
        }
        format!("{{\n    {}\n    {sum}\n  }}", lines.join("\n    "))
    }

    fn observation(&mut self, name: &Operation) -> Option<String> {
        let chained = (0..6).find_map(|_| self.chain(name.text.clone(), name.result.clone(), &Type::int(), -1));
        chained.or_else(|| self.match_on(&name.text, &name.result, &Type::int(), 0))
    }

    fn use_of(&mut self, operation: &Operation) -> Option<String> {
        let operation = self.instantiated(operation, None);
        let mut lines = Vec::new();
        // An argument that has a name can be written to, and looked at, afterwards.
        for ty in operation.params.iter().chain([&operation.result]).filter(|ty| ty.name != "Int") {
            let is_named = self.scope.operations.iter().any(|it| it.role == Role::Value && it.result == *ty);
            if !is_named && (operation.params.contains(ty) || operation.role == Role::Pattern) {
                lines.push(self.local_value(ty, 0)?);
            }
        }
        let (text, ty) = match operation.role {
            Role::Pattern => {
                let subject = self.expression(&operation.result, 0)?;
                (self.match_on(&subject, &operation.result, &Type::int(), 1)?, Type::int())
            }
            _ => (self.applied(&operation, Vec::new(), 0)?, operation.result),
        };
        lines.push(if ty.name == "Unit" { text } else { format!("val {}: {ty} = {text}", self.declare(&ty, false)) });
        Some(lines.join("\n    "))
    }

    pub(super) fn block(&mut self, ty: &Type, depth: i32) -> Option<String> {
        self.scoped(|this| {
            let mut parts = this.opening(30);
            parts.extend(this.statements(depth, 1..3));
            parts.push(this.expression(ty, depth)?);
            Some(format!("({{ {} }})", parts.join("; ")))
        })
    }

    /// An implicit value and an import, which change what later names in a block mean.
    fn opening(&mut self, percent: u8) -> Vec<String> {
        let mut parts = Vec::new();
        if self.chance(percent) {
            parts.extend(self.attempt(Self::implicit_value));
        }
        if !self.scope.objects.is_empty() && self.chance(30) {
            let object = self.pick(&self.scope.objects.clone());
            parts.push(format!("import {object}._"));
        }
        parts
    }

    fn implicit_value(&mut self) -> Option<String> {
        let (ty, operation) = self.random.choice(self.scope.awaiting_implicit.clone())?;
        // The new value would be its own implicit argument.
        self.forget(|_, known| known.text == operation.text);
        let value = self.expression(&ty, 0)?;
        self.add([operation]);
        Some(format!("implicit val {}: {ty} = {value}", self.declare(&ty, false)))
    }

    /// What they define stays in scope.
    pub(super) fn statements(&mut self, depth: i32, count: Range<usize>) -> Vec<String> {
        (0..self.random.usize(count)).filter_map(|_| self.attempt(|this| this.statement(depth))).collect()
    }

    fn statement(&mut self, depth: i32) -> Option<String> {
        let unit = Type::unit();
        match self.random.u8(..100) {
            0..30 if let Some(write) = self.write(1) => Some(write),
            30..40 if depth > 0 => {
                let condition = self.expression(&Type::boolean(), 0)?;
                Some(format!("if ({condition}) {}", self.block(&unit, depth - 1)?))
            }
            40..48 if depth > 0 => {
                let counter = self.declare(&Type::int(), false);
                let body = self.block(&unit, depth - 1)?;
                Some(format!(
                    "var {counter} = 2; while ({counter} > 0) {{ decreases({counter}); {body}; {counter} -= 1 }}"
                ))
            }
            48..62 if let Some(ty) = self.scope.returns.clone() => {
                Some(format!("if ({}) return {}", self.expression(&Type::boolean(), 0)?, self.expression(&ty, 0)?))
            }
            62..70 if depth > 0 => {
                let member = self.member(&[Kind::Def, Kind::Def, Kind::Lazy]);
                let definition = self.member_definition(&member, depth - 1)?;
                self.add(member.operations());
                Some(definition)
            }
            _ => {
                let ty = self.any_type();
                self.local_value(&ty, depth.min(1))
            }
        }
    }

    fn local_value(&mut self, ty: &Type, depth: i32) -> Option<String> {
        let value = self.expression(ty, depth)?;
        let is_variable = self.chance(if ty.name == "Int" { 60 } else { 12 });
        Some(format!("{} {}: {ty} = {value}", if is_variable { "var" } else { "val" }, self.declare(ty, is_variable)))
    }
}
