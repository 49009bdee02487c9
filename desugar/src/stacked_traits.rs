//! Gives a class its own copies of the inherited methods whose `super` calls mean something else in it.
//!
//! In `class C extends A with B`, the `super.m` of the trait `B` is `A.m`, of which `B` knows nothing. So `C` gets a copy
//! of `B`'s method that calls `A.m`, and of each method that leads to that one by `super`. A copy has the contracts of
//! its original, and proves them again. No dispatch is added, so two orders of the same traits make no cycle of calls.

use std::cmp::Reverse;

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function};
use ferritic_frontend::tree::walk::{plain, subexpressions, substitute};
use ferritic_frontend::tree::{
    Annotation, ClassId, Expr, ExprKind as E, FunctionId, FunctionKind, Owner, Program, Type,
};
use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::build;
use crate::copy::Copier;
use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::hierarchy::{Hierarchies, class_of, inherited_members, own_type, params_in};

pub fn specialise(program: &mut Program) -> Result<(), Errors> {
    let with_abstract_super: Vec<FunctionId> = program
        .functions()
        .filter(|(_, function)| function.owner != Owner::Local)
        .filter(|(_, function)| super_calls(program, &function.body).any(|(_, named)| program[named].body.is_none()))
        .map(|(id, _)| id)
        .collect();
    if program.super_targets.is_empty() && with_abstract_super.is_empty() {
        return Ok(());
    }
    let written = &program.clone();
    let hierarchies = &Hierarchies::of(written);
    let mut classes: Vec<ClassId> = written.super_targets.iter().map(|target| target.class).collect();
    // Subclasses come first, so that each copies code which is still as it was written.
    classes.sort_by_key(|class| (Reverse(written[*class].linearization.len()), *class));
    classes.dedup();
    let mut errors = Vec::new();
    let mut copied = FxHashSet::default();
    for class in classes {
        let stack = Stack::of(written, hierarchies, class);
        errors.extend(stack.refusals());
        stack.add_copies(program);
        copied.extend(stack.varying.into_iter().filter(|member| stack_is_complete(written, class, *member)));
    }
    // An `abstract override` has a meaning only in the classes that mix it in.
    for id in with_abstract_super {
        if !copied.contains(&id) {
            let method = written[id].qualified_name.clone();
            errors.push(error_at(written[id].name_span, JvmMismatch::UnusedAbstractOverride { method }));
        }
        build::remove_body(program, id);
    }
    unless_errors(errors, ())
}

/// Whether each `super` call of the member runs some code in the class.
fn stack_is_complete(program: &Program, class: ClassId, member: FunctionId) -> bool {
    let owner = class_of(&program[member]).expect("it is a member");
    super_calls(program, &program[member].body)
        .all(|(_, named)| program[program.super_target(class, owner, named)].body.is_some())
}

/// Where some code calls `super`, and which member it names.
fn super_calls<'p>(
    program: &'p Program,
    code: impl IntoIterator<Item = &'p Expr>,
) -> impl Iterator<Item = (Span, FunctionId)> {
    code.into_iter().flat_map(|code| subexpressions(program, code)).filter_map(|part| {
        let E::Call(call) = &part.kind else { return None };
        call.is_super.then_some((part.span, call.function))
    })
}

/// What one class inherits.
struct Stack<'p> {
    written: &'p Program,
    hierarchies: &'p Hierarchies<'p>,
    class: ClassId,
    /// The members of its ancestors that run other code in it than they say, nearest first.
    varying: Vec<FunctionId>,
}

impl<'p> Stack<'p> {
    fn of(written: &'p Program, hierarchies: &'p Hierarchies<'p>, class: ClassId) -> Stack<'p> {
        let mut stack = Stack { written, hierarchies, class, varying: Vec::new() };
        let inherited: Vec<_> = inherited_members(written, class).collect();
        // `super` leads only further along the linearisation, so one pass from its end finds them all.
        for (id, member) in inherited.into_iter().rev() {
            let owner = class_of(member).expect("it is a member");
            if owner != class && stack.first_varying_call(owner, &member.body).is_some() {
                stack.varying.insert(0, id);
            }
        }
        stack
    }

    fn first_varying_call(&self, owner: ClassId, code: impl IntoIterator<Item = &'p Expr>) -> Option<Span> {
        let varies = |named: FunctionId| {
            self.written.super_target(self.class, owner, named) != named || self.varying.contains(&named)
        };
        super_calls(self.written, code).find(|(_, named)| varies(*named)).map(|(span, _)| span)
    }

    /// Only code that is reached by dispatch or by `super` can be replaced by a copy.
    fn refusals(&self) -> Errors {
        let written = self.written;
        let mut sites = Vec::new();
        for &ancestor in &written[self.class].linearization[1..] {
            sites.extend(self.first_varying_call(ancestor, &written[ancestor].statements));
        }
        for member in self.varying.iter().map(|id| &written[*id]) {
            let params = member.type_params.iter().map(|param| &written[*param]);
            let mut bounds = params.flat_map(|param| param.lower.iter().chain(&param.upper));
            let is_contract = member.annotations.has(Annotation::Law) || member.annotations.has(Annotation::Invariant);
            // A copy shares the type parameters of its original.
            let has_generic_bound = bounds.any(|bound| params_in(bound).next().is_some());
            if member.kind != FunctionKind::Def || member.is_private || is_contract || has_generic_bound {
                sites.extend(self.first_varying_call(class_of(member).expect("it is a member"), &member.body));
            }
        }
        let class = &written[self.class].name;
        sites.into_iter().map(|site| error_at(site, JvmMismatch::VaryingSuper { class: class.clone() })).collect()
    }

    fn add_copies(&self, program: &mut Program) {
        let copies: FxHashMap<FunctionId, FunctionId> =
            self.varying.iter().map(|&original| (original, self.add_copy(program, original))).collect();
        let mut redirect = Redirect { stack: self, program, copies: &copies, caller: self.class };
        for &member in &self.written[self.class].members {
            redirect.local_function(member);
        }
        let mut class = redirect.program[self.class].clone();
        walk_class(&mut redirect, &mut class);
        for original in &self.varying {
            redirect.caller = class_of(&self.written[*original]).expect("it is a member");
            redirect.local_function(copies[original]);
            class.members.push(copies[original]);
        }
        *build::class_mut(program, self.class) = class;
    }

    /// The copy overrides its original if that is what the class would run, and is otherwise only for `super` to call.
    fn add_copy(&self, program: &mut Program, original: FunctionId) -> FunctionId {
        let mut copy = self.written[original].clone();
        let owner = class_of(&copy).expect("it is a member");
        let args = self.hierarchies.args_passed_to(self.class, owner);
        let this = self.this_as(owner, copy.name_span);
        let copier = Copier::new(program).with_types(self.written[owner].type_params.clone(), args);
        walk_function(&mut copier.with_values(Some(this), FxHashMap::default()), &mut copy);
        copy.owner = Owner::Class(self.class);
        if self.hierarchies.resolve(original, self.class) == original {
            copy.overrides.insert(0, original);
        } else {
            copy.overrides.clear();
            (copy.name, copy.is_final, copy.is_private) = (format!("super.{}", copy.name), true, true);
        }
        build::add_function(program, copy)
    }

    fn this_as(&self, ancestor: ClassId, span: Span) -> Expr {
        let this = build::expr(E::This, own_type(self.written, self.class), span);
        build::upcast(this, &Type::Class(ancestor, self.hierarchies.args_passed_to(self.class, ancestor)))
    }
}

/// Makes the `super` calls in code that was written in `caller` name what they run in the class.
struct Redirect<'a> {
    stack: &'a Stack<'a>,
    program: &'a mut Program,
    copies: &'a FxHashMap<FunctionId, FunctionId>,
    caller: ClassId,
}

impl Rewriter for Redirect<'_> {
    fn expr(&mut self, code: &mut Expr) {
        walk_expr(self, code);
        let E::Call(call) = &mut code.kind else { return };
        let meant = self.program.super_target(self.stack.class, self.caller, call.function);
        let target = *self.copies.get(&meant).unwrap_or(&meant);
        if !call.is_super || target == call.function {
            return;
        }
        let callee = &self.program[target];
        let owner = class_of(callee).expect("it is a member");
        let params = [&self.program[owner].type_params[..], &callee.type_params].concat();
        let args = [self.stack.hierarchies.args_passed_to(self.stack.class, owner), call.type_args.clone()].concat();
        call.function = target;
        call.receiver = Some(self.stack.this_as(owner, code.span).into());
        // The member that runs may have a narrower result.
        let seen = std::mem::replace(&mut code.ty, substitute(&plain(&callee.result), &params, &args));
        *code = build::upcast(code.clone(), &seen);
    }

    fn ty(&mut self, _: &mut Type) {}

    fn local_function(&mut self, id: FunctionId) {
        let mut function = self.program[id].clone();
        walk_function(self, &mut function);
        *build::function_mut(self.program, id) = function;
    }
}
