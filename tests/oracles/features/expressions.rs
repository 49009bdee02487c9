//! Expressions of a given type, and chains of operations that lead from a name to a number or to a write.
//!
//! A search may come to a type that nothing in scope can make, and then gives `None`.

use super::Generator;
use super::operations::{Operation, Role};
use super::types::Type;

/// Below depth 0 only names and constructors are used, and this far below it the search gives up.
const DEEPEST_CONSTRUCTION: i32 = -4;
const LONGEST_CHAIN: usize = 4;

impl Generator<'_> {
    pub(super) fn expression(&mut self, ty: &Type, depth: i32) -> Option<String> {
        if depth < DEEPEST_CONSTRUCTION {
            return None;
        }
        let compound = match self.random.u8(..100) {
            _ if ty.name == "Unit" => return self.write(depth).or(Some("()".to_string())),
            _ if depth <= 0 => None,
            0..6 => self.conditional(ty, depth - 1),
            6..14 => self.matching(ty, depth - 1),
            14..30 => self.application(ty, depth - 1, &[Role::Reads, Role::Writes]),
            30..45 if ty.name == "Int" => self.arithmetic(depth - 1),
            _ => None,
        };
        let prefers_name = self.chance(match ty.name.as_str() {
            "Function" => 35,
            "Int" => 60,
            _ => 75,
        });
        compound
            .or_else(|| if prefers_name { self.reached(ty, depth) } else { None })
            .or_else(|| self.new_value(ty, depth))
            .or_else(|| self.reached(ty, depth))
    }

    fn conditional(&mut self, ty: &Type, depth: i32) -> Option<String> {
        let condition = self.expression(&Type::boolean(), depth)?;
        Some(format!("(if ({condition}) {} else {})", self.expression(ty, depth)?, self.expression(ty, depth)?))
    }

    fn arithmetic(&mut self, depth: i32) -> Option<String> {
        let [left, right] = [(); 2].map(|()| self.expression(&Type::int(), depth));
        Some(format!("({} {} {})", left?, self.pick(&["+", "-"]), right?))
    }

    fn new_value(&mut self, ty: &Type, depth: i32) -> Option<String> {
        let number = self.random.i32(0..40);
        match ty.name.as_str() {
            "Int" => Some(number.to_string()),
            "Long" => Some(format!("{number}L")),
            "BigInt" => Some(format!("BigInt({number})")),
            "Boolean" => {
                let number = self.expression(&Type::int(), depth.max(0))?;
                Some(format!("({number} {})", self.pick(&["< 2", "> 1", "< 20", "% 2 == 0"])))
            }
            "Function" => self.lambda(ty, depth),
            "Array" if ty.has_parameter() => None,
            _ => self.anonymous_instance(ty, depth).or_else(|| self.application(ty, depth - 1, &[Role::Constructor])),
        }
    }

    fn lambda(&mut self, ty: &Type, depth: i32) -> Option<String> {
        let (result, params) = ty.args.split_last()?;
        self.scoped(|this| {
            this.enter_deferred_code(result.name == "Unit");
            let params: Vec<String> = params.iter().map(|ty| format!("{}: {ty}", this.declare(ty, false))).collect();
            let is_new = this.scope.holds_state(result) && this.chance(80);
            let body =
                if is_new { this.new_value(result, depth.min(0)) } else { this.expression(result, depth.min(1)) };
            Some(format!("(({}) => {})", params.join(", "), body?))
        })
    }

    /// Code that runs later, or only once, is mostly kept from the state around it, or ferritic would refuse too much.
    pub(super) fn enter_deferred_code(&mut self, writes: bool) {
        self.scope.returns = None;
        if !writes && self.chance(90) {
            self.forget(|_, operation| operation.role == Role::Writes);
        }
        if self.chance(90) {
            self.forget(|scope, operation| match operation.role {
                Role::Variable => true,
                Role::Value => scope.holds_state(&operation.result),
                Role::Writes => !operation.text.contains("$0."),
                Role::Constructor | Role::Reads | Role::Pattern => false,
            });
        }
    }

    /// An operation with one of these roles that gives the type.
    fn application(&mut self, ty: &Type, depth: i32, roles: &[Role]) -> Option<String> {
        let operation = self.operation_where(|it| roles.contains(&it.role).then_some(&it.result), ty)?;
        self.applied(&operation, Vec::new(), depth)
    }

    /// One of the operations of which `part` gives a type that can be `ty`, with its type argument chosen.
    fn operation_where(&mut self, part: impl Fn(&Operation) -> Option<&Type>, ty: &Type) -> Option<Operation> {
        let fitting = self.scope.operations.iter().filter_map(|operation| {
            let mut bound = None;
            part(operation)?.matches(ty, &mut bound).then_some((operation, bound))
        });
        let (operation, bound) = self.random.choice(fitting.collect::<Vec<_>>())?;
        let operation = operation.clone();
        Some(self.instantiated(&operation, bound))
    }

    pub(super) fn instantiated(&mut self, operation: &Operation, bound: Option<Type>) -> Operation {
        if operation.is_generic() {
            operation.instantiated(&bound.unwrap_or_else(|| self.item_type()))
        } else {
            operation.clone()
        }
    }

    /// `args` are the first arguments, and the rest are generated.
    pub(super) fn applied(&mut self, operation: &Operation, mut args: Vec<String>, depth: i32) -> Option<String> {
        for ty in &operation.params[args.len()..] {
            let arg = self.scoped(|this| {
                // ferritic refuses most code that puts one object in two places.
                if this.scope.holds_state(ty) && this.chance(90) {
                    let is_used = |name: &str| args.iter().any(|arg| arg.contains(name));
                    this.forget(|scope, it| it.params.is_empty() && scope.holds_state(&it.result) && is_used(&it.text));
                }
                this.expression(ty, depth)
            })?;
            args.push(arg);
        }
        Some(operation.written_with(&args))
    }

    /// The later that a name is defined, the likelier it is.
    fn any_name(&mut self) -> Option<(String, Type)> {
        let names = self.scope.operations.iter().filter(|it| matches!(it.role, Role::Value | Role::Variable));
        let names: Vec<&Operation> = names.collect();
        let at = (0..2).filter_map(|_| self.random.choice(0..names.len())).max()?;
        Some((names[at].text.clone(), names[at].result.clone()))
    }

    /// A name of the type, or a part of what a name holds.
    fn reached(&mut self, ty: &Type, depth: i32) -> Option<String> {
        (0..6).find_map(|_| {
            let (name, own) = self.any_name()?;
            if depth < 0 { (own == *ty).then_some(name) } else { self.chain(name, own, ty, depth - 1) }
        })
    }

    /// An assignment, or a call that may make one.
    pub(super) fn write(&mut self, depth: i32) -> Option<String> {
        if self.chance(12) {
            return self.application(&Type::unit(), depth - 1, &[Role::Writes]);
        }
        (0..12).find_map(|_| {
            let (name, ty) = self.any_name()?;
            self.chain(name, ty, &Type::unit(), depth - 1)
        })
    }

    /// Applies operations to an expression, each to the result of the last, until one gives the wanted type.
    pub(super) fn chain(&mut self, mut text: String, mut ty: Type, wanted: &Type, depth: i32) -> Option<String> {
        for _ in 0..LONGEST_CHAIN {
            if ty == *wanted || ty.name == "Int" {
                break;
            }
            let is_write = wanted.name == "Unit";
            let operation = self.operation_where(
                |it| {
                    let leads_on = it.role == Role::Reads || it.role == Role::Writes && is_write;
                    it.params.first().filter(|first| leads_on && **first != Type::variable())
                },
                &ty,
            )?;
            (text, ty) = (self.applied(&operation, vec![text], depth)?, operation.result);
        }
        (ty == *wanted).then_some(text)
    }

    fn matching(&mut self, ty: &Type, depth: i32) -> Option<String> {
        let (name, own) = self.any_name()?;
        self.match_on(&name, &own, ty, depth)
    }

    pub(super) fn match_on(&mut self, subject: &str, own: &Type, ty: &Type, depth: i32) -> Option<String> {
        let mut cases = String::new();
        for _ in 0..self.random.usize(1..3) {
            let pattern = self.operation_where(|it| (it.role == Role::Pattern).then_some(&it.result), own)?;
            cases += &self.scoped(|this| {
                let names: Vec<String> = pattern.params.iter().map(|ty| this.declare(ty, false)).collect();
                let guard = if this.chance(35) { format!(" if {}", this.guard()?) } else { String::new() };
                let body = if this.chance(25) { this.block(ty, depth)? } else { this.expression(ty, depth)? };
                Some(format!("case {}{guard} => {body}; ", pattern.written_with(&names)))
            })?;
        }
        Some(format!("({subject} match {{ {cases}case _ => {} }})", self.expression(ty, depth)?))
    }

    fn guard(&mut self) -> Option<String> {
        self.scoped(|this| {
            this.scope.returns = None;
            if this.chance(85) {
                this.forget(|_, operation| operation.role == Role::Writes);
            }
            this.expression(&Type::boolean(), 1)
        })
    }
}
