//! Environments, and code together with what its free variables stand for.

use std::rc::Rc;
use std::sync::Arc;

use ferritic_systemfr::syntax::{Group, Term, Var};

use super::code::Code;
use super::types::Ty;
use super::{Encoded, Encoder, Stop, Table};
use crate::error::Unsupported;
use crate::formula::{Expr, Interner};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binding {
    Value(Expr),
    Type(Ty),
    /// A local function: its group, and its place there.
    Local(ClosureId, usize),
    TopLevel(Var),
    /// An index, or a value that could not be encoded.
    Unknown,
}

#[derive(Default)]
pub struct Env {
    bindings: Table<Var, Binding>,
    shadowed: Vec<(Var, Option<Binding>)>,
}

impl Env {
    pub fn get(&self, var: Var) -> Option<Binding> {
        self.bindings.get(&var).copied()
    }

    pub fn set(&mut self, var: Var, binding: Binding) {
        self.shadowed.push((var, self.bindings.insert(var, binding)));
    }

    pub fn set_values(&mut self, vars: impl IntoIterator<Item = Var>, values: &[Expr]) {
        vars.into_iter().zip(values).for_each(|(var, value)| self.set(var, Binding::Value(*value)));
    }

    pub fn set_types(&mut self, vars: &[Var], types: &[Ty]) {
        vars.iter().zip(types).for_each(|(var, ty)| self.set(*var, Binding::Type(*ty)));
    }

    /// What `inside` binds ends with it.
    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Env) -> T) -> T {
        let mark = self.shadowed.len();
        let result = inside(self);
        for (var, before) in self.shadowed.drain(mark..).rev() {
            match before {
                Some(before) => self.bindings.insert(var, before),
                None => self.bindings.remove(&var),
            };
        }
        result
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClosureId(pub u32);

/// A piece of what tells one uninterpreted function from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Shape(usize),
    Place(usize),
    Argument,
    Captured(Binding),
}

#[derive(Default)]
pub struct Closures {
    shapes: Interner<Term>,
    /// For the address of a shape, which the code keeps alive, its place in `shapes`.
    numbers: Table<usize, (usize, Rc<Code>)>,
    /// A typed shape, and a binding for each free variable.
    keys: Interner<(usize, Vec<Binding>)>,
    codes: Vec<Rc<Code>>,
    inspecting: Table<Var, bool>,
}

impl Closures {
    fn number(&mut self, shape: &Term, owner: &Rc<Code>) -> usize {
        let fresh = || (self.shapes.insert_full(shape.clone()).0, owner.clone());
        self.numbers.entry(shape.address()).or_insert_with(fresh).0
    }

    pub fn code(&self, closure: ClosureId) -> Rc<Code> {
        self.codes[closure.0 as usize].clone()
    }

    pub fn captures(&self, closure: ClosureId) -> &[Binding] {
        &self.keys[closure.0 as usize].1
    }

    pub fn open(&self, closure: ClosureId) -> (Rc<Code>, Env) {
        let code = self.code(closure);
        let bindings = code.free.iter().copied().zip(self.captures(closure).iter().copied()).collect();
        (code, Env { bindings, shadowed: Vec::new() })
    }
}

impl Encoder<'_> {
    pub(super) fn lookup(&self, var: Var, env: &Env) -> Binding {
        env.get(var).unwrap_or_else(|| match self.program.place(var) {
            Some(_) => Binding::TopLevel(var),
            None => Binding::Unknown,
        })
    }

    pub(super) fn close(&mut self, code: Rc<Code>, env: &Env) -> ClosureId {
        let captures = code.free.iter().map(|var| self.lookup(*var, env)).collect();
        let shape = self.closures.number(&code.typed_shape, &code);
        let (index, new) = self.closures.keys.insert_full((shape, captures));
        if new {
            self.closures.codes.push(code);
        }
        ClosureId(index as u32)
    }

    pub(super) fn bind_group(&mut self, group: &Arc<Group>, env: &mut Env) {
        let closure = self.close(Code::of_group(group), env);
        for (at, function) in group.functions.iter().enumerate() {
            env.set(function.name, Binding::Local(closure, at));
        }
    }

    /// Whether the result of a top-level function may depend on its type arguments, which erasure would remove.
    pub(super) fn function_inspects_types(&mut self, name: Var) -> bool {
        if let Some(known) = self.closures.inspecting.get(&name) {
            return *known;
        }
        let Some((group, _)) = self.program.place(name) else { return false };
        let generic = group.functions.iter().any(|function| !function.type_params.is_empty());
        let inspects = generic && {
            let code = Code::of_group(group);
            code.inspects_types || code.free.iter().any(|var| crate::with_stack(|| self.function_inspects_types(*var)))
        };
        self.closures.inspecting.insert(name, inspects);
        inspects
    }

    pub(super) fn inspects_types(&mut self, closure: ClosureId) -> bool {
        self.closures.code(closure).inspects_types
            || self.closures.captures(closure).to_vec().into_iter().any(|capture| match capture {
                Binding::TopLevel(name) => self.function_inspects_types(name),
                Binding::Local(group, _) => self.inspects_types(group),
                Binding::Value(_) | Binding::Type(_) | Binding::Unknown => false,
            })
    }

    pub(super) fn erased_shape(&mut self, closure: ClosureId) -> usize {
        let code = self.closures.code(closure);
        self.closures.number(&code.erased(self.program).0, &code)
    }

    /// Splits a closure into the function that its code computes, and the values to which that is applied.
    pub(super) fn identify(&mut self, closure: ClosureId) -> Encoded<(Vec<Part>, Vec<Expr>)> {
        let (code, env) = self.closures.open(closure);
        let holes = code.erased(self.program).1.iter().map(|hole| Some(self.lookup(hole.as_var()?, &env)));
        let (shape, captures) = match holes.collect::<Option<Vec<Binding>>>() {
            Some(captures) if !self.inspects_types(closure) => (self.erased_shape(closure), captures),
            _ => self.closures.keys[closure.0 as usize].clone(),
        };
        self.identify_by(shape, captures)
    }

    pub(super) fn identify_by(&mut self, shape: usize, captures: Vec<Binding>) -> Encoded<(Vec<Part>, Vec<Expr>)> {
        let (mut parts, mut args) = (vec![Part::Shape(shape)], Vec::new());
        for capture in captures {
            match capture {
                Binding::Value(value) => {
                    parts.push(Part::Argument);
                    args.push(value);
                }
                Binding::Local(group, at) => {
                    let (inner_parts, inner_args) = self.identify(group)?;
                    parts.extend(inner_parts.into_iter().chain([Part::Place(at)]));
                    args.extend(inner_args);
                }
                Binding::Type(_) | Binding::TopLevel(_) => parts.push(Part::Captured(capture)),
                Binding::Unknown => return Err(Stop::Unsupported(Unsupported::FunctionCapturesIndex)),
            }
        }
        Ok((parts, args))
    }
}
