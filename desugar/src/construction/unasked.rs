//! Finds the methods that the JVM calls when it prints a value or keeps it as a key, though no call names them.
//!
//! `s"$line"` runs the `toString` of each point in the line, and `Set(point)` its `hashCode`. The core sees no such
//! call. That loses nothing if the method cannot fail, writes nothing and ends, since proofs do not know the text and
//! do not depend on the hash. The method is checked like any other, so what is left to refuse here is a precondition,
//! which nobody would owe, and code under `@ignore`.

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, Collection, Expr, ExprKind as E, Function, FunctionId, Program, Type, TypeParamId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::opening::Opening;
use super::steps::Constructions;
use crate::action::Action;
use crate::erasure::erased_params;
use crate::errors::{Errors, JvmMismatch, error_at};
use crate::gadts::existentials;
use crate::hierarchy::{Hierarchies, inherited_members, without_upcasts};
use crate::options::LibraryFiles;

// The JVM finds these methods by their names.
const TO_STRING: &[&str] = &["toString"];
const HASH_CODE: &[&str] = &["hashCode"];
const EQUALITY: &[&str] = &["equals", "canEqual"];

/// The methods that the calls of the library may run unasked.
#[derive(Default)]
pub struct UnaskedCalls {
    /// By the address of the call.
    by_call: FxHashMap<*const Expr, Vec<FunctionId>>,
    for_hashing: FxHashSet<FunctionId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Usage {
    Printed,
    Hashed,
}

impl UnaskedCalls {
    pub fn of(
        constructions: &Constructions,
        hierarchies: &Hierarchies,
        nodes: &[&Expr],
        library: LibraryFiles,
        errors: &mut Errors,
    ) -> UnaskedCalls {
        let program = constructions.program;
        let mut ignored = program.classes().flat_map(|(_, class)| &class.ignored_members);
        let mut calls = UnaskedCalls::default();
        if !program.functions().any(|(_, it)| may_run_unasked(&it.name))
            && !ignored.any(|(name, _)| may_run_unasked(name))
        {
            return calls;
        }
        let instances = &type_arguments(constructions, nodes);
        for &node in nodes {
            let E::Call(call) = &node.kind else { continue };
            let (seen, seen_in_fields, found) = Default::default();
            let mut search = MethodSearch { program, hierarchies, instances, seen, seen_in_fields, found, errors };
            for (ty, usage) in usages(program, call, node, library) {
                search.in_type(ty, usage);
                if usage == Usage::Hashed {
                    calls.for_hashing.extend(&search.found);
                }
            }
            if !search.found.is_empty() {
                calls.by_call.insert(std::ptr::from_ref(node), search.found);
            }
        }
        for method in calls.methods().into_iter().map(|id| &program[id]) {
            if has_precondition(program, method) {
                errors
                    .push(error_at(method.name_span, JvmMismatch::UnaskedPrecondition { method: method.name.clone() }));
            }
        }
        calls
    }

    pub fn at(&self, node: &Expr) -> &[FunctionId] {
        self.by_call.get(&std::ptr::from_ref(node)).map_or(&[], Vec::as_slice)
    }

    pub fn methods(&self) -> Vec<FunctionId> {
        let mut methods: Vec<FunctionId> = self.by_call.values().flatten().copied().collect();
        methods.sort();
        methods.dedup();
        methods
    }

    pub fn for_hashing(&self) -> Vec<FunctionId> {
        self.methods().into_iter().filter(|method| self.for_hashing.contains(method)).collect()
    }
}

/// Whether the JVM may call a method of this name when it prints, hashes or compares an instance.
pub fn may_run_unasked(name: &str) -> bool {
    [TO_STRING, HASH_CODE, EQUALITY].iter().any(|names| names.contains(&name))
}

fn has_precondition(program: &Program, method: &Function) -> bool {
    let mut param_types = method.params.iter().flat_map(|param| nested_types(&program[*param].ty));
    param_types.any(|part| matches!(part, Type::Refined(..))) || !Opening::of_function(method).requires.is_empty()
}

/// The types that each type parameter is given anywhere.
type TypeArguments = FxHashMap<TypeParamId, FxHashSet<Type>>;

fn type_arguments(constructions: &Constructions, nodes: &[&Expr]) -> TypeArguments {
    let program = constructions.program;
    let mut instances = TypeArguments::default();
    let mut give = |params: &[TypeParamId], args: &[Type]| {
        for (param, arg) in params.iter().zip(args) {
            instances.entry(*param).or_default().insert(arg.clone());
        }
    };
    for &node in nodes {
        let mut instance = matches!(node.kind, E::New(_)).then_some(node);
        if let Action::Calls(call) = Action::of(node) {
            constructions.callees(call).for_each(|callee| give(&program[callee].type_params, &call.type_args));
            instance = call.receiver.as_deref();
        }
        if let Some(Expr { ty: Type::Class(class, args), .. }) = instance {
            give(&program[*class].type_params, args);
        }
    }
    existentials(program).for_each(|(existential, of_class)| give(&[existential], &[Type::Param(of_class)]));
    for parent in program.classes().flat_map(|(_, class)| &class.parents) {
        let params = &program[parent.class].type_params;
        give(params, &parent.type_args);
        // A subclass's code also runs on what was passed in at the parent's type arguments.
        for (param, arg) in params.iter().zip(&parent.type_args) {
            params_in(arg).for_each(|own| give(&[own], &[Type::Param(*param)]));
        }
    }
    instances
}

fn params_in(ty: &Type) -> impl Iterator<Item = TypeParamId> {
    nested_types(ty).filter_map(|part| if let Type::Param(param) = part { Some(*param) } else { None })
}

/// What a call does with values, if it runs code of the library that cannot be seen. Such code hashes the keys of the
/// collections that it takes or gives. Any other value of an open type that it does not give back, it prints.
fn usages<'e>(program: &Program, call: &'e Call, whole: &'e Expr, library: LibraryFiles) -> Vec<(&'e Type, Usage)> {
    let callee = &program[call.function];
    let is_extern = callee.annotations.has(Annotation::Extern) && library.contain(callee.span);
    let mut usages = Vec::new();
    if !is_extern && callee.annotations.intrinsic.is_none() {
        return usages;
    }
    for collection in call.receiver.as_deref().into_iter().chain([whole]) {
        if let Type::Class(class, args) = &collection.ty
            && program[*class].collection().is_some_and(Collection::compares_keys)
        {
            usages.extend(args.first().map(|key| (key, Usage::Hashed)));
        }
    }
    if is_extern && usages.is_empty() {
        for (arg, param) in call.args.iter().zip(&callee.params) {
            let ty = &program[*param].ty;
            if matches!(ty, Type::Param(_) | Type::Any) && nested_types(&callee.result).all(|part| part != ty) {
                usages.push((&without_upcasts(arg).ty, Usage::Printed));
            }
        }
    }
    usages
}

/// Collects the methods that printing or hashing a value may run.
struct MethodSearch<'a> {
    program: &'a Program,
    hierarchies: &'a Hierarchies<'a>,
    instances: &'a TypeArguments,
    seen: FxHashSet<(&'a Type, Usage)>,
    seen_in_fields: FxHashSet<(ClassId, Usage)>,
    found: Vec<FunctionId>,
    errors: &'a mut Errors,
}

impl<'a> MethodSearch<'a> {
    fn in_type(&mut self, ty: &'a Type, usage: Usage) {
        if !self.seen.insert((ty, usage)) {
            return;
        }
        match ty {
            Type::Class(class, args) => {
                let mut looks_inside = self.program[*class].collection().is_some();
                for case in self.hierarchies.instances(*class) {
                    looks_inside |= self.in_class(case.class, usage);
                }
                if looks_inside {
                    args.iter().for_each(|arg| self.in_type(arg, usage));
                }
            }
            Type::Param(param) => self.in_param(*param, usage),
            Type::Any => {
                for (class, _) in self.program.classes() {
                    self.in_class(class, usage);
                }
            }
            Type::Tuple(_) | Type::IndexedAt(..) | Type::Refined(..) => {
                ty.inner_types().for_each(|part| self.in_type(part, usage));
            }
            Type::Nothing | Type::Unit | Type::Boolean | Type::BigInt | Type::Bits { .. } | Type::Char => {}
            Type::Float | Type::Double | Type::Real | Type::String | Type::Function(..) | Type::Foreign(_) => {}
        }
    }

    fn in_param(&mut self, param: TypeParamId, usage: Usage) {
        for ty in self.instances.get(&param).into_iter().flatten().chain(&self.program[param].upper) {
            self.in_type(ty, usage);
        }
    }

    /// Tells whether the generated methods of a case class go on into the fields.
    fn in_class(&mut self, id: ClassId, usage: Usage) -> bool {
        let class = &self.program[id];
        if usage == Usage::Printed && self.add_methods(id, TO_STRING) {
            return false;
        }
        // The text of an instance of a plain class ends in its hash.
        if usage == Usage::Hashed || !class.case {
            self.add_methods(id, HASH_CODE);
        }
        if usage == Usage::Hashed {
            self.add_methods(id, EQUALITY);
        }
        if class.is_value_class && (usage == Usage::Hashed || !class.case) {
            // Its hash is that of its field, whatever a type parameter in that stands for.
            class.fields.iter().for_each(|field| self.in_type(&field.ty, Usage::Hashed));
        }
        if !class.case {
            return false;
        }
        for field in &class.fields {
            self.in_field(&field.ty, usage);
        }
        for param in erased_params(self.program, self.hierarchies, id) {
            self.in_param(param, usage);
        }
        true
    }

    /// What a type parameter of the class stands for is among the arguments of the type that led here.
    fn in_field(&mut self, ty: &'a Type, usage: Usage) {
        if params_in(ty).next().is_none() {
            return self.in_type(ty, usage);
        }
        if let Type::Class(class, _) = ty
            && self.seen_in_fields.insert((*class, usage))
        {
            for case in self.hierarchies.instances(*class) {
                self.in_class(case.class, usage);
            }
        }
        if !matches!(ty, Type::Function(..)) {
            ty.inner_types().for_each(|part| self.in_field(part, usage));
        }
    }

    /// Tells whether the class has code of one of these names.
    fn add_methods(&mut self, class: ClassId, names: &[&str]) -> bool {
        let program = self.program;
        for (name, span) in program[class].linearization.iter().flat_map(|it| &program[*it].ignored_members) {
            if names.contains(&name.as_str()) {
                self.errors.push(error_at(*span, JvmMismatch::UnaskedIgnored { method: name.clone() }));
            }
        }
        let mut has_any = false;
        for (id, member) in inherited_members(program, class).filter(|(_, it)| names.contains(&it.name.as_str())) {
            let arity = usize::from(names == EQUALITY);
            let has_code = member.body.is_some() && self.hierarchies.resolve(id, class) == id;
            if member.params.len() == arity && has_code {
                has_any = true;
                if !self.found.contains(&id) {
                    self.found.push(id);
                }
            }
        }
        has_any
    }
}
