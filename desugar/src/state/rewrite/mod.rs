//! Writes the plans of the analysis as code with no effects.
//!
//! This is where a state becomes a component of a tuple. A function or a branch that changes state gives
//! `(result, state, ..)`, and a function value does so for each of its mutable parameters. `places` writes the code that
//! reads and replaces a part of an object, and `constants` the facts that hold across any write.

mod constants;
mod places;
mod setters;
mod values;

use ferritic_frontend::tree::walk::value_mut;
use ferritic_frontend::tree::{
    Expr, ExprKind as E, FunctionId, Intrinsic, Program, SpecialFunction, Statement, Type, VariableId,
};
use ferritic_source::Span;
use rustc_hash::FxHashMap;

use super::mutability::Mutability;
use super::plan::{FunctionPlan, Plans, Step, Update, Value};
use crate::build::{self, expr};
use crate::errors::{Errors, Warnings, unless_errors};
use crate::hierarchy::Hierarchies;
use constants::Evidence;

pub fn rewrite(
    source: &Program,
    hierarchies: &Hierarchies,
    mutability: &Mutability,
    plans: &Plans,
    warnings: &mut Warnings,
) -> Result<Program, Errors> {
    let mut rewriting = Rewriting {
        source,
        hierarchies,
        mutability,
        output: with_threaded_types(source, mutability),
        errors: Vec::new(),
        warnings: Vec::new(),
        intrinsics: FxHashMap::default(),
        setters: FxHashMap::default(),
        local_functions: FxHashMap::default(),
    };
    for (id, plan) in &plans.functions {
        rewriting.function(*id, plan);
    }
    for (class, at, plan) in &plans.class_statements {
        build::class_mut(&mut rewriting.output, *class).statements[*at] = rewriting.value(plan);
    }
    warnings.append(&mut rewriting.warnings);
    unless_errors(rewriting.errors, rewriting.output)
}

struct Rewriting<'a> {
    source: &'a Program,
    hierarchies: &'a Hierarchies<'a>,
    mutability: &'a Mutability,
    output: Program,
    errors: Errors,
    warnings: Warnings,
    /// The functions that have been added to the output, for each intrinsic and for each member that is written to.
    intrinsics: FxHashMap<Intrinsic, FunctionId>,
    setters: FxHashMap<FunctionId, FunctionId>,
    /// A local function may be planned at several places, with other states each time. These are the copies in scope.
    local_functions: FxHashMap<FunctionId, FunctionId>,
}

/// A copy of the program in which the variables and the classes have their [threaded](Mutability::threaded) types.
fn with_threaded_types(source: &Program, mutability: &Mutability) -> Program {
    let mut output = source.clone();
    for variable in &mut output.variables {
        variable.ty = mutability.threaded(&variable.ty);
    }
    for class in output.classes.iter_mut().flatten() {
        for field in &mut class.fields {
            field.ty = mutability.threaded(&field.ty);
        }
        for arg in class.parents.iter_mut().flat_map(|parent| &mut parent.type_args) {
            *arg = mutability.threaded(arg);
        }
    }
    output
}

impl Rewriting<'_> {
    fn threaded(&self, types: &[Type]) -> Vec<Type> {
        types.iter().map(|ty| self.mutability.threaded(ty)).collect()
    }

    /// Rewrites a function of the output, which is still as in the source.
    fn function(&mut self, id: FunctionId, plan: &FunctionPlan) {
        let span = self.output[id].name_span;
        let result = build::packed_type(self.mutability.threaded(&self.output[id].result), self.threaded(&plan.states));
        let mut body = plan.body.as_ref().map(|body| self.value(body));
        if let Some((outputs, same)) = &plan.on_exit {
            self.set_type(*outputs, result.clone());
            if let Some(holds) = self.constants(same, Evidence::Proved) {
                body = body.map(|body| ensuring_first(body, *outputs, holds));
            }
        }
        if let Some(holds) = self.constants(&plan.on_entry, Evidence::Proved) {
            let clause = Statement::Expr(expr(E::Require(holds.into()), Type::Unit, span));
            body = body.map(|body| build::block(vec![clause], body));
        }
        let function = build::function_mut(&mut self.output, id);
        function.params.extend(&plan.passed);
        function.result = result;
        function.body = body;
    }

    fn set_type(&mut self, variable: VariableId, ty: Type) {
        self.output.variables[variable.0 as usize].ty = ty;
    }

    fn block(&mut self, steps: &[Step], result: &Value) -> Expr {
        let mut shadowed = Vec::new();
        self.declare_local_functions(steps, &mut shadowed);
        let mut statements = Vec::new();
        self.steps(steps, &mut statements);
        let result = self.value(result);
        self.local_functions.extend(shadowed);
        build::block(statements, result)
    }

    /// A local function may be called before it is defined, so all those of a block get their copies first.
    fn declare_local_functions(&mut self, steps: &[Step], shadowed: &mut Vec<(FunctionId, FunctionId)>) {
        for step in steps {
            if let Step::Function(id, _) = step {
                let copy = build::add_function(&mut self.output, self.source[*id].clone());
                shadowed.extend(self.local_functions.insert(*id, copy).map(|outer| (*id, outer)));
            } else if let Step::Wrapping(inside, _) = step {
                self.declare_local_functions(inside, shadowed);
            }
        }
    }

    fn steps(&mut self, steps: &[Step], statements: &mut Vec<Statement>) {
        for step in steps {
            let statement = match step {
                Step::Let(variable, value) => Statement::Let(*variable, self.value(value)),
                Step::Check(value) => Statement::Expr(self.value(value)),
                Step::Destructure(pattern, value) => Statement::Destructure(self.pattern(pattern), self.value(value)),
                Step::Function(id, plan) => {
                    let copy = self.local_functions[id];
                    self.function(copy, plan);
                    Statement::Function(copy)
                }
                Step::Receive(outputs, giver) => {
                    let giver = self.value(giver);
                    self.set_type(*outputs, giver.ty.clone());
                    Statement::Let(*outputs, giver)
                }
                Step::Update(update) => Statement::Let(update.version, self.updated(update)),
                Step::Ensure { condition, span, of_value } => {
                    let unused = build::add_temporary(&mut self.output, "_", Type::Unit, *span);
                    let checked = build::ensuring(build::unit(*of_value), unused, self.value(condition));
                    Statement::Expr(Expr { span: *span, ..checked })
                }
                Step::Assume(same) => {
                    let Some(holds) = self.constants(std::slice::from_ref(same), Evidence::Assumed) else { continue };
                    Statement::Expr(self.special_call(SpecialFunction::SameObject, holds, &Type::Unit, same.after.span))
                }
                Step::Wrapping(inside, span) => {
                    let first = statements.len();
                    self.steps(inside, statements);
                    for code in statements[first..].iter_mut().filter_map(value_mut) {
                        *code = self.special_call(SpecialFunction::Wrapping, code.clone(), &code.ty, *span);
                    }
                    continue;
                }
            };
            statements.push(statement);
        }
    }

    fn updated(&mut self, update: &Update) -> Expr {
        let (before, value) = (self.value(&update.before), self.value(&update.value));
        let span = value.span;
        let path: Vec<_> = update.path.iter().map(|(step, ty)| (*step, self.mutability.threaded(ty))).collect();
        let after = self.replaced(before.clone(), &path, value);
        match self.guard_condition(&update.guard, span) {
            Some(guard) => build::conditional(guard, after, before),
            None => after,
        }
    }

    /// A call of an intrinsic, whether or not the program has reached the library's declaration of it.
    fn call_of_intrinsic(&mut self, intrinsic: Intrinsic, args: Vec<Expr>, ty: &Type, span: Span) -> Expr {
        let function = *self.intrinsics.entry(intrinsic).or_insert_with(|| {
            let mut function = build::function(&intrinsic.to_string(), Type::Nothing, span);
            function.annotations.intrinsic = Some(intrinsic);
            build::add_function(&mut self.output, function)
        });
        build::call(function, None, args, ty.clone(), span)
    }

    fn special_call(&mut self, function: SpecialFunction, operand: Expr, ty: &Type, span: Span) -> Expr {
        self.call_of_intrinsic(Intrinsic::Special(function), vec![operand], ty, span)
    }
}

/// Adds a postcondition inside those that the body has, so that they may count on it.
fn ensuring_first(mut body: Expr, outputs: VariableId, holds: Expr) -> Expr {
    let E::Ensuring { body: inner, result, condition } = body.kind else {
        return build::ensuring(body, outputs, holds);
    };
    body.kind = E::Ensuring { body: ensuring_first(*inner, outputs, holds).into(), result, condition };
    body
}
