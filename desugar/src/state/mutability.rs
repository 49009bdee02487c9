//! Works out which types hold state, and which kinds of mutable object each of them may hold.
//!
//! A type is mutable if a value of it may hold an array, a mutable map or an object with a `var`, at any depth.
//! The pass leaves values of all other types alone. Kinds make its analysis sharper: a write to an array cannot affect
//! a value that holds no arrays, whatever else the two may share.

use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::{children, nested_types, patterns_in, roots, subexpressions, subpatterns};
use ferritic_frontend::tree::{
    Annotation, ClassId, ClassKind, Collection, Expr, ExprKind as E, Field, Function, FunctionId, FunctionKind,
    Intrinsic, PatternKind, Program, Type, TypeParamId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::summary::StateInput;
use crate::action::Action;
use crate::build::packed_type;
use crate::erasure::erased_params;
use crate::hierarchy::{
    ClassCase, Hierarchies, class_of, inherited_members, input_types, own_members, params_in, type_arguments,
    with_overridden,
};

/// A kind of object that can be written to. Objects of different kinds are different objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ObjectKind {
    /// An instance of any class of a hierarchy, by its leader. Arrays and mutable maps are classes too.
    Class(ClassId),
    /// A value of a type parameter that is `@mutable`, or that has a mutable bound.
    Param(TypeParamId),
}

pub type ObjectKinds = BTreeSet<ObjectKind>;

/// What the types of one program may hold.
pub struct Mutability {
    leaders: FxHashMap<ClassId, ClassId>,
    /// What an instance of each hierarchy may hold apart from its type arguments, by its leader.
    in_hierarchies: FxHashMap<ClassId, ObjectKinds>,
    /// What the program may put in an `Any`, or take out of one.
    in_any: ObjectKinds,
    /// Only the mutable type parameters have an entry.
    in_params: FxHashMap<TypeParamId, ObjectKinds>,
    /// The methods that a subclass outside the program may override.
    open_methods: FxHashSet<FunctionId>,
    /// The `@extern` functions, and the methods that one of those overrides.
    extern_functions: FxHashSet<FunctionId>,
}

/// Whether it is an intrinsic that writes to its operands.
pub fn is_writing_intrinsic(function: &Function) -> bool {
    function.annotations.intrinsic.is_some_and(Intrinsic::writes)
}

/// Whether a function may not write to an input: it is a `val`, a law or `@pure`, or that parameter is `@pure`.
pub fn is_read_only_input(program: &Program, function: &Function, input: StateInput) -> bool {
    let first_param = usize::from(class_of(function).is_some());
    if let StateInput::Argument(at) = input
        && at >= first_param
        && program[function.params[at - first_param]].annotations.has(Annotation::Pure)
    {
        return true;
    }
    function.annotations.has(Annotation::Pure)
        || function.annotations.has(Annotation::Law)
        || function.kind != FunctionKind::Def
}

impl Mutability {
    pub fn of(program: &Program) -> Mutability {
        Mutability::with_stored_vals(program, &[])
    }

    /// What the types would hold if these `val`s in the bodies of classes were fields.
    pub fn with_stored_vals(program: &Program, vals: &[FunctionId]) -> Mutability {
        let hierarchies = &Hierarchies::of(program);
        let externs = program.functions().filter(|(_, function)| function.annotations.has(Annotation::Extern));
        let mut mutability = Mutability {
            leaders: program.classes().map(|(id, _)| (id, hierarchies.leader(id))).collect(),
            in_hierarchies: FxHashMap::default(),
            in_any: ObjectKinds::new(),
            in_params: FxHashMap::default(),
            open_methods: open_methods(program, hierarchies),
            extern_functions: externs.flat_map(|(id, _)| with_overridden(program, id)).collect(),
        };
        for (id, param) in (0..).map(TypeParamId).zip(&program.type_params) {
            if param.annotations.has(Annotation::Mutable) {
                mutability.in_params.insert(id, [ObjectKind::Param(id)].into());
            }
        }
        // Each of the three depends on the others, so they grow together until none does.
        let boxed = boxed_types(program, hierarchies);
        let stood_for = types_that_params_stand_for(program);
        let passed_twice: ObjectKinds = params_passed_twice(program).into_iter().map(ObjectKind::Param).collect();
        loop {
            let any_grew = mutability.grow_any(&boxed);
            let params_grew = mutability.grow_params(program, &stood_for, passed_twice.clone());
            let hierarchies_grew = mutability.grow_hierarchies(program, hierarchies, vals);
            if !(any_grew || params_grew || hierarchies_grew) {
                return mutability;
            }
        }
    }

    fn grow_any(&mut self, boxed: &[&Type]) -> bool {
        let kinds = boxed.iter().flat_map(|ty| self.kinds_in(ty)).collect();
        grow(&mut self.in_any, kinds)
    }

    /// A type parameter holds what its upper bound does. A mutable one also holds what it is known to stand for. It may
    /// be the argument for any other, so it holds each class that one of those stands for too. `in_all`
    /// is what every mutable one holds besides.
    fn grow_params(&mut self, program: &Program, stood_for: &[(TypeParamId, &Type)], mut in_all: ObjectKinds) -> bool {
        let of_classes = program.classes().flat_map(|(_, class)| &class.type_params);
        let of_functions = program.functions().flat_map(|(_, function)| &function.type_params);
        let mut grew = false;
        for &id in of_classes.chain(of_functions) {
            let Some(bound) = &program[id].upper else { continue };
            let kinds = self.kinds_in(bound);
            if !kinds.is_empty() {
                grew |= grow(self.in_params.entry(id).or_insert([ObjectKind::Param(id)].into()), kinds);
            }
        }
        for (param, ty) in stood_for {
            let kinds = self.kinds_in(ty);
            in_all.extend(kinds.iter().filter(|kind| matches!(kind, ObjectKind::Class(_))));
            grew |= self.in_params.get_mut(param).is_some_and(|known| grow(known, kinds));
        }
        for known in self.in_params.values_mut() {
            grew |= grow(known, in_all.clone());
        }
        grew
    }

    fn grow_hierarchies(&mut self, program: &Program, hierarchies: &Hierarchies, vals: &[FunctionId]) -> bool {
        let mut grew = false;
        for (id, _) in program.classes() {
            let kinds = self.kinds_in_class(program, hierarchies, id, vals);
            grew |= grow(self.in_hierarchies.entry(hierarchies.leader(id)).or_default(), kinds);
        }
        grew
    }

    fn kinds_in_class(
        &self,
        program: &Program,
        hierarchies: &Hierarchies,
        id: ClassId,
        vals: &[FunctionId],
    ) -> ObjectKinds {
        let mut kinds = ObjectKinds::new();
        for field in &program[id].fields {
            kinds.extend(self.kinds_in(&field.ty));
        }
        for (member_id, member) in own_members(program, id) {
            if member.kind == FunctionKind::Val && (member.body.is_none() || vals.contains(&member_id)) {
                kinds.extend(self.kinds_in(&member.result));
            }
        }
        if !self.in_any.is_empty() && !erased_params(program, hierarchies, id).is_empty() {
            kinds.extend(&self.in_any);
        }
        // The type parameters are accounted for by the arguments of each type that names the class.
        kinds.retain(|kind| matches!(kind, ObjectKind::Class(_)));
        if has_own_state(program, id) {
            kinds.insert(ObjectKind::Class(hierarchies.leader(id)));
        }
        kinds
    }

    /// The kind of an instance of this class itself, without what it holds. Any other type has none.
    pub fn own_kind(&self, ty: &Type) -> ObjectKinds {
        let Type::Class(class, _) = ty else { return ObjectKinds::new() };
        [ObjectKind::Class(self.leaders[class])].into()
    }

    /// What a value of the type may hold.
    pub fn kinds_in(&self, ty: &Type) -> ObjectKinds {
        match ty {
            Type::Class(class, args) => {
                let own = self.in_hierarchies.get(&self.leaders[class]).into_iter().flatten().copied();
                own.chain(args.iter().flat_map(|arg| self.kinds_in(arg))).collect()
            }
            Type::Tuple(parts) => parts.iter().flat_map(|part| self.kinds_in(part)).collect(),
            Type::Param(param) => self.in_params.get(param).cloned().unwrap_or_default(),
            Type::Any => self.in_any.clone(),
            Type::IndexedAt(inner, _) | Type::Refined(_, inner, _) => self.kinds_in(inner),
            // What a function has captured may not change while it lives, so it counts as holding nothing.
            Type::Function(..) => ObjectKinds::new(),
            Type::Nothing | Type::Unit | Type::Boolean | Type::BigInt | Type::Bits { .. } => ObjectKinds::new(),
            Type::Char | Type::Float | Type::Double | Type::Real | Type::String | Type::Foreign(_) => {
                ObjectKinds::new()
            }
        }
    }

    pub fn is_mutable(&self, ty: &Type) -> bool {
        !self.kinds_in(ty).is_empty()
    }

    /// Whether a mutable type occurs anywhere in this one, as it does in the type of a function on arrays.
    pub fn mentions_state(&self, ty: &Type) -> bool {
        nested_types(ty).any(|part| self.is_mutable(part))
    }

    /// Whether a value of the type could hold the very object that it is stored in, which is of one of these kinds.
    /// That takes a type that holds its own values.
    pub fn may_lead_back(&self, program: &Program, hierarchies: &Hierarchies, ty: &Type, kinds: &ObjectKinds) -> bool {
        let holds_kind = |ty: &Type| !self.kinds_in(ty).is_disjoint(kinds);
        let may_recurse = |leader: ClassId| {
            let is_unknown =
                |case: &ClassCase| case.unknown || !erased_params(program, hierarchies, case.class).is_empty();
            hierarchies.is_recursive(leader) || hierarchies.cases(leader).iter().any(is_unknown)
        };
        let mut unknown_parts =
            hierarchies.types_held_by(ty).into_iter().filter(|part| matches!(part, Type::Any | Type::Param(_)));
        unknown_parts.any(holds_kind)
            || hierarchies
                .held_by(ty)
                .into_iter()
                .any(|leader| may_recurse(leader) && holds_kind(&Type::Class(leader, Vec::new())))
    }

    /// The type after the pass, where a function value gives back the new state of each mutable argument.
    pub fn threaded(&self, ty: &Type) -> Type {
        let all = |types: &[Type]| types.iter().map(|ty| self.threaded(ty)).collect::<Vec<_>>();
        match ty {
            Type::Function(params, result) => {
                let states = params.iter().filter(|param| self.is_mutable(param)).map(|param| self.threaded(param));
                Type::Function(all(params), packed_type(self.threaded(result), states.collect()).into())
            }
            Type::Class(class, args) => Type::Class(*class, all(args)),
            Type::Tuple(parts) => Type::Tuple(all(parts)),
            Type::IndexedAt(..) | Type::Refined(..) | Type::Param(_) | Type::Any | Type::Foreign(_) => ty.clone(),
            Type::Nothing | Type::Unit | Type::Boolean | Type::BigInt | Type::Bits { .. } | Type::Char => ty.clone(),
            Type::Float | Type::Double | Type::Real | Type::String => ty.clone(),
        }
    }

    /// The positions of the mutable ones among a function's receiver and parameters.
    pub fn mutable_inputs(&self, program: &Program, id: FunctionId) -> Vec<usize> {
        let inputs = input_types(program, id);
        (0..inputs.len()).filter(|at| self.is_mutable(&inputs[*at])).collect()
    }

    /// Code that cannot be seen is taken to write to each mutable input that it is allowed to write to.
    pub fn assumed_written(&self, program: &Program, id: FunctionId) -> Vec<usize> {
        let function = &program[id];
        if !function.annotations.has(Annotation::Extern) && !self.is_open(id) {
            return Vec::new();
        }
        let mut inputs = self.mutable_inputs(program, id);
        inputs.retain(|at| !is_read_only_input(program, function, StateInput::Argument(*at)));
        inputs
    }

    /// Whether a subclass outside the program may override the method.
    pub fn is_open(&self, method: FunctionId) -> bool {
        self.open_methods.contains(&method)
    }

    pub fn may_run_hidden_code(&self, function: FunctionId) -> bool {
        self.is_open(function) || self.extern_functions.contains(&function)
    }

    /// Whether the program writes, loops or returns at all. If not, its mutable types are plain values.
    pub fn has_effects(&self, program: &Program) -> bool {
        let has_effect = |code| {
            subexpressions(program, code).any(|part| match Action::of(part) {
                Action::Assigns(_) | Action::Jumps => true,
                Action::Calls(call) => is_writing_intrinsic(&program[call.function]),
                Action::Applies(args) => args.iter().any(|arg| self.is_mutable(&arg.ty)),
                Action::Builds(..) | Action::Computes => false,
            })
        };
        roots(program).any(has_effect)
            || program.functions().any(|(id, _)| !self.assumed_written(program, id).is_empty())
    }
}

/// Adds kinds to a set, and tells whether any were new.
fn grow(known: &mut ObjectKinds, more: ObjectKinds) -> bool {
    let before = known.len();
    known.extend(more);
    known.len() > before
}

/// Whether `@extern` code may keep state in the field, which has a foreign type.
pub fn hides_state(field: &Field) -> bool {
    field.annotations.has(Annotation::Extern)
        && !field.annotations.has(Annotation::Pure)
        && matches!(field.ty, Type::Foreign(_))
}

/// Whether an instance can itself be written to, as opposed to holding something that can.
fn has_own_state(program: &Program, id: ClassId) -> bool {
    let class = &program[id];
    class.fields.iter().any(|field| field.mutable)
        || own_members(program, id).any(|(_, member)| member.kind == FunctionKind::Var)
        || class.annotations.has(Annotation::Mutable)
        || class.collection().is_some_and(Collection::is_mutable)
        || class.kind != ClassKind::Object && class.fields.iter().any(hides_state)
}

fn open_methods(program: &Program, hierarchies: &Hierarchies) -> FxHashSet<FunctionId> {
    let mut open = FxHashSet::default();
    for (id, function) in program.functions() {
        let Some(class) = class_of(function) else { continue };
        let mut unknown = hierarchies.instances(class).into_iter().filter(|case| case.unknown);
        if unknown.any(|case| !program[hierarchies.resolve(id, case.class)].is_final) {
            open.insert(id);
        }
    }
    open
}

/// The type parameters whose values the node turns into those of another type or back, each with that type.
pub fn converted_params<'e>(program: &'e Program, code: &'e Expr) -> Vec<(TypeParamId, &'e Type)> {
    let mut pairs = Vec::new();
    if let E::Upcast(inner) | E::Cast(inner) = &code.kind {
        pairs.extend([(&inner.ty, &code.ty), (&code.ty, &inner.ty)]);
    }
    for pattern in patterns_in(code) {
        let scrutinees = children(program, code).into_iter().take(1).filter(|_| matches!(code.kind, E::Match(..)));
        let subject = scrutinees.map(|scrutinee| &scrutinee.ty).next().unwrap_or(&pattern.ty);
        let tests = subpatterns(pattern)
            .filter(|part| matches!(part.kind, PatternKind::TypeTest | PatternKind::Constructor(_)));
        pairs.extend(tests.map(|test| (subject, &test.ty)));
    }
    let mut converted = Vec::new();
    for (from, to) in pairs {
        converted
            .extend(params_in(from).filter(|param| params_in(to).all(|kept| kept != *param)).map(|param| (param, to)));
    }
    converted
}

/// The types that code converts the values of a type parameter to, that a subclass fixes the parameter to, or that are
/// its lower bound.
fn types_that_params_stand_for(program: &Program) -> Vec<(TypeParamId, &Type)> {
    let parts = roots(program).flat_map(|root| subexpressions(program, root));
    let mut found: Vec<_> = parts.flat_map(|part| converted_params(program, part)).collect();
    for parent in program.classes().flat_map(|(_, class)| &class.parents) {
        found.extend(program[parent.class].type_params.iter().copied().zip(&parent.type_args));
    }
    for (id, param) in (0..).map(TypeParamId).zip(&program.type_params) {
        found.extend(param.lower.iter().map(|bound| (id, bound)));
    }
    found
}

/// With `class Same[T] extends Conversion[T, T]`, two different type parameters can stand for the same objects.
fn params_passed_twice(program: &Program) -> Vec<TypeParamId> {
    let mut twice = Vec::new();
    for parent in program.classes().flat_map(|(_, class)| &class.parents) {
        let mut passed = FxHashSet::default();
        twice.extend(parent.type_args.iter().flat_map(params_in).filter(|param| !passed.insert(*param)));
    }
    twice
}

/// The types that values have on their way into a type with `Any` in it, or out of one. If a type parameter is among
/// them, so is each argument for it.
fn boxed_types<'p>(program: &'p Program, hierarchies: &Hierarchies) -> Vec<&'p Type> {
    let parts = || roots(program).flat_map(|root| subexpressions(program, root));
    let arguments = TypeArguments::of(program);
    let may_be_any = |ty: &Type| has_any(ty) || arguments.behind(params_in(ty)).into_iter().any(has_any);
    let mut boxed: Vec<&Type> = parts().flat_map(|part| types_boxed_by(program, hierarchies, part)).collect();
    // With `B >: A`, an `A` gets into whatever `B` stands for.
    let converted = parts().flat_map(|part| converted_params(program, part));
    boxed.extend(converted.filter(|(param, _)| may_be_any(&Type::Param(*param))).map(|(_, other)| other));
    // An override may have a narrower result than its callers see, with no upcast in between.
    for (class, _) in program.classes() {
        for (id, declared) in inherited_members(program, class) {
            let (seen, own) = (&declared.result, &program[hierarchies.resolve(id, class)].result);
            let is_passed_on = matches!((seen, own), (Type::Param(_), Type::Param(_)));
            if seen != own && !is_passed_on && may_be_any(seen) {
                boxed.push(own);
            }
        }
    }
    boxed.extend(arguments.behind(boxed.iter().flat_map(|ty| params_in(ty))));
    boxed
}

fn has_any(ty: &Type) -> bool {
    nested_types(ty).any(|part| *part == Type::Any)
}

/// What the program gives for each type parameter.
struct TypeArguments<'p> {
    given: FxHashMap<TypeParamId, FxHashSet<&'p Type>>,
    /// The type parameters of an override get the arguments for those of what it overrides.
    inherited: FxHashMap<TypeParamId, Vec<TypeParamId>>,
}

impl<'p> TypeArguments<'p> {
    fn of(program: &'p Program) -> TypeArguments<'p> {
        let mut all = TypeArguments { given: FxHashMap::default(), inherited: FxHashMap::default() };
        let mut give = |(param, arg)| {
            all.given.entry(param).or_default().insert(arg);
        };
        for part in roots(program).flat_map(|root| subexpressions(program, root)) {
            match Action::of(part) {
                Action::Calls(call) => type_arguments(program, call).for_each(&mut give),
                Action::Builds(class, args) => program[class].type_params.iter().copied().zip(args).for_each(&mut give),
                Action::Applies(_) | Action::Assigns(_) | Action::Jumps | Action::Computes => {}
            }
        }
        for parent in program.classes().flat_map(|(_, class)| &class.parents) {
            program[parent.class].type_params.iter().copied().zip(&parent.type_args).for_each(&mut give);
        }
        for (_, function) in program.functions() {
            for overridden in &function.overrides {
                for (own, inherited) in function.type_params.iter().zip(&program[*overridden].type_params) {
                    all.inherited.entry(*own).or_default().push(*inherited);
                }
            }
        }
        all
    }

    /// The arguments for these parameters, and for the parameters in those.
    fn behind(&self, params: impl Iterator<Item = TypeParamId>) -> Vec<&'p Type> {
        let mut pending: Vec<TypeParamId> = params.collect();
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while let Some(param) = pending.pop() {
            if seen.insert(param) {
                pending.extend(self.inherited.get(&param).into_iter().flatten());
                for &arg in self.given.get(&param).into_iter().flatten() {
                    found.push(arg);
                    pending.extend(params_in(arg));
                }
            }
        }
        found
    }
}

/// A value goes into or out of `Any` through a cast, through an erased field, or through a pattern.
fn types_boxed_by<'p>(program: &'p Program, hierarchies: &Hierarchies, code: &'p Expr) -> Vec<&'p Type> {
    if let E::Upcast(inner) | E::Cast(inner) = &code.kind
        && (has_any(&code.ty) || has_any(&inner.ty))
    {
        return vec![&code.ty, &inner.ty];
    }
    if let Action::Builds(class, _) = Action::of(code)
        && !erased_params(program, hierarchies, class).is_empty()
    {
        return vec![&code.ty];
    }
    let matched: Vec<&Type> = patterns_in(code).into_iter().flat_map(subpatterns).map(|pattern| &pattern.ty).collect();
    let scrutinee_has_any = || children(program, code).first().is_some_and(|scrutinee| has_any(&scrutinee.ty));
    if matched.is_empty() || matched.iter().any(|ty| has_any(ty)) || scrutinee_has_any() { matched } else { Vec::new() }
}
