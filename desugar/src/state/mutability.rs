//! Works out which types hold state, and which kinds of mutable object each of them may hold.
//!
//! A type is mutable if a value of it may hold an array, a mutable map or an object with a `var`, at any depth.
//! Threading leaves values of all other types alone. Kinds make its analysis sharper: a write to an array cannot affect
//! a value that holds no arrays, whatever else the two may share.

use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::{children, nested_types, patterns_in, roots, subexpressions, subpatterns};
use ferritic_frontend::tree::{
    Annotation, ClassId, ClassKind, Collection, Expr, ExprKind as E, Field, Function, FunctionId, FunctionKind,
    Intrinsic, Program, Type, TypeParamId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::summary::StateInput;
use crate::action::Action;
use crate::build::packed_type;
use crate::erasure::erased_params;
use crate::hierarchy::{Hierarchies, class_of, input_types, own_members};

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
        let hierarchies = &Hierarchies::of(program);
        let mut mutability = Mutability {
            leaders: program.classes().map(|(id, _)| (id, hierarchies.leader(id))).collect(),
            in_hierarchies: FxHashMap::default(),
            in_any: ObjectKinds::new(),
            in_params: FxHashMap::default(),
            open_methods: open_methods(program, hierarchies),
        };
        for (id, param) in (0..).map(TypeParamId).zip(&program.type_params) {
            if param.annotations.has(Annotation::Mutable) {
                mutability.in_params.insert(id, [ObjectKind::Param(id)].into());
            }
        }
        // Each of the three depends on the others, so they grow together until none does.
        let boxed = boxed_types(program, hierarchies);
        loop {
            let any_grew = mutability.grow_any(&boxed);
            let params_grew = mutability.grow_params(program);
            let hierarchies_grew = mutability.grow_hierarchies(program, hierarchies);
            if !(any_grew || params_grew || hierarchies_grew) {
                return mutability;
            }
        }
    }

    fn grow_any(&mut self, boxed: &[&Type]) -> bool {
        let kinds = boxed.iter().flat_map(|ty| self.kinds_in(ty)).collect();
        grow(&mut self.in_any, kinds)
    }

    /// A type parameter holds what its upper bound does.
    fn grow_params(&mut self, program: &Program) -> bool {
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
        grew
    }

    fn grow_hierarchies(&mut self, program: &Program, hierarchies: &Hierarchies) -> bool {
        let mut grew = false;
        for (id, _) in program.classes() {
            let kinds = self.kinds_in_class(program, hierarchies, id);
            grew |= grow(self.in_hierarchies.entry(hierarchies.leader(id)).or_default(), kinds);
        }
        grew
    }

    fn kinds_in_class(&self, program: &Program, hierarchies: &Hierarchies, id: ClassId) -> ObjectKinds {
        let mut kinds = ObjectKinds::new();
        for field in program[id].fields.iter().filter(|field| !field.annotations.has(Annotation::Pure)) {
            kinds.extend(self.kinds_in(&field.ty));
        }
        for (_, member) in own_members(program, id) {
            if member.kind == FunctionKind::Val && member.body.is_none() {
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

    /// The type after threading, where a function value gives back the new state of each mutable argument.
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

/// Whether an instance can itself be written to, as opposed to holding something that can.
fn has_own_state(program: &Program, id: ClassId) -> bool {
    let class = &program[id];
    // `@extern` code may keep state in a field of a foreign type.
    let hides_state = |field: &Field| {
        field.annotations.has(Annotation::Extern)
            && !field.annotations.has(Annotation::Pure)
            && matches!(field.ty, Type::Foreign(_))
    };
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

/// The types that values have on their way into a type with `Any` in it, or out of one.
fn boxed_types<'p>(program: &'p Program, hierarchies: &Hierarchies) -> Vec<&'p Type> {
    let parts = roots(program).flat_map(|root| subexpressions(program, root));
    parts.flat_map(|part| types_boxed_by(program, hierarchies, part)).collect()
}

/// A value goes into or out of `Any` through a cast, through an erased field, or through a pattern.
fn types_boxed_by<'p>(program: &'p Program, hierarchies: &Hierarchies, code: &'p Expr) -> Vec<&'p Type> {
    let has_any = |ty: &Type| nested_types(ty).any(|part| *part == Type::Any);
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
