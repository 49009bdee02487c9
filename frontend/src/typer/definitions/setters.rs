//! Generates the setter of a `var` that implements an abstract one.
//!
//! Given `trait Dial { def level_=(n: Int): Unit }`, a `var level: Int` in a subclass implements that method. A `var` has
//! no setter in the tree, so each such class gets a method that overrides the abstract one and assigns.

use crate::syntax::Modifier;
use crate::tree::{Call, ClassId, Expr, ExprKind, Function, FunctionId, Owner, Program, Type, Variable, VariableId};
use crate::typer::symbols::TermSymbol;
use crate::typer::{Typed, Typer};

/// An abstract setter, and the `var` that implements it in a concrete class.
pub struct ImpliedSetter {
    class: ClassId,
    setter: FunctionId,
    /// The `var` of `this`, as the target of an assignment.
    target: Expr,
}

impl Typer<'_> {
    /// Notes the `var` that implements an abstract method in the class, and tells whether there is one.
    pub(super) fn imply_setter(&mut self, class: ClassId, setter: FunctionId) -> Typed<bool> {
        let Some(name) = self.symbols.term_name(TermSymbol::Function(setter)).strip_suffix("_=") else {
            return Ok(false);
        };
        let signature = self.signature(setter)?;
        let params: Vec<Type> = signature.params().map(|param| param.ty.clone()).collect();
        let ([param], []) = (&params[..], &signature.type_params[..]) else { return Ok(false) };
        let param = param.with_params(&self.member_substitution(class, TermSymbol::Function(setter), &[])?);
        let span = self.symbols.class(class).syntax.name.span;
        for owner in self.classes_of(&self.symbols.own_type(class)) {
            for var in self.symbols.class(owner).members.terms_named(name) {
                let is_var = self.symbols.modifiers(var).is_some_and(|modifiers| modifiers.has(Modifier::Var));
                if !is_var || self.symbols.is_private(var) || self.is_abstract(var) || self.is_ignored(var) {
                    continue;
                }
                if self.member_result(class, var, &[])? != param
                    || self.member_result(class, TermSymbol::Function(setter), &[])? != Type::Unit
                {
                    return Ok(false);
                }
                let this = Box::new(
                    self.as_instance_of(Expr::of(ExprKind::This, self.symbols.own_type(class), span), owner).0,
                );
                let kind = match var {
                    TermSymbol::Field(_, index) => ExprKind::Field(this, owner, index),
                    TermSymbol::Function(function) => {
                        ExprKind::Call(Call { receiver: Some(this), ..Call::of(function, Vec::new(), Vec::new()) })
                    }
                    _ => return Ok(false),
                };
                self.late_checks.implied_setters.push(ImpliedSetter {
                    class,
                    setter,
                    target: Expr::of(kind, param, span),
                });
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl ImpliedSetter {
    pub fn add_to(self, program: &mut Program) {
        let ImpliedSetter { class, setter, target } = self;
        let (Some(declared), Some(_)) = (&program.functions[setter.0 as usize], &program.classes[class.0 as usize])
        else {
            return;
        };
        let (declared, span) = (declared.clone(), target.span);
        let param = VariableId(program.variables.len() as u32);
        program.variables.push(Variable { ty: target.ty.clone(), span, ..program[declared.params[0]].clone() });
        let value = Expr::of(ExprKind::Variable(param), target.ty.clone(), span);
        let id = FunctionId(program.functions.len() as u32);
        // The class may inherit several declarations of the setter, and one method implements them all.
        let is_made = |member: &&FunctionId| program[**member].name == declared.name && program[**member].span == span;
        if let Some(made) = program[class].members.iter().find(is_made).copied() {
            return program.functions[made.0 as usize].iter_mut().for_each(|made| made.overrides.push(setter));
        }
        let overrides = vec![setter];
        program.functions.push(Some(Function {
            qualified_name: format!("{}.{}", program[class].qualified_name, declared.name),
            span,
            name_span: span,
            owner: Owner::Class(class),
            params: vec![param],
            body: Some(Expr::of(ExprKind::Assign(target.into(), value.into()), Type::Unit, span)),
            overrides,
            ..declared
        }));
        program.classes[class.0 as usize].iter_mut().for_each(|class| class.members.push(id));
    }
}
