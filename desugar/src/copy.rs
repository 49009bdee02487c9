//! Makes independent copies of code.
//!
//! A variable or a local function has one definition in a typed tree, so code that is to stand in a second place needs
//! new ones. The copy can also put types and values in the place of parameters, which is how a callee is inlined.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_expr, walk_function, walk_type};
use ferritic_frontend::tree::walk::substitute;
use ferritic_frontend::tree::{Expr, ExprKind as E, FunctionId, Program, Statement, Type, TypeParamId, VariableId};
use rustc_hash::FxHashMap;

use crate::build;

/// Rewrites a clone of some code in place, so that it shares no binder with the original.
pub struct Copier<'a> {
    program: &'a mut Program,
    type_params: Vec<TypeParamId>,
    type_args: Vec<Type>,
    /// What to put for a free variable, and for `this`.
    values: FxHashMap<VariableId, Expr>,
    this: Option<Expr>,
    /// The copy of each variable and local function that has been met.
    variables: FxHashMap<VariableId, VariableId>,
    functions: FxHashMap<FunctionId, FunctionId>,
}

impl<'a> Copier<'a> {
    pub fn new(program: &'a mut Program) -> Copier<'a> {
        Copier {
            program,
            type_params: Vec::new(),
            type_args: Vec::new(),
            values: FxHashMap::default(),
            this: None,
            variables: FxHashMap::default(),
            functions: FxHashMap::default(),
        }
    }

    pub fn with_types(self, type_params: Vec<TypeParamId>, type_args: Vec<Type>) -> Copier<'a> {
        Copier { type_params, type_args, ..self }
    }

    pub fn with_values(self, this: Option<Expr>, values: FxHashMap<VariableId, Expr>) -> Copier<'a> {
        Copier { this, values, ..self }
    }

    fn replacement(&self, code: &Expr) -> Option<&Expr> {
        if let E::Variable(variable) = code.kind {
            return self.values.get(&variable);
        }
        if matches!(code.kind, E::This) { self.this.as_ref() } else { None }
    }

    /// A local function may be called before it is defined, so all those of a block get their copies first.
    fn copy_local_functions(&mut self, statements: &mut [Statement]) {
        for statement in statements {
            if let Statement::Function(id) = statement {
                let copy = build::add_function(self.program, self.program[*id].clone());
                self.functions.insert(*id, copy);
                *id = copy;
            }
        }
    }
}

impl Rewriter for Copier<'_> {
    fn expr(&mut self, code: &mut Expr) {
        if let Some(value) = self.replacement(code) {
            // The value may be used several times, so each use is a copy too.
            *code = value.clone();
            Copier::new(self.program).expr(code);
            return;
        }
        if let E::Variable(variable) = &mut code.kind {
            *variable = *self.variables.get(variable).unwrap_or(variable);
        } else if let E::Call(call) = &mut code.kind {
            call.function = *self.functions.get(&call.function).unwrap_or(&call.function);
        } else if let E::Block(statements, _) = &mut code.kind {
            self.copy_local_functions(statements);
        }
        walk_expr(self, code);
        // A lambda that was put for a parameter and is applied at once becomes a block.
        if let E::Apply(function, args) = &mut code.kind
            && let E::Lambda(params, body) = &function.kind
        {
            let bound = params.iter().zip(std::mem::take(args)).map(|(param, arg)| Statement::Let(*param, arg));
            *code = build::block(bound.collect(), Expr::clone(body));
        }
    }

    fn ty(&mut self, ty: &mut Type) {
        if matches!(ty, Type::Param(_)) {
            *ty = substitute(ty, &self.type_params, &self.type_args);
        } else {
            walk_type(self, ty);
        }
    }

    fn binder(&mut self, variable: &mut VariableId) {
        let mut declared = self.program[*variable].clone();
        self.ty(&mut declared.ty);
        let copy = build::add_variable(self.program, declared);
        self.variables.insert(*variable, copy);
        *variable = copy;
    }

    fn local_function(&mut self, id: FunctionId) {
        let mut function = self.program[id].clone();
        walk_function(self, &mut function);
        *build::function_mut(self.program, id) = function;
    }
}
