//! Copies of code.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_expr, walk_function, walk_type};
use ferritic_frontend::tree::{Expr, ExprKind as E, FunctionId, Program, Statement, Type, TypeParamId, VariableId};
use rustc_hash::FxHashMap;

use crate::build;
use ferritic_frontend::tree::walk::substitute;

/// Gives code new variables and local functions, and puts values and types for its parameters.
pub struct Copy<'a> {
    pub program: &'a mut Program,
    pub params: Vec<TypeParamId>,
    pub args: Vec<Type>,
    pub values: FxHashMap<VariableId, Expr>,
    pub this: Option<Expr>,
    pub variables: FxHashMap<VariableId, VariableId>,
    pub functions: FxHashMap<FunctionId, FunctionId>,
}

impl Copy<'_> {
    pub fn plain(program: &mut Program) -> Copy<'_> {
        let (values, variables, functions) = Default::default();
        Copy { program, params: Vec::new(), args: Vec::new(), values, this: None, variables, functions }
    }

    fn value_of(&mut self, code: &Expr) -> Option<Expr> {
        let mut value = match code.kind {
            E::Variable(variable) => self.values.get(&variable),
            E::This => self.this.as_ref(),
            _ => None,
        }?
        .clone();
        Copy::plain(self.program).expr(&mut value);
        Some(value)
    }
}

impl Rewriter for Copy<'_> {
    fn expr(&mut self, code: &mut Expr) {
        if let Some(value) = self.value_of(code) {
            return *code = value;
        }
        match &mut code.kind {
            E::Variable(variable) => *variable = *self.variables.get(variable).unwrap_or(variable),
            E::Call(call) => call.function = *self.functions.get(&call.function).unwrap_or(&call.function),
            E::Block(statements, _) => {
                for statement in statements {
                    if let Statement::Function(id) = statement {
                        let copy = build::add_function(self.program, self.program[*id].clone());
                        self.functions.insert(std::mem::replace(id, copy), copy);
                    }
                }
            }
            _ => {}
        }
        walk_expr(self, code);
        if let E::Apply(function, args) = &mut code.kind
            && let E::Lambda(params, body) = &function.kind
        {
            let bound = params.iter().zip(std::mem::take(args)).map(|(param, arg)| Statement::Let(*param, arg));
            *code = build::block(bound.collect(), Expr::clone(body));
        }
    }

    fn ty(&mut self, ty: &mut Type) {
        match ty {
            Type::Param(_) => *ty = substitute(ty, &self.params, &self.args),
            _ => walk_type(self, ty),
        }
    }

    fn binder(&mut self, variable: &mut VariableId) {
        let mut copy = self.program[*variable].clone();
        self.ty(&mut copy.ty);
        self.program.variables.push(copy);
        let id = VariableId(self.program.variables.len() as u32 - 1);
        self.variables.insert(std::mem::replace(variable, id), id);
    }

    fn local_function(&mut self, id: FunctionId) {
        let mut function = self.program[id].clone();
        walk_function(self, &mut function);
        *build::function_mut(self.program, id) = function;
    }
}
