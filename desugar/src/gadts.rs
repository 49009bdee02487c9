//! Classes that fix the type arguments of their root, as `Pair[A, B] extends Expr[(A, B)]` does.
//!
//! A pattern for such a class tells what the subject's type arguments are, and names the class's own by existentials.
//! Lowering *opens* the value with a `typecase`, inside which the checker knows both. A parameter that a class does not
//! pass on is opened in the same way: it is *hidden*, which makes it an existential type of the constructor.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_function, walk_type};
use ferritic_frontend::tree::walk::{nested_types, patterns_in, roots, subexpressions, subpatterns};
use ferritic_frontend::tree::{ClassId, PatternKind, Program, Type, TypeParamId, Variance};

use crate::erasure::erased_params;
use crate::hierarchy::{Hierarchies, is_at_every_argument, own_members, params_in};

/// The arguments of its root that a class fixes, each with the variance of its parameter.
pub fn fixed_by(program: &Program, hierarchies: &Hierarchies, class: ClassId) -> Vec<(Variance, Type)> {
    let variance_at = |at: usize| program[program[hierarchies.root(class)].type_params[at]].variance;
    fixed_positions(program, hierarchies, class).into_iter().map(|(at, arg)| (variance_at(at), arg)).collect()
}

/// The arguments of its root that a class fixes, each with its position.
pub fn fixed_positions(program: &Program, hierarchies: &Hierarchies, class: ClassId) -> Vec<(usize, Type)> {
    let root = hierarchies.root(class);
    let passed = hierarchies.args_passed_to(class, root);
    let mut fixed = Vec::new();
    for (at, (arg, param)) in passed.iter().zip(&program[root].type_params).enumerate() {
        let variance = program[*param].variance;
        let is_free = matches!(arg, Type::Param(_)) && !passed[..at].contains(arg);
        if !is_free && !is_at_every_argument(variance, arg) {
            fixed.push((at, arg.clone()));
        }
    }
    fixed
}

/// Whether a class could lose instances if `stand_in` took the place of a type parameter among its arguments. No
/// `Number` is an `Expr[Any]` in the core, although one is an `Expr[T]` for some `T` that `Any` stands in for.
pub fn loses_cases_at(program: &Program, hierarchies: &Hierarchies, class: ClassId, stand_in: &Type) -> bool {
    // All the types below a class with no arguments are represented alike, but for `Nothing`.
    let is_flat = *stand_in != Type::Any && nested_types(stand_in).count() == 1;
    fixed_behind(program, hierarchies, class).iter().any(|(variance, fixed)| {
        let may_be_nothing = nested_types(fixed).any(|part| matches!(part, Type::Nothing | Type::Param(_)));
        !is_flat || *variance == Variance::Contravariant || may_be_nothing
    })
}

/// What is fixed in the hierarchy of a class, and in those to which its fields and methods pass type parameters.
pub fn fixed_behind(program: &Program, hierarchies: &Hierarchies, class: ClassId) -> Vec<(Variance, Type)> {
    let mut leaders = vec![hierarchies.leader(class)];
    let mut fixed = Vec::new();
    let mut next = 0;
    while let Some(&leader) = leaders.get(next) {
        next += 1;
        fixed.extend(hierarchies.cases(leader).iter().flat_map(|case| fixed_by(program, hierarchies, case.class)));
        for member in hierarchies.classes(leader) {
            let signatures = own_members(program, member)
                .flat_map(|(_, method)| method.params.iter().map(|param| &program[*param].ty).chain([&method.result]));
            for part in program[member].fields.iter().map(|field| &field.ty).chain(signatures).flat_map(nested_types) {
                if let Type::Class(held, _) = part
                    && params_in(part).any(|param| program[member].type_params.contains(&param))
                    && !leaders.contains(&hierarchies.leader(*held))
                {
                    leaders.push(hierarchies.leader(*held));
                }
            }
        }
    }
    fixed
}

/// Those of a class's erased parameters that are hidden, which is all of them or none.
pub fn hidden_params(program: &Program, hierarchies: &Hierarchies, class: ClassId) -> Vec<TypeParamId> {
    let erased = erased_params(program, hierarchies, class);
    if erased.is_empty() {
        return erased;
    }
    let passed_to_parents = || program[class].parents.iter().flat_map(|parent| &parent.type_args).flat_map(params_in);
    let is_plain = |param: &TypeParamId| {
        let declared = &program[*param];
        declared.upper.is_none() && passed_to_parents().all(|it| it != *param)
    };
    let can_hide = is_one_invariant_case(program, hierarchies, class)
        && erased.iter().all(is_plain)
        && !leads_back(program, hierarchies, class);
    if can_hide { erased } else { Vec::new() }
}

/// The type of a class that hides a parameter spells out those of its fields, which therefore may not lead back to it.
fn leads_back(program: &Program, hierarchies: &Hierarchies, start: ClassId) -> bool {
    let mut reached = Vec::new();
    let mut pending = vec![start];
    while let Some(class) = pending.pop() {
        for part in program[class].fields.iter().flat_map(|field| nested_types(&field.ty)) {
            if let Type::Class(held, _) = *part
                && !reached.contains(&held)
                && !erased_params(program, hierarchies, held).is_empty()
            {
                reached.push(held);
                pending.push(held);
            }
        }
    }
    reached.contains(&start)
}

/// Whether a pattern for the class opens the value.
pub fn is_opened(program: &Program, hierarchies: &Hierarchies, class: ClassId) -> bool {
    if erased_params(program, hierarchies, class).is_empty() {
        return is_one_invariant_case(program, hierarchies, class) && !fixed_by(program, hierarchies, class).is_empty();
    }
    !hidden_params(program, hierarchies, class).is_empty()
}

/// Under variance a pattern would show only that one type lies below another, which the core cannot say.
fn is_one_invariant_case(program: &Program, hierarchies: &Hierarchies, class: ClassId) -> bool {
    let is_invariant = |param: &TypeParamId| program[*param].variance == Variance::Invariant;
    matches!(hierarchies.instances(class)[..], [only] if only.class == class && !only.unknown)
        && program[hierarchies.root(class)].type_params.iter().all(is_invariant)
}

/// Each existential of the program, with the parameter of a class that it stands for.
pub fn existentials(program: &Program) -> impl Iterator<Item = (TypeParamId, TypeParamId)> {
    let params = program.type_params.iter().zip((0..).map(TypeParamId));
    params.filter_map(|(param, id)| Some((id, param.existential_for?)))
}

/// Puts `Any` for each existential that no pattern opens, as the JVM does.
pub fn erase_unopened_existentials(program: &mut Program) {
    let mut unopened: Vec<TypeParamId> = existentials(program).map(|(existential, _)| existential).collect();
    if unopened.is_empty() {
        return;
    }
    let hierarchies = Hierarchies::of(program);
    let expressions = roots(program).flat_map(|root| subexpressions(program, root));
    for pattern in expressions.flat_map(patterns_in).flat_map(subpatterns) {
        if let (PatternKind::Constructor(_) | PatternKind::TypeTest, Type::Class(class, args)) =
            (&pattern.kind, &pattern.ty)
            && is_opened(program, &hierarchies, *class)
        {
            unopened.retain(|existential| !args.contains(&Type::Param(*existential)));
        }
    }
    let mut eraser = ExistentialEraser(&unopened);
    program.functions.iter_mut().flatten().for_each(|function| walk_function(&mut eraser, function));
    program.classes.iter_mut().flatten().for_each(|class| walk_class(&mut eraser, class));
    program.variables.iter_mut().for_each(|variable| eraser.ty(&mut variable.ty));
    for param in &mut program.type_params {
        param.lower.iter_mut().chain(&mut param.upper).for_each(|bound| eraser.ty(bound));
    }
    for existential in &unopened {
        program.type_params[existential.0 as usize].existential_for = None;
    }
}

struct ExistentialEraser<'e>(&'e [TypeParamId]);

impl Rewriter for ExistentialEraser<'_> {
    fn ty(&mut self, ty: &mut Type) {
        if matches!(ty, Type::Param(param) if self.0.contains(param)) {
            *ty = Type::Any;
        }
        walk_type(self, ty);
    }
}
