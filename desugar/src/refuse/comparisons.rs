//! `==` in the core is structural. On the JVM it is not for arrays, plain classes and classes that override
//! `equals`, and it has other rules for floats and for numbers in an `Any`. Comparing those is refused, through
//! generic code too, except in ghost code, which never runs.

use ferritic_frontend::tree::{
    ClassId, ClassKind, Collection, Expr, ExprKind as E, FunctionId, FunctionKind, Intrinsic, LibraryClass, Operator,
    Owner, PatternKind, Program, Type, TypeParamId,
};
use ferritic_source::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::GhostCode;
use crate::erasure::erased;
use crate::hierarchy::Hierarchies;
use ferritic_frontend::tree::walk::{children, nested_types, patterns_in, preorder, subpatterns};

/// A type whose values are compared here: always, or if the type parameter that it is given for is compared.
struct Use {
    ty: Type,
    given_for: Option<Compared>,
    site: Span,
    within: Option<FunctionId>,
}

/// A type parameter, with the function in which it is compared if that stands alone. So `List[T].contains` compares
/// `T`, and `List[T].reverse` does not.
type Compared = (Option<FunctionId>, TypeParamId);

/// Gives the warnings about functions that are compared.
pub fn comparisons(
    program: &Program,
    hierarchies: &Hierarchies,
    ghost_code: &GhostCode,
    is_embedded: &dyn Fn(Span) -> bool,
) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    let mut uses = uses(program, is_embedded);
    uses.retain(|of| ghost_code.around(of.site).is_none());
    let mut compared = FxHashSet::default();
    let applies = |compared: &FxHashSet<Compared>, of: &Use| of.given_for.is_none_or(|param| compared.contains(&param));
    loop {
        let before = compared.len();
        for of in &uses {
            if applies(&compared, of) {
                compared.extend(
                    nested_types(&of.ty).filter_map(|part| {
                        if let Type::Param(param) = part { Some((of.within, *param)) } else { None }
                    }),
                );
            }
        }
        if compared.len() == before {
            break;
        }
    }
    let (mut errors, mut warnings) = (Vec::new(), Vec::new());
    for of in uses.iter().filter(|of| applies(&compared, of) && !is_embedded(of.site)) {
        let how = if of.given_for.is_some() { "this compares, in generic code," } else { "this compares" };
        let held = hierarchies.held_by(&of.ty);
        let cases = held.iter().flat_map(|leader| hierarchies.cases(*leader));
        let parts =
            || held.iter().flat_map(|leader| hierarchies.field_types(*leader)).chain([&of.ty]).flat_map(nested_types);
        let of_numbers = parts().find_map(|part| match part {
            Type::Float | Type::Double => {
                Some("values that hold floating-point numbers, where NaN is not equal to itself")
            }
            Type::Any => Some("values of type `Any`, where numbers of different types may be equal"),
            _ => None,
        });
        let of_classes = cases
            .filter(|case| !case.unknown)
            .find_map(|case| problem(program, case.class).or_else(|| erased_field(program, hierarchies, case.class)));
        if let Some(problem) = of_classes.as_deref().or(of_numbers) {
            errors.push(Diagnostic::new(
                of.site,
                format!("{how} {problem}; only ghost code and `StaticChecks` may do that"),
            ));
        }
        if of.given_for.is_none() && parts().any(|part| matches!(part, Type::Function(..))) {
            let message = "this compares functions by their code and what they capture, which the JVM does not do";
            warnings.push(Diagnostic::new(of.site, message));
        }
    }
    crate::for_reports(&mut errors);
    if errors.is_empty() { Ok(warnings) } else { Err(errors) }
}

fn problem(program: &Program, id: ClassId) -> Option<String> {
    let class = &program[id];
    let members = class.linearization.iter().flat_map(|ancestor| &program[*ancestor].members);
    let reached = members.filter_map(|member| program.functions[member.0 as usize].as_ref());
    let is_value = class.case
        || class.kind == ClassKind::Object
        || class.collection().is_some_and(|collection| !collection.is_mutable());
    // All the tags of one type are equal.
    let is_tag = |ty: &Type| matches!(ty, Type::Class(tag, _) if program[*tag].known == Some(LibraryClass::ClassTag));
    if reached.clone().any(|member| member.name == "equals" && member.params.len() == 1) {
        Some(format!("instances of `{}`, which has an `equals` of its own", class.name))
    } else if let Some(field) = class.fields.iter().find(|field| class.case && !field.compared && !is_tag(&field.ty)) {
        Some(format!("instances of `{}`, whose `{}` the JVM leaves out of the comparison", class.name, field.name))
    } else if let Some(var) = reached.clone().find(|it| {
        it.kind == FunctionKind::Var && it.body.is_some() && class.fields.iter().all(|field| field.name != it.name)
    }) {
        Some(format!("instances of `{}`, whose `{}` the JVM leaves out of the comparison", class.name, var.name))
    } else {
        (!is_value).then(|| {
            format!("instances of `{}`, which the JVM compares by identity as it is not a case class", class.name)
        })
    }
}

/// Nothing tells what such a field holds where the instance is compared.
fn erased_field(program: &Program, hierarchies: &Hierarchies, id: ClassId) -> Option<String> {
    let (class, erased) = (&program[id], erased(program, hierarchies, id));
    let is_erased = |part: &Type| matches!(part, Type::Param(param) if erased.contains(param));
    let field = class.fields.iter().find(|field| nested_types(&field.ty).any(is_erased))?;
    Some(format!("instances of `{}`, whose `{}` may be of any type", class.name, field.name))
}

fn uses<'p>(program: &'p Program, is_embedded: &dyn Fn(Span) -> bool) -> Vec<Use> {
    let mut uses = Vec::new();
    let overridden: FxHashSet<_> = program.functions().flat_map(|(_, function)| &function.overrides).collect();
    // A method that only a call of that very method runs.
    let alone = |id: FunctionId| {
        let function = &program[id];
        let is_method = matches!(function.owner, Owner::Class(_)) && function.kind == FunctionKind::Def;
        (is_method && function.overrides.is_empty() && !overridden.contains(&id)).then_some(id)
    };
    let bodies = program
        .functions()
        .filter(|(_, function)| function.owner != Owner::Local)
        .filter_map(|(id, function)| Some((alone(id), function.body.as_ref()?)));
    let in_classes = program
        .classes()
        .flat_map(|(_, class)| class.statements.iter().chain(class.parents.iter().flat_map(|parent| &parent.args)));
    for (within, code) in bodies.chain(in_classes.map(|code| (None, code))) {
        // The library's own proofs are never run.
        let run = |expr: &'p Expr| match &expr.kind {
            E::Ensuring { body, .. } if is_embedded(code.span) => vec![&**body],
            E::Require(_) | E::Assert(_) if is_embedded(code.span) => Vec::new(),
            E::Decreases(_) => Vec::new(),
            _ => children(program, expr),
        };
        let first = uses.len();
        for expr in preorder(code, run) {
            let callee = match &expr.kind {
                E::Call(call) if program[call.function].owner == Owner::Local => within,
                E::Call(call) => alone(call.function),
                _ => None,
            };
            uses_in(program, expr, callee, &mut uses);
        }
        uses[first..].iter_mut().for_each(|of| of.within = within);
    }
    for (_, class) in program.classes() {
        for parent in &class.parents {
            let params = &program[parent.class].type_params;
            uses.extend(given(params, &parent.type_args, class.span));
            // A subclass's code runs on what was built, or passed in, at the parent's type arguments.
            for (param, arg) in params.iter().zip(&parent.type_args) {
                let own =
                    nested_types(arg).filter_map(|part| if let Type::Param(own) = part { Some(*own) } else { None });
                uses.extend(own.map(|own| Use {
                    ty: Type::Param(*param),
                    given_for: Some((None, own)),
                    site: class.span,
                    within: None,
                }));
            }
        }
    }
    for (_, function) in program.functions() {
        let own: Vec<Type> = function.type_params.iter().copied().map(Type::Param).collect();
        for overridden in function.overrides.iter().map(|overridden| &program[*overridden].type_params) {
            let inherited: Vec<Type> = overridden.iter().copied().map(Type::Param).collect();
            uses.extend(given(overridden, &own, function.span).chain(given(
                &function.type_params,
                &inherited,
                function.span,
            )));
        }
    }
    uses
}

fn given<'a>(params: &'a [TypeParamId], args: &'a [Type], site: Span) -> impl Iterator<Item = Use> + 'a {
    params.iter().zip(args).map(move |(param, arg)| Use {
        ty: arg.clone(),
        given_for: Some((None, *param)),
        site,
        within: None,
    })
}

/// `callee` is the function by which the type parameters of a call are known, if any.
fn uses_in(program: &Program, expr: &Expr, callee: Option<FunctionId>, uses: &mut Vec<Use>) {
    let site = expr.span;
    let compares = |ty: &Type| Use { ty: ty.clone(), given_for: None, site, within: None };
    // Lowering has a rule for `==` on floats, but not on values that hold them.
    let directly = |ty: &Type| compares(if matches!(ty, Type::Float | Type::Double) { &Type::Unit } else { ty });
    for pattern in patterns_in(expr).into_iter().flat_map(subpatterns) {
        if let PatternKind::Equals(value) = &pattern.kind {
            uses.push(directly(&value.ty));
        }
    }
    match (&expr.kind, &expr.ty) {
        // An object is equal to itself alone, whatever the other side may be.
        (E::Operator(Operator::Equal | Operator::NotEqual, sides), _)
            if !sides.iter().any(|side| is_object(program, side)) =>
        {
            uses.push(directly(&sides[0].ty));
        }
        (E::Call(call), _) => {
            let function = &program[call.function];
            let in_callee = |of: Use| Use { given_for: of.given_for.map(|(_, param)| (callee, param)), ..of };
            uses.extend(given(&function.type_params, &call.type_args, site).map(in_callee));
            let collection = function.annotations.intrinsic.and_then(Intrinsic::operates_on);
            let keyed = collection.is_some_and(Collection::compares_keys);
            match call.receiver.as_ref().map_or(&expr.ty, |receiver| &receiver.ty) {
                Type::Class(_, args) if keyed => uses.extend(args.first().map(compares)),
                Type::Class(class, args) if call.receiver.is_some() => {
                    uses.extend(given(&program[*class].type_params, args, site).map(in_callee))
                }
                _ => {}
            }
        }
        (E::New(_), Type::Class(class, args)) if runs_code(program, *class) => {
            uses.extend(given(&program[*class].type_params, args, site));
        }
        _ => {}
    }
}

/// Whether the class may compare in code that no call names with the class's own type arguments.
fn runs_code(program: &Program, class: ClassId) -> bool {
    program[class].linearization.iter().map(|ancestor| &program[*ancestor]).any(|ancestor| {
        let mut members = ancestor.members.iter().filter_map(|member| program.functions[member.0 as usize].as_ref());
        !ancestor.statements.is_empty() || members.any(|member| !member.overrides.is_empty())
    })
}

/// Whether it is an instance of a case class with no fields, or an object, that has the usual `equals`.
fn is_object(program: &Program, expr: &Expr) -> bool {
    match (&expr.kind, &expr.ty) {
        (E::Upcast(inner), _) => is_object(program, inner),
        (E::New(args), Type::Class(class, _)) => {
            args.is_empty()
                && problem(program, *class).is_none()
                && !program.functions().any(|(_, function)| function.name == "equals")
        }
        _ => false,
    }
}
