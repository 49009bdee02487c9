//! Refuses an `==` that the JVM would decide differently from the core, where equality is structural.
//!
//! The JVM compares arrays and plain classes by identity, calls a user's own `equals`, and has its own rules for floats
//! and for numbers in an `Any`. Such values may be compared in ghost code, which never runs, and in the functions that
//! only ghost code uses. Elsewhere, some comparisons by identity are left for `identity` to model.
//!
//! Generic code compares too: `list.contains(x)` compares whatever `T` is. So the pass first finds every type that is
//! compared or given for a type parameter, then works out which parameters are compared, and then judges the types.

use super::specification_only::specification_only;
use crate::identity::IdentityTests;
use ferritic_frontend::tree::walk::{patterns_in, preorder, subexpressions, subpatterns};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, ClassKind, Collection, Expr, ExprKind as E, Function, FunctionId, FunctionKind,
    Intrinsic, LibraryClass, Operator, Owner, PatternKind, Program, SpecialFunction, Type, TypeParamId,
};
use ferritic_source::{Located, Span};
use rustc_hash::FxHashSet;
use std::cell::LazyCell;

use crate::action::{Action, parts_that_run};
use crate::construction::may_run_unasked;
use crate::erasure::erased_params;
use crate::errors::{DesugarWarning, Errors, Incomparable, JvmMismatch, Warnings, error_at, unless_errors};
use crate::gadts::existentials;
use crate::hierarchy::{Hierarchies, class_of, inherited_members, parameter_of, params_in, without_upcasts};
use crate::options::LibraryFiles;
use crate::state::StoredMembers;

pub fn comparisons(
    program: &Program,
    hierarchies: &Hierarchies,
    stored: &StoredMembers,
    library: LibraryFiles,
    warnings: &mut Warnings,
) -> Result<IdentityTests, Errors> {
    let uses = TypeUses::of(program, library);
    let compared = compared_params(&uses);
    let unrun = LazyCell::new(|| specification_only(program));
    let mut by_identity = IdentityTests::default();
    let mut errors = Vec::new();
    for usage in uses.iter().filter(|usage| usage.is_compared(&compared) && !library.contain(usage.site)) {
        let is_direct = usage.given_for.is_none();
        let held = hierarchies.types_held_by(&usage.ty);
        let problem =
            incomparable_instances(program, hierarchies, stored, usage).or_else(|| incomparable_numbers(&held));
        if let Some(values) = problem {
            if let Some(function) = usage.function.filter(|function| unrun.contains(function)) {
                let function = program[function].name.clone();
                warnings.push(Located::new(usage.site, DesugarWarning::ComparedAsInGhostCode { function }));
            } else if let Some(test) = usage.computed_by
                && differs_only_by_identity(program, hierarchies, stored, usage)
            {
                by_identity.add(test);
            } else {
                let refusal =
                    if is_direct { JvmMismatch::Comparison(values) } else { JvmMismatch::GenericComparison(values) };
                errors.push(error_at(usage.site, refusal));
            }
        }
        if held.iter().any(|part| matches!(part, Type::Function(..))) {
            warnings.push(Located::new(usage.site, DesugarWarning::FunctionsCompared));
        }
    }
    unless_errors(errors, by_identity)
}

/// The types that the user's code compares, itself or through generic code, each with the place.
pub(super) fn compared_types(program: &Program, library: LibraryFiles) -> Vec<(Type, Span)> {
    let uses = TypeUses::of(program, library);
    let compared = compared_params(&uses);
    let of_user = uses.into_iter().filter(|usage| usage.is_compared(&compared) && !library.contain(usage.site));
    of_user.map(|usage| (usage.ty, usage.site)).collect()
}

/// A place where values of a type are compared, or where the type is given for a type parameter.
struct TypeUse<'p> {
    ty: Type,
    /// `None` if the values are compared right here. Otherwise they are compared only if this parameter is.
    given_for: Option<ScopedParam>,
    site: Span,
    /// The method that holds the site, if it is one that is [judged apart](TypeUses::judged_apart).
    within: Option<FunctionId>,
    /// The function that holds the site, or that holds the local function which does.
    function: Option<FunctionId>,
    /// The `==` or `!=` at the site, if it [may have an unknown answer](IdentityTests::possible_in).
    computed_by: Option<&'p Expr>,
}

/// A type parameter, as one method sees it. That is how `List[T].contains` compares `T` and `List[T].reverse` does not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ScopedParam {
    /// `None` stands for all the code that is not in a method which is judged apart.
    method: Option<FunctionId>,
    param: TypeParamId,
}

impl TypeUse<'_> {
    fn is_compared(&self, compared: &FxHashSet<ScopedParam>) -> bool {
        self.given_for.is_none_or(|param| compared.contains(&param))
    }
}

/// A parameter is compared if it occurs in a type that is. This repeats until no more are found.
fn compared_params(uses: &[TypeUse]) -> FxHashSet<ScopedParam> {
    let mut compared = FxHashSet::default();
    loop {
        let before = compared.len();
        for usage in uses {
            if usage.is_compared(&compared) {
                compared.extend(params_in(&usage.ty).map(|param| ScopedParam { method: usage.within, param }));
            }
        }
        if compared.len() == before {
            return compared;
        }
    }
}

/// Collects the uses of types in a whole program.
struct TypeUses<'p> {
    program: &'p Program,
    library: LibraryFiles<'p>,
    overridden: FxHashSet<FunctionId>,
    /// The value of [`TypeUse::within`] for the code that is being walked.
    within: Option<FunctionId>,
    /// The same for [`TypeUse::function`].
    function: Option<FunctionId>,
    /// The comparisons of that function which may have an unknown answer.
    computed: IdentityTests,
    found: Vec<TypeUse<'p>>,
}

impl<'p> TypeUses<'p> {
    fn of(program: &'p Program, library: LibraryFiles<'p>) -> Vec<TypeUse<'p>> {
        let overridden = program.functions().flat_map(|(_, function)| &function.overrides).copied().collect();
        let (within, function, computed, found) = Default::default();
        let mut uses = TypeUses { program, library, overridden, within, function, computed, found };
        for (id, function) in program.functions() {
            if let Some(body) = &function.body
                && function.owner != Owner::Local
            {
                uses.within = uses.judged_apart(id);
                uses.function = Some(id);
                uses.computed = IdentityTests::possible_in(program, function);
                uses.in_code(body);
                uses.in_search(function, body);
            }
        }
        (uses.within, uses.function) = (None, None);
        for (_, class) in program.classes() {
            for code in class.statements.iter().chain(class.parents.iter().flat_map(|parent| &parent.args)) {
                uses.in_code(code);
            }
        }
        uses.through_parents();
        uses.through_overrides();
        uses.found
    }

    /// Gives a method back if nothing but a call of that very method runs it, and `None` for any other function.
    fn judged_apart(&self, id: FunctionId) -> Option<FunctionId> {
        let function = &self.program[id];
        (class_of(function).is_some() && runs_only_by_name(function) && !self.overridden.contains(&id)).then_some(id)
    }

    fn in_code(&mut self, code: &'p Expr) {
        let program = self.program;
        let is_library = self.library.contain(code.span);
        for expr in preorder(code, |part| parts_that_run(program, part, is_library)).filter(|expr| !expr.is_ghost) {
            self.in_node(expr);
        }
    }

    /// Hidden code of the library may search for what its precondition promises, as `Map.valuesPost2` does.
    fn in_search(&mut self, function: &Function, body: &'p Expr) {
        if function.annotations.has(Annotation::Extern) && self.library.contain(function.span) {
            for node in subexpressions(self.program, body).filter(|node| !node.is_ghost) {
                if let E::Require(condition) = &node.kind {
                    self.in_code(condition);
                }
            }
        }
    }

    fn in_node(&mut self, expr: &'p Expr) {
        for pattern in patterns_in(expr).into_iter().flat_map(subpatterns) {
            if let PatternKind::Equals(value) = &pattern.kind {
                self.compared_by_operator(&value.ty, expr.span, None);
            }
            // An existential may be any argument that its class is built with.
            for param in params_in(&pattern.ty) {
                if let Some(of_class) = self.program[param].existential_for {
                    let given_for = Some(ScopedParam { method: self.within, param });
                    let usage = self.usage(Type::Param(of_class), given_for, pattern.span);
                    self.found.push(TypeUse { within: None, ..usage });
                }
            }
        }
        // An object is equal to itself alone, whatever the other side may be.
        if let E::Operator(Operator::Equal | Operator::NotEqual, sides) = &expr.kind
            && !sides.iter().any(|side| is_plain_singleton(self.program, side))
        {
            let is_object = matches!(sides[0].ty, Type::Class(..) | Type::Tuple(_));
            let computed_by = (is_object && self.computed.contains(expr)).then_some(expr);
            self.compared_by_operator(&sides[0].ty, expr.span, computed_by);
        }
        match Action::of(expr) {
            Action::Calls(call) => self.in_call(call, expr),
            Action::Builds(class, args) => {
                let params = &self.program[class].type_params;
                let is_matched = existentials(self.program).any(|(_, of_class)| params.contains(&of_class));
                if is_matched || runs_code_unasked(self.program, class) {
                    self.given(None, &self.program[class].type_params, args, expr.span);
                }
            }
            Action::Applies(_) | Action::Assigns(_) | Action::Jumps | Action::Computes => {}
        }
    }

    fn in_call(&mut self, call: &Call, whole: &Expr) {
        let function = &self.program[call.function];
        let callee = if function.owner == Owner::Local { self.within } else { self.judged_apart(call.function) };
        self.given(callee, &function.type_params, &call.type_args, whole.span);

        if function.annotations.intrinsic == Some(Intrinsic::Special(SpecialFunction::Passes)) {
            self.add(call.args[1].ty.clone(), None, whole.span);
        }
        // Code that is hidden, as that of `Set.map` is, compares the members of a set that it builds.
        if function.annotations.has(Annotation::Extern)
            && let Type::Class(class, args) = &whole.ty
            && self.program[*class].collection().is_some_and(Collection::compares_keys)
        {
            self.add(args[0].clone(), None, whole.span);
        }

        let subject = call.receiver.as_deref().unwrap_or(whole);
        let Type::Class(class, args) = &subject.ty else { return };
        let collection = function.annotations.intrinsic.and_then(Intrinsic::operates_on);
        if collection.is_some_and(Collection::compares_keys) {
            if let Some(key) = args.first() {
                self.add(key.clone(), None, whole.span);
            }
        } else if call.receiver.is_some() {
            self.given(callee, &self.program[*class].type_params, args, whole.span);
        }
    }

    fn through_parents(&mut self) {
        for (_, class) in self.program.classes() {
            for parent in &class.parents {
                let params = &self.program[parent.class].type_params;
                self.given(None, params, &parent.type_args, class.span);
                // The other way too: a subclass's code runs on what was passed in at the parent's type arguments.
                for (param, arg) in params.iter().zip(&parent.type_args) {
                    for own in params_in(arg) {
                        self.given(None, &[own], &[Type::Param(*param)], class.span);
                    }
                }
            }
        }
    }

    /// The type parameters of an override and of what it overrides stand for the same types.
    fn through_overrides(&mut self) {
        let as_types = |params: &[TypeParamId]| -> Vec<Type> { params.iter().copied().map(Type::Param).collect() };
        for (_, function) in self.program.functions() {
            for overridden in &function.overrides {
                let inherited = &self.program[*overridden].type_params;
                self.given(None, inherited, &as_types(&function.type_params), function.span);
                self.given(None, &function.type_params, &as_types(inherited), function.span);
            }
        }
    }

    /// Lowering follows the JVM's rule for `==` on two floats, though not on values that hold them.
    fn compared_by_operator(&mut self, ty: &Type, site: Span, computed_by: Option<&'p Expr>) {
        if !matches!(ty, Type::Float | Type::Double) {
            self.found.push(TypeUse { computed_by, ..self.usage(ty.clone(), None, site) });
        }
    }

    fn given(&mut self, method: Option<FunctionId>, params: &[TypeParamId], args: &[Type], site: Span) {
        for (&param, arg) in params.iter().zip(args) {
            self.add(arg.clone(), Some(ScopedParam { method, param }), site);
        }
    }

    fn add(&mut self, ty: Type, given_for: Option<ScopedParam>, site: Span) {
        self.found.push(self.usage(ty, given_for, site));
    }

    fn usage(&self, ty: Type, given_for: Option<ScopedParam>, site: Span) -> TypeUse<'p> {
        TypeUse { ty, given_for, site, within: self.within, function: self.function, computed_by: None }
    }
}

/// Whether it takes a call that names this member to run it.
fn runs_only_by_name(member: &Function) -> bool {
    member.kind == FunctionKind::Def && member.overrides.is_empty() && !may_run_unasked(&member.name)
}

/// Whether an instance may run code that no call names with the class's own type arguments.
fn runs_code_unasked(program: &Program, class: ClassId) -> bool {
    let mut ancestors = program[class].linearization.iter().map(|ancestor| &program[*ancestor]);
    ancestors.any(|it| !it.statements.is_empty() || it.parents.iter().any(|parent| !parent.args.is_empty()))
        || inherited_members(program, class).any(|(_, member)| !runs_only_by_name(member))
}

/// Whether it is an object, or an instance of a case class with no fields, that is defined once, in a program that
/// defines no `equals`.
fn is_plain_singleton(program: &Program, expr: &Expr) -> bool {
    let expr = without_upcasts(expr);
    let Type::Class(class, _) = expr.ty else { return false };
    matches!(&expr.kind, E::New(args) if args.is_empty())
        && !program[class].is_nested
        && incomparable_class(program, class).is_none()
        && program.functions().all(|(_, function)| function.name != JVM_EQUALS)
}

/// The JVM finds the method for `==` by this name.
const JVM_EQUALS: &str = "equals";
/// The generated `equals` of a case class asks this method of the other side.
const JVM_CAN_EQUAL: &str = "canEqual";

fn incomparable_numbers(held: &[&Type]) -> Option<Incomparable> {
    for part in held {
        match part {
            Type::Float | Type::Double => return Some(Incomparable::Floats),
            Type::Any => return Some(Incomparable::Any),
            Type::Nothing | Type::Unit | Type::Boolean | Type::BigInt | Type::Bits { .. } | Type::Char => {}
            Type::Real | Type::String | Type::Foreign(_) | Type::Function(..) => {}
            // What these hold is in the list too, and a parameter is judged where it is given a type.
            Type::Class(..) | Type::Tuple(_) | Type::IndexedAt(..) | Type::Refined(..) | Type::Param(_) => {}
        }
    }
    None
}

/// The first problem among the classes whose instances a value of the type may hold.
fn incomparable_instances(
    program: &Program,
    hierarchies: &Hierarchies,
    stored: &StoredMembers,
    usage: &TypeUse,
) -> Option<Incomparable> {
    classes_in(hierarchies, &usage.ty).find_map(|class| problem_of(program, hierarchies, stored, class, usage.site))
}

/// Whether values that the JVM finds equal are always alike in the core. Only the converse fails then.
fn differs_only_by_identity(
    program: &Program,
    hierarchies: &Hierarchies,
    stored: &StoredMembers,
    usage: &TypeUse,
) -> bool {
    let is_harmless = |class: ClassId| {
        is_compared_by_identity(program, class) || problem_of(program, hierarchies, stored, class, usage.site).is_none()
    };
    classes_in(hierarchies, &usage.ty).all(is_harmless)
        && incomparable_numbers(&hierarchies.types_held_by(&usage.ty)).is_none()
}

fn classes_in(hierarchies: &Hierarchies, ty: &Type) -> impl Iterator<Item = ClassId> {
    let cases = hierarchies.held_by(ty).into_iter().flat_map(|leader| hierarchies.cases(leader));
    cases.filter(|case| !case.unknown).map(|case| case.class)
}

fn problem_of(
    program: &Program,
    hierarchies: &Hierarchies,
    stored: &StoredMembers,
    class: ClassId,
    site: Span,
) -> Option<Incomparable> {
    let problem = incomparable_class(program, class).or_else(|| stored_val(program, stored, class));
    let problem = problem.or_else(|| erased_field(program, hierarchies, class));
    problem.or_else(|| of_several_outers(program, hierarchies, class, site))
}

/// A value class and the library's collections are compared by their contents, though they are no case classes.
fn is_compared_by_identity(program: &Program, id: ClassId) -> bool {
    let class = &program[id];
    let inherits_equals = class.linearization.iter().any(|ancestor| program[*ancestor].case)
        || inherited_members(program, id).any(|(_, member)| member.name == JVM_EQUALS);
    class.kind != ClassKind::Object
        && !inherits_equals
        && !class.is_value_class
        && class.known.is_none()
        && class.collection().is_none_or(|collection| collection == Collection::Array)
}

/// Outside its outer class, two instances of an inner class may belong to different outer ones.
fn of_several_outers(program: &Program, hierarchies: &Hierarchies, id: ClassId, site: Span) -> Option<Incomparable> {
    let outer = program[id].outer_class?;
    let mut makers = hierarchies.instances(outer);
    makers.retain(|case| !case.unknown);
    let is_single = |class: ClassId| program[class].kind == ClassKind::Object && !program[class].is_nested;
    let has_one_outer = makers.len() <= 1 && makers.iter().all(|case| is_single(case.class));
    let is_inside = program.classes().any(|(_, class)| class.derives_from(outer) && class.span.contains(site));
    let (class, outer) = (program[id].name.clone(), program[outer].name.clone());
    (!has_one_outer && !is_inside).then_some(Incomparable::OuterInstance { class, outer })
}

/// A `val` that becomes a field is compared in the core, and not on the JVM.
fn stored_val(program: &Program, stored: &StoredMembers, class: ClassId) -> Option<Incomparable> {
    let (_, member) = inherited_members(program, class).find(|(id, _)| stored.contains(*id))?;
    Some(Incomparable::IgnoredMember { class: program[class].name.clone(), member: member.name.clone() })
}

fn incomparable_class(program: &Program, id: ClassId) -> Option<Incomparable> {
    let class = &program[id];
    let ignored = |member: &str| Some(Incomparable::IgnoredMember { class: class.name.clone(), member: member.into() });
    let defines =
        |name| inherited_members(program, id).any(|(_, member)| member.name == name && member.params.len() == 1);
    if matches!(class.known, Some(LibraryClass::MutableCollection | LibraryClass::AnyRange)) {
        return Some(Incomparable::Collection { class: class.name.clone() });
    }
    if defines(JVM_EQUALS) {
        return Some(Incomparable::OwnEquals { class: class.name.clone() });
    }
    if class.kind != ClassKind::Object && class.case && defines(JVM_CAN_EQUAL) {
        return Some(Incomparable::OwnCanEqual { class: class.name.clone() });
    }
    for field in &class.fields {
        // All the tags of one type are equal, so it does no harm to leave one out.
        let is_tag = matches!(field.ty, Type::Class(tag, _) if program[tag].known == Some(LibraryClass::ClassTag));
        if class.case && !field.compared && !is_tag {
            return ignored(&field.name);
        }
    }
    for (member_id, member) in inherited_members(program, id) {
        let is_own_parameter = || parameter_of(program, member_id).is_some_and(|(owner, _)| owner == id);
        if member.kind == FunctionKind::Var && member.body.is_some() && !is_own_parameter() {
            return ignored(&member.name);
        }
    }
    // The frontend judges the `case` forms, which are compared by value wherever they go.
    if class.kind == ClassKind::Object && class.can_leave_scope && !class.case {
        return Some(Incomparable::NestedObject { object: class.name.clone() });
    }
    let is_immutable_collection = class.collection().is_some_and(|collection| !collection.is_mutable());
    if class.case || class.kind == ClassKind::Object || is_immutable_collection {
        return None;
    }
    Some(Incomparable::ByIdentity { class: class.name.clone() })
}

/// Where an instance is compared, nothing tells what a field of an erased type holds.
fn erased_field(program: &Program, hierarchies: &Hierarchies, id: ClassId) -> Option<Incomparable> {
    let class = &program[id];
    let erased = erased_params(program, hierarchies, id);
    let field = class.fields.iter().find(|field| params_in(&field.ty).any(|param| erased.contains(&param)))?;
    Some(Incomparable::ErasedField { class: class.name.clone(), field: field.name.clone() })
}
